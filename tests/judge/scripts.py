"""Seeded scripts with definitions, shadowed names, calls and matrices, in several languages."""

import random
from dataclasses import dataclass

SYMBOLS = ["x", "a", "b", "c", "u"]


@dataclass(frozen=True)
class Language:
    """How a language writes each thing. Of several ways one is drawn; with none, it is left out."""

    prelude: str
    assignment: list[str]
    function: list[str]
    call: list[str]
    product: list[str]
    power: str
    derivative: list[str]
    substitution: list[str]
    matrix: str
    entry: str
    origin: int
    matrix_products: list[str]
    transpose: str
    identity: str


LANGUAGES = {
    "sympy": Language(
        prelude="from sympy import *\nx, a, b, c, u = symbols('x a b c u')\n",
        assignment=["{} = {}"],
        function=["{} = lambda {}: {}", "def {}({}):\n    return {}", "{} = Lambda({}, {})"],
        call=["{}({})"],
        product=["{}*{}"],
        power="**",
        derivative=["diff({}, x)", "({}).diff(x)", "diff({}, x, 2)"],
        substitution=["({0}).subs({1}, {2})", "({0}).subs({{{1}: {2}}})"],
        matrix="Matrix([[{}, {}], [{}, {}]])",
        entry="{}[{}, {}]",
        origin=0,
        matrix_products=["{}*{}", "{} @ {}"],
        transpose="{}.T",
        identity="eye(2)",
    ),
    "mathematica": Language(
        prelude="",
        assignment=["{} = {};", "{} = {};", "{} := {};"],
        function=["{}[{}_] := {};", "{}[{}_] = {};", "{} = Function[{}, {}];"],
        call=["{}[{}]"] * 8 + ["{}({})", "{}'[{}]"],
        product=["{} {}", "{}*{}", "{}({})"],
        power="^",
        derivative=["D[{}, x]", "D[{}, {{x, 2}}]", "D[{}, u]"],
        substitution=["({0} /. {1} -> {2})"],
        matrix="{{{{{}, {}}}, {{{}, {}}}}}",
        entry="{}[[{}, {}]]",
        origin=1,
        matrix_products=["{} . {}", "{}*{}", "{} {}"],
        transpose="Transpose[{}]",
        identity="IdentityMatrix[2]",
    ),
    "maxima": Language(
        prelude="",
        assignment=["{}: {}$"],
        function=["{}({}) := {}$", "{}: lambda([{}], {})$"],
        call=["{}({})"],
        product=["{}*{}"],
        power="^",
        derivative=["diff({}, x)", "diff({}, x, 2)"],
        substitution=["subst({2}, {1}, {0})", "subst({1} = {2}, {0})"],
        matrix="matrix([{}, {}], [{}, {}])",
        entry="{}[{}, {}]",
        origin=1,
        matrix_products=["{} . {}", "{}*{}"],
        transpose="transpose({})",
        identity="ident(2)",
    ),
    "gp": Language(
        prelude="\\\\ PARI/GP\n",
        assignment=["{} = {};"],
        function=["{}({}) = {};", "{} = {} -> {};"],
        call=["{}({})"],
        product=["{}*{}"],
        power="^",
        derivative=["deriv({}, x)"],
        substitution=["subst({0}, {1}, {2})"],
        matrix="[{}, {}; {}, {}]",
        entry="{}[{}, {}]",
        origin=1,
        matrix_products=["{}*{}"],
        transpose="{}~",
        identity="matid(2)",
    ),
    "matlab": Language(
        prelude="syms x a b c u\n",
        assignment=["{} = {};", "{} = {}; % a comment"],
        function=["{} = @({}) {};"],
        call=["{}({})"],
        product=["{}*{}", "{}.*{}"],
        power="^",
        derivative=[],
        substitution=[],
        matrix="[({}) ({}); {}, {}]",
        entry="{}({}, {})",
        origin=1,
        matrix_products=["{}*{}", "{}.*{}"],
        transpose="{}.'",
        identity="eye(2)",
    ),
}


class Writer:
    """Writes one script. A name is defined by later letters only, so that no definition is endless."""

    def __init__(self, language: Language, seed: int) -> None:
        self.language = language
        self.random = random.Random(seed)
        self.functions: list[str] = []
        self.matrices: list[str] = []

    def form(self, forms: list[str], *parts: object) -> str:
        return self.random.choice(forms).format(*parts)

    def scalar(self, names: list[str], depth: int, functions: list[str]) -> str:
        language, draw = self.language, self.random
        if depth == 0:
            return draw.choice([*names, *names, "2", "3"])
        left, right = (self.scalar(names, depth - 1, functions) for _ in range(2))
        kind = draw.choice(
            ["sum", "product", "quotient", "power", "call", "call", "derivative", "substitution"]
        )
        if kind == "product":
            return self.form(language.product, draw.choice(names), f"({right})")
        if kind == "quotient":
            return f"{left} - {right}/(x + {draw.randint(1, 3)})*{draw.choice(names)}"
        if kind == "power":
            return f"-({left}){language.power}2 + (x + 1){language.power}-1*{draw.choice(names)}"
        if kind == "call" and functions:
            return self.form(language.call, draw.choice(functions), draw.choice([left, "x"]))
        if kind == "derivative" and language.derivative:
            return self.form(language.derivative, f"x*({left})")
        if kind == "substitution" and language.substitution:
            return self.form(language.substitution, f"u*x + {left}", "u", draw.choice(names))
        return f"{left} + {right}"

    def matrix(self, depth: int) -> str:
        language, draw = self.language, self.random
        if not self.matrices or depth == 0:
            entries = [self.scalar(SYMBOLS, draw.randint(0, 2), self.functions) for _ in range(4)]
            if self.matrices:
                indices = [language.origin + draw.randint(0, 1) for _ in range(2)]
                entries[1] = language.entry.format(draw.choice(self.matrices), *indices)
            return language.matrix.format(*entries)
        left, right = draw.choice(self.matrices), f"({self.matrix(depth - 1)})"
        return draw.choice([
            self.form(language.matrix_products, left, right),
            self.form(language.matrix_products, right, language.transpose.format(left)),
            f"{left}/x - a*{right}",
            f"{left}{language.power}2 + b*{language.identity}",
            f"{right} + x",
        ])  # fmt: skip

    def statement(self) -> str:
        draw, language = self.random, self.language
        kind = draw.choice(["scalar", "scalar", "function", "matrix"])
        if kind == "scalar":
            name = draw.choice("abc")
            names = ["x", "u", *(other for other in "bc" if other > name)]
            value = self.scalar(names, draw.randint(0, 2), self.functions if name != "c" else [])
            return self.form(language.assignment, name, value)
        if kind == "function":
            name, parameter = draw.choice("fh"), draw.choice(SYMBOLS)
            body = self.scalar(
                [parameter, "x", "c"], 2, ["h"] if name == "f" and "h" in self.functions else []
            )
            self.functions.append(name)
            return self.form(language.function, name, parameter, body)
        name = draw.choice("AB")
        text = language.assignment[0].format(name, self.matrix(draw.randint(0, 1)))
        self.matrices.append(name)
        return text


def script(language: str, seed: int) -> str:
    """A script whose last statement gives the 2×2 matrix M its value."""
    writer = Writer(LANGUAGES[language], seed)
    lines = [writer.statement() for _ in range(writer.random.randint(2, 6))]
    lines.append(writer.language.assignment[0].format("M", writer.matrix(1)))
    return writer.language.prelude + "\n".join(lines) + "\n"
