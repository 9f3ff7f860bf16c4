# SPDX-License-Identifier: GPL-3.0-or-later
"""list_profiles.py FOLDER GRC: keeps GRC's menus of link profiles as the built module has them.

FOLDER holds _blocks. A definition in GRC is written only if a profile has come or gone.
"""

import importlib
import re
import sys
from pathlib import Path


def with_profiles(definition: str, profiles: list[str]) -> str:
    """A menu is a list in brackets that ends with the profiles, the classic ones last."""
    names = sorted(profiles, key=lambda name: name.startswith("classic"))
    return re.sub(rf"(?m)^( +option(?:s|_labels): \[[^]]*?){re.escape(names[0])}, [^]]*",
                  lambda menu: menu[1] + ", ".join(names), definition)


if __name__ == "__main__":
    sys.path.append(sys.argv[1])
    built = list(importlib.import_module("_blocks").link_profiles())
    for path in Path(sys.argv[2]).glob("codedmod_link_*.yml"):
        if (text := with_profiles(path.read_text(), built)) != path.read_text():
            path.write_text(text)
