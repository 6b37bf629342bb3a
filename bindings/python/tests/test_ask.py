"""Any question by its name, about Sage's objects."""

import pickle

import pytest
from sage.matrix.constructor import matrix
from sage.modules.free_module_element import vector
from sage.rings.rational_field import QQ
from samples import generators, ore_ring, random_matrix

import oreform


def test_results_have_the_names_of_the_command():
    a = random_matrix(ore_ring(), 3, 2)
    answer = oreform.ask("hermite", a, transform=True)
    assert answer.proved
    assert (answer["rank"], answer["pivots"]) == (2, [[0, 0], [1, 0]])
    assert answer["U"] * a == answer["H"] == oreform.hermite_form(a)
    assert oreform.ask("verify", a, answer["H"], u=answer["U"])["answer"] is True
    assert oreform.ask("is_hermite", a)["answer"] is False


def test_operators_lists_and_systems():
    ring, t, D = generators()
    assert oreform.ask("lclm", D - 1, D + 1)["operator"] == D**2 - 1
    assert oreform.ask("gcrd", [D**2 - 1, D + 1], transform=True)["cofactors"] == [0, 1]
    answer = oreform.ask("uncouple", matrix([[0, 1], [t, 0]]), system=True, ring=ring, unknown=1, others=True)
    assert (answer["operator"], answer["y2"]) == (D**2 - t, [D])


def test_an_absent_result_is_explained():
    answer = oreform.ask("determinant-degree", matrix(ore_ring(), 2, 2))
    assert answer["degree"] is None
    assert "singular" in answer.notes[0]


def test_without_proof():
    a = random_matrix(ore_ring(), 3, 3)
    answer = oreform.ask("hermite", a, proof=False, algorithm="modular")
    assert not answer.proved
    assert answer["H"] == oreform.hermite_form(a) == oreform.hermite_form(a, proof=False)


@pytest.mark.parametrize(
    ("question", "keywords", "error"),
    [("hermit", {}, ValueError), ("hermite", {"shifts": [0]}, TypeError), ("uncouple", {}, ValueError)],
)
def test_bad_requests(question, keywords, error):
    with pytest.raises(error):
        oreform.ask(question, generators()[2], **keywords)


def test_pickles():
    _, t, D = generators()
    problem = oreform.Problem("uncouple", [[D, -1], [-t, D]], unknown=1)
    answer, system = problem.solve(), oreform.uncouple_system([[D, -1], [-t, D]], 0, [t, 0], others=True)
    for value in (problem, answer, system):
        assert pickle.loads(pickle.dumps(value)) == value
    assert pickle.loads(pickle.dumps(problem)).solve()["operator"] == D**2 - t
    assert "D^{2} - t" in answer._repr_latex_()
    assert "D^{2} - t" in system._repr_latex_()


def test_solving_takes_the_keywords_of_sage():
    oreform.install()
    ring = ore_ring("diff", QQ["t"])
    t, D = ring.base_ring().gen(), ring.gen()
    a, b = matrix(ring, [[t]]), matrix(ring, [[t * D]])
    assert a.solve_right(b, check=False)[0, 0].list() == a.solve_right(b, True, extend=True)[0, 0].list()
    assert a.solve_right(b, extend=False) == matrix(ring, [[D]])
    assert a.solve_right(b, extend=False).base_ring() is ring
    assert a.solve_left(vector(ring, [D * t]), check=True, extend=False) == vector(ring, [D])
    with pytest.raises(oreform.NoSolutionError):
        a.solve_left(b, extend=False)
    with pytest.raises(NotImplementedError):
        matrix(ring, [[t], [t + 1]]).solve_left(matrix(ring, [[1]]), extend=False)
