"""Runs the package's control flow. It knows integers, strings, lists and tables, and no algebra.

A tuple is an expression sequence, and a name without a value is a `Symbol`.
"""

import ast
import operator
from collections import ChainMap
from dataclasses import dataclass
from pathlib import Path

from lark import Lark, Tree

PARSER = Lark((Path(__file__).parent / "maple.lark").read_text(), start="block", parser="lalr", lexer="basic")


class MapleError(Exception):
    """What Maple's `error` raises."""


class Return(Exception):
    pass


@dataclass(frozen=True)
class Symbol:
    name: str


@dataclass(frozen=True)
class Inert:
    """A structure that stays as it is: `=`, `::`, `..`, `in`, or an indexed or applied name."""

    kind: str
    operands: tuple


# A parameter without an argument. Maple complains only when one is used.
MISSING = object()
OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "^": operator.pow}
RELATIONS = {"=": operator.eq, "<>": operator.ne, "<": operator.lt, ">": operator.gt}


def flat(values):
    """The values as one sequence."""
    return tuple(item for value in values for item in (value if isinstance(value, tuple) else (value,)))


def collapsed(values):
    values = flat(values)
    return values[0] if len(values) == 1 else values


def truth(value):
    if isinstance(value, Inert):
        return RELATIONS[value.kind](*value.operands)
    assert isinstance(value, bool), f"{value} is no condition"
    return value


def declared(declarations, *kinds):
    lines = [line.children for line in declarations.children if line.children[0] in kinds]
    return [str(name) for line in lines for name in line[1::2]]


class Procedure:
    def __init__(self, parameters, local_names, body, scope):
        self.parameters, self.local_names, self.body, self.scope = parameters, local_names, body, scope

    def __call__(self, *arguments, procname=Symbol("unknown")):
        rest = list(arguments)
        own = {name: Symbol(name) for name in self.local_names}
        for keyword in (keyword for group in self.parameters for keyword in group.find_data("keyword")):
            name, _, usual = keyword.children
            given = [
                a for a in rest if isinstance(a, Inert) and a.kind == "=" and a.operands[0] == Symbol(name)
            ]
            rest = [a for a in rest if a not in given]
            own[name] = given[-1].operands[1] if given else Evaluator(self.scope)(usual)
        for parameter in self.parameters:
            if parameter.data in ("positional", "name"):
                own[parameter.children[0]] = rest.pop(0) if rest else MISSING
            elif parameter.data == "no_more" and rest:
                raise MapleError(f"invalid input: unexpected arguments {rest}")
        own.update(_rest=collapsed(rest), _nrest=len(rest), _passed=collapsed(arguments), procname=procname)
        try:
            return Evaluator(self.scope.new_child(own))(self.body)
        except Return as leaving:
            return leaving.args[0]


class Evaluator:
    """Has a method for each rule of the grammar that the package runs."""

    def __init__(self, scope):
        self.scope = scope

    def __call__(self, tree):
        return getattr(self, tree.data)(*tree.children)

    def block(self, *statements):
        return [(), *map(self, statements)][-1]

    def sequence(self, *expressions):
        return collapsed(map(self, expressions))

    items = sequence

    def store(self, name, value):
        next(level for level in self.scope.maps[:-1] if name in level)[name] = value

    def assign(self, targets, expression):
        (target,), value = targets.children, self(expression)
        if target.data == "index":
            self(target.children[0])[self(target.children[1])] = value
        else:
            self.store(target.children[0], value)
        return value

    def branch(self, *parts):
        for condition, body in zip(parts[::2], parts[1::2], strict=False):
            if truth(self(condition)):
                return self(body)
        return self(parts[-1]) if len(parts) % 2 else ()

    def each(self, name, values, body):
        results = []
        for value in values:
            self.store(name, value)
            results.append(self(body))
        return results

    def for_in(self, name, values, body):
        return [(), *self.each(name, self(values), body)][-1]

    def for_to(self, name, last, body):
        return [(), *self.each(name, range(1, self(last) + 1), body)][-1]

    def attempt(self, body, handler, cleanup):
        assert handler is None, "the package catches nothing"
        try:
            return self(body)
        finally:
            self(cleanup)

    def leave(self, value):
        raise Return(self(value))

    def fail(self, parts):
        message, *values = flat([self(parts)])
        for place, value in enumerate(values, 1):
            message = message.replace(f"%{place}", str(value))
        raise MapleError(message)

    def either(self, left, right):
        return truth(self(left)) or truth(self(right))

    def both(self, left, right):
        return truth(self(left)) and truth(self(right))

    def negate(self, value):
        return not truth(self(value))

    def minus(self, _, value):
        return -self(value)

    def binary(self, left, sign, right):
        operands = self(left), self(right)
        return OPERATIONS[sign](*operands) if sign in OPERATIONS else Inert(str(sign), operands)

    def seq(self, body, loop):
        variable, sign, values = loop.children
        values = self(values)
        if sign == "=":
            values = range(values.operands[0], values.operands[1] + 1)
        return collapsed(self.each(variable.children[0], values, body))

    def call(self, head, items):
        if head == Tree("name", ["seq"]):
            return self.seq(*items.children)
        if head == Tree("name", ["`if`"]):
            return self(items.children[1 if truth(self(items.children[0])) else 2])
        function, arguments = self(head), flat([self(items)])
        return function(*arguments) if callable(function) else Inert("call", (function, *arguments))

    def index(self, head, items):
        container, key = self(head), self(items)
        if isinstance(container, Symbol):
            return Inert("index", (container, *flat([key])))
        if not isinstance(container, list):
            return container[key]
        if isinstance(key, Inert):
            return container[key.operands[0] - 1 : key.operands[1]]
        assert key >= 1
        return container[key - 1]

    def member(self, package, name):
        return self.scope[f"{package.children[0]}:-{name}"]

    def name(self, name):
        value = self.scope.get(name, Symbol(str(name)))
        if value is MISSING:
            raise MapleError(f"invalid input: the argument {name} is missing")
        return value

    def quoted(self, text):
        return Symbol(text.strip("':-"))

    def number(self, text):
        return ast.literal_eval(text)

    string = number

    def list(self, items):
        return [*flat([self(items)])]

    def arrow(self, parameters, body):
        return Procedure(
            [parameters] if parameters.data == "name" else parameters.children, [], body, self.scope
        )

    def procedure(self, parameters, declarations, body):
        return Procedure(parameters.children, declared(declarations, "local"), body, self.scope)

    def module(self, declarations, body):
        members = {name: Symbol(name) for name in declared(declarations, "local", "export")}
        Evaluator(self.scope.new_child(members))(body)
        return members


def load_module(path, library):
    """All members of the one module in a file, which sees the Python functions of `library`."""
    (definition,) = PARSER.parse(path.read_text()).children
    return Evaluator(ChainMap(library))(definition.children[1])
