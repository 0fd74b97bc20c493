"""Which frame of a robot is meant when the user names none: its tool, not one of its fingers."""

import math
import re

from ..kinematics.joint import FREEDOM, Joint, Point
from ..kinematics.rig import Rig

_FINGER = re.compile(r"finger|thumb|knuckle|\b(jaws?|claws?)\b")
_GRIPPER = re.compile(r"\bgrip(per)?\b")
_WRIST = re.compile(r"wrist|\b(roll|pitch|yaw|rot|rotate|rotation)\b")
_CENTRE = re.compile(r"tool 0$|tcp\b")
_TOOL = re.compile(r"\b(tool|ee|eef|flange)\b|effector|grasp|gripper( frame( link)?)?$")
_SENSOR = re.compile(r"camera|optical|sensor|collision|\b(imu|ft)\b")
_LONGEST_FINGER = 0.35  # as a share of the arm that carries it


def chain_ends(rig: Rig) -> list[Point]:
    """The frames that could be a robot's tip, best first.

    The best is not on a finger; then has most moving joints above it; then a tool's name; then is farthest.
    """
    joints, children = rig.joints, rig.tree.children
    # Each list ends with an entry for the base, which is index -1.
    moving, far, body = [0] * (len(joints) + 1), [0.0] * (len(joints) + 1), [-1] * (len(joints) + 1)
    for index, joint in enumerate(joints):
        moving[index] = moving[joint.parent] + FREEDOM[joint.kind]
        far[index] = far[joint.parent] + math.hypot(*joint.offset)
        body[index] = body[joint.parent] if joint.kind == "fixed" else index  # the joint that moves it
    fingers = _fingers(rig, moving, far, body)
    palms = {joints[index].parent for index in fingers} - fingers
    hands = {body[index] for index in palms}

    def likeness(index: int) -> int:
        name = _words(joints[index].link)
        if _CENTRE.search(name):
            return 3
        if _SENSOR.search(name) or _FINGER.search(name):
            return -1
        return 2 if _TOOL.search(name) else int(index in palms)

    def rank(index: int) -> tuple[bool, int, bool, int, float]:
        free = not joints[index].mimic
        return index not in fingers, moving[index], free, likeness(index), round(far[index], 9)

    ends = [
        index
        for index in range(len(joints))
        if not children[index]
        or index in palms
        or index in hands
        or (body[index] in hands and likeness(index) > 0)
    ]
    ends = [index for index in ends if moving[index]] or ends
    ends.sort(key=rank, reverse=True)
    return [Point(index) for index in (ends if moving[ends[0]] else ends[:1])]


def _fingers(rig: Rig, moving: list[int], far: list[float], body: list[int]) -> set[int]:
    """The joints that open a gripper at the end of an arm, and all that they carry."""
    joints = rig.joints
    farthest, freedom = (
        far.copy(),
        [joint.freedom for joint in joints] + [0],
    )  # of each joint and all below it
    has_tool = [bool(_CENTRE.search(_words(joint.link))) for joint in joints] + [False]
    branches: dict[int, list[int]] = {}  # the moving joints on each rigid body
    for index, joint in reversed(list(enumerate(joints))):
        farthest[joint.parent] = max(farthest[joint.parent], farthest[index])
        freedom[joint.parent] += freedom[index]
        has_tool[joint.parent] |= has_tool[index]
        if joint.kind != "fixed":
            branches.setdefault(body[joint.parent], []).append(index)

    fingers: set[int] = set()
    for hand, group in branches.items():
        if hand < 0:  # With no arm, fingers are all that there is to solve for.
            continue
        short = all(farthest[index] - far[index] < _LONGEST_FINGER * far[hand] for index in group)
        sliders = all(joints[index].kind == "slider" for index in group)
        tied = sum(freedom[index] for index in group) == 1 and (short or sliders)
        if len(group) > 1 and (tied or (short and moving[hand] >= 3)):
            fingers.update(group)
        elif not _FINGER.search(_names(joints[hand])):
            fingers.update(index for index in group if _named_as_finger(joints[index], freedom[index]))
    fingers = {index for index in fingers if not has_tool[index]}
    for index, joint in enumerate(joints):
        if joint.parent in fingers:
            fingers.add(index)
    return fingers


def _named_as_finger(joint: Joint, freedom: int) -> bool:
    """`freedom` counts the joint and all below it: a 'gripper' joint that carries others is a wrist."""
    name = _words(joint.name)
    if _WRIST.search(name) and not _FINGER.search(name):
        return False
    return bool(_FINGER.search(_names(joint)) or (_GRIPPER.search(name) and freedom <= 1))


def _names(joint: Joint) -> str:
    return _words(f"{joint.name} {joint.link}")


def _words(name: str) -> str:
    """'LeftGripper_tool0' as 'left gripper tool 0'."""
    return " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+", name)).lower()
