"""Moving a joint by hand: the range of its slider, and what keeps the solver from moving it back."""

import math

from ...sandbox.state import Sandbox


def giving_way(sandbox: Sandbox) -> tuple[str, str]:
    """The commands to put after `turn`, and a sentence that says all that goes with the joint.

    `turn` takes the goals along. But a rest pose, a pole or a chosen elbow moves the rig even at its goals.
    """
    scene, commands, words = sandbox.base, "", "Its goals follow"
    if scene.settings.rest_weight:
        commands, words = "; rest here", "Its goals and the rest pose follow"
    if any(lane.player.run.solver.uses_pole for lane in sandbox.lanes):
        if scene.pole:
            commands, words = f"{commands}; pole off", f"{words}; the pole is removed"
        if scene.settings.elbow != "nearest":
            commands, words = f"{commands}; elbow nearest", f"{words}; the elbow is freed"
    return commands, f"{words}."


def slider_range(lower: float, upper: float, value: float, span: float) -> tuple[float, float]:
    """The limits, or if they are open or more than two `span`s apart, one `span` of them that holds the value.

    That part is the one nearest to zero if the value is in it, so that it stays put while the joint moves.
    """
    if upper - lower <= 2.01 * span:
        return lower, upper
    start = min(max(-span / 2, lower), upper - span)
    if not start - 1e-9 * span <= value <= start + span * (1 + 1e-9):
        start = min(max(start + span * math.floor((value - start) / span), lower), upper - span)
    return start, start + span


def value_at(share: float, lower: float, upper: float) -> float:
    """The value `share` of the way along, rounded to what the mouse can tell apart. The ends are exact."""
    if not 0 < share < 1 or lower == upper:
        return upper if share >= 1 else lower
    value = round(lower + share * (upper - lower), 2 - math.floor(math.log10(upper - lower)))
    return min(max(value, lower), upper)
