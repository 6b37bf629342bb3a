"""Common divisors and multiples of operators, which are given one by one or as one list."""

from typing import Any

from ._request import Request, is_vector


def _ask(question: str, operators: tuple[Any, ...], options: dict[str, Any], **settings: Any) -> list[Any]:
    """The operator, and after it any cofactors."""
    row = [list(operators[0] if len(operators) == 1 and is_vector(operators[0]) else operators)]
    request = Request([row], options)
    result = request.ask(question, row, **settings)
    parts = [result[name] for name in ("operator", "cofactors") if name in result]
    return [each for part in parts for each in request.operators(part)]


def gcrd(*operators: Any, **options: Any) -> Any:
    """The monic greatest common right divisor."""
    return _ask("gcrd", operators, options)[0]


def gcld(*operators: Any, **options: Any) -> Any:
    """The monic greatest common left divisor."""
    return _ask("gcld", operators, options)[0]


def xgcrd(*operators: Any, **options: Any) -> tuple[Any, ...]:
    """For a, b, ..., the tuple (g, u, v, ...) in which ``g == u*a + v*b + ...`` is their `gcrd`."""
    return tuple(_ask("gcrd", operators, options, transform=True))


def xgcld(*operators: Any, **options: Any) -> tuple[Any, ...]:
    """For a, b, ..., the tuple (g, u, v, ...) in which ``g == a*u + b*v + ...`` is their `gcld`."""
    return tuple(_ask("gcld", operators, options, transform=True))


def lclm(*operators: Any, **options: Any) -> Any:
    """The monic least common left multiple."""
    return _ask("lclm", operators, options)[0]


def lcrm(*operators: Any, **options: Any) -> Any:
    """The monic least common right multiple."""
    return _ask("lcrm", operators, options)[0]


def xlclm(*operators: Any, **options: Any) -> tuple[Any, ...]:
    """For a, b, ..., the tuple (m, u, v, ...) in which ``m == u*a == v*b == ...`` is their `lclm`."""
    return tuple(_ask("lclm", operators, options, transform=True))
