"""Inputs that are easily misread, through AskText."""

from collections import defaultdict
from pathlib import Path

import pytest
from interpreter import Inert, MapleError


def rows():
    """The paragraphs of tests/inputs.txt, each with a list of values for each key."""
    paragraphs = (Path(__file__).parents[3] / "tests" / "inputs.txt").read_text().strip().split("\n\n")[1:]
    for paragraph in paragraphs:
        row = defaultdict(list)
        for key, value in (line.split(": ", 1) for line in paragraph.splitlines()):
            row[key].append(value)
        yield pytest.param(row, id=row["name"][0])


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("row", list(rows()))
def test_an_input_is_read_rightly_or_refused(maple, row):
    reader, settings = (
        [Inert("=", tuple(each.split("=", 1))) for each in row[key]] for key in ("reader", "setting")
    )
    arguments = "AskText", row["question"][0], [Inert("=", ("a", "\n".join(row["input"])))]
    if row["refuses"]:
        with pytest.raises(MapleError, match=row["refuses"][0]):
            maple(*arguments, reader=reader, settings=settings)
    else:
        assert row["gives"][0] in maple(*arguments, reader=reader, settings=settings, format="text")
