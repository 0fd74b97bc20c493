"""Instruments for seeing why: the plot, constructions, maps and paths."""

from ...analysis.maps import MAPS
from ...analysis.paths import PATHS, lap
from ...errors import IKDemoError
from ...scene.goal_edits import placed_goal
from ..grammar import topic
from ..state import Sandbox
from .shared import declare_switch, shown

form = topic("Instruments")


def _explaining(sandbox: Sandbox) -> None:
    if "explain" in sandbox.switches:
        sandbox.switches = sandbox.switches | {"pause"}
    else:
        sandbox.switches = sandbox.switches - {"pause"}
        for lane in sandbox.lanes:
            lane.resume()


def _clear_trails(sandbox: Sandbox) -> None:
    for lane in sandbox.lanes:
        lane.trail.clear()


declare_switch(form, "plot", "Error against iteration, on a log scale.")
declare_switch(
    form, "explain", "Pauses, and draws the construction of each step with its numbers.", _explaining
)
declare_switch(form, "equation", "The update rule of the chosen solver, and when to pick it.")
declare_switch(form, "ellipse", "The manipulability ellipse at the tip, with a warning near a singularity.")
declare_switch(form, "trail", "Where the tip has been.", _clear_trails)


def _after(now: str, choices: tuple[str, ...]) -> str:
    return ("off", *choices, "off")[("off", *choices).index(now) + 1]


@form(
    f"map [{'|'.join(MAPS)}|off|next]",
    "For a planar rig: where the tip can reach under its limits, or how many iterations the solver needs "
    "there from the starting pose.",
    "map reach",
)
def show_map(sandbox: Sandbox, kind: str | None = None) -> str | None:
    now = sandbox.map.kind if sandbox.map else "off"
    if kind is None:
        return shown("map", now)
    kind = _after(now, MAPS) if kind == "next" else kind
    if kind == "off":
        sandbox.map = None
    else:
        sandbox.show_map(kind)
    return None


@form(
    f"path [{'|'.join(PATHS)}|off|next]",
    "Moves the goal hands-free: round a circle, a figure of eight, or out through the edge of reach and back.",
    "path eight",
)
def path(sandbox: Sandbox, name: str | None = None) -> str | None:
    now = sandbox.path[0] if sandbox.path else "off"
    if name is None:
        return shown("path", now)
    name = _after(now, PATHS) if name == "next" else name
    if name == "off":
        sandbox.path = None
    elif (index := placed_goal(sandbox.base.goals, sandbox.active)) is None:
        raise IKDemoError(
            "This effector has no position or look-at goal to move. 'goal add position' gives it one."
        )
    else:
        sandbox.path = name, lap(name, sandbox.base, sandbox.base.goals[index])
    sandbox.path_frame = 0
    return None
