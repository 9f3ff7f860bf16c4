# SPDX-License-Identifier: GPL-3.0-or-later
"""help() and GRC's documentation tab describe every block and each of its arguments."""

import inspect
import pydoc
import re

import pytest
from gnuradio import codedmod, gr
from gnuradio.grc.core.utils.extract_docs import SubprocessLoader

from test_grc import DEFINITIONS

BLOCKS = {name: getattr(codedmod.gui if name == "receiver_view" else codedmod, name)
          for name, definition in DEFINITIONS.items() if "value" not in definition}  # no variables


def test_the_tab_has_a_paragraph_for_each_parameter_and_no_wrapping_of_its_own():
    for name, definition in DEFINITIONS.items():
        text = definition["documentation"]
        for parameter in definition.get("parameters", []):
            assert list(parameter)[0] == "id" and f"\n\n{parameter['label']}:\n" in text, name
        assert all(line.endswith((".", ":")) or line.startswith(" ")
                   for line in text.splitlines() if line), name


def test_help_describes_each_argument():
    for name, block in BLOCKS.items():
        arguments = (inspect.signature(block).parameters if issubclass(block, gr.hier_block2)
                     else re.findall(r"\b(?!self:)(\w+): ", block.__init__.__doc__))
        for argument in arguments:
            assert re.search(rf"(?m)^{argument}(, in GRC .*)?:$", block.__doc__), (name, argument)
        assert max(map(len, block.__doc__.splitlines())) <= 76
        assert "Create a hierarchical block" not in pydoc.render_doc(block)


@pytest.mark.parametrize("profile", codedmod.link_profiles())
def test_help_lists_the_profile(profile):
    assert f'"{profile}"' in codedmod.link_tx.__doc__


def test_grc_does_not_repeat_the_text_as_a_docstring():
    found = {}
    loader = SubprocessLoader(found.__setitem__)
    loader.start()
    for name in ("link_tx", "scrambler"):
        loader.query(name, "from gnuradio import codedmod", f"codedmod.{name}()")
    loader.finish()
    loader.wait()
    assert found == {name: {name: None} for name in ("link_tx", "scrambler")}
