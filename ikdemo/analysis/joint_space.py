"""Joint space of a rig with two free joints: the error over both values, and the poses where it is zero.

A place in it is (2,): radians, or the rig's units for a slider.
"""

from ..errors import IKDemoError, counted
from ..kinematics.rotations import Array
from ..problem.task import Task


def free_pair(task: Task) -> Array:
    """Which two numbers of a pose move the goals, as (2,) indices; an error if there are more or fewer."""
    free = task.linkage().free
    if len(free) != 2:
        fix = ", or 'lock' all but two hinges or sliders" if len(free) > 2 else ""
        raise IKDemoError(
            f"Joint space is a map of two joint values, and these goals depend on {counted(len(free), 'free value')}. "
            f"Try the arm preset ('load arm'){fix}."
        )
    return free
