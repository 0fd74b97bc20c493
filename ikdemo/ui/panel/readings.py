"""A lane's error and time as text, for the panel and for the headings of a race."""

import math

from ...sandbox.lanes import Lane


def error_text(lane: Lane) -> str:
    """The worst distance, and the worst angle if any goal has one."""
    distance, angle = lane.error
    turned = any(goal.angular for goal in lane.player.run.task.goals)
    return f"{distance:.3g}, {math.degrees(angle):.1f}°" if turned else f"{distance:.3g}"


def time_text(seconds: float) -> str:
    """A time in milliseconds, or in seconds if it is long."""
    return f"{seconds * 1000:.1f} ms" if seconds < 1 else f"{seconds:.1f} s"
