"""The package, run by the interpreter on the library that OREFORM_LIBRARY names.

The procedures that need Maple's algebra are replaced: here an operator is its text.
"""

import math
import os
import re
import warnings
from dataclasses import dataclass
from pathlib import Path

import pytest
from external import Array, Externals
from interpreter import Inert, Symbol, collapsed, load_module, truth

PACKAGE = Path(__file__).parents[1] / "OreForm.mpl"
NAMES = {"x": "_oreT", "Dx": "_oreD", "r": "_oreA", "eps": "_ore1", "u": "_oreF1_", "gamma": "_oreF2_"}


@dataclass
class Matrix:
    rows: list
    width: int

    def __getitem__(self, place):
        return self.rows[place[0] - 1][place[1] - 1]


def renamed(text, names):
    return re.sub(r"[A-Za-z_]\w*(\[\d+\])?", lambda word: names.get(word[0], word[0]), text)


def printed(value):
    """As Maple's %a, except that a string is the text of an expression."""
    if isinstance(value, list):
        return f"[{', '.join(map(printed, value))}]"
    if isinstance(value, Inert):
        head, *arguments = value.operands
        return printed(head) + (
            printed(arguments) if value.kind == "index" else f"({printed(arguments)[1:-1]})"
        )
    return as_string(value)


def encode(job, matrices, ring):
    """`ring` is sigma(x), delta(x) and perhaps a minimal polynomial in r."""
    aliases = {printed(alias.operands[0]): printed(alias.operands[1]) for alias in job["aliases"]}
    sigma, delta, *numbers = (renamed(printed(part), NAMES) for part in ring)
    reader = [["ring", f"general:{sigma},{delta}"]]
    reader += [["parameters", name] for name in ["_ore1", *aliases.values()]]
    reader += [["algebraic", text] for text in numbers]
    names = NAMES | aliases
    reader += [["vars", renamed(printed(job["variables"])[1:-1], names)]] * bool(job["variables"])
    reader += [["along", renamed(rule, names)] for rule in job["along"]]
    reader += [["derivative", renamed(rule, names)] for rule in job["derivatives"]]
    replaced = [equation.operands[0] for equation in job["renamed"]]
    job["restore"] = job["renamed"] + [
        Inert("=", (Symbol(inner), Symbol(name)))
        for name, inner in names.items()
        if Symbol(inner) not in replaced
    ]
    return [reader, [renamed(matrix_text(a), names) for a in matrices]]


def matrix_text(a):
    if isinstance(a, list):
        return printed([matrix_text(each) for each in a])
    return printed(a.rows) if a.rows else f"Matrix(0, {a.width})"


def encode_equations(job, equations, unknown):
    job["restore"] = [Inert("=", (Symbol(inner), Symbol(name))) for name, inner in NAMES.items()]
    return [renamed(printed(equations), NAMES), NAMES[printed(unknown.operands[0])]]


def restored(job, text):
    """The text must be one expression with no setup, in which no stand-in was respelled."""
    assert "#" not in text
    names = dict(map(printed, equation.operands) for equation in job["restore"])
    text = renamed(text.replace("x_ore", "_ore"), names)
    assert "_ore" not in text
    return text


def decode(job, text, *shape):
    text = restored(job, text[text.index("Matrix(") : -2])
    rows = [re.split(r", (?![^()]*\))", row) for row in re.findall(r"\[([^][]+)\]", text)]
    rows = rows if shape[1] else [[]] * shape[0]
    assert [len(row) for row in rows] == [shape[1]] * shape[0]
    return Matrix(rows, shape[1])


def formula(_, head, parts):
    return f"{head}({', '.join(map(str, parts))})"


def indexed_names(text, kind):
    assert kind == Symbol("indexed")
    return [Inert("index", (Symbol(name), int(index))) for name, index in re.findall(r"(\w+)\[(\d+)\]", text)]


def new_matrix(m, n, entry):
    return Matrix([[entry(i + 1, j + 1) for j in range(n)] for i in range(m)], n)


def has_type(value, kind):
    if isinstance(kind, Inert):
        return has_type(value, kind.operands[0]) and all(has_type(item, kind.operands[1]) for item in value)
    inert = {Symbol("indexed"): "index", Symbol("equation"): "="}
    if kind in inert:
        return isinstance(value, Inert) and value.kind == inert[kind]
    return isinstance(value, {Symbol("list"): list, Symbol("name"): Symbol, new_matrix: Matrix}[kind])


def as_string(value):
    if isinstance(value, bool):
        return str(value).lower()
    return value.name if isinstance(value, Symbol) else str(value)


def operands(*arguments):
    *place, value = arguments
    if place:
        return value.operands[place[0]]
    return collapsed(value if isinstance(value, list) else value.operands[1:])


def substituted(change, values):
    place, value = change.operands
    return [*values[: place - 1], value, *values[place:]]


def flattened(values):
    return [leaf for value in values for leaf in (flattened(value) if isinstance(value, list) else [value])]


def cat(*parts):
    joined = "".join(map(as_string, parts))
    return Symbol(joined) if isinstance(parts[0], Symbol) else joined


SHARED_NAMES = ["HermiteForm", "LinearSolve", "MatrixInverse", "Multiply", "NullSpace", "PopovForm", "Rank"]
POLYNOMIAL_NAMES = ["HermiteForm", "PopovForm", "RowReducedForm"]
LOADED = []
LIBRARY = {
    **{f"LinearAlgebra:-{name}": Symbol(name) for name in SHARED_NAMES},
    **{f"MatrixPolynomialAlgebra:-{name}": Symbol(f"Polynomial{name}") for name in POLYNOMIAL_NAMES},
    "ListTools:-Flatten": flattened,
    "Array": Array,
    "LinearAlgebra:-ColumnDimension": lambda a: a.width,
    "LinearAlgebra:-RowDimension": lambda a: len(a.rows),
    "ListTools:-Reverse": lambda values: values[::-1],
    "Matrix": new_matrix,
    "NULL": (),
    "StringTools:-FromByteArray": lambda buffer: bytes(buffer.data).split(b"\0")[0].decode(),
    "StringTools:-Join": lambda parts, separator: separator.join(parts),
    "StringTools:-Repeat": lambda text, count: text * count,
    "StringTools:-Split": str.split,
    "StringTools:-SubstituteAll": str.replace,
    "WARNING": lambda _, message: warnings.warn(message, stacklevel=1),
    "cat": cat,
    "ceil": math.ceil,
    "convert": lambda value, kind: {Symbol("string"): as_string}[kind](value),
    "evalb": truth,
    "false": False,
    "getenv": lambda name: os.environ.get(name) or (),
    "indets": indexed_names,
    "infinity": math.inf,
    "length": len,
    "lhs": lambda equation: equation.operands[0],
    "map": lambda function, values: [function(value) for value in values],
    "member": lambda value, values: value in values,
    "nops": len,
    "op": operands,
    "packages": lambda: LOADED,
    "rhs": lambda equation: equation.operands[1],
    "searchtext": lambda words, text: text.find(words) + 1,
    "sprintf": lambda pattern, value: pattern.replace("%a", printed(value)),
    "subsop": substituted,
    "table": lambda equations=(): dict(equation.operands for equation in equations),
    "true": True,
    "type": has_type,
}


@pytest.fixture(scope="session")
def externals():
    return Externals()


@pytest.fixture(scope="session")
def maple(externals):
    """maple("PopovForm[column]", A, ring, shifts=[0, 1]) runs a command, which must free every handle."""
    members = load_module(PACKAGE, LIBRARY | {"define_external": externals.define})
    members.update(Encode=encode, EncodeEquations=encode_equations, Decode=decode, DecodeEquations=restored)
    members.update(Formula=formula, WithRoots=lambda value, _: value)

    def run(command, *arguments, **keywords):
        name, *index = map(Symbol, re.findall(r"\w+", command))
        equations = [Inert("=", (Symbol(key), value)) for key, value in keywords.items()]
        try:
            return members[name.name](
                *arguments, *equations, procname=Inert("index", (name, *index)) if index else name
            )
        finally:
            assert not externals.live

    return run
