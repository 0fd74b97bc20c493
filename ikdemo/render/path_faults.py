"""What can be wrong with a row of a solved path. Each fault has a colour and a shape of its own."""

from typing import NamedTuple

import numpy as np

from ..analysis.following import SolvedPath
from ..kinematics.rotations import Array
from . import palette
from .palette import Colour
from .thinning import spread


def _outline(*corners: tuple[float, float]) -> Array:
    return np.stack([corners, np.roll(corners, 1, axis=0)], axis=1)


_CROSS = np.array([[(-3.5, -3.5), (3.5, 3.5)], [(-3.5, 3.5), (3.5, -3.5)]])
_SQUARE = _outline((-6, -6), (6, -6), (6, 6), (-6, 6))
_TRIANGLE = _outline((0, -4), (4, 3), (-4, 3))


class Fault(NamedTuple):
    """All the rows with one kind of fault."""

    words: str  # for the legend, with the count
    colour: Colour
    shape: Array  # (lines, 2, 2), in points
    rows: Array  # (n,), from 0
    joints: Array | None  # (n,): the joint to blame, for a fault on the way to the row

    def marks(self, places: Array, apart: float = 14.0) -> Array:
        """The shape at screen positions, (n, 2), as lines (m, 2, 2). Near neighbours share one."""
        lines: Array = places[spread(places, apart)][:, None, None] + self.shape
        return lines.reshape(-1, 2, 2)


def faults(solved: SolvedPath) -> list[Fault]:
    """The kinds of fault that the path has, the gravest last."""
    fast, jumps = (
        np.array([(one.row, one.joint) for one in found], dtype=int).reshape(-1, 2).T
        for found in (solved.too_fast, solved.path.jumps)
    )
    missed, many = np.flatnonzero(solved.path.status != "reached"), len(jumps[0]) != 1
    every = [
        Fault(f"{len(fast[0]):,} too fast", palette.YELLOW, _TRIANGLE, fast[0], fast[1]),
        Fault(f"{len(jumps[0]):,} jump{'s' * many}", palette.PURPLE, _SQUARE, jumps[0], jumps[1]),
        Fault(f"{len(missed):,} missed", palette.VERMILION, _CROSS, missed, None),
    ]
    return [fault for fault in every if len(fault.rows)]
