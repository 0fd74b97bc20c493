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
    parents: list[int]  # -1 is the base
    offsets: list[Vec]  # where the joint is, in its parent's frame
    rests: list[Quat]  # how it is turned there, with its value at zero
    axes: list[Vec]  # unit vectors, in the joint's own frame
    directions: list[Vec]  # likewise: along the link, to the first joint or effector that it carries
    lengths: list[float]  # the distance to that


@lru_cache(maxsize=16)
def links_of(linkage: Linkage) -> Links:
    """The links of a linkage. One that carries nothing away from its joint has length 0, along +X."""
    joints, sticks = linkage.tree.joints, bones_of(linkage)
    directions, lengths = [vec.X] * len(joints), sticks.lengths if sticks else [0.0] * len(joints)
    if not sticks:
        carried = [(joint.parent, joint.offset) for joint in joints]
        carried += zip(linkage.carriers.tolist(), vec.rows(linkage.mounts[:, :3, 3]))
        for j, offset in reversed(carried):
            if j >= 0 and vec.norm(offset) > 1e-12 * linkage.scale:
                directions[j], lengths[j] = vec.unit(offset, vec.X, 0.0), vec.norm(offset)
    return Links(
        kinds=[joint.kind for joint in joints],
        parents=[joint.parent for joint in joints],
        offsets=[joint.offset for joint in joints],
        rests=sticks.rests if sticks else [vec.from_rpy(joint.rpy) for joint in joints],
        axes=vec.rows(linkage.tree.axes),
        directions=directions,
        lengths=lengths,
    )


class Frames:
    """The world frames of the pose in a `PoseEditor`. `start`, (joints, 4, 4), holds those that it began with."""

    def __init__(self, links: Links, editor: PoseEditor, start: Array) -> None:
        self.links, self.editor, self.start = links, editor, start
        self.unmoved = len(start)  # For the joints before this one, `start` still holds.
        self._rests: list[Frame] = []
        self._frames: dict[int, Frame] = {}

    def moved(self, j: int) -> None:
        """Takes note that joint j has a new value."""
        if j < self.unmoved:
            self.unmoved = j
        if j < len(self._rests):
            self._frames.pop(j, None)
            while len(self._rests) > j + 1:
                self._rests.pop()
                self._frames.pop(len(self._rests), None)

    def rest(self, j: int) -> Frame:
        """The frame that joint j would have with its own value at zero."""
        rests, links = self._rests, self.links
        while (k := len(rests)) <= j:
            if (parent := links.parents[k]) < 0:
                rests.append((links.offsets[k], links.rests[k]))
            else:
                position, rotation = self.frame(parent)
                position = vec.add(position, vec.rotate(rotation, links.offsets[k]))
                rests.append((position, vec.compose(rotation, links.rests[k])))
        return rests[j]

    def frame(self, j: int) -> Frame:
        """Joint j's frame."""
        if (frame := self._frames.get(j)) is None:
            position, rotation = self._rests[j] if j < len(self._rests) else self.rest(j)
            if self.links.kinds[j] == "slider":
                axis = vec.rotate(rotation, self.links.axes[j])
                frame = vec.add(position, axis, self.editor.values(j)[0]), rotation
            else:
                frame = position, vec.compose(rotation, self.editor.rotation(j, self.links.axes[j]))
            self._frames[j] = frame
        return frame

    def basis(self, j: int) -> list[Vec]:
        """Joint j's own X, Y and Z, in the world."""
        if j < self.unmoved:
            columns: list[Vec] = self.start[j, :3, :3].T.tolist()
            return columns
        return [vec.rotate(self.frame(j)[1], axis) for axis in (vec.X, vec.Y, vec.Z)]
