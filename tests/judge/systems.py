"""The real systems. Each gives, for each script, the entries of M at POINT; or None if the script fails."""

import ast
import operator
import re
import subprocess
from collections.abc import Callable
from fractions import Fraction
from typing import Any

POINT = {
    "x": Fraction(7, 3),
    "a": Fraction(5, 11),
    "b": Fraction(-13, 7),
    "c": Fraction(3, 17),
    "u": Fraction(19, 5),
}

Entries = list[Fraction] | None
OPERATIONS: dict[type, Callable[..., Fraction]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}


def value(node: ast.AST) -> Fraction:
    match node:
        case ast.Constant(int(number) | float(number)):
            return Fraction(number)
        case ast.Name(name):
            return POINT[name]
        case ast.UnaryOp(operation, operand):
            return OPERATIONS[type(operation)](value(operand))
        case ast.BinOp(left, operation, right):
            return OPERATIONS[type(operation)](value(left), value(right))
    raise KeyError(node)


def at_point(entries: list[str]) -> Entries:
    """The values of four rational functions; None for anything else."""
    try:
        values = [value(ast.parse(entry.strip().replace("^", "**"), mode="eval").body) for entry in entries]
    except (KeyError, SyntaxError, ZeroDivisionError):
        return None
    return values if len(values) == 4 else None


def sympy(scripts: list[str]) -> list[Entries]:
    def run(script: str) -> Entries:
        names: dict[str, Any] = {}
        try:
            exec(script, names)
            return at_point([str(entry) for entry in names["M"]])
        except Exception:
            return None

    return [run(script) for script in scripts]


def mathematica(scripts: list[str]) -> list[Entries]:
    from mathics.core.load_builtin import import_and_load_builtins
    from mathics.session import MathicsSession

    import_and_load_builtins()
    session = MathicsSession(character_encoding="ASCII")

    def run(script: str) -> Entries:
        session.evaluate("ClearAll[x, a, b, c, u, f, h, A, B, M]")
        rules = ", ".join(f"{name} -> {number}" for name, number in POINT.items())
        for line in script.splitlines():
            session.evaluate(f"Quiet[{line}]")
        session.evaluate("result = M; ClearAll[a, b, c, f, h]")
        entries = session.evaluate(f"Quiet[Map[ToString[#, InputForm] &, Flatten[result /. {{{rules}}}]]]")
        return at_point([str(getattr(entry, "value", "?")) for entry in getattr(entries, "elements", [])])

    return [run(script) for script in scripts]


def printed(command: list[str], text: str, count: int) -> list[Entries]:
    """Runs a program that prints `RESULT index|entry|…` for each script that it gets through."""
    output = subprocess.run(
        command, input=text, capture_output=True, text=True, timeout=600, check=False
    ).stdout
    found = {
        int(index): at_point(rest.split("|")) for index, rest in re.findall(r"RESULT (\d+)\|(.*)", output)
    }
    return [found.get(index) for index in range(count)]


def maxima(scripts: list[str]) -> list[Entries]:
    text = "display2d: false$ linel: 1000000$\n"
    entries = ', "|", '.join(f"string(M[{i}, {j}])" for i in (1, 2) for j in (1, 2))
    for index, script in enumerate(scripts):
        statements = ", ".join(script.replace("$", "").splitlines())
        text += "kill(a, b, c, f, h, A, B, M)$\n"
        text += f'errcatch({statements}, print(sconcat("RESULT {index}|", {entries})))$\n'
    return printed(["maxima", "--very-quiet"], text, len(scripts))


def gp(scripts: list[str]) -> list[Entries]:
    show = 'print("RESULT 0|", M[1,1], "|", M[1,2], "|", M[2,1], "|", M[2,2])\n'
    # After an error GP would read on, so it is told to stop there.
    return [printed(["gp", "-q", "-f", "-D", "recover=0"], script + show, 1)[0] for script in scripts]


def matlab(scripts: list[str]) -> list[Entries]:
    """Octave, with numbers in place of the symbols."""
    numbers = " ".join(f"{name} = {number};" for name, number in POINT.items())
    text = ""
    for index, script in enumerate(scripts):
        body = script.replace("syms x a b c u", numbers)
        text += f"clear\ntry\n{body}printf('RESULT {index}|%.17g|%.17g|%.17g|%.17g\\n', M.')\ncatch\nend\n"
    return printed(["octave-cli", "--quiet", "--no-init-file"], text, len(scripts))
