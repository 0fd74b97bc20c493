"""What is legal in a URDF joint but is probably a slip, and would quietly make another robot."""

from collections.abc import Iterator

from ..errors import did_you_mean, quoted
from .urdf_elements import fault
from .urdf_limits import stated_range
from .xml_tree import Element

_ATTRIBUTES = {
    "origin": ("xyz", "rpy", "quat_xyzw"),
    "axis": ("xyz",),
    "limit": ("lower", "upper"),
    "mimic": ("joint", "multiplier", "offset"),
}
_TAGS = (*_ATTRIBUTES, "parent", "child", "dynamics", "calibration", "safety_controller")


def doubts(joints: list[Element]) -> Iterator[str]:
    """For a robot's joints, once they have been read without error."""
    leaders = [joint for joint in joints if _kind(joint) != "fixed" and not joint.first("mimic")]
    frozen = len(leaders) > 1 and all(map(_is_stuck, leaders))
    if frozen:
        yield (
            "every joint has lower equal to upper, as CAD exporters leave them, so nothing can move. Give each "
            "<limit> its range, or make the joint continuous. In the console, 'limit all off' frees them."
        )
    for joint in joints:
        found = [*_misspellings(joint), *_odd_limits(joint)]
        if _is_stuck(joint) and not frozen:
            found += _stuck(joint, alone=len(leaders) == 1)
        yield from (str(fault(joint, doubt)) for doubt in found)


def _kind(joint: Element) -> str:
    return joint.attributes["type"].strip().lower()


def _is_stuck(joint: Element) -> bool:
    if _kind(joint) not in ("revolute", "prismatic") or joint.first("mimic"):
        return False
    lower, upper = stated_range(joint.first("limit"))
    return lower == upper


def _stuck(joint: Element, alone: bool) -> Iterator[str]:
    limit, rest = joint.all("limit")[0], ", and nothing can move" * alone
    if not {"lower", "upper"} & set(limit.attributes):
        yield f"its <limit> has no lower or upper, so it cannot move{rest}. Add them."
    elif alone or stated_range(limit) == (0, 0):  # Any other value was chosen, to hold the joint there.
        yield f"its lower and upper are equal, so it cannot move{rest}. Give it a range, or make it continuous."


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
    kind, limit = _kind(joint), joint.first("limit")
    if limit is None or kind not in ("revolute", "prismatic"):
        return
    lower, upper = stated_range(limit)
    if lower > upper:
        yield (
            f"its lower limit {lower:g} is above its upper limit {upper:g}, which is read as no limits, so it "
            "moves freely. If they are a range, swap them."
        )
    ends = abs(lower), abs(upper)
    if kind == "revolute" and 20 <= max(ends) <= 360 and all(end.is_integer() for end in ends):
        yield "its limits look like degrees, but URDF has radians. If they are, multiply them by 0.017453."
