"""The Solver tab: how the solve is going, the methods, and their settings."""

import math
from functools import lru_cache

from ...problem.settings import MODES
from ...problem.task import Task
from ...render import palette
from ...render.text import BODY, SMALL, STRONG
from ...solvers.table import SOLVERS, refusal
from ..toolkit import paint
from ..toolkit.controls import Controls, Option
from ..toolkit.paint import Column
from .readings import error_text, time_text

_DECADES = (-5, 2)  # of lambda; the left end of its slider is 0
_WIDEST = 90  # degrees
_DIGITS = 9  # how many solvers have a key
_ROWS = 11.5  # of the list that show at once: the built-in solvers, and two of the user's
_SWITCHES = {
    "damping": ("caps turns", "Caps each joint's turn per iteration, in any solver. Not the λ of dls."),
    "limits": ("", "Keeps each joint inside its range."),
    "assist": ("", "Guards against overshooting and getting stuck. Off, each method is as printed."),
}
_MODES = {
    "converge": "Each frame, iterate until the goal is reached or time is up.",
    "track": "One iteration each frame, so that you see the method work.",
    "animate": "Solve out of sight, then glide to the answer.",
}


@lru_cache(maxsize=4)
def _refusals(task: Task) -> dict[str, str]:
    return {name: refusal(solver, task) for name, solver in SOLVERS.items()}


def draw(controls: Controls, column: Column, gap: float) -> None:
    """The whole tab. `gap` is the space at each side of a rule, in points."""
    _readings(controls, column)
    column.rule(gap)
    _solvers(controls, column, 21 + round(gap / 5))
    column.y += gap
    _chosen_method(controls, column)
    column.rule(gap - 2)
    _switch(controls, column, "damping")
    _width(controls, column)
    column.y += gap - 4
    _switch(controls, column, "limits")
    _switch(controls, column, "assist")
    column.y += gap
    modes = [Option(mode, _MODES[mode], f"mode {mode}") for mode in MODES]
    controls.segments("mode", column.row(24), modes, [controls.screen.sandbox.base.settings.mode])


def _readings(controls: Controls, column: Column) -> None:
    sandbox = controls.screen.sandbox
    lane = sandbox.lanes[0]
    status = lane.status.replace("_", " ")
    if sandbox.halted:
        halted = "building" if "build" in sandbox.switches else "paused"
        status = halted if status == "running" else f"{halted}, {status}"
    for name, value, tip in (
        ("Status", status, "Whether every goal is met."),
        ("Error", error_text(lane), "The worst distance from a goal, and the worst angle if one counts."),
        ("Iterations", f"{lane.iterations:,}", "The solver's steps toward this goal."),
        ("Solve time", time_text(lane.player.seconds), "The time that those steps took."),
    ):
        row = column.reading(name, value, palette.STATUS[lane.status] if name == "Status" else palette.TEXT)
        controls.area(f"reading.{name}", row, tip)


def _solvers(controls: Controls, column: Column, height: float) -> None:
    sandbox = controls.screen.sandbox
    refusals = _refusals(sandbox.lanes[0].player.run.task)
    running = {lane.player.run.solver.name for lane in sandbox.lanes}
    # Half a row more shows that the list goes on.
    with column.scrolling("solvers", height * min(len(SOLVERS), _ROWS)) as rows:
        for digit, (name, solver) in enumerate(SOLVERS.items(), 1):
            row, chosen, reason = rows.row(height - 1, 1), name in running, refusals.get(name)
            tip, command = f"Solve with {name}: {solver.title}.", f"solver {name}"
            if sandbox.racing:
                tip = f"Take {name} out of the race." if chosen else f"Add {name} to the race."
                command = f"compare flip {name}"
            controls.row(
                f"solver.{name}", row, f"Not for this rig: {reason}." if reason else tip, command, chosen
            )
            row, faint = paint.inset(row), palette.TEXT if chosen else palette.FAINT
            if digit <= _DIGITS:
                paint.text(row, str(digit), faint, SMALL)
            row = paint.inset(row, 15, 0)
            used = paint.text(
                row, name, palette.FAINT if reason else palette.TEXT, STRONG if chosen else BODY
            )
            title = "not for this rig" if reason else solver.title
            paint.text(paint.inset(row, used + 6, 0), title, faint, SMALL, 1)


def _chosen_method(controls: Controls, column: Column) -> None:
    """The section under the list, for what belongs to one method and not to all."""
    (low, high), lam = _DECADES, controls.screen.sandbox.base.settings.lam
    switches = controls.screen.sandbox.switches
    options = [
        Option("equation", "Show this method's update rule, and when to pick it.", "equation toggle"),
        Option("explain", "Pause, and fill the rule with each step's numbers.", "explain toggle"),
    ]
    controls.segments("show", column.row(22, 4), options, sorted(switches))
    column.reading("Lambda (λ of dls)", f"{lam:.3g}")
    controls.slider(
        "lambda",
        column.row(18),
        "For damped least squares: more λ is steadier near a singularity, but slower.",
        "lambda X",
        (math.log10(lam) - low) / (high - low) if lam else 0,
        lambda share: f"lambda {10 ** (low + share * (high - low)) if share > 0 else 0:.2g}",
    )


def _switch(controls: Controls, column: Column, name: str) -> None:
    row, (note, tip) = column.row(23), _SWITCHES[name]
    on = getattr(controls.screen.sandbox.base.settings, name)
    controls.switch(name, row, tip, f"{name} toggle", on)
    words = paint.inset(row, right=44)
    paint.text(words, name[0].upper(), palette.FAINT, SMALL)
    used = paint.text(paint.inset(words, 15, 0), name.capitalize())
    paint.text(paint.inset(words, used + 19, 0), note or ("on" if on else "off"), palette.SOFT, SMALL, 1)


def _width(controls: Controls, column: Column) -> None:
    sandbox = controls.screen.sandbox
    selected, widths = sandbox.selected, sandbox.lanes[0].player.run.problem.linkage.widths
    joints = sandbox.base.rig.joints
    width = math.degrees(joints[selected.joint].width if selected else widths.max(initial=0.0))
    which = f" {selected.joint + 1}" if selected else ""
    mixed = "≤ " if not selected and (widths != widths[:1]).any() else ""
    column.reading(f"Width of joint{which}" if selected else "Damping width", f"{mixed}{width:.3g}°")
    controls.slider(
        "width",
        column.row(18),
        "The cap: the most that a joint turns in one iteration while Damping is on.",
        f"damping width DEG{which}",
        math.sqrt(width / _WIDEST),
        lambda share: f"damping width {max(0.1, _WIDEST * share**2):.2g}{which}",
        palette.BLUE if sandbox.base.settings.damping else palette.FAINT,
    )
