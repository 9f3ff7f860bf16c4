# SPDX-License-Identifier: GPL-3.0-or-later
"""write_help.py GRC NOTES OUTPUT: writes the blocks' docstrings, as a Python module.

A block is described once, in its definition in the folder GRC. There, a paragraph that starts with
the line "Label:" is about the parameter of that label. NOTES adds what only Python has.
"""

import pprint
import sys
import textwrap
from pathlib import Path
from typing import Any, Iterator

import yaml

WIDTH = 76  # help() indents by 4
GRC_ONLY = ("gui_hint", "path", "type")


def wrapped(text: str, indent: str = "") -> str:
    """An indented line is an item of a list, and gets a hanging indent."""
    return "\n".join(
        textwrap.fill(line, WIDTH, initial_indent=indent, break_on_hyphens=False,
                      subsequent_indent=indent + ("    " if line.startswith(" ") else ""))
        for line in text.splitlines())


def choices(parameter: dict[str, Any]) -> Iterator[str]:
    """A menu's entries as Python writes them."""
    is_text = parameter["dtype"] == "string"
    for option in map(str, parameter.get("options", ())):
        is_code = option.isdigit() or option in ("True", "False") or option.startswith('"')
        yield option if is_code and not is_text else f'"{option}"'


def docstring(definition: dict[str, Any]) -> str:
    parameters = {f"{each['label']}:": each for each in definition.get("parameters", ())}
    paragraphs = []
    for paragraph in definition["documentation"].split("\n\n"):
        heading, _, text = paragraph.partition("\n")
        parameter = parameters.get(heading)
        if not heading.endswith(":"):
            paragraphs.append(wrapped(paragraph))
        elif not parameter:
            paragraphs.append(f"{heading}\n{wrapped(text, '    ')}")
        elif parameter["id"] not in GRC_ONLY:
            if len(values := list(choices(parameter))) > 2:
                text += f"\nValues: {', '.join(values)}."
            heading = f'{parameter["id"]}, in GRC "{parameter["label"]}":'
            paragraphs.append(f"{heading}\n{wrapped(text, '    ')}")
    return "\n\n".join(paragraphs)


def load(path: Path) -> Any:
    return yaml.load(path.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


if __name__ == "__main__":
    grc, notes, output = map(Path, sys.argv[1:])
    texts = {each["id"].partition("codedmod_")[2]: docstring(each)
             for each in map(load, sorted(grc.glob("*.yml")))}
    for name, note in load(notes).items():
        texts[name] = f"{texts.get(name, '')}\n\n{docstring(dict(documentation=note))}".strip()
    output.write_text('"""Written by the build from grc/; edit that."""\n\n'
                      f"TEXTS = {pprint.pformat(texts, width=100)}\n")
