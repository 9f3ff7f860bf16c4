# SPDX-License-Identifier: GPL-3.0-or-later
"""Every test runs in an empty folder of its own. `./run test` sets PYTHONPATH to the build."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

pytest.register_assert_rewrite("helpers")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    shutil.rmtree(tmp_path)  # recordings are large


@pytest.fixture
def refusal(monkeypatch, capsys):
    """Gives the error of `codedmod LINE`. It runs in this process, which is far quicker."""
    from gnuradio.codedmod.cli import main
    monkeypatch.setattr(main, "reserve_stdout", lambda: None)

    def run(line):
        assert main.main(line.split()) == 2, line
        return capsys.readouterr().err.removeprefix("codedmod: ")
    return run


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A prefix that holds the module, and an environment that finds it only there."""
    from helpers import BUILD
    prefix = tmp_path_factory.mktemp("a prefix")
    subprocess.run(["cmake", "--install", BUILD, "--prefix", prefix], check=True,
                   capture_output=True)
    return prefix, os.environ | {
        "PYTHONPATH": str(next(prefix.glob("lib/python*/*-packages"))),
        "PKG_CONFIG_PATH": str(next(prefix.glob("lib*/**/pkgconfig"))),
        "GRC_BLOCKS_PATH": str(prefix / "share/gnuradio/grc/blocks"),
        "QT_QPA_PLATFORM": "offscreen"}


@pytest.fixture(scope="session")
def captures():
    """The folder of other transmitters' signals, which CODEDMOD_CAPTURES names."""
    folder = os.environ.get("CODEDMOD_CAPTURES")
    if not folder or not os.path.isdir(folder):
        pytest.skip("CODEDMOD_CAPTURES does not name a folder")
    return Path(folder)
