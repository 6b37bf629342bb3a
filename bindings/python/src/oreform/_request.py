"""One call by a user: its operands and options on the way in, and its results on the way out."""

import operator
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from importlib import import_module
from typing import Any

from . import _core
from ._answer import Answer
from ._coefficients import layer_of
from ._job import Job, without_options
from ._problem import kinds_of
from ._rings import OperatorRing, common_ring
from ._sage import Infinity, Matrix, Vector, matrix, parent
from ._table import ROOT, USUAL_EPSILONS, bind, function_names, spelled
from ._targets import Target, root_name, target_of

# The results of these questions that are symbolic expressions, even where they happen to be rational.
_SYMBOLIC = {
    "closed-forms": ("solutions", "particular", "roots"),
    "hyperexponential-solutions": ("solutions", "particular"),
    "hypergeometric-solutions": ("solutions", "particular"),
}


@dataclass(frozen=True)
class Grid:
    """The entries of a matrix. Its vectors are its rows, or its columns if it is not `row_wise`."""

    vectors: list[list[Any]]
    length: int
    row_wise: bool = True

    @staticmethod
    def of(operand: Any) -> "Grid":
        if isinstance(operand, Matrix):
            return Grid.of_entries(operand.nrows(), operand.ncols(), operand.list())
        if not isinstance(operand, list | tuple) or not all(map(_is_sequence, operand)):
            raise TypeError(f"expected a matrix or a list of rows, not {parent(operand)}")
        rows = [list(row) for row in operand]
        if len({len(row) for row in rows}) > 1:
            raise ValueError("the rows have different lengths")
        return Grid(rows, len(rows[0]) if rows else 0)

    @staticmethod
    def of_entries(rows: int, columns: int, entries: list[Any]) -> "Grid":
        return Grid([entries[row * columns : (row + 1) * columns] for row in range(rows)], columns)

    def by(self, row_wise: bool) -> "Grid":
        """The same matrix, as rows or as columns."""
        if bool(row_wise) == self.row_wise:
            return self
        crossing = [[each[place] for each in self.vectors] for place in range(self.length)]
        return Grid(crossing, len(self.vectors), not self.row_wise)

    def having(self, vectors: list[list[Any]]) -> "Grid":
        return replace(self, vectors=vectors)

    def mirrored(self) -> "Grid":
        return self.having([each[::-1] for each in self.vectors])

    def with_first_reversed(self, count: int) -> "Grid":
        return self.having(self.vectors[:count][::-1] + self.vectors[count:])

    def entries(self) -> list[Any]:
        return [entry for row in self.by(True).vectors for entry in row]


def _is_sequence(operand: Any) -> bool:
    return isinstance(operand, list | tuple | Vector)


def is_vector(operand: Any) -> bool:
    return _is_sequence(operand) and not any(map(_is_sequence, operand))


def is_operator(operand: Any) -> bool:
    return not (isinstance(operand, Matrix) or _is_sequence(operand))


def _as_matrix(operand: Any) -> Any:
    """One operator is a 1 by 1 matrix, and a flat list or a vector is a column."""
    if is_operator(operand):
        return [[operand]]
    return [[entry] for entry in operand] if is_vector(operand) else operand


def _parents(operand: Any) -> list[Any]:
    if isinstance(operand, Matrix | Vector):
        return [operand.base_ring()]
    return list(map(parent, operand if is_vector(operand) else Grid.of(operand).entries()))


def _variables(ring: Any) -> list[str]:
    return [str(generator) for generator in layer_of(ring).generators]


def differential_kind(operand: Any) -> str | None:
    """The name "diff" or "euler", if the operand lies over that ring."""
    ring = common_ring(_parents(_as_matrix(operand)))
    if ring.t is None:
        return None
    t = ring.field.generators[ring.t]
    return next(
        (name for name, delta in (("diff", 1), ("euler", t)) if ring.twists[ring.t] == (t, delta)), None
    )


def side(row_wise: Any) -> str:
    return "row" if row_wise else "column"


def checked_shifts(shifts: Any, length: int) -> list[int] | None:
    """There must be `length` shifts, if there are any."""
    values = None if shifts is None else [operator.index(shift) for shift in shifts]
    if values is not None and len(values) != length:
        raise ValueError(f"{len(values)} shifts were given, but {length} are needed")
    return values or None


class Request:
    """Results are of the kind of the first operand: a matrix, or a list of rows.

    Scalars are taken as operators of `ring`. `further` gives the library's name for each variable that
    stands for a function, and occurs only in polynomials that are not among the operands.
    """

    def __init__(
        self,
        operands: Sequence[Any],
        options: Mapping[str, Any],
        ring: Any = None,
        further: Mapping[str, str] | None = None,
    ) -> None:
        self.model, self.further = operands[0] if operands else None, further or {}
        parents = [each for operand in operands for each in _parents(operand)]
        self.ring: OperatorRing = common_ring(parents if ring is None else [ring, *parents])
        self.job = Job(options)
        self.places = self.ring.prepare(self.job, list(self.further.values()))
        self.target = Target(self.ring, self.ring.sources)
        self.notes: list[str] = []

    def load(self, operand: Any) -> _core.Matrix:
        rows = (operand if isinstance(operand, Grid) else Grid.of(operand)).by(True)
        entries = map(self.ring.split, rows.entries())
        return self.job.load(len(rows.vectors), rows.length, entries, self.places)

    def load_polynomial(self, polynomial: Any) -> _core.Matrix:
        """A polynomial in the further variables. Its other variables are matched to the ring's by name."""
        field, layer, own = self.ring.field, layer_of(parent(polynomial)), _variables(parent(polynomial))
        t, *rest = (None if place is None else str(field.generators[place]) for place in self.ring.places)
        names, fraction = [t, *self.further, *rest], layer.fraction(polynomial)
        exponents = [*fraction[0], *(fraction[1] or ())]
        for place, name in enumerate(own):
            if name not in names and any(each[place] for each in exponents):
                raise ValueError(f"{name} is neither a function nor a variable of {field.ring}")
        if layer.minimal_polynomial not in (None, field.minimal_polynomial):
            raise ValueError(f"{layer.ring} and {field.ring} have different number fields")
        places = tuple(own.index(name) if name in own else None for name in names)
        return self.job.load(1, 1, [[fraction]], places)

    def ask(self, question: str, inputs: Any, **settings: Any) -> dict[str, Any]:
        """The results, with their operators still in the library. `inputs` is the main one, or a dict."""
        pairs = inputs.items() if isinstance(inputs, dict) else [("a", inputs)]
        return self.ask_about([(name, self.load(operand)) for name, operand in pairs], question, settings)

    def ask_about(
        self, inputs: Sequence[tuple[str, _core.Matrix | bytes]], question: str, settings: Mapping[str, Any]
    ) -> dict[str, Any]:
        given = {name: spelled(value) for name, value in settings.items() if value is not None}
        self.reply = self.job.ask(question, inputs, given)
        self.notes = list(map(self._worded, self.job.notes(self.reply)))
        return self.job.value(self.reply)

    def _worded(self, note: str) -> str:
        own = {name: str(self.ring.field.generators[place]) for name, place in self.ring.names().items()}
        return re.sub(r"\b(t|p\d+)\b", lambda name: own.get(name[0], name[0]), note)

    def for_sage(self, value: Any) -> Any:
        # SymPy takes a while to import, and most results do not need it.
        return import_module("oreform._symbolic").for_sage(value)

    @cached_property
    def in_sympy(self) -> Any:
        """The last answer, with SymPy's expressions."""
        text, kinds = self.job.json(self.reply), kinds_of(self.job.value(self.reply))
        return import_module("oreform._symbolic").in_sympy(self.ring, text, kinds)

    def fetch(self, handle: _core.Matrix) -> Grid:
        ring = self.target.ring
        rows, columns, entries = self.job.export(handle, ring.field.build, self.target.sources)
        return Grid.of_entries(rows, columns, [ring.build(entry) for entry in entries])

    def operators(self, handle: _core.Matrix) -> list[Any]:
        return self.fetch(handle).entries()

    def matrix(self, result: Grid | _core.Matrix, immutable: bool = False, ring: Any = None) -> Any:
        rows = (result if isinstance(result, Grid) else self.fetch(result)).by(True)
        if not isinstance(self.model, Matrix):
            return rows.vectors
        shape = len(rows.vectors), rows.length
        ring = self.target.ring.results if ring is None else ring
        built = matrix(ring, *shape, rows.entries(), sparse=self.model.is_sparse())
        if immutable:
            built.set_immutable()
        return built

    def built(self, value: Any, into: Any, path: tuple[Any, ...] = ()) -> Any:
        """Nested results as Sage's objects. Their ring may be a new one, or `into`."""
        if isinstance(value, dict):
            return {name: self.built(each, into, (*path, name)) for name, each in value.items()}
        if isinstance(value, list):
            return [self.built(each, into, (*path, place)) for place, each in enumerate(value)]
        if isinstance(value, _core.Expression) or path[-1:] in [("exponential",), ("expression",)]:
            return self.for_sage(self.in_sympy._part(path))
        if path[-1:] == ("name",):
            return root_name(self.ring, value)
        if path[-1:] == ("variable",):
            return self._worded(value)
        if not isinstance(value, _core.Matrix):
            return value
        self.target = target_of(self.job, self.ring, value, into, list(self.further.values()))
        if value.kind == "matrix":
            return self.matrix(value)
        return self.operators(value)[0] if value.kind == "operator" else self.operators(value)


def _with_functions(inputs: Mapping[str, Any], settings: dict[str, Any]) -> tuple[str | None, dict[str, str]]:
    """Which input is a polynomial in functions, and the library's names for them. It renames the settings."""
    if "root" in settings:
        root, settings["root"] = str(settings["root"]), ROOT
        return "with" if "with" in inputs else "a", {root: ROOT}
    if "of" not in inputs:
        return None, {}
    count = len(Grid.of(_as_matrix(inputs["a"])).entries())
    own = spelled(settings["names"]).replace(" ", "").split(",") if "names" in settings else "fgh"[:count]
    settings["names"] = function_names(len(own))
    further = {}
    # The longest name that fits counts.
    for name, plain in sorted(zip(own, settings["names"], strict=True)):
        for variable in _variables(parent(inputs["of"])):
            if match := re.fullmatch(rf"{re.escape(name)}([1-9]\d*)?", variable):
                further[variable] = plain + (match[1] or "")
    return "of", further


def _name_of_eps(ring: OperatorRing, eps: Any) -> str:
    names = {str(ring.field.generators[place]): name for name, place in ring.parameters.items()}
    own = next((name for name in (USUAL_EPSILONS if eps is None else [str(eps)]) if name in names), None)
    if own is None:
        raise ValueError(f"eps must be one of the parameters, which are: {', '.join(names) or 'none'}")
    return names[own]


def _asked(
    question: str,
    inputs: Sequence[tuple[str, Any]],
    settings: Mapping[str, Any],
    options: Mapping[str, Any],
    keywords: Mapping[str, Any],
) -> tuple[Request, dict[str, Any]]:
    """The request and its results, with their operators still in the library."""
    for keyword in keywords.keys() - {"ring", "into", "system"}:
        raise TypeError(f"unexpected keyword argument {keyword!r}")
    if "new-var" in settings or (question == "guess" and "root" in settings):
        raise TypeError("the ring of the result has the names: give it as into= or ring=")
    settings = dict(settings)
    special, further = _with_functions(dict(inputs), settings)
    operands = [
        _as_matrix(operand) for name, operand in inputs if name != special and operand is not Infinity
    ]
    request = Request(operands, options, keywords.get("ring"), further)
    if question == "eps-form":
        settings["eps"] = _name_of_eps(request.ring, settings.get("eps"))
    if question == "guess" and "dimension" not in (options.get("size_limits") or {}):
        request.job.set_size_limit("dimension", 2**32 - 1)

    def loaded(name: str, operand: Any) -> _core.Matrix | bytes:
        if operand is Infinity:
            return b"infinity"
        handle = request.load_polynomial(operand) if name == special else request.load(_as_matrix(operand))
        return request.job.first_order_system(handle) if name == "a" and keywords.get("system") else handle

    return request, request.ask_about(
        [(name, loaded(name, each)) for name, each in inputs], question, settings
    )


def results_of(question: str, *inputs: Any, **keywords: Any) -> tuple[Request, dict[str, Any]]:
    """`oreform.ask`, for a caller that builds the results itself."""
    keywords, options = without_options(keywords)
    named, settings, others = bind(question, inputs, keywords)
    return _asked(question, named, settings, options, others)


def answer(
    question: str,
    inputs: Sequence[tuple[str, Any]],
    settings: Mapping[str, Any],
    options: Mapping[str, Any],
    keywords: Mapping[str, Any],
) -> Answer:
    """`oreform.ask` about Sage's objects, whose further `keywords` are ``ring``, ``into`` and ``system``."""
    request, results = _asked(question, inputs, settings, options, keywords)
    proved = results.pop("proved", True)

    def result(name: str) -> Any:
        if name in _SYMBOLIC.get(question, ()):
            return request.for_sage(request.in_sympy[name])
        return request.built(results[name], keywords.get("into"), (name,))

    return Answer({name: result(name) for name in results}, proved, request.notes)
