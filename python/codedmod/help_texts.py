# SPDX-License-Identifier: GPL-3.0-or-later
"""Gives each block the docstring that the build has made from its definition in grc/."""

import importlib
import inspect
import sys
from typing import Any

_TEXTS: dict[str, str] = importlib.import_module(f"{__package__}._help").TEXTS

# GRC collects docstrings in a process that runs under this name, and shows each below the
# definition's own text. Ours would say it all a second time.
_IS_FOR_GRC = "__worker__" in sys.modules


def describe(namespace: dict[str, Any]) -> None:
    """Replaces the summary of each block class in a module's `namespace`."""
    for name, block in namespace.items():
        if name in _TEXTS and inspect.isclass(block):
            block.__doc__ = None if _IS_FOR_GRC else _TEXTS[name]
            if inspect.isfunction(block.__init__):  # or help() would show that of hier_block2
                block.__init__.__doc__ = "The arguments are described above."
