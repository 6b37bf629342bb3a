"""The inputs that are easily misread, which the tests of C and of the other packages take too."""

import json
from collections import defaultdict
from pathlib import Path

import pytest

import oreform
import oreform.sympy

INPUTS = Path(__file__).parents[4] / "tests" / "inputs.txt"


def cases():
    for paragraph in INPUTS.read_text(encoding="utf-8").strip().split("\n\n")[1:]:
        fields = defaultdict(list)
        for line in paragraph.splitlines():
            key, _, value = line.partition(": ")
            fields[key].append(value)
        yield pytest.param(fields, id=fields["name"][0])


@pytest.mark.filterwarnings("ignore::oreform.ReadWarning")
@pytest.mark.parametrize("case", list(cases()))
def test_an_input(case, capsys):
    keywords = dict(each.split("=", 1) for each in case["reader"] + case["setting"])
    arguments = case["question"][0], "\n".join(case["input"])
    if case["refuses"]:
        with pytest.raises((ValueError, NotImplementedError)) as caught:
            oreform.ask(*arguments, **keywords)
        assert case["refuses"][0] in str(caught.value)
        return
    answer = oreform.ask(*arguments, **keywords)
    assert case["gives"][0] in json.dumps(dict(answer), ensure_ascii=False).replace('"', "")
    assert dict(oreform.sympy.ask(*arguments, **keywords)).keys() == answer.keys()
    assert capsys.readouterr().out == ""
