"""The manual's examples give what it says."""

import doctest
from pathlib import Path

from sage.rings.number_field.number_field import QuadraticField

import oreform
from oreform import _sage

PAGE = Path(__file__).parents[3] / "docs" / "sage.md"


def test_examples():
    text = PAGE.read_text(encoding="utf-8").replace("sage: ", ">>> ").replace("....: ", "... ")
    names = {**vars(_sage), "Frac": lambda ring: ring.fraction_field(), "QuadraticField": QuadraticField}
    examples = doctest.DocTestParser().get_doctest(text.replace("```", ""), names, PAGE.name, str(PAGE), 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_every_name_is_documented():
    text = PAGE.read_text(encoding="utf-8")
    assert [name for name in oreform.__all__ if name not in text] == []
