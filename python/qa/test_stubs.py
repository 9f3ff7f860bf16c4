# SPDX-License-Identifier: GPL-3.0-or-later
"""The type stubs, against the bindings. The build writes those of the blocks."""

import ast
import re
from pathlib import Path

import pytest
from gnuradio.codedmod import _arrays, _blocks


def stubs_of(name):
    return ast.parse(Path(_blocks.__file__).with_name(f"{name}.pyi").read_text())


def public(names):
    return {name for name in names if not name.startswith("_")}


def check(stub, real):
    """The same public names, and for each function the same arguments."""
    members = {}
    for node in stub.body:
        if isinstance(node, (ast.ClassDef, ast.FunctionDef, ast.AnnAssign)):
            members.setdefault(getattr(node, "name", None) or node.target.id, []).append(node)
    assert public(members) == public(vars(real))
    for name, nodes in members.items():
        value = getattr(real, name)
        if isinstance(nodes[0], ast.ClassDef):
            check(nodes[0], value)
        elif isinstance(nodes[0], ast.FunctionDef) and callable(value):
            signatures = re.findall(r"\w\((.+)\) -> ", value.__doc__)
            assert ([each.arg for node in nodes for each in node.args.args if each.arg != "self"]
                    == re.findall(r"\b(?!self:)(\w+): ", " ".join(signatures))), name


@pytest.mark.parametrize("name, module", [("_arrays", _arrays), ("_blocks", _blocks)])
def test_the_stubs_have_every_name_and_argument(name, module):
    check(stubs_of(name), module)


def test_the_codecs_stubs_are_documented():
    for node in ast.walk(stubs_of("_arrays")):
        assert not isinstance(node, (ast.ClassDef, ast.FunctionDef)) or ast.get_docstring(node)
