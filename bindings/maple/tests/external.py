"""`define_external` on ctypes. It checks each declaration against the header and counts live handles."""

import ctypes
import re
from pathlib import Path

from interpreter import Inert, Symbol

HEADER = (Path(__file__).parents[3] / "include/oreform.h").read_text()
INTEGERS = {1: ctypes.c_int8, 4: ctypes.c_int32, 8: ctypes.c_int64}
SIZES = {"char": 1, "int32_t": 4, "uint32_t": 4, "oreform_status": 4, "int64_t": 8, "uint64_t": 8}
STRING = Inert("index", (Symbol("string"),))


def integer(size):
    return Inert("index", (Symbol("integer"), size))


def array(size):
    return Inert("call", (Symbol("ARRAY"), Inert("=", (Symbol("datatype"), integer(size)))))


class Array:
    """A hardware Array, indexed from 1."""

    def __init__(self, contents, datatype):
        assert datatype.operands[0] == Symbol("datatype")
        self.size = datatype.operands[1].operands[1]
        values = contents if isinstance(contents, list) else [0] * contents.operands[1]
        self.data = (INTEGERS[self.size] * len(values))(*values)

    def __getitem__(self, place):
        assert place >= 1
        return self.data[place - 1]


def descriptor_of(c_type):
    """How Maple must declare a C type; None for void."""
    base, stars = c_type.replace("const ", "").strip(" *"), c_type.count("*")
    if c_type.strip() == "const char *":
        return STRING
    if base == "void":
        return None
    if base in SIZES:
        return [integer, array][stars](SIZES[base])
    return {1: integer(8), 2: array(8)}[stars]


def prototype(name):
    """The result type, and the type and name of each parameter."""
    found = re.search(rf"^(\w[^(\n]*[ *]){name}\(([^)]*)\);", HEADER, re.MULTILINE)
    assert found, f"{name} is not in the header"
    parameters = [re.fullmatch(r"\s*(.*[ *])(\w+)", part) for part in found[2].split(",") if part != "void"]
    return found[1], [parameter.groups() for parameter in parameters]


def converted(descriptor, value):
    """The argument as Maple would pass it. Like Maple, this refuses one of another type."""
    if descriptor == STRING:
        assert isinstance(value, str)
        return ctypes.c_char_p(value.encode())
    if descriptor.kind == "call":
        assert descriptor == array(value.size)
        return value.data
    number = INTEGERS[descriptor.operands[1]](value)
    assert type(value) is int and number.value == value
    return number


class Externals:
    def __init__(self):
        self.declared, self.called, self.live = set(), set(), {}

    def define(self, symbol, *arguments):
        *typed, lib = arguments
        assert lib.operands[0] == Symbol("LIB") and all(argument.kind == "::" for argument in typed)
        descriptors = dict(argument.operands for argument in typed)
        assert len(descriptors) == len(typed), f"{symbol} repeats a parameter name"
        returned = descriptors.pop(Symbol("RETURN"), None)
        result_type, parameters = prototype(symbol.name)
        assert returned == descriptor_of(result_type), f"the result of {symbol}"
        slots = list(zip(parameters, descriptors.values(), strict=True))
        for (c_type, name), descriptor in slots:
            assert descriptor == descriptor_of(c_type), f"{name} of {symbol}"

        function = ctypes.CDLL(lib.operands[1])[symbol.name]
        function.restype = returned and INTEGERS[returned.operands[1]]
        key = (symbol.name, *descriptors.values())
        self.declared.add(key)

        def call(*values):
            self.called.add(key)
            pairs = list(zip(slots, values, strict=True))
            for ((c_type, _), descriptor), value in pairs:
                self.check_argument(symbol.name, c_type, descriptor, value)
            result = function(*(converted(descriptor, value) for (_, descriptor), value in pairs))
            if symbol.name.endswith("_free"):
                self.live.pop(values[0], None)
            elif "*" in result_type:
                self.live[result] = result_type.strip(" *")
            elif result == 0:
                outputs = [
                    (c_type, value) for ((c_type, _), _), value in pairs if "**" in c_type and value != 0
                ]
                self.live.update((value[1], c_type.strip(" *")) for c_type, value in outputs)
            return () if result is None else result

        return call

    def check_argument(self, function, c_type, descriptor, value):
        """A pointer that crosses as an integer is NULL, or a live handle of the right type."""
        if "*" in c_type and descriptor == integer(8) and value != 0:
            assert self.live.get(value) == c_type.replace("const ", "").removesuffix(" *"), (
                f"{c_type} of {function}"
            )
