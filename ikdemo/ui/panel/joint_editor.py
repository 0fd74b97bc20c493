"""The selected joint's name, type, length, axis, limits and damping width, under the list of joints."""

import math

from ...kinematics.joint import Joint
from ..toolkit.controls import Controls, Option
from ..toolkit.paint import Column

HEIGHT = 6 * 25  # of the most rows that any joint has
_TYPES = {
    "hinge": "Turns about one axis.",
    "ball": "Twists, and swings any way.",
    "slider": "Slides along one axis.",
    "fixed": "Does not move.",
}


def draw(controls: Controls, column: Column, index: int) -> None:
    """A row for each value that this type of joint has."""
    joint, number = controls.screen.sandbox.base.rig.joints[index], index + 1

    def field(label: str, tip: str, usage: str, text: str) -> None:
        """In `usage`, the word in capitals stands for what is typed."""
        slot = next(word for word in usage.split() if word.isupper())
        controls.field(
            f"edit.{label.lower()}",
            column.labelled(label),
            tip,
            usage,
            text,
            lambda typed: usage.replace(slot, typed),
        )

    field("Name", "What this joint is called.", f"name {number} NAME", joint.name)
    types = [Option(kind, tip, f"type {number} {kind}") for kind, tip in _TYPES.items()]
    shown = Option(
        joint.kind, "How the joint moves. A new type starts with new limits.", f"type {number} TYPE"
    )
    controls.choice("edit.type", column.labelled("Type"), shown, lambda: list(_TYPES), types.__getitem__)
    field(
        "Length", "The length of its bone, in the rig's units.", f"length {number} L", f"{joint.length:.6g}"
    )
    if joint.kind in ("hinge", "slider") and not joint.mimic:
        tips = [
            f"The {letter} of its axis, in its own frame, where the bone runs along X." for letter in "XYZ"
        ]
        start = f"axis {number}"
        controls.numbers("edit.axis", column.labelled("Axis"), tips, f"{start} X Y Z", joint.axis, start)
    if joint.freedom:
        _limits(controls, column, joint, number)
    if joint.kind == "ball":
        cone = 180 if joint.cone is None else math.degrees(joint.cone)
        tip = "How far it may swing from its rest direction; 180° is anywhere."
        field("Cone", tip, f"limit {number} cone DEG", f"{cone:.6g}°")
    if joint.freedom:
        tip = "Damping width: the most that it turns in one iteration while Damping is on."
        field("Width", tip, f"damping width DEG {number}", f"{math.degrees(joint.width):.6g}°")


def _limits(controls: Controls, column: Column, joint: Joint, number: int) -> None:
    stops = joint.limits or (-math.inf, math.inf)
    slides, ball = joint.kind == "slider", joint.kind == "ball"
    what = "travel, in the rig's units" if slides else f"{'twist' if ball else 'angle'}, in degrees"
    controls.numbers(
        "edit.limits",
        column.labelled("Limits" if slides else "Twist °" if ball else "Limits °"),
        [f"The least {what}; -inf for no stop.", f"The greatest {what}; inf for no stop."],
        f"limit {number} MIN MAX",
        stops if slides else [math.degrees(stop) for stop in stops],
        f"limit {number}",
    )
