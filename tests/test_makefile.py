"""`make run`, with stand-ins for Python that run make's checks as the version that they claim to be."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT, missing

STAND_IN = """
import os, shutil, sys, types

me, arguments = sys.argv[0], sys.argv[1:]
home = os.path.dirname(me)
if arguments == ["--version"]:
    print("Python %d.%d.0" % VERSION)
elif arguments[0] == "-c":
    sys.version_info = (*VERSION, 0)
    for name in ("pip", "venv", "ensurepip"):
        sys.modules[name] = None if os.path.exists(f"{me}.no-{name}") else types.ModuleType(name)
    exec(arguments[1])
elif arguments[:2] == ["-m", "venv"]:
    if "--clear" in arguments:
        shutil.rmtree(arguments[-1], ignore_errors=True)
    os.makedirs(arguments[-1] + "/bin", exist_ok=True)
    if not os.path.lexists(arguments[-1] + "/bin/python"):  # As venv does, it keeps one that is there.
        shutil.copy(me, arguments[-1] + "/bin/python")
elif arguments[:3] == ["-m", "pip", "install"]:
    if VERSION < (3, 11) or os.path.exists(me + ".no-pip") or "OFFLINE" in os.environ:
        sys.exit("pip failed")
    print("installing")
    with open(home + "/ikdemo", "w") as script:
        script.write(f"#!/bin/sh\\nexec '{os.path.abspath(me)}' --version\\n")
    os.chmod(home + "/ikdemo", 0o755)
"""


@pytest.fixture(autouse=True)
def checkout(scratch, tmp_path, monkeypatch):
    if not shutil.which("make"):
        missing("make is not installed")
    for folder in ("bin", "a checkout"):
        Path(folder).mkdir()
    Path("python").symlink_to(sys.executable)
    for name, version in (("python3", (3, 11)), ("python3.9", (3, 9)), ("python3.12", (3, 12))):
        Path("bin", name).write_text(f"#!{tmp_path}/python -IS\nVERSION = {version}{STAND_IN}")
        Path("bin", name).chmod(0o755)
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(ROOT / name, "a checkout")
    for name in ("PYTHON", "VENV", "ARGS", "MAKEFLAGS", "MAKELEVEL"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir("a checkout")


def make(*arguments, **env):
    command = ["make", "-s", "run", *arguments]
    return subprocess.run(command, capture_output=True, text=True, env={**os.environ, **env}, timeout=60)


def fresh(version):
    return f"Making .venv with Python {version}.0\ninstalling\nPython {version}.0\n"


def test_an_old_python_is_refused_before_anything_is_made_and_the_second_try_works():
    refused = make("PYTHON=python3.9")
    assert refused.returncode
    assert "3.11 or later, and python3.9 is Python 3.9.0" in refused.stderr
    assert not Path(".venv").exists()
    assert make("PYTHON=python3.12").stdout == fresh("3.12")
    shutil.copy("../bin/python3.9", "../bin/python3")
    assert make().stdout == "Python 3.12.0\n"


@pytest.mark.parametrize(
    "damage",
    [
        "cp ../bin/python3.9 .venv/bin/python",
        "touch .venv/bin/python.no-pip",
        "ln -sf gone .venv/bin/python",
        "rm -r .venv/bin .venv/.made",
    ],
)
def test_a_stale_or_half_made_environment_is_made_afresh(damage):
    assert make().stdout == fresh("3.11")
    subprocess.run(damage, shell=True, check=True)
    assert make().stdout == fresh("3.11")


def test_another_python_is_taken_when_asked_for_and_a_bad_one_costs_nothing():
    make()
    assert make(PYTHON="python3.12").stdout == fresh("3.12")
    assert "Cannot run python3.99" in make("PYTHON=python3.99").stderr
    assert make("PYTHON=python3.12").stdout == "Python 3.12.0\n"


def test_a_missing_venv_module_is_named_with_its_fix():
    Path("../bin/python3.no-ensurepip").touch()
    assert "apt install python3-venv" in make().stderr
    assert not Path(".venv").exists()


def test_a_failed_install_and_a_moved_checkout_install_again_and_keep_the_environment():
    assert make(OFFLINE="1").returncode
    assert make().stdout == "installing\nPython 3.11.0\n"
    Path.cwd().rename("../moved")
    assert make().stdout == "installing\nPython 3.11.0\n"


def test_a_folder_of_the_users_own_is_never_cleared():
    Path("mine/bin").mkdir(parents=True)
    Path("mine/notes.txt").touch()
    assert "mine is not a working environment" in make("VENV=mine").stderr
    shutil.copy("../bin/python3.12", "mine/bin/python")
    assert make("VENV=mine").stdout == "installing\nPython 3.12.0\n"
    assert "mine is not a working environment" in make("VENV=mine", "PYTHON=python3").stderr
    assert Path("mine/notes.txt").exists()
