import importlib.metadata
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

from helpers import ROOT, cli, optional


def test_the_wheel_holds_everything_and_runs_outside_the_checkout():
    optional("setuptools")
    for name in ("ikdemo", "assets"):
        shutil.copytree(ROOT / name, Path("source", name), ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, "source")
    files = [
        path.relative_to("source").as_posix() for path in Path("source").glob("*/**/*") if path.is_file()
    ]
    build = "from setuptools import build_meta; build_meta.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd="source", check=True, capture_output=True)
    with zipfile.ZipFile(next(Path().glob("*.whl"))) as wheel:
        assert {name if name.startswith("ikdemo") else f"ikdemo/{name}" for name in files} <= set(
            wheel.namelist()
        )
        wheel.extractall("site")
    (installed,) = importlib.metadata.distributions(path=["site"])
    always = {re.match(r"[\w-]+", line)[0] for line in installed.requires if ";" not in line}
    assert {"trimesh", "pycollada"} <= always
    assert "meshes" in installed.metadata.get_all("Provides-Extra")
    done = cli("run", "-c", "load humanoid; tour elbows", PYTHONPATH="site")
    assert done.returncode == 0 and "law of cosines" in done.stdout + done.stderr
