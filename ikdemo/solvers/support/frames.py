"""Forward kinematics for a pose that changes one joint at a time.

A joint's frame depends only on joints that come before it. So frames are worked out in order, as far as they are
asked for, and moving joint j forgets those from j on. A sweep from the base works out each frame once; a sweep
from the tip reads them all from the pose that it began with.
"""

from functools import lru_cache
from typing import NamedTuple

from ...kinematics import vec
from ...kinematics.linkage import Linkage
from ...kinematics.rotations import Array
from ...kinematics.vec import Quat, Vec
from .bones import bones_of
from .pose_editor import PoseEditor

Frame = tuple[Vec, Quat]  # a position and a rotation, in the world


class Links(NamedTuple):
    """What no pose changes, with one entry for each joint. Lengths are in the rig's units."""

    kinds: list[str]
    mounts: list[tuple[int, Vec, Quat | None]]  # its parent, its offset there, and its rest rotation if any
    axes: list[Vec]  # unit vectors, in the joint's own frame
    directions: list[Vec]  # likewise: along the link, to the first joint or effector that it carries
    lengths: list[float]  # the distance to that
    shared: bool  # whether every joint moves every effector


@lru_cache(maxsize=16)
def links_of(linkage: Linkage) -> Links:
    """The links of a linkage. One that carries nothing away from its joint has length 0, along +X."""
    joints, skeleton = linkage.tree.joints, bones_of(linkage)
    directions, lengths = [vec.X] * len(joints), skeleton.lengths if skeleton else [0.0] * len(joints)
    if not skeleton:
        carried = [(joint.parent, joint.offset) for joint in joints]
        carried += zip(linkage.carriers.tolist(), vec.rows(linkage.mounts[:, :3, 3]))
        for j, offset in reversed(carried):
            if j >= 0 and vec.norm(offset) > 1e-12 * linkage.scale:
                directions[j], lengths[j] = vec.unit(offset, vec.X, 0.0), vec.norm(offset)
    return Links(
        kinds=[joint.kind for joint in joints],
        mounts=[(j.parent, j.offset, vec.from_rpy(j.rpy) if any(j.rpy) else None) for j in joints],
        axes=vec.rows(linkage.tree.axes),
        directions=directions,
        lengths=lengths,
        shared=bool(linkage.moves.all()),
    )


class Frames:
    """The world frames of the pose in a `PoseEditor`. `start`, (joints, 4, 4), holds those that it began with."""

    def __init__(self, links: Links, editor: PoseEditor, start: Array) -> None:
        self.links, self.editor, self.start = links, editor, start
        self.unmoved = len(start)  # For the joints before this one, `start` still holds.
        self._rests: list[Frame] = []
        self._frames: list[Frame | None] = []  # as long as `_rests`

    def moved(self, j: int) -> None:
        """Takes note that joint j has a new value."""
        if j < self.unmoved:
            self.unmoved = j
        if j < (known := len(self._rests)):
            self._frames[j] = None
            if j + 1 < known:
                del self._rests[j + 1 :], self._frames[j + 1 :]

    def rest(self, j: int) -> Frame:
        """The frame that joint j would have with its own value at zero."""
        rests = self._rests
        while (k := len(rests)) <= j:
            parent, offset, rest = self.links.mounts[k]
            position, rotation = self.frame(parent) if parent >= 0 else (vec.ZERO, vec.NO_TURN)
            position = vec.transform(position, rotation, offset)
            rests.append((position, vec.compose(rotation, rest) if rest else rotation))
            self._frames.append(None)
        return rests[j]

    def frame(self, j: int) -> Frame:
        """Joint j's frame."""
        position, rotation = self._rests[j] if j < len(self._rests) else self.rest(j)
        if (frame := self._frames[j]) is None:
            kind, axis = self.links.kinds[j], self.links.axes[j]
            if kind == "hinge":
                frame = position, vec.turned(rotation, axis, self.editor.q[self.editor.first[j]])
            elif kind == "ball":
                frame = position, vec.compose(rotation, self.editor.rotation(j))
            else:
                frame = vec.transform(position, rotation, vec.scale(axis, self.editor.values(j)[0])), rotation
            self._frames[j] = frame
        return frame

    def basis(self, j: int) -> list[Vec]:
        """Joint j's own X, Y and Z, in the world."""
        if j < self.unmoved:
            columns: list[Vec] = self.start[j, :3, :3].T.tolist()
            return columns
        return [vec.rotate(self.frame(j)[1], axis) for axis in (vec.X, vec.Y, vec.Z)]
