"""What is legal in a URDF joint but is probably a slip, and would quietly make another robot."""

import math
from collections.abc import Iterator

from ..errors import did_you_mean, quoted
from .urdf_elements import fault, numbers
from .xml_tree import Element

_ATTRIBUTES = {
    "origin": ("xyz", "rpy"),
    "axis": ("xyz",),
    "limit": ("lower", "upper"),
    "mimic": ("joint", "multiplier", "offset"),
}
_TAGS = (*_ATTRIBUTES, "parent", "child", "dynamics", "calibration", "safety_controller")


def doubts(joint: Element) -> Iterator[str]:
    """For a joint that has been read without error."""
    for doubt in (*_misspellings(joint), *_odd_limits(joint)):
        yield str(fault(joint, doubt))


def _misspellings(joint: Element) -> Iterator[str]:
    for child in joint.children:
        if child.tag not in _TAGS and (near := did_you_mean(child.tag, _TAGS)):
            yield f"the element {quoted(child.tag)} is not read.{near}"
        read = _ATTRIBUTES.get(child.tag, ())
        if absent := [name for name in read if name not in child.attributes]:
            for name in child.attributes:
                # Makers add attributes of their own to <limit>, so there only a near miss counts.
                if name not in read and ((near := did_you_mean(name, absent)) or child.tag != "limit"):
                    yield f"{quoted(name)} in its <{child.tag}> is not read.{near}"


def _odd_limits(joint: Element) -> Iterator[str]:
    kind, limit = joint.attributes["type"].strip().lower(), joint.first("limit")
    if limit is None or kind not in ("revolute", "prismatic"):
        return
    if not {"lower", "upper"} & set(limit.attributes) and not joint.first("mimic"):
        yield "its <limit> has no lower or upper, so it cannot move. Add them."
    ends = [abs(numbers(limit, end, (0.0,), math.inf)[0]) for end in ("lower", "upper")]
    if kind == "revolute" and 20 <= max(ends) <= 360 and all(end.is_integer() for end in ends):
        yield "its limits look like degrees, but URDF has radians. If they are, multiply them by 0.017453."
