"""The active goal's values: a row for each argument of its constructor, whatever its kind."""

import math
from typing import Any

import numpy as np

from ...problem.goals.axis import Axis
from ...problem.goals.directions import NAMED
from ...problem.goals.goal import Goal
from ...problem.goals.look_at import LookAt
from ...problem.goals.orientation import Orientation
from ...problem.goals.points import PointGoal
from ...render import palette
from ...render.text import SMALL
from ...sandbox.words import AXES
from ..toolkit import paint
from ..toolkit.controls import Controls, Option, short_number
from ..toolkit.paint import Column

HEIGHT = 19 + 4 * 25  # of the rows of a position
_RANKS = {
    "weight": ("How much it counts beside other goals of its priority.", "goal weight", "W"),
    "priority": ("1 is first. A later goal gets only the freedom that earlier ones leave.", "priority", "N"),
}


def draw(controls: Controls, column: Column) -> None:
    """An argument that no command sets is shown, but cannot be typed over."""
    sandbox = controls.screen.sandbox
    goal = sandbox.base.goals[sandbox.active]
    for name, value in goal.arguments().items():
        if name != "link":
            _argument(controls, column, goal, name, value)


def _argument(controls: Controls, column: Column, goal: Goal, name: str, value: Any) -> None:
    if name in _RANKS:
        tip, start, slot = _RANKS[name]
        rect = column.labelled(name.capitalize())
        controls.field(
            f"goal.{name}", rect, tip, f"{start} {slot}", f"{value:.6g}", lambda typed: f"{start} {typed}"
        )
    elif name == "point" and value is goal.target:
        tips = [f"The goal's {letter}, in the rig's units." for letter in "XYZ"]
        _vector(controls, column, name, ("X", "Y", "Z"), tips, "goal", value.tolist())
    elif name == "matrix" and isinstance(goal, Orientation):
        tips = [f"The turn about the fixed {letter}, in degrees." for letter in "XYZ"]
        angles = [math.degrees(angle) for angle in goal.rpy]
        _vector(controls, column, "degrees", ("roll", "pitch", "yaw"), tips, "orient", angles)
    elif name == "direction" and isinstance(goal, Axis):
        tips = [f"The {letter} of the direction in the world to point along." for letter in "XYZ"]
        _vector(controls, column, name, ("X", "Y", "Z"), tips, "align", value.tolist())
    elif name == "axis" and isinstance(goal, Axis | LookAt):
        _own_axis(controls, column, goal)
    elif name == "axes" and isinstance(goal, PointGoal):
        options = [
            Option(
                letter,
                f"Leave {letter.upper()} free." if letter in value else f"Make {letter.upper()} count.",
                "goal axes " + ("".join(sorted(set(value) ^ {letter})) or '""'),
            )
            for letter in "xyz"
        ]
        controls.segments("goal.axes", column.labelled("Axes"), options, list(value))
    else:
        parts = (short_number(p) if isinstance(p, float) else str(p) for p in np.ravel(value).tolist())
        row = column.reading(name.replace("_", " ").capitalize(), "  ".join(parts))
        controls.area(f"goal.{name}", row, "This is set in the scene file, or from Python.")
        column.y += 6


def _vector(
    controls: Controls,
    column: Column,
    name: str,
    heads: tuple[str, ...],
    tips: list[str],
    start: str,
    values: list[float],
) -> None:
    """Three fields across the whole panel, each under its heading."""
    for cell, head in zip(paint.cells(paint.inset(column.row(17)), 3), heads):
        words = f"{head} °" if name == "degrees" else head
        paint.text(paint.inset(cell, 4, 0), words, palette.SOFT, SMALL)
    usage = f"{start} {' '.join(heads).upper()}"
    controls.numbers(f"goal.{name}", paint.inset(column.row(22, 5)), tips, usage, values, start)


def _own_axis(controls: Controls, column: Column, goal: Axis | LookAt) -> None:
    start = "align" if isinstance(goal, Axis) else "lookat"
    target = " ".join(f"{value:.15g}" for value in goal.target.tolist())
    named = (name for name in AXES if (NAMED[name] == goal.axis).all())
    label = next(named, " ".join(map(short_number, goal.axis.tolist())))
    controls.choice(
        "goal.axis",
        column.labelled("Own axis"),
        Option(label, "Which of the link's own axes does the pointing.", f"{start} AXIS X Y Z"),
        lambda: AXES,
        lambda at: Option(AXES[at], f"Point with its {AXES[at]}.", f"{start} {AXES[at]} {target}"),
    )
