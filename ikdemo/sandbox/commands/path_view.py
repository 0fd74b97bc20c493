"""Looking at the path that `follow` solved."""

from dataclasses import replace

from ...analysis.following import SolvedPath
from ...errors import IKDemoError
from ...scene.goal_edits import with_row
from ..grammar import SWITCH, topic
from ..state import Sandbox
from .shared import shown

form = topic("Output")


@form(
    f"pathview [{SWITCH}]",
    "Draws the path that 'follow' solved, marked where it is missed, jumps or is too fast, and plots its joints.",
    "load robot; follow goals.csv; pathview off",
)
def path_view(sandbox: Sandbox, *wanted: bool | None) -> str | None:
    now = sandbox.shown_path is not None
    if not wanted:
        return shown("pathview", now)
    if not now if wanted[0] is None else wanted[0]:
        _solved(sandbox)
        sandbox.hidden_path = None
    else:
        sandbox.hidden_path = sandbox.solved_path
    return None


@form(
    "pathview row N",
    "Pauses at the pose and the goal of one row of that path, counted from 1.",
    "load robot; follow goals.csv; pathview row 1",
)
def show_row(sandbox: Sandbox, number: int) -> None:
    solved = _solved(sandbox)
    if not 1 <= number <= len(solved.points):
        raise IKDemoError(f"The path has no row {number:,}. Give one from 1 to {len(solved.points):,}.")
    row, index = number - 1, sandbox.active
    scene, rpy = replace(sandbox.scene, pose=solved.path.q[row].copy()), solved.rpys[row]
    x, y, z = solved.points[row].tolist()
    sandbox.adapt(with_row(scene, index, (x, y, z), rpy))
    sandbox.solved_row, sandbox.path = row, None
    sandbox.switches = sandbox.switches | {"pause"}


def _solved(sandbox: Sandbox) -> SolvedPath:
    if sandbox.solved_path is None:
        raise IKDemoError("There is no path to show. 'follow FILE' gives one.")
    return sandbox.solved_path
