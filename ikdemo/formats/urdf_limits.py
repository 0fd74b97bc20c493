"""A URDF joint's range and velocity limit, and the ways that files have of saying that there is none."""

import math
from collections.abc import Callable
from dataclasses import replace

from ..errors import IKDemoError, listed
from ..kinematics.joint import LARGEST, Joint
from .urdf_elements import fault, numbers
from .xml_tree import Element


def stated_range(limit: Element | None) -> tuple[float, float]:
    """Lower and upper as they are written; 0 where they are not."""
    return numbers(limit, "lower", (0.0,), math.inf)[0], numbers(limit, "upper", (0.0,), math.inf)[0]


def read_limits(joint: Element) -> tuple[float, float] | None:
    """Of a revolute or prismatic joint. An end with no stop is infinite; None if neither has one."""
    limit = joint.first("limit")
    lower, upper = stated_range(limit)
    if joint.first("mimic") and lower == upper == 0:  # A placeholder: its leader decides where it goes.
        return None
    if limit is None:
        raise fault(joint, 'it has no <limit>. Add <limit lower="..." upper="..."/>, or make it continuous.')
    if lower > upper:  # PyBullet's way to say "no limits"
        if absent := {"lower", "upper"} - set(limit.attributes):
            raise fault(joint, f'its <limit> has no {absent.pop()}. Add it; "-inf" or "inf" means no stop.')
        return None
    # Exporters write 1e16 or more for an end with no stop.
    ends = -math.inf if lower < -LARGEST else lower, math.inf if upper > LARGEST else upper
    return None if ends == (-math.inf, math.inf) else ends


def read_velocity(joint: Element) -> float | None:
    """The velocity limit, in radians or metres a second; None unless the file has a number above 0."""
    try:
        (velocity,) = numbers(joint.first("limit"), "velocity", (0.0,))
    except IKDemoError:
        return None
    return velocity if velocity > 0 else None


def without_clashes(joints: list[Joint], note: Callable[[str], None]) -> list[Joint]:
    """The joints, less the limits of each mimic that would leave its leader no room to move."""
    room = [joint.limits or (-math.inf, math.inf) for joint in joints]
    clashes: dict[int, Joint] = {}
    for index, joint in enumerate(joints):
        if not (joint.mimic and joint.limits):
            continue
        leader, multiplier, offset = joint.mimic
        if multiplier:
            lower, upper = sorted((stop - offset) / multiplier for stop in joint.limits)
            lower, upper = max(lower, room[leader][0]), min(upper, room[leader][1])
            if holds := upper - lower > 1e-9 or (lower, upper) == room[leader]:
                room[leader] = lower, upper
        else:
            holds = joint.limits[0] <= offset <= joint.limits[1]
        if not holds:
            clashes[index] = replace(joint, limits=None)
    if clashes:
        names = listed((joint.name for joint in clashes.values()), 4)
        note(
            "These mimic joints have limits that cannot hold while their leaders move, so only the leaders' "
            f"are kept: {names}. Check each one's <limit>, multiplier and offset."
        )
    return [clashes.get(index, joint) for index, joint in enumerate(joints)]
