"""The other solutions, as see-through rigs with numbers."""

from typing import NamedTuple

import numpy as np

from ..analysis.solutions import Solutions
from ..kinematics.forward import world_frames
from ..kinematics.rotations import Array, length
from . import palette
from .camera import Camera
from .canvas import Canvas
from .figure import dimensions_of
from .palette import Colour
from .text import SMALL

BADGE = 10.0  # the radius of a number's disc, in points
_COLOURS = (
    palette.PURPLE,
    palette.ORANGE,
    palette.GREEN,
    palette.LANES[3],
    palette.YELLOW,
    palette.VERMILION,
    palette.BLUE,
    palette.LANES[8],
)


class Ghost(NamedTuple):
    """A solution on the screen, in points."""

    number: int
    taken: bool  # whether the rig is on it
    lines: Array  # (count, 2, 2): its bones and struts
    joints: Array  # (joints, 2)
    badge: Array  # (2,)

    @property
    def part(self) -> tuple[str, int]:
        """What a `Hover` calls it."""
        return "solution", self.number

    @property
    def colour(self) -> Colour:
        """It goes with the number."""
        return _COLOURS[(self.number - 1) % len(_COLOURS)]


def place(camera: Camera, solutions: Solutions, pose: Array) -> list[Ghost]:
    """Every solution as a camera sees it, beside a rig in that pose."""
    rig, numbers = solutions.scene.rig, solutions.numbers
    if not numbers:
        return []
    tree, taken = rig.tree, solutions.at(pose)
    frames = world_frames(tree, np.array([solutions.pose(number) for number in numbers])).swapaxes(0, 1)
    starts = frames[..., :3, 3]
    ends = starts + frames[..., :3, 0] * tree.lengths[:, None]
    moved = np.array(tree.carried) | np.array([joint.freedom > 0 for joint in rig.joints])
    hung = np.flatnonzero((tree.parents >= 0) & moved)
    lines = np.concatenate(
        [np.stack([starts, ends], axis=2), np.stack([ends[:, tree.parents[hung]], starts[:, hung]], axis=2)],
        axis=1,
    )
    lines, joints = camera.flat(lines), camera.flat(starts)
    hinged = [joint.freedom > 0 for joint in rig.joints]
    ghosts: list[Ghost] = []
    for row, number in enumerate(numbers):
        if number not in solutions.label_joints:  # Chosen once, so that it does not hop about in a drag.
            solutions.label_joints[number] = _most_apart(ends, row)
        badge = camera.flat(ends[row, solutions.label_joints[number]])
        pane = camera.rect
        if any(
            pane.holds(*joint) for joint in joints[row]
        ):  # A ghost that is partly in view keeps its number in view.
            badge = badge.clip((pane.x + 14, pane.y + 14), (pane.right - 14, pane.bottom - 14))
        while any(length(badge - other.badge) < 2 * BADGE for other in ghosts):
            badge[0] += 2.0
        ghosts.append(Ghost(number, number == taken, lines[row], joints[row, hinged], badge))
    return ghosts


def _most_apart(ends: Array, row: int) -> int:
    """The joint at whose end one of some poses, (poses, joints, 3), is easiest to tell from the others."""
    gaps = length(np.delete(ends, row, axis=0) - ends[row])
    if not gaps.any():
        return (len(ends[row]) - 1) // 2
    return int((gaps.min(axis=0) + 0.3 * gaps.mean(axis=0)).argmax())


def draw_bodies(
    canvas: Canvas, camera: Camera, solutions: Solutions, ghosts: list[Ghost], lit: object
) -> None:
    """Draws those that the rig is not on; the `lit` one brighter, and last."""
    radius = float(np.median(dimensions_of(solutions.scene.rig, False).radii))
    width = min(max(1.1 * radius * camera.zoom, 5.0), 13.0)
    for ghost in sorted(ghosts, key=lambda ghost: ghost.part == lit):
        if ghost.taken:
            continue
        bright = ghost.part == lit
        starts, ends = ghost.lines[:, 0], ghost.lines[:, 1]
        edge = palette.mixed(palette.BACKGROUND, ghost.colour, 1.0 if bright else 0.6)
        body = palette.mixed(palette.BACKGROUND, ghost.colour, 0.55 if bright else 0.16)
        canvas.segments(starts, ends, edge, width + 2.5)
        canvas.segments(starts, ends, body, width)
        if len(ghost.joints) < 100:
            canvas.segments(ghost.joints, ghost.joints, edge, 0.45 * width)
    canvas.flush()


def draw_badges(canvas: Canvas, ghosts: list[Ghost], lit: object) -> None:
    """Draws the numbers. That of the solution which the rig is on is filled white."""
    canvas.flush()
    for ghost in ghosts:
        filled, (x, y) = ghost.taken or ghost.part == lit, ghost.badge.tolist()
        colour, text = palette.TEXT if ghost.taken else ghost.colour, str(ghost.number)
        canvas.ring((x, y), BADGE, colour)
        if not filled:
            canvas.ring((x, y), BADGE - 1.5, palette.INK)
        canvas.text(text, x - canvas.width(text, SMALL) / 2, y, palette.INK if filled else colour, SMALL)
    canvas.flush()
