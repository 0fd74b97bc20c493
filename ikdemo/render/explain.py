"""The construction that a solver used in the step on show, drawn with its numbers. Each returns its caption."""

import math

import numpy as np

from ..kinematics import rotations, vec
from ..kinematics.rotations import Array
from ..problem.goals.position import Position
from ..problem.problem import Problem
from ..sandbox.stepping import StepHistory
from ..solvers.support.construction import Columns, Elbows, Passes, Triangle, Turn
from . import palette
from .camera import Camera, Rect
from .canvas import Canvas
from .palette import Colour
from .text import SMALL


class Labels:
    """Words on small cards. One that would cover an earlier one moves up until it is clear."""

    def __init__(self, canvas: Canvas) -> None:
        self._canvas = canvas
        self._cards: list[Rect] = []

    def add(self, text: str, place: Array, colour: Colour) -> None:
        """Draws a label centred on a screen position, (2,)."""
        (x, y), width = place, self._canvas.width(text, SMALL) + 10
        card = Rect(x - width / 2, y - 9, width, 18)
        for other in sorted(self._cards, key=lambda other: -other.y):
            if other.x < card.right and card.x < other.right and abs(other.y - card.y) < card.height:
                card = card._replace(y=other.y - card.height - 1)
        self._cards.append(card)
        self._canvas.flush()
        self._canvas.box(card, palette.faded(palette.INK, 0.85), 5)
        self._canvas.text(text, x, card.y + 9, colour, SMALL, 0.5)


def draw_construction(canvas: Canvas, camera: Camera, steps: StepHistory | None) -> str:
    """Draws the construction of the step on show, and returns its caption."""
    if steps is None or steps.shown is None:
        return "Set a goal, then step: full stop for an iteration, J for a joint, comma to go back."
    (iteration, done), problem = steps.shown, steps.player.run.problem
    record, heading = iteration.stages[done - 1], f"Iteration {iteration.number}"
    if isinstance(record, Turn | Triangle):
        heading += f", joint {problem.linkage.kept[record.joint] + 1}"
    labels = Labels(canvas)
    match record:
        case Turn():
            text = _turn(canvas, camera, labels, record, problem.tree.joints[record.joint].kind == "slider")
        case Triangle():
            text = _triangle(canvas, camera, labels, record)
        case Passes():
            text = _passes(canvas, camera, labels, record)
        case Columns():
            text = _columns(canvas, camera, labels, record, problem)
        case Elbows():
            text = _elbows(canvas, camera, labels, record)
        case _:
            settled = steps.at_end and steps.player.run.settled
            text = (
                "nothing is left to gain."
                if settled
                else "stuck here, so other poses are being tried out of sight."
            )
    if not np.array_equal(iteration.start, iteration.before):
        text += " Assist bent the chain first."
    if done == len(iteration.stages) and not np.allclose(
        steps.pose_at(iteration, done), iteration.after, atol=1e-9
    ):
        text += " Assist or damping then changed how far this went."
    return f"{heading}: {text}"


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


def _turn(canvas: Canvas, camera: Camera, labels: Labels, turn: Turn, slides: bool) -> str:
    pivot, effector, goal = np.array([turn.pivot, turn.effector, turn.goal])
    canvas.arrow(camera.flat(pivot), camera.flat(effector), palette.ORANGE, 2.0)
    canvas.arrow(camera.flat(pivot), camera.flat(goal), palette.GREEN, 2.0)
    wanted, taken = (
        f"{value:.3g}" if slides else f"{math.degrees(value):.1f}°" for value in (turn.wanted, turn.taken)
    )
    if not slides:
        _angle(canvas, camera, labels, pivot, effector - pivot, goal - pivot, wanted)
    labels.add("to tip", camera.flat(effector) + np.array((0, 16)), palette.ORANGE)
    labels.add("to goal", camera.flat(0.3 * pivot + 0.7 * goal), palette.GREEN)
    held = "" if wanted == taken else f", but its width or its limit allows {taken}"
    return f"{'sliding' if slides else 'turning'} by {wanted} brings the tip nearest to the goal{held}."


def _triangle(canvas: Canvas, camera: Camera, labels: Labels, triangle: Triangle) -> str:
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
    if abs(triangle.offset - triangle.printed) > 1e-5:
        return f"the triangle asks for {math.degrees(triangle.printed):.1f}°, but limits or damping make it {offset}."
    if triangle.printed < 1e-5:
        return "the triangle is flat or cannot close, so the link points at the goal."
    if triangle.printed > math.pi - 1e-5:
        return "b is too long for a triangle, so the link points away from the goal."
    return f"the link stands off the line to the goal by {offset}."


def _passes(canvas: Canvas, camera: Camera, labels: Labels, passes: Passes) -> str:
    inward, outward = camera.flat(passes.inward), camera.flat(passes.outward)
    for sticks, colour in ((inward, palette.ORANGE), (outward, palette.YELLOW)):
        canvas.path(sticks, colour, 2.0)
        canvas.segments(sticks, sticks, colour, 6.0)
    labels.add("1: in from the goal", inward[0, 0] + (0, 20), palette.ORANGE)
    labels.add("2: out from the base", outward[-1, 1] + (0, 26), palette.YELLOW)
    gap = math.dist(passes.inward[0][0], passes.outward[0][0])
    return f"dragged in from the goal, the chain ends {gap:.3g} from its base; so it is dragged out again from there."


def _position_rows(columns: Columns, problem: Problem) -> list[tuple[Array, Array, Array]]:
    """For each position goal: its effector (3,), J (3, dof) and e (3,), in the rig's units. Free axes are 0."""
    found, start = [], 0
    for goal, effector in zip(problem.goals, problem.effector_of):
        rows, start = slice(start, start + goal.rows), start + goal.rows
        if isinstance(goal, Position):
            axes = np.eye(3)[:, goal.counted] * problem.scale
            found.append((columns.effectors[effector], axes @ columns.jacobian[rows], axes @ columns.e[rows]))
    return found


def _columns(canvas: Canvas, camera: Camera, labels: Labels, columns: Columns, problem: Problem) -> str:
    positions = _position_rows(columns, problem)
    count = len(positions)
    shown = np.unique(np.linspace(0, columns.jacobian.shape[1] - 1, 24).astype(int))
    for tip, arrows, error in positions:
        for column in shown:
            canvas.arrow(camera.flat(tip), camera.flat(tip + 0.35 * arrows[:, column]), palette.ORANGE, 1.3)
            if count == 1 and len(shown) <= 14 and arrows[:, column].any():
                x, y = camera.flat(
                    tip
                    + 0.35 * arrows[:, column] * (1 + 26 / camera.zoom / np.linalg.norm(arrows[:, column]))
                )
                canvas.text(
                    str(problem.linkage.kept[problem.tree.owner[column]] + 1),
                    x,
                    y,
                    palette.ORANGE,
                    SMALL,
                    0.5,
                )
        canvas.arrow(camera.flat(tip), camera.flat(tip + error), palette.GREEN, 2.2)
        canvas.arrow(camera.flat(tip), camera.flat(tip + arrows @ columns.step), palette.YELLOW, 2.2)
        if count == 1:
            labels.add("e", camera.flat(tip + 0.75 * error) + np.array((-14, 0)), palette.GREEN)
            labels.add(
                "JΔθ",
                camera.flat(tip + 0.5 * arrows @ columns.step) + np.array((24, 0)),
                palette.YELLOW,
            )
    largest = math.degrees(float(np.abs(columns.step).max()))
    if not positions:
        return f"all goals are angles, so the columns of J are not drawn; the largest turn is {largest:.3g}°."
    return (
        "each thin arrow is a column of J: where 20° of one joint would take the tip. "
        f"They are mixed into JΔθ to match the error e\u00a0=\u00a0{np.linalg.norm(columns.e) * problem.scale:.3g}; "
        f"the largest turn is {largest:.3g}°."
    )


def _elbows(canvas: Canvas, camera: Camera, labels: Labels, elbows: Elbows) -> str:
    for elbow, name, colour in zip(
        elbows.elbows, ("taken", "the other elbow"), (palette.YELLOW, palette.ORANGE)
    ):
        arm = camera.flat([elbows.shoulder, elbow, elbows.wrist])
        canvas.path(arm, colour, 2.0)
        outward = arm[1] - (arm[0] + arm[2]) / 2
        labels.add(name, arm[1] + 34 * outward / max(float(np.hypot(*outward)), 1e-9), colour)
    if abs(elbows.cosine) > 1:
        return f"cos θ2 = {elbows.cosine:.3g}, beyond ±1: the goal is too {'far' if elbows.cosine > 0 else 'near'}."
    return (
        f"cos θ2 = {elbows.cosine:.3f}, so θ2 = ±{math.degrees(math.acos(elbows.cosine)):.1f}°: two elbows."
    )
