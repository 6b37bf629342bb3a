"""All Maple text parses, and uses only names that are declared or are Maple's own."""

import re

import pytest
from conftest import LIBRARY, PACKAGE
from interpreter import PARSER, declared
from lark import Tree

NOT_INTERPRETED = """
    FAIL I LinearAlgebra ListTools OreTools StringTools _Z _passed _rest `if` add anything coeff
    define_external degree diff equation eval exp function has hastype indexed integer lastexception list
    max name nonnegative nonnegint normal parse posint printf procname seq set sin specfunc string subs
    listlist truefalse GAMMA Int MatrixPolynomialAlgebra Pi Product RootOf Sum `*` `+` `^` arctan arctanh
    assigned ln pochhammer procedure protected remove
"""
MAPLE_NAMES = {*LIBRARY, *NOT_INTERPRETED.split()}
STAND_INS = {"_oreT", "_oreD", "_oreA", "_oreY", "_oreE"}
SELF_TEST_NAMES = {"O", "_C1", "_F1", "gamma"}
EXPORTS = set(declared(next(PARSER.parse(PACKAGE.read_text()).find_data("module")).children[0], "export"))


def bound_by(tree):
    if tree.data == "arrow":
        return {name.children[0] for name in tree.children[0].find_data("name")}
    if tree.data not in ("procedure", "module"):
        return set()
    *parameters, declarations, _ = tree.children
    nodes = [
        node
        for group in parameters
        for node in group.iter_subtrees()
        if node.data in ("positional", "keyword")
    ]
    imported = EXPORTS if declared(declarations, "uses") == ["OreForm"] else set()
    return {node.children[0] for node in nodes} | set(declared(declarations, "local", "export")) | imported


def free_names(tree):
    """The names that a tree reads or assigns without declaring them."""
    names = {str(tree.children[0])} if tree.data in ("name", "for_in", "for_to") else set()
    return names.union(*(free_names(child) for child in tree.children if isinstance(child, Tree))) - bound_by(
        tree
    )


@pytest.mark.parametrize("name, defined", [("OreForm.mpl", "OreForm"), ("selftest.mpl", "SelfTest")])
def test_names_are_declared(name, defined):
    tree = PARSER.parse((PACKAGE.parent / name).read_text())
    assert free_names(tree) - MAPLE_NAMES - STAND_INS - SELF_TEST_NAMES == {defined}


def test_the_manual_parses_and_names_every_command():
    manual = (PACKAGE.parents[2] / "docs/maple.md").read_text()
    examples = re.findall(r"```maple\n(.*?)```", manual, re.DOTALL)
    assert examples and all(PARSER.parse(example).children for example in examples)
    assert not [name for name in EXPORTS if f"`{name}" not in manual]
