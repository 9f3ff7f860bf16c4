# SPDX-License-Identifier: GPL-3.0-or-later
"""The manual's links lead somewhere, and the tutorial's program runs."""

import re
from pathlib import Path

import pytest

from helpers import ROOT, random_bytes

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")])


def anchors_of(page):
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"(?m)^#+ (.*)", page.read_text())}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_every_link_has_its_target(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#\s]*)#?([^)\s]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors_of(target)), (name, anchor)


def test_the_tutorials_program_carries_a_file():
    Path("LICENSE").write_bytes(random_bytes(35_000))
    exec(re.search(r"(?s)```python\n(.*?)```", (ROOT / "docs/tutorial.md").read_text())[1], {})
    assert Path("copy").read_bytes() == Path("LICENSE").read_bytes()
