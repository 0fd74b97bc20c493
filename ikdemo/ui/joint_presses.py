"""A press on the map of joint space: the pose follows the cursor, and the solvers set off when it is let go."""

import numpy as np

from ..render.hover import Hover
from ..render.joint_chart import Chart
from ..sandbox.state import Sandbox
from .gestures import command_line
from .picking import Cursor
from .press import Action


def set_pose(sandbox: Sandbox, chart: Chart, cursor: Cursor) -> Action:
    """What a press of the left button at the cursor does."""
    square, space = chart.square, chart.space
    if not (square.x - 8 <= cursor[0] <= square.right + 8 and square.y - 8 <= cursor[1] <= square.bottom + 8):
        return Action()

    def drag(to: Cursor) -> str:
        # Held at the stop that the cursor crossed, though the other may be nearer by way of ±180°.
        place = chart.under(to)
        place = np.where(space.upper - space.lower < space.size, place.clip(space.lower, space.upper), place)
        return command_line("jointspace from", np.where(space.slides, place, np.degrees(place)))

    hover = Hover("joint space", "Drag to set the pose", (square.x + square.width / 2, square.y - 40))
    if "pause" in sandbox.switches:
        return Action((drag(cursor),), drag, hover=hover)
    return Action(("pause on", drag(cursor)), drag, hover=hover, release="pause off")
