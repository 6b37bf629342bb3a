"""Mathematica's functions for processes, which Mathics3 lacks, so that the code that calls them runs too."""

import os
import subprocess
from contextlib import suppress

from mathics.core.atoms import Integer, String
from mathics.core.attributes import A_HOLD_ALL
from mathics.core.builtin import Builtin
from mathics.core.expression import Expression
from mathics.core.symbols import Symbol

STARTED = []
# Mathematica reads this many bytes at a time.
BLOCK = 10_000


class ProcessObject(Builtin):
    pass


class EndOfBuffer(Builtin):
    pass


class StartProcess(Builtin):
    def eval(self, arguments, evaluation):
        "StartProcess[arguments:{__String}]"
        pipe, words = subprocess.PIPE, [each.value for each in arguments.elements]
        STARTED.append(subprocess.Popen(words, stdin=pipe, stdout=pipe, stderr=pipe))
        return Expression(Symbol("System`ProcessObject"), Integer(len(STARTED) - 1))


class ProcessConnection(Builtin):
    def eval(self, number, name, evaluation):
        "ProcessConnection[ProcessObject[number_], name_String]"
        process = STARTED[number.value]
        descriptor = {"StandardOutput": process.stdout, "StandardError": process.stderr}[name.value].fileno()
        os.set_blocking(descriptor, False)
        return Expression(Symbol("System`InputStream"), number, Integer(descriptor))


class ReadString(Builtin):
    """As Mathematica's, it reads first and looks for the process's end afterwards."""

    def eval(self, number, descriptor, evaluation):
        "ReadString[InputStream[number_, descriptor_], EndOfBuffer]"
        with suppress(BlockingIOError):
            if data := os.read(descriptor.value, BLOCK):
                return String(data.decode("latin-1"))
        with suppress(subprocess.TimeoutExpired):
            STARTED[number.value].wait(0.05)
            return Symbol("System`EndOfFile")
        return String("")


class ProcessStatus(Builtin):
    def eval(self, number, evaluation):
        "ProcessStatus[ProcessObject[number_]]"
        return String("Running" if STARTED[number.value].poll() is None else "Finished")


class ProcessInformation(Builtin):
    def eval(self, number, evaluation):
        'ProcessInformation[ProcessObject[number_], "ExitCode"]'
        return Integer(STARTED[number.value].returncode)


class KillProcess(Builtin):
    def eval(self, number, evaluation):
        "KillProcess[ProcessObject[number_]]"
        with STARTED[number.value] as process:
            process.kill()
        return Symbol("System`Null")


class WithLocalSettings(Builtin):
    context = "Internal`"
    attributes = A_HOLD_ALL

    def eval(self, setup, body, cleanup, evaluation):
        "Internal`WithLocalSettings[setup_, body_, cleanup_]"
        setup.evaluate(evaluation)
        try:
            return body.evaluate(evaluation)
        finally:
            cleanup.evaluate(evaluation)


def add_to(definitions):
    first = [ProcessObject, EndOfBuffer, StartProcess, ProcessConnection, ReadString, ProcessStatus]
    for builtin in [*first, ProcessInformation, KillProcess, WithLocalSettings]:
        builtin(expression=False).contribute(definitions)
