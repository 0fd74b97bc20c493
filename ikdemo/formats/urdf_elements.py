"""Reading the attributes of URDF elements, with errors that name the element."""

import math
import re

import numpy as np

from ..errors import IKDemoError, quoted
from ..kinematics import rotations
from ..kinematics.joint import LARGEST, SHORTEST
from ..kinematics.vec import ZERO, Vec
from .numerals import number
from .xml_tree import Element

XACRO_FIX = "To have it expanded, end the file's name in .xacro."
_INFINITY = re.compile(r"[+-]?inf(inity)?", re.IGNORECASE | re.ASCII)


def fault(element: Element, what: str) -> IKDemoError:
    """An error to raise, which names the element."""
    name = element.attributes.get("name")
    return IKDemoError(
        f"line {element.line}, <{element.tag[:40]}{f' name={quoted(name)}' if name else ''}>: {what}"
    )


def required(element: Element, attribute: str) -> str:
    """The text of an attribute that must be there."""
    value = element.attributes.get(attribute, "").strip()
    if not value:
        raise fault(element, f'it has no {attribute}. Add {attribute}="...".')
    return value


def numbers(
    element: Element | None, attribute: str, default: tuple[float, ...], most: float = LARGEST
) -> tuple[float, ...]:
    """As many numbers as the default has. They may be infinite if `most` is."""
    text = element.attributes.get(attribute, "") if element else ""
    if element is None or not text.strip():
        return default
    if "${" in text or "$(" in text:
        raise fault(element, f"{attribute}={quoted(text)} is a xacro expression. {XACRO_FIX}")
    if re.search(r",\s", text):
        raise fault(element, f"{attribute}={quoted(text)} has commas. Put only spaces between the numbers.")
    try:
        values = tuple(
            float(word) if most == math.inf and _INFINITY.fullmatch(word) else number(word, most)
            for word in text.split()
        )
    except IKDemoError as error:
        raise fault(element, f"in {attribute}, {error}") from None
    if len(values) != len(default):
        raise fault(
            element, f"{attribute}={quoted(text)} must be {len(default)} number(s), with spaces between."
        )
    return values


def vector(element: Element | None, attribute: str, default: Vec) -> Vec:
    """An attribute's three numbers, or the default."""
    x, y, z = numbers(element, attribute, default)
    return x, y, z


def origin(element: Element) -> tuple[Vec, Vec]:
    """The offset and the roll, pitch and yaw of an element's <origin>."""
    place = element.first("origin")
    offset, rpy = vector(place, "xyz", ZERO), vector(place, "rpy", ZERO)
    if place is None or not place.attributes.get("quat_xyzw", "").strip():
        return offset, rpy
    x, y, z, w = numbers(place, "quat_xyzw", (0.0,) * 4)
    if (size := math.hypot(x, y, z, w)) < SHORTEST:
        raise fault(place, 'its quat_xyzw is zero. For no rotation, write "0 0 0 1".')
    turn = rotations.quaternion_matrix(np.array([w, x, y, z]) / size)
    if place.attributes.get("rpy", "").strip() and np.abs(turn - rotations.from_rpy(rpy)).max() > 1e-3:
        raise fault(place, "its rpy and quat_xyzw are different rotations. Remove one.")
    return offset, rotations.to_rpy(turn)
