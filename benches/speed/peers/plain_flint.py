#!/usr/bin/env python3
"""Systems Y' = M*Y with every constant symbolic, and a short script on python-flint that uncouples them.

Usage: plain_flint.py show FAMILY N SEED    prints M, in the variable t
       plain_flint.py time FAMILY N SEED    prints the seconds and the terms of the first unknown's equation

levels   N levels with linear energies, each coupled to the first: 3N - 1 parameters
letters  3 x 3, eps times a sum of N simple poles at symbolic places
generic  N x N, each entry a + b*t with parameters of its own
driven   N x N, each entry p + q*sin(t) + r*cos(t) + s*a(t) with small integers, half of q, r and s zero
"""

import random
import re
import sys
import time
from collections.abc import Callable
from functools import cache
from typing import Any

# A polynomial of python-flint, which only the timing needs.
Polynomial = Any
Map = Callable[[Polynomial], Polynomial]
# The numerators of M, and the factors of their common denominator.
System = tuple[list[list[str]], list[str]]
# The generator that stands for each function. Those of a', a'', ... are u1, u2, ...
FUNCTIONS = {"sin(t)": "sine", "cos(t)": "cosine", "a(t)": "u0"}


def level_entry(i: int, j: int) -> str:
    if i == j:
        return f"b{i}*t + e{i}"
    return f"g{i + j}" if 0 in (i, j) else "0"


def sum_over_poles(rng: random.Random, poles: list[str]) -> str:
    cofactors = ["*".join(other for other in poles if other != pole) for pole in poles]
    return " + ".join(f"({rng.choice((-2, -1, 1, 2, 3))})*{cofactor}" for cofactor in cofactors)


def driven_entry(rng: random.Random) -> str:
    terms = (f" + ({rng.choice((-2, -1, 1, 2, 3))})*{f}" for f in FUNCTIONS if rng.random() < 0.5)
    return str(rng.randint(-3, 3)) + "".join(terms)


def build(family: str, n: int, seed: int) -> System:
    rng = random.Random(f"{family} {n} {seed}")
    match family:
        case "levels":
            return [[level_entry(i, j) for j in range(n)] for i in range(n)], []
        case "generic":
            return [[f"a{i}{j} + b{i}{j}*t" for j in range(n)] for i in range(n)], []
        case "driven":
            return [[driven_entry(rng) for _ in range(n)] for _ in range(n)], []
        case "letters":
            poles = [f"(t - l{k})" for k in range(n)]
            return [[f"eps*({sum_over_poles(rng, poles)})" for _ in range(3)] for _ in range(3)], poles
    raise SystemExit(__doc__)


def show(system: System) -> str:
    numerators, factors = system
    below = f"/({'*'.join(factors)})" if factors else ""
    rows = (", ".join(f"({entry}){below}" for entry in row) for row in numerators)
    return "[[" + "],\n [".join(rows) + "]]"


def calculus(scope: dict[str, Polynomial], size: int) -> tuple[Map, Map]:
    """The derivative by t, and the reduction by sin^2 + cos^2 = 1 if those occur."""
    if "sine" not in scope:
        return (lambda f: f.derivative(0)), (lambda f: f)
    rules = {"sine": scope["cosine"], "cosine": -scope["sine"]}
    rules |= {f"u{k}": scope[f"u{k + 1}"] for k in range(size)}
    circle = scope["sine"] ** 2 + scope["cosine"] ** 2 - 1
    return (lambda f: sum(f.derivative(name) * image for name, image in rules.items())), (
        lambda f: f % circle
    )


def derivatives(
    m: list[list[Polynomial]], denominator: Polynomial, derive: Map, reduce: Map
) -> list[list[Polynomial]]:
    """The numerators of y, y', y'', ... for the first unknown y, over the powers of the denominator."""
    size, zero = len(m), 0 * denominator
    vectors = [[zero + 1] + [zero] * (size - 1)]
    for k in range(size):
        last = vectors[-1]
        derived = [denominator * derive(f) - k * derive(denominator) * f for f in last]
        vectors.append(
            [reduce(sum((last[i] * m[i][j] for i in range(size)), derived[j])) for j in range(size)]
        )
    return vectors


def equation(system: System) -> list[Polynomial]:
    """The coefficients of 1, D, D^2, ... up to their signs, by Cramer's rule."""
    from flint import fmpz_mpoly_ctx

    numerators, factors = system
    size, text = len(numerators), show(system)
    names = ("t", *sorted(set(re.findall(r"[a-z]\w*", text)) - {"t"}))
    if any(function in text for function in FUNCTIONS):
        names = ("cosine", "sine", *(f"u{k}" for k in range(size + 1)))
        for function, name in FUNCTIONS.items():
            numerators = [[entry.replace(function, name) for entry in row] for row in numerators]
    ring = fmpz_mpoly_ctx.get(names, "lex")
    zero, scope = ring.from_dict({}), dict(zip(names, ring.gens(), strict=True))
    # The text is this script's own.
    m = [[zero + eval(entry, scope) for entry in row] for row in numerators]
    denominator = zero + eval("*".join(factors) or "1", scope)
    derive, reduce = calculus(scope, size)
    vectors = derivatives(m, denominator, derive, reduce)

    @cache
    def minor(rows: tuple[int, ...]) -> Polynomial:
        total = zero if rows else zero + 1
        for i, row in enumerate(rows):
            total += (-1) ** i * vectors[row][size - len(rows)] * minor(rows[:i] + rows[i + 1 :])
        return reduce(total)

    found = [minor((*range(k), *range(k + 1, size + 1))) * denominator**k for k in range(size + 1)]
    common = found[-1]
    for coefficient in found[:-1]:
        common = common.gcd(coefficient)
    return [coefficient / common for coefficient in found]


def main(job: str, family: str, n: str, seed: str) -> None:
    system = build(family, int(n), int(seed))
    if job == "show":
        print(show(system))
        return
    __import__("flint")
    started = time.perf_counter()
    terms = sum(map(len, equation(system)))
    print(time.perf_counter() - started, terms)


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[1] not in ("show", "time"):
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
