"""Reading the attributes of URDF elements, with errors that name the element."""

from ..errors import IKDemoError, quoted
from ..kinematics.joint import LARGEST
from ..kinematics.vec import ZERO, Vec
from .numerals import number
from .xml_tree import Element

XACRO_FIX = "Expand it first: pip install xacro, then xacro robot.xacro -o robot.urdf"


def fault(element: Element, what: str) -> IKDemoError:
    name = element.attributes.get("name")
    return IKDemoError(
        f"line {element.line}, <{element.tag[:40]}{f' name={quoted(name)}' if name else ''}>: {what}"
    )


def required(element: Element, attribute: str) -> str:
    value = element.attributes.get(attribute, "").strip()
    if not value:
        raise fault(element, f'it has no {attribute}. Add {attribute}="...".')
    return value


def numbers(
    element: Element | None, attribute: str, default: tuple[float, ...], most: float = LARGEST
) -> tuple[float, ...]:
    """As many numbers as the default has."""
    text = element.attributes.get(attribute, "") if element else ""
    if element is None or not text.strip():
        return default
    if "${" in text or "$(" in text:
        raise fault(element, f"{attribute}={quoted(text)} is a xacro expression. {XACRO_FIX}")
    try:
        values = tuple(number(word, most) for word in text.split())
    except IKDemoError as error:
        raise fault(element, f"in {attribute}, {error}") from None
    if len(values) != len(default):
        raise fault(
            element, f"{attribute}={quoted(text)} must be {len(default)} number(s), with spaces between."
        )
    return values


def vector(element: Element | None, attribute: str, default: Vec) -> Vec:
    x, y, z = numbers(element, attribute, default)
    return x, y, z


def origin(element: Element) -> tuple[Vec, Vec]:
    """The offset and the roll, pitch and yaw of an element's <origin>."""
    place = element.first("origin")
    return vector(place, "xyz", ZERO), vector(place, "rpy", ZERO)
