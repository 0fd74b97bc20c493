import ast
import subprocess
import sys

from helpers import ROOT, environment

LAYERS = [
    "kinematics",
    "problem",
    "solvers",
    "driver",
    "scene",
    "analysis",
    "formats",
    "sandbox",
    "render",
    "ui",
]
ANYWHERE = {"errors", "progress", "resources", "streams", "version"}


def imports(path):
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = [*package[: len(package) + 1 - node.level]] if node.level else []
            yield from (
                [*base, *filter(None, (node.module or "").split(".")), alias.name] for alias in node.names
            )


def test_a_folder_imports_only_from_those_above_it():
    for rank, layer in enumerate(LAYERS):
        files = list((ROOT / "ikdemo" / layer).rglob("*.py"))
        assert files
        for path in files:
            for name in imports(path):
                if name[0] == "ikdemo":
                    assert name[1] in {*LAYERS[: rank + 1], *ANYWHERE}, (path, name)
                if name[0] in ("pyglet", "OpenGL"):
                    assert layer in ("render", "ui"), (path, name)
                if name[0] == "imgui_bundle":
                    assert layer == "ui", (path, name)


def test_the_library_and_run_need_numpy_alone():
    script = (
        "import sys; sys.modules.update(pyglet=None, OpenGL=None, PIL=None, imgui_bundle=None); import ikdemo.cli;"
        "sys.exit(ikdemo.cli.main(['run', '-c', 'load robot; goal .5 .5; solve; state']))"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=environment())
    assert done.returncode == 0, done.stderr
    assert '"reached"' in done.stdout
