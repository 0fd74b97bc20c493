"""Where a rig touches itself, whether or not the solver is avoiding that."""

from typing import NamedTuple

import numpy as np

from ..kinematics.body import Body
from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..problem.constraints import self_collision
from ..problem.constraints.clearance import MARGIN


class LinkContact(NamedTuple):
    """Where two links' capsules are deepest in each other."""

    joints: tuple[int, int]
    point: Array  # (3,), in the world
    overlaps: bool  # or else they only touch


def own_contacts(rig: Rig, body: Body, ends: Array) -> list[LinkContact]:
    """One for each pair of links that touch, the deepest first, from the capsules' ends in the world, (n, 2, 3)."""
    distance, point, normal = self_collision.gaps(body, ends)
    gaps = distance - self_collision.widths(body)
    found: dict[tuple[int, int], LinkContact] = {}
    for at in sorted(np.flatnonzero(gaps < 10 * MARGIN * rig.scale).tolist(), key=lambda at: gaps[at]):
        one, other = sorted(body.joints[body.pairs[at]].tolist())
        middle = point[at] - normal[at] * min(body.radii[body.pairs[at, 0]], distance[at])
        found.setdefault((one, other), LinkContact((one, other), middle, bool(gaps[at] < 0)))
    return list(found.values())


def contact_words(rig: Rig, contacts: list[LinkContact]) -> list[str]:
    """Each contact as a line of text."""
    return [
        (" overlaps " if contact.overlaps else " touches ").join(
            rig.point_name(Point(joint)) or "the base" for joint in contact.joints
        )
        for contact in contacts
    ]
