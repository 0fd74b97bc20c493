"""The construction that a solver used in the step on show, drawn with its numbers."""

import math

import numpy as np

from ..kinematics import rotations, vec
from ..kinematics.rotations import Array
from ..problem.goals.position import Position
from ..problem.problem import Problem
from ..sandbox.stepping import StepHistory
from ..solvers.support.construction import Columns, Elbows, Passes, Triangle, Turn
from . import palette
from .camera import Camera
from .canvas import Canvas
from .explain_labels import Labels

_ARROW = 60  # points: the longest column, in a large pane
_MOST_COLUMNS = 40


def draw_construction(
    canvas: Canvas, camera: Camera, labels: Labels, steps: StepHistory, lit: int | None = None
) -> None:
    """Draws the construction of the step on show. `lit` is the rig's joint whose column of J stands out."""
    if steps.shown is None:
        return
    (iteration, done), problem = steps.shown, steps.player.run.problem
    match record := iteration.stages[done - 1]:
        case Turn():
            _turn(canvas, camera, labels, record, problem.tree.joints[record.joint].kind == "slider")
        case Triangle():
            _triangle(canvas, camera, labels, record)
        case Passes():
            _passes(canvas, camera, labels, record)
        case Columns():
            _columns(canvas, camera, labels, record, problem, lit)
        case Elbows():
            _elbows(canvas, camera, labels, record)
    labels.draw()


def pointed_joint(camera: Camera, places: Array, cursor: tuple[float, float] | None) -> int | None:
    """The joint under the cursor, given the world position of each, (joints, 3)."""
    if cursor is None or not len(places):
        return None
    distances = np.nan_to_num(np.linalg.norm(camera.flat(places) - cursor, axis=1), nan=np.inf)
    return int(distances.argmin()) if distances.min() < 14 else None


def _angle(
    canvas: Canvas, camera: Camera, labels: Labels, pivot: Array, first: Array, second: Array, text: str
) -> None:
    """An arc from one direction to another."""
    one, other = vec.unit(tuple(first), vec.X, 0.0), vec.unit(tuple(second), vec.X, 0.0)
    axis = np.array(vec.unit(vec.cross(one, other), vec.Z, 1e-9))
    arms = (
        rotations.exp(np.linspace(0, vec.angle_between(one, other), 25)[:, None] * axis) @ one / camera.zoom
    )
    arc = camera.flat(pivot + 34 * arms)
    canvas.fans(camera.flat(pivot), arc, palette.faded(palette.YELLOW, 0.2))
    canvas.path(arc, palette.YELLOW, 1.6)
    labels.add(text, camera.flat(pivot + 64 * arms[12]), palette.YELLOW)


def _turn(canvas: Canvas, camera: Camera, labels: Labels, turn: Turn, slides: bool) -> None:
    pivot, effector, goal = np.array([turn.pivot, turn.effector, turn.goal])
    canvas.arrow(camera.flat(pivot), camera.flat(effector), palette.ORANGE, 2.0)
    canvas.arrow(camera.flat(pivot), camera.flat(goal), palette.GREEN, 2.0)
    if not slides:
        _angle(
            canvas, camera, labels, pivot, effector - pivot, goal - pivot, f"{math.degrees(turn.wanted):.1f}°"
        )
    labels.add("r: to tip", camera.flat(effector) + np.array((0, 16)), palette.ORANGE)
    labels.add("t: to goal", camera.flat(0.3 * pivot + 0.7 * goal), palette.GREEN)


def _triangle(canvas: Canvas, camera: Camera, labels: Labels, triangle: Triangle) -> None:
    pivot, apex, goal = corners = np.array([triangle.pivot, triangle.apex, triangle.goal])
    seen = camera.flat(corners)
    canvas.fans(seen[0], seen[1:], palette.faded(palette.PURPLE, 0.12))
    sides = (
        ("a", triangle.a, palette.ORANGE),
        ("b", triangle.b, palette.PURPLE),
        ("c", triangle.c, palette.GREEN),
    )
    canvas.segments(seen, seen[[1, 2, 0]], [colour for *_, colour in sides], 2.0)
    offset = f"φ\u00a0=\u00a0{math.degrees(triangle.offset):.1f}°"
    if triangle.offset > 1e-3:
        _angle(canvas, camera, labels, pivot, goal - pivot, apex - pivot, offset)
    for index, (name, length, colour) in enumerate(sides):
        start, end, opposite = np.roll(seen, -index, axis=0)
        outward = (end - start)[::-1] * (1, -1) / max(float(np.hypot(*(end - start))), 1e-9)
        place = (start + end) / 2 + outward * (-28 if (opposite - start) @ outward > 1 else 28)
        labels.add(f"{name} = {length:.3g}", place, colour)


def _passes(canvas: Canvas, camera: Camera, labels: Labels, passes: Passes) -> None:
    inward, outward = camera.flat(passes.inward), camera.flat(passes.outward)
    for sticks, colour in ((inward, palette.ORANGE), (outward, palette.YELLOW)):
        canvas.path(sticks, colour, 2.0)
        canvas.segments(sticks, sticks, colour, 6.0)
    labels.add("1: in from the goal", inward[0, 0] + (0, 20), palette.ORANGE)
    labels.add("2: out from the base", outward[-1, 1] + (0, 26), palette.YELLOW)


def _position_rows(columns: Columns, problem: Problem) -> list[tuple[Array, Array, Array]]:
    """For each position goal: its effector (3,), J (3, dof) and e (3,), in the rig's units. Free axes are 0."""
    found, start = [], 0
    for goal, effector in zip(problem.goals, problem.effector_of):
        rows, start = slice(start, start + goal.rows), start + goal.rows
        if isinstance(goal, Position):
            axes = np.eye(3)[:, goal.counted] * problem.scale
            found.append((columns.effectors[effector], axes @ columns.jacobian[rows], axes @ columns.e[rows]))
    return found


def _columns(
    canvas: Canvas, camera: Camera, labels: Labels, columns: Columns, problem: Problem, lit: int | None
) -> None:
    """Each column stands at its own joint, all to one scale; a lit one also at the tip that it moves."""
    positions = _position_rows(columns, problem)
    pivots = problem.evaluate(columns.q).frames[problem.tree.owner, :3, 3]
    joints = np.array(problem.linkage.kept)[problem.tree.owner]
    longest = max((np.linalg.norm(arrows, axis=0).max() for _, arrows, _ in positions), default=0.0)
    scale = min(_ARROW, 0.11 * min(camera.rect.width, camera.rect.height)) / camera.zoom / max(longest, 1e-12)
    shown = np.unique(np.linspace(0, len(joints) - 1, _MOST_COLUMNS).astype(int))
    chosen = np.flatnonzero(joints == lit)
    colour = palette.faded(palette.ORANGE, 0.35 if chosen.size else 1.0)
    for tip, arrows, error in positions:
        for column in shown:
            start, end = camera.flat([pivots[column], pivots[column] + scale * arrows[:, column]])
            canvas.arrow(start, end, colour, 1.5)
        for column in chosen[arrows[:, chosen].any(axis=0)]:
            canvas.dashes(camera.flat(pivots[column]), camera.flat(tip), palette.TEXT)
            for foot in (pivots[column], tip):
                start, end = camera.flat([foot, foot + scale * arrows[:, column]])
                canvas.arrow(start, end, palette.TEXT, 2.6)
            parts = arrows[: 2 if problem.tree.planar else 3, column] / problem.scale
            numbers = ", ".join(f"{round(part, 3) + 0.0:g}" for part in parts)
            labels.add(f"joint {joints[column] + 1}: ({numbers})", end + np.array((0, -14)), palette.TEXT)
        canvas.arrow(camera.flat(tip), camera.flat(tip + error), palette.GREEN, 2.2)
        canvas.arrow(camera.flat(tip), camera.flat(tip + arrows @ columns.step), palette.YELLOW, 2.2)
    if len(positions) == 1:
        tip, arrows, error = positions[0]
        labels.add("e", camera.flat(tip + 0.75 * error) + np.array((-14, 0)), palette.GREEN)
        labels.add("JΔθ", camera.flat(tip + 0.5 * arrows @ columns.step) + np.array((24, 0)), palette.YELLOW)
        if len(joints) <= 14 and not chosen.size and camera.rect.width > 300:
            for column in np.flatnonzero(arrows.any(axis=0)):
                arrow = arrows[:, column]
                beyond = pivots[column] + arrow * (scale + 10 / camera.zoom / np.linalg.norm(arrow))
                labels.add(str(joints[column] + 1), camera.flat(beyond), palette.ORANGE, within=11)


def _elbows(canvas: Canvas, camera: Camera, labels: Labels, elbows: Elbows) -> None:
    for elbow, name, colour in zip(
        elbows.elbows, ("taken", "the other elbow"), (palette.YELLOW, palette.ORANGE)
    ):
        arm = camera.flat([elbows.shoulder, elbow, elbows.wrist])
        canvas.path(arm, colour, 2.0)
        outward = arm[1] - (arm[0] + arm[2]) / 2
        labels.add(name, arm[1] + 34 * outward / max(float(np.hypot(*outward)), 1e-9), colour)
