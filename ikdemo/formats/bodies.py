"""The body that a rig keeps clear with."""

from ..kinematics.body import Body, body_of_bones
from ..kinematics.rig import Rig
from ..scene.thickness import body_as_drawn


def body_of(rig: Rig, with_pairs: bool, drawn: bool = False) -> Body:
    """The rig's capsules: `with_pairs` for self-collision, and with `drawn` as thick as the window draws its bones.

    The same arguments give the same object, so what is worked out from a body is kept.
    """
    return body_as_drawn(rig, with_pairs) if drawn else body_of_bones(rig, with_pairs)
