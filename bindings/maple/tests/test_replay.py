"""Every command's own sequence of calls, on the real library."""

from random import Random

import pytest
from conftest import LOADED, SHARED_NAMES, Matrix
from external import HEADER, Externals, array, integer
from interpreter import Inert, MapleError, Symbol

DIFF, SHIFT = ["x", "1"], ["x+1", "0"]
FAIL = Symbol("FAIL")


def matrix(*rows):
    return Matrix([row.split(", ") for row in rows], rows[0].count(",") + 1)


# The example of Giesbrecht and Kim, with products in the order that Maple prints.
PAPER = matrix(
    "1+Dx*(x+2)+Dx^2, 2+Dx*(2*x+1), 1+Dx*(1+x)",
    "2*x+x^2+Dx*x, 2+2*x+2*x^2+Dx, 4*x+x^2",
    "3+x+Dx*(3+x)+Dx^2, 8+4*x+Dx*(5+3*x)+Dx^2, 7+8*x+Dx*(2+4*x)",
)
PAPER_FORM = matrix(
    "Dx + x + 2, 2*x + 1, -1/(2*x)*Dx + (2*x^2 + x - 2)/(2*x)",
    "0, Dx + x + 2, 1/2*Dx + (7*x + 2)/2",
    "0, 0, Dx^2 + (x^2 + 2*x - 1)/x*Dx - 2/x",
)
UNREDUCED = matrix("Dx^2 + 1, Dx^2 + x", "Dx, Dx + 2")


@pytest.mark.parametrize("method", ["auto", "modular", "linearsystem", "euclid"])
def test_the_papers_form(maple, method):
    output = [Symbol(name) for name in ("H", "U", "rank", "pivots")]
    h, u, rank, pivots = maple("HermiteForm", PAPER, DIFF, output=output, method=Symbol(method), threads=1)
    assert (h, rank, pivots) == (PAPER_FORM, 3, [[1, 1], [2, 1], [3, 2]])
    assert maple("Multiply", u, PAPER, DIFF) == h == maple("HermiteForm", PAPER, DIFF)


@pytest.mark.parametrize("ring", [DIFF, SHIFT, ["eps*x", "0"]])
@pytest.mark.parametrize("side", ["row", "column"])
@pytest.mark.parametrize("form", ["HermiteForm", "PopovForm", "WeakPopovForm", "RowReducedForm"])
def test_forms_and_their_checkers(maple, form, side, ring):
    found = maple(f"{form}[{side}]", UNREDUCED, ring, shifts=[0, 1])
    u = maple(f"{form}[{side}]", UNREDUCED, ring, shifts=[0, 1], output=Symbol("U"))
    assert maple("Multiply", *((u, UNREDUCED) if side == "row" else (UNREDUCED, u)), ring) == found
    assert maple(f"Is{form}[{side}]", found, ring, shifts=[0, 1]) is True
    assert maple(f"Is{form}", UNREDUCED, ring) is False
    assert maple(f"VerifyTransform[{side}]", UNREDUCED, found, u, ring)
    assert maple(f"SameModule[{side}]", UNREDUCED, found, ring) and maple("IsUnimodular", u, ring)


def test_shifts_reach_the_library(maple):
    assert (
        maple("PopovForm", PAPER, DIFF, shifts=[20, 10, 0]) == PAPER_FORM != maple("PopovForm", PAPER, DIFF)
    )


def test_jacobson_form_and_invariants(maple):
    j, u, v = maple("JacobsonForm", UNREDUCED, DIFF, output=["J", "U", "V"])
    assert maple("Multiply", maple("Multiply", u, UNREDUCED, DIFF), v, DIFF) == j
    assert maple("JacobsonForm", UNREDUCED, DIFF, output="V") == v and j.rows[0] == ["1", "0"]
    assert maple("JacobsonForm", PAPER, DIFF, output=["rank", "pivots"]) == (3, [[1, 0], [2, 0], [3, 4]])
    assert (maple("Rank", PAPER, DIFF), maple("DeterminantDegree", PAPER, DIFF)) == (3, 4)
    assert maple("DeterminantDegree", matrix("0"), DIFF) == -float("inf")


def test_kernels_solutions_and_inverses(maple):
    tall, wide = matrix("Dx", "x"), matrix("Dx, x")
    assert maple("Multiply", maple("NullSpace[row]", tall, DIFF), tall, DIFF) == matrix("0")
    assert maple("Multiply", wide, maple("NullSpace", wide, DIFF), DIFF) == matrix("0")
    assert maple("Multiply", maple("MatrixInverse[left]", tall, DIFF), tall, DIFF) == matrix("1")
    assert maple("Multiply", wide, maple("MatrixInverse[right]", wide, DIFF), DIFF) == matrix("1")
    assert maple("MatrixInverse", matrix("1, Dx", "0, 1"), DIFF) == matrix("1, -Dx", "0, 1")
    assert maple("LinearSolve", matrix("Dx"), matrix("x*Dx + 1"), DIFF) == matrix("x")
    assert maple("LinearSolve[row]", matrix("Dx"), matrix("x*Dx"), DIFF) == matrix("x")


def test_empty_matrices(maple):
    no_rows, no_columns = maple("NullSpace[row]", PAPER, DIFF), maple("NullSpace", PAPER, DIFF)
    assert (no_rows, no_columns) == (Matrix([], 3), Matrix([[], [], []], 0))
    assert maple("Multiply", no_columns, no_rows, DIFF) == matrix(*["0, 0, 0"] * 3)


def test_divisors_and_multiples(maple):
    right, left = ["Dx^2", "x*Dx^2 + Dx"], ["Dx^2", "x*Dx + 1"]
    g, cofactors = maple("GCRD", right, DIFF, output=["G", "cofactors"])
    assert g == "Dx" == maple("GCRD", right, DIFF)
    assert maple("Multiply", cofactors, matrix(*right), DIFF) == matrix(g)
    g, cofactors = maple("GCLD", left, DIFF, output=["G", "cofactors"])
    assert g == "Dx" == maple("GCLD", left, DIFF)
    assert maple("Multiply", matrix(", ".join(left)), cofactors, DIFF) == matrix(g)
    assert maple("LCLM", ["Dx", "x*Dx - 1"], DIFF) == "Dx^2" == maple("LCRM", ["Dx", "x*Dx + 2"], DIFF)


def test_uncoupling(maple):
    airy = matrix("0, 1", "x, 0")
    assert maple("MinimalEquation", airy, 1, DIFF) == "Dx^2 - x"
    found = maple(
        "MinimalEquation", airy, 1, DIFF, rightside=matrix("0", "1"), output=["R", "others", "X", "Y"]
    )
    assert found == (["1"], [["1", "0"], ["Dx", "0"]], matrix("-Dx, 1", "Dx^2 - x, 0"), matrix("0", "1"))
    with pytest.warns(UserWarning, match="no equation"):
        assert maple("Uncouple", matrix("Dx, 1"), 2, DIFF, output=["L", "others"]) == (FAIL, [FAIL, ["1"]])


def test_parameters_and_an_algebraic_number(maple):
    assert maple("HermiteForm", matrix("r*eps*Dx + x"), [*DIFF, "r^2+1"]) == matrix("Dx - x*r/eps")


def test_several_radicals(maple):
    a = matrix("2^(1/2)*Dx + 3^(1/2)")
    assert maple("Multiply", a, matrix("2^(1/2)"), DIFF) == matrix("2*Dx + sqrt(6)")


@pytest.mark.parametrize("name", SHARED_NAMES)
def test_a_call_without_a_ring_goes_to_linear_algebra(maple, name):
    matrices = [PAPER] * (2 if name in ("LinearSolve", "Multiply") else 1)
    for rest in ([], [Symbol("x")], [Inert("=", (Symbol("output"), "U"))]):
        assert maple(name, *matrices, *rest) == Inert("call", (Symbol(name), *matrices, *rest))


def test_a_form_without_a_ring_goes_to_the_package_loaded_last(maple):
    x, both = Symbol("x"), [Symbol("LinearAlgebra"), Symbol("MatrixPolynomialAlgebra"), Symbol("OreForm")]
    try:
        LOADED[:] = both
        assert maple("PopovForm", PAPER, x) == Inert("call", (Symbol("PolynomialPopovForm"), PAPER, x))
        head = Inert("index", (Symbol("PolynomialHermiteForm"), Symbol("column")))
        assert maple("HermiteForm[column]", PAPER, x) == Inert("call", (head, PAPER, x))
        LOADED[:] = both[::-1]
        assert maple("PopovForm", PAPER, x) == Inert("call", (Symbol("PopovForm"), PAPER, x))
    finally:
        LOADED.clear()


def test_any_question_by_name(maple):
    inputs, settings = [Inert("=", ("a", PAPER))], [Inert("=", ("shifts", [20, 10, 0]))]
    found = maple("Ask", "popov", inputs, DIFF, settings=settings, proof=False)
    assert (found["P"], found["rank"], found["proved"]) == (PAPER_FORM, 3, False)


def test_arithmetic(maple):
    assert maple("QuotientRemainder", "Dx^2", "Dx + x", DIFF) == ("Dx - x", "x^2 - 1")
    assert maple("QuotientRemainder[column]", "Dx^2", "Dx + x", DIFF) == ("Dx - x", "x^2 + 1")
    assert maple("LCLM", ["Dx", "Dx - 1"], DIFF, output="cofactors") == matrix("Dx - 1, Dx")
    assert maple("ConvertRing", matrix("x^2*Dx^2"), DIFF, Symbol("euler"), Symbol("T")) == matrix("T^2 - T")
    assert maple("OreAdjoint", matrix("x*Dx"), DIFF, kind=Symbol("diff")) == matrix("-x*Dx - 1")
    with pytest.warns(UserWarning, match="Dx stands for -d/dx"):
        maple("OreAdjoint", matrix("x*Dx"), DIFF)


def test_closure(maple):
    airy, square, y = "Dx^2 - x", "Dx^3 - 4*x*Dx - 2", Symbol("y")
    assert maple("SymmetricPower", airy, 2, DIFF) == square == maple("SymmetricProduct", [airy, airy], DIFF)
    assert maple("ExteriorPower", airy, 2, DIFF) == "Dx"
    assert maple("Annihilator", ["Dx^2 - eps"] * 2, [Symbol("u"), y], "u*y[1] - u[1]*y", DIFF) == "Dx"
    assert maple("AlgebraicEquation", "y^2 - x", y, DIFF, primitive=True) == "2*x*Dx - 1"
    assert maple("Compose", "Dx - 1", "x^2", DIFF) == "Dx - 2*x"
    assert maple("Compose", "Dx - 1", "y^2 - x", DIFF, rootof=y, primitive=True) == "4*x*Dx^2 + 2*Dx - 1"
    assert (
        maple("ToRecurrence", "Dx - 1", DIFF, [Symbol("S"), Symbol("n")], primitive=True) == "(n + 1)*S - 1"
    )
    assert maple("ToODE", "Dx - 1", SHIFT, [Symbol("Dy"), y], primitive=True) == "(y - 1)*Dy + 1"


def test_systems(maple):
    a = matrix("Dx, -1, 0", "-x, Dx, 0", "-1, 0, Dx - eps")
    found = maple("Blocks", a, DIFF, rightside=matrix("0", "0", "1"), transform=True)
    assert (found["blocks"], found["operators"]) == ([[1, 2], [3]], ["Dx^2 - x", "Dx - eps"])
    assert found["right_sides"].width == 4
    cyclic = maple("CyclicVector", a, DIFF)
    assert maple("Uncouple", a, cyclic["vector"], DIFF) == cyclic["operator"]
    assert maple("MinimalEquation", matrix("1/x"), 1, DIFF, primitive=True) == "x*Dx - 1"
    assert maple("Gauge", matrix("2/x"), matrix("x"), DIFF) == matrix("1/x")


def test_equations(maple):
    equations = ["diff(u(x),x) = gamma(x)", "diff(gamma(x),x) = x*u(x)+exp(x)"]
    found = maple("UncoupleEquations", equations, Inert("call", (Symbol("u"), Symbol("x"))), others=True)
    assert " ".join(found.split()) == "[diff(u(x), x$2) - x*u(x) = exp(x), gamma(x) = diff(u(x), x)]"


def test_solutions(maple):
    first, last = maple("Singularities", "(x - 1)*Dx - 2", DIFF, Symbol("mu"))
    assert first == {"factor": "x - 1", "kind": "apparent", "indicial": "mu - 2", "exponents": ["2"]}
    assert (last["factor"], last["exponents"]) == ("infinity", ["-2"])
    assert maple("Desingularization", "(x - 1)*Dx - 2", DIFF).startswith("Dx^3")
    assert maple("RationalSolutions", "x*Dx + 1", DIFF) == matrix("1/x")
    assert maple("PolynomialSolutions", matrix("Dx^2 - x"), DIFF, rightside=["x"]) == (
        Matrix([], 1),
        matrix("-1"),
    )
    with pytest.warns(UserWarning, match="no rational solution"):
        assert maple("RationalSolutions", "Dx", DIFF, rightside=["1/x"])[1] == FAIL


def test_terms_series_and_guessing(maple):
    fibonacci = maple("Terms", "Dx^2 - Dx - 1", [0, 1], 20, SHIFT)
    assert fibonacci[:7] == ["0", "1", "1", "2", "3", "5", "8"]
    assert maple("Terms", "Dx - x", ["eps"], 5, SHIFT, start=1, last=True) == "24*eps"
    assert maple("Terms", matrix("Dx, -1", "0, Dx - 2"), [[0, 1]], 3, SHIFT)[2] == ["2", "4"]
    with pytest.warns(UserWarning, match="guess"):
        assert maple("Guess", fibonacci, SHIFT, maxorder=3) == "Dx^2 - Dx - 1"
    assert maple("Guess", fibonacci, SHIFT, output="surplus") > 10
    assert maple("SeriesSolutions", "Dx - 1", 0, 2, DIFF) == ["sum(1, x, O(power(x, 2)))"]
    assert len(maple("SeriesSolutions", "x^2*Dx - 1", float("inf"), 2, DIFF)) == 1


def test_closed_forms_and_factors(maple):
    assert maple("HyperexponentialSolutions", "Dx - 2*x", DIFF) == ["exp(x^2)"]
    assert maple("HypergeometricSolutions", "Dx - 2", SHIFT, rightside=["1"]) == (["power(2, x)"], "-1")
    everything = ["solutions", "particular", "complete"]
    assert maple("ClosedForms", "Dx - 1", DIFF, rightside=["1"], output=everything) == (
        ["exp(x)"],
        "-1",
        True,
    )
    with pytest.warns(UserWarning, match="not a whole basis"):
        assert maple("ClosedForms", "Dx^2 - x", DIFF) == []
    factors = maple("Factorization", "Dx^3 - x*Dx", DIFF, output=["factors", "irreducible"])
    assert factors == (["Dx^2 - x", "Dx"], [True, True])


def test_changes_of_basis(maple):
    eps, m = Symbol("eps"), matrix("eps/x, 0", "1/x^2, (1 + eps)/(x - 1)")
    t, form = maple("FuchsianForm", m, DIFF)
    assert maple("Gauge", m, t, DIFF) == form
    assert (
        maple("Singularities", matrix("Dx - eps/x, 0", "0, Dx - 1/x"), DIFF, Symbol("mu"))[0]["factor"] == "x"
    )
    t, form, letters = maple("EpsilonForm", matrix("(1 + eps)/x"), eps, DIFF, letters=True)
    assert (t, form, letters) == (matrix("x"), matrix("eps/x"), [Inert("=", ("x", matrix("1")))])
    both = [matrix("(1 + eps)/(x + y)")] * 2
    t, forms = maple("EpsilonForm", both, eps, DIFF, variables=[Symbol("x"), Symbol("y")])
    assert (t, forms) == (matrix("x + y"), [matrix("eps/(x + y)")] * 2)
    with pytest.warns(UserWarning, match="exponent"):
        assert maple("EpsilonForm", matrix("(1/2 + eps)/x"), eps, DIFF) == FAIL
    assert maple("Compose", matrix("eps/x"), "x^2", DIFF) == matrix("2*eps/x")


def test_errors_free_every_handle(maple):
    random = Random(1)

    def entry():
        return "+".join(f"({random.randint(1, 99)}*x^4+{random.randint(1, 99)})*Dx^{k}" for k in range(5))

    large = matrix(*(", ".join(entry() for _ in range(12)) for _ in range(12)))
    for words, command, arguments, keywords in [
        ("not invertible", "MatrixInverse", [PAPER], {}),
        ("do not fit", "Multiply", [PAPER, UNREDUCED], {}),
        ("zero", "Multiply", [PAPER, matrix("1/(x-x)")], {}),
        ("no such unknown", "Uncouple", [PAPER, 4], {}),
        ("time limit of 0.01 s", "HermiteForm", [large], {"timelimit": 0.01}),
        ("memory limit of 1 MiB", "HermiteForm", [large], {"memorylimit": 1}),
        ("dimension", "Rank", [PAPER], {"sizelimits": [Inert("=", (Symbol("dimension"), 2))]}),
        ("expected one of", "Rank", [PAPER], {"method": Symbol("guess")}),
        ("expected a Matrix", "Rank", ["Dx"], {}),
        ("expected one of", "PopovForm[left]", [PAPER], {}),
        ("unexpected arguments", "HermiteForm", [PAPER], {"colour": 1}),
    ]:
        with pytest.raises(MapleError, match=words):
            maple(command, *arguments, DIFF, **keywords)


@pytest.mark.parametrize(
    "types", [[integer(8)] * 4, [integer(8), integer(8), array(4), integer(8)], [integer(8)]]
)
def test_a_wrong_declaration_is_caught(types):
    parameters = [Inert("::", (Symbol(f"a{place}"), kind)) for place, kind in enumerate(types)]
    tail = Inert("::", (Symbol("RETURN"), integer(4))), Inert("=", (Symbol("LIB"), "unused"))
    with pytest.raises((AssertionError, ValueError), match="rank of|zip"):
        Externals().define(Symbol("oreform_rank"), *parameters, *tail)


def test_the_constants_that_the_package_spells_as_numbers():
    for names in [
        "ALGORITHM_AUTO ALGORITHM_MODULAR ALGORITHM_LINEAR_SYSTEM ALGORITHM_EUCLID",
        "FORMAT_EXPRESSION FORMAT_TEXT FORMAT_JSON FORMAT_LATEX FORMAT_MAPLE FORMAT_MATHEMATICA FORMAT_SAGE"
        " FORMAT_SUMMARY FORMAT_EQUATIONS",
        "VALUE_ABSENT VALUE_MATRIX VALUE_OPERATOR VALUE_OPERATORS VALUE_COUNT VALUE_BOOLEAN VALUE_TEXT"
        " VALUE_LIST VALUE_RECORD",
    ]:
        assert all(f"#define OREFORM_{name} {value}\n" in HEADER for value, name in enumerate(names.split()))


def test_every_declaration_was_called(externals):
    """Last, since it looks at what the tests above did."""
    assert externals.called and externals.declared == externals.called
