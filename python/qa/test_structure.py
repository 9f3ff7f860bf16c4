# SPDX-License-Identifier: GPL-3.0-or-later
"""What keeps a change cheap: no import cycles, one list of profiles, and errors with names."""

import ast
import graphlib
import pickle
import runpy
from pathlib import Path

import pytest
import yaml
from gnuradio import codedmod
from gnuradio.codedmod.cli import channel, main

from helpers import ROOT


def imports_of(path):
    """Our own files that it loads, inside functions too, with the packages on the way to them."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.ImportFrom) and node.level:
            for name in node.names:
                place = path.parents[node.level - 1]
                found = [place / "__init__.py"]
                for part in [*filter(None, (node.module or "").split(".")), name.name]:
                    place /= part
                    found += filter(Path.exists, (place.with_suffix(".py"), place / "__init__.py"))
                if name.name != "_blocks" and node.module not in ("_blocks", "_arrays"):
                    yield from found[1:] or found


def test_no_modules_import_each_other():
    sources = (ROOT / "python/codedmod").glob("**/*.py")
    graph = {path: {other for other in imports_of(path) if other.parent not in path.parents
                    or other.name != "__init__.py"} for path in sources}
    assert ROOT / "python/codedmod/cli/flags.py" in graph[ROOT / "python/codedmod/cli/main.py"]
    graphlib.TopologicalSorter(graph).prepare()  # its CycleError names the files


@pytest.mark.parametrize("block", ["link_tx", "link_packer"])
def test_a_new_profile_reaches_the_menus_of_grc(block):
    with_profiles = runpy.run_path(str(ROOT / "cmake/list_profiles.py"))["with_profiles"]
    profiles = [*codedmod.link_profiles(), "another"]
    text = with_profiles((ROOT / f"grc/codedmod_{block}.block.yml").read_text(), profiles)
    menus = {each["id"]: each for each in yaml.safe_load(text)["parameters"]}
    assert sorted(menus["profile"]["options"]) == sorted(profiles)
    assert sorted(menus["second_profile"]["options"]) == sorted(["", *profiles])
    for menu in (menus["profile"], menus["second_profile"]):
        assert len(menu.get("option_labels", menu["options"])) == len(menu["options"])


@pytest.mark.parametrize("parameter, make", [
    ("termination_points", lambda: codedmod.packet_encoder(termination_points=99)),  # from C
    ("packet_bytes", lambda: codedmod.burst_packer(0)),  # C++
    ("streams", lambda: codedmod.link_rx(streams=3)),  # Python
    ("points", lambda: codedmod.arrays.Stepped(points=5)),
    ("levels", lambda: codedmod.link_tx("qpsk: rs(10,20) uncoded")),
    ("leak_db", lambda: codedmod.channel(leak_db=3)),
    ("phase_noise", lambda: codedmod.channel().set_faults(phase_noise=(90, 1e3)))])
def test_a_refusal_names_its_parameter(parameter, make):
    with pytest.raises(codedmod.ParameterError) as caught:
        make()
    from_a_worker = pickle.loads(pickle.dumps(caught.value))
    assert (from_a_worker.parameter, str(from_a_worker)) == (parameter, str(caught.value))


def test_the_flag_is_found_whatever_the_wording(monkeypatch, refusal):
    def refuse(options):
        raise codedmod.ParameterError("frequency_offset_hz", "zu hoch")
    monkeypatch.setattr(channel, "run", refuse)
    assert refusal("channel in out") == "--cfo: zu hoch\n"


def test_a_fault_of_our_own_is_not_called_bad_usage(monkeypatch, capsys):
    monkeypatch.setattr(main, "reserve_stdout", lambda: None)
    monkeypatch.setattr(channel, "run", lambda options: int("x"))
    assert main.main(["channel", "in", "out"]) == 70
    line, = capsys.readouterr().err.splitlines()
    assert "internal error" in line and "test_structure.py" in line
