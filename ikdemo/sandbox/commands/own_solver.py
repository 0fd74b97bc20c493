"""Solvers in the user's own files."""

import os
from dataclasses import replace
from pathlib import Path

from ...errors import IKDemoError
from ...formats.files import user_path, write_text
from ...resources import ASSETS
from ...solvers.table import SOLVERS, refusal
from ..grammar import topic
from ..interpreter import execute
from ..solver_file import SolverFile, solver_name
from ..state import Sandbox

form = topic("Solver")


def check_unique(file: SolverFile, loaded: dict[str, SolverFile]) -> None:
    """Refuses a file whose solver would take the name of another file's."""
    other = loaded.get(file.name)
    if other and other.path.exists() and os.path.realpath(other.path) != os.path.realpath(file.path):
        raise IKDemoError(
            f"The solver {file.name} already comes from {other.path}. Rename one of the two files."
        )


def choose(sandbox: Sandbox, name: str) -> None:
    """Puts a solver to work, in the race if there is one; or says why it cannot take the rig."""
    if reason := refusal(SOLVERS[name], sandbox.base):
        sandbox.note(f"{name} is loaded, but cannot take this rig: {reason}.")
    elif sandbox.racing:
        execute(sandbox, f"compare add {name}")
    else:
        sandbox.set(solver=name)


def _take_up_new_code(sandbox: Sandbox) -> None:
    sandbox.adapt(replace(sandbox.scene))
    if sandbox.map and sandbox.map.kind == "iterations":
        sandbox.show_map("iterations")


def reload(sandbox: Sandbox, file: SolverFile) -> None:
    """Runs a solver's file again. A race that it is in starts afresh; otherwise each lane goes on from its pose."""
    file.load()
    running = any(lane.player.run.solver.name == file.name for lane in sandbox.lanes)
    again = running and sandbox.racing and not sandbox.halted
    if not file.fault:
        sandbox.note(f"Reloaded {file.path.name}.{' Shift+R solves again.' * (running and not again)}")
    _take_up_new_code(sandbox)
    if again and sandbox.racing and not file.fault:
        execute(sandbox, "race on")


@form(
    "solver load FILE",
    "Runs a Python file that defines update(J, e) or sweep(chain), and solves with it. The window reloads it when "
    "it is saved. A script may not use this; on the command line it is --solver FILE.",
    "solver example update mine.py; solver load mine.py",
    user_only=True,
)
def load_solver(sandbox: Sandbox, name: str) -> None:
    file = SolverFile(user_path(name), sandbox.warn)
    check_unique(file, sandbox.solver_files)
    file.load()
    sandbox.solver_files[file.name] = file
    if not file.fault:
        sandbox.note(f"Loaded the solver {file.name}. Edit and save {file.path.name}, and it is reloaded.")
    _take_up_new_code(sandbox)
    choose(sandbox, file.name)


@form(
    "solver example update|sweep FILE",
    "Writes a commented solver to start from: a Jacobian method, or one that goes joint by joint.",
    "solver example sweep mine.py",
)
def write_example(sandbox: Sandbox, kind: str, name: str) -> None:
    path = user_path(name)
    path = path if path.suffix else Path(f"{path}.py")
    solver_name(path)
    watched = [os.path.realpath(file.path) for file in sandbox.solver_files.values()]
    if os.path.lexists(path) or os.path.realpath(path) in watched:
        raise IKDemoError(
            f"{path} is already there, and an example never replaces a file. Choose another name."
        )
    write_text(path, (ASSETS / "solvers" / f"{kind}.py").read_text("utf-8"))
    sandbox.note(
        f"Wrote {path}. Run it with File > Your own solver > Load, or start ikdemo with --solver FILE."
    )
