# SPDX-License-Identifier: GPL-3.0-or-later
"""The installed module, away from the source and the build."""

import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from helpers import BUILD, ROOT, command, random_bytes

WITH_CACHES = {"PYTHONPATH": "", "PYTHONDONTWRITEBYTECODE": ""}


def output_of(*arguments, **more):
    return subprocess.run(arguments, check=True, stdout=subprocess.PIPE, **more).stdout


def test_the_command_and_the_module_work_under_a_prefix(installed):
    prefix, environment = installed
    output_of(prefix / "bin/codedmod", "demo", env=environment | {"PYTHONPATH": ""})
    assert list(Path().glob("*.png"))
    maps = output_of(sys.executable, "-c", "from gnuradio import codedmod; codedmod.link_tx(); "
                     "print(open('/proc/self/maps').read())", env=environment, text=True)
    assert f"{prefix}/lib" in maps and str(BUILD) not in maps


def test_a_c_program_builds_with_pkg_config_and_decodes(installed):
    prefix, environment = installed
    flags = output_of("pkg-config", "--cflags", "--libs", "codedmod", env=environment, text=True)
    output_of("cc", ROOT / "examples/decode_link.c", *shlex.split(flags), "-o", "decode")
    data = random_bytes(50_000)
    folder = next(prefix.glob("lib*/**/libcodedmod.so")).parent
    assert output_of("./decode", input=command("tx link - -", stdin=data).stdout,
                     env=os.environ | {"LD_LIBRARY_PATH": str(folder)}) == data


def test_the_library_knows_its_version_and_leaves_fftw_usable_when_closed(installed):
    prefix, environment = installed
    Path("host.c").write_text("""
        #include <dlfcn.h>
        #include <fftw3.h>
        int main(int count, char **arguments) {
            void *library = dlopen(arguments[1], RTLD_NOW);
            const char *(*version)(void) = dlsym(library, "cm_version");
            puts(version());
            dlclose(library);
            fftwf_complex values[64];
            return !fftwf_plan_dft_1d(64, values, values, FFTW_FORWARD, FFTW_ESTIMATE);
        }""")
    output_of("cc", "host.c", "-lfftw3f", "-ldl", "-o", "host")
    assert (output_of("./host", next(prefix.glob("lib*/**/libcodedmod.so")))
            == output_of("pkg-config", "--modversion", "codedmod", env=environment))


def test_cmake_finds_both_libraries_and_the_cpp_example_carries_a_file(installed):
    shutil.copy(ROOT / "examples/link_flowgraph.cc", "main.cc")
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.20)\nproject(user C CXX)\n"
        "find_package(gnuradio-codedmod 0.1 REQUIRED)\nadd_executable(user main.cc)\n"
        "find_package(Gnuradio REQUIRED COMPONENTS blocks fft filter analog)\n"
        "target_link_libraries(user gnuradio::gnuradio-analog gnuradio::gnuradio-blocks)\n"
        "target_link_libraries(user gnuradio::gnuradio-codedmod codedmod::codedmod)\n")
    output_of("cmake", "-B", "b", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={installed[0]}")
    output_of("cmake", "--build", "b")
    Path("data").write_bytes(random_bytes(100_000))
    output_of("b/user", "data", "copy")
    assert Path("copy").read_bytes() == Path("data").read_bytes()


def test_uninstalling_leaves_only_what_is_not_ours():
    prefix = Path("a prefix").resolve()
    lines = output_of("cmake", "--install", BUILD, "--prefix", prefix, text=True).splitlines()
    paths = [Path(line.partition("Installing: ")[2]) for line in lines if "Installing: " in line]
    # The build's own manifest may be another test's.
    Path("manifest").write_text("\n".join(str(path) for path in paths if not path.is_dir()))
    output_of(prefix / "bin/codedmod", "--help", env=os.environ | WITH_CACHES)
    assert list(prefix.rglob("*.pyc"))
    (prefix / "bin/other").touch()
    output_of("cmake", "-DMANIFEST=manifest", "-P", ROOT / "cmake/Uninstall.cmake")
    assert [path.name for path in prefix.rglob("*")
            if not path.is_dir() or "codedmod" in path.name] == ["other"]


def test_ctest_has_the_kernel_and_the_python_tests():
    listing = output_of("ctest", "--test-dir", BUILD, "--show-only", "--verbose", text=True)
    assert "codedmod-qa" in listing and "pytest" in listing


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_the_debian_package_holds_everything():
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    package, = Path().glob("*.deb")
    assert b"libgnuradio-runtime" in output_of("dpkg-deb", "--field", package, "Depends")
    output_of("dpkg-deb", "--extract", package, "root")
    for name in ("share/gnuradio/grc/blocks/codedmod_link_rx.block.yml", "include/codedmod/link.h",
                 "share/gnuradio/examples/codedmod/link_usrp_tx.grc", "**/pkgconfig/codedmod.pc",
                 "lib/**/gnuradio/codedmod/_blocks.pyi",
                 "include/gnuradio/codedmod/api.h", "lib/**/cmake/codedmod/codedmodConfig.cmake"):
        assert list(Path("root/usr").glob(name)), name
    assert output_of("root/usr/bin/codedmod", "tx", "link", "-", "-", input=b"data",
                     env=os.environ | WITH_CACHES)
    assert list(Path("root").rglob("*.pyc"))
    output_of("dpkg-deb", "--control", package, "control")
    output_of("control/prerm", "remove", env=os.environ | {"DPKG_ROOT": "root"})
    assert not list(Path("root").rglob("__pycache__"))
