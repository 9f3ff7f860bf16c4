# SPDX-License-Identifier: GPL-3.0-or-later
"""write_stubs.py FOLDER: writes _blocks.pyi beside the built _blocks module.

pybind11 puts each function's signature at the head of its docstring, and that is the source.
"""

import importlib
import inspect
import re
import sys
import textwrap
from pathlib import Path
from types import ModuleType
from typing import Any, Iterator

HEAD = '''"""Written by the build from the bindings; edit those."""

from typing import Any, Callable, ClassVar, Mapping, Optional, Sequence, Tuple, Union, overload

from gnuradio import gr
'''


def in_python(signature: str, module: ModuleType) -> str:
    """With only the types and defaults that a type checker can read."""
    def ours_or_any(name: re.Match[str]) -> str:
        return name[1] if hasattr(module, name[1]) else "Any"

    signature = re.sub(r"self: [\w.]+", "self", signature)
    signature = re.sub(r"= <[^>]*>", "= ...", signature)
    signature = re.sub(r"\b(?:[a-z_]\w*(?:\.|::))+(\w+)", ours_or_any, signature)
    signature = re.sub(r"\bobject\b", "Any", signature)
    arguments, arrow, result = signature.rpartition(" -> ")
    # The bindings take any sequence or mapping, and return lists and dicts.
    # They also take bytes for a string, and None for a function.
    arguments = re.sub(r": str\b", ": Union[str, bytes]", arguments)
    arguments = re.sub(r": (Callable\[\[[^]]*\], \w+\])", r": Optional[\1]", arguments)
    arguments = arguments.replace("List[", "Sequence[").replace("Dict[", "Mapping[")
    return arguments + arrow + result.replace("List[", "list[").replace("Dict[", "dict[")


def body(documentation: str) -> str:
    return f"    {documentation.strip()!r}" if documentation.strip() else "    ..."


def function(name: str, documentation: str, module: ModuleType) -> Iterator[str]:
    overloads = re.split(rf"^\d+\. (?={name}\()", documentation, flags=re.MULTILINE)[1:]
    for form in overloads or [documentation]:
        signature, _, text = form.partition("\n")
        if overloads:
            yield "@overload"
        yield f"def {in_python(signature, module)}:"
        yield body(text)


def members(owner: Any, module: ModuleType) -> Iterator[str]:
    for name, raw in vars(owner).items():
        value = getattr(owner, name)
        if name.startswith("__") and not (name == "__init__" and " -> " in value.__doc__):
            continue
        if inspect.isclass(value):
            is_block = issubclass(value, importlib.import_module("gnuradio.gr").gr_python.block)
            yield f"class {name}{'(gr.block)' if is_block else ''}:"
            yield body(value.__doc__ or "")
            yield textwrap.indent("\n".join(members(value, module)), "    ")
        elif isinstance(value, property):
            getter = (value.fget.__doc__ or "").partition("\n")[0]
            yield f"{name}: {in_python(getter, module).rpartition(' -> ')[2]}"
        elif callable(value):
            if isinstance(raw, staticmethod):
                yield "@staticmethod"
            yield from function(name, value.__doc__, module)
        elif owner is module:
            yield f"{name}: {type(value).__name__}"
        else:
            yield f"{name}: ClassVar[{type(value).__name__}]"


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    sys.path.append(str(folder))
    blocks = importlib.import_module("_blocks")
    stubs = folder / "_blocks.pyi"
    stubs.unlink(missing_ok=True)  # it may be a link into the sources
    stubs.write_text("\n".join([HEAD, *members(blocks, blocks), ""]))
