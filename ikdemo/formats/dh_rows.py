"""The rows of a Denavit–Hartenberg table: numbers, multiples of π, units, and the joint's variable."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from ..errors import IKDemoError, quoted, unknown
from ..kinematics.joint import Kind
from .dh import Parameters
from .numerals import number, tidy
from .table_cells import is_numeric

ANGLES = dict.fromkeys(("deg", "degree", "degrees", "°"), math.pi / 180) | dict.fromkeys(
    ("rad", "radian", "radians"), 1.0
)
LENGTHS = {"mm": 1e-3, "cm": 1e-2, "m": 1.0, "in": 0.0254, "inch": 0.0254, "inches": 0.0254} | {
    prefix + metre + plural: size
    for prefix, size in (("milli", 1e-3), ("centi", 1e-2), ("", 1.0))
    for metre in ("metre", "meter")
    for plural in ("", "s")
}
_KINDS: dict[str, Kind] = {
    **dict.fromkeys(("r", "revolute", "hinge", "0"), "hinge"),
    **dict.fromkeys(("p", "prismatic", "slider", "1"), "slider"),
    **dict.fromkeys(("f", "fixed"), "fixed"),
}
Record = tuple[str, dict[str, str]]  # where a row is, for messages, and its cells by column
_VARIABLE = re.compile(r"(?:^\+?|\+)(?:q|theta|θ|d)_?\{?\d*\}?\*?(?=$|[+-])|^\*$")
_PI = re.compile(r"([+-]?)([\d.]*)\*?(?:pi|π)(?:/([\d.]+))?")


class Cell(NamedTuple):
    """A number as written, with its own unit if it has one, and whether the joint's variable adds to it."""

    value: float
    unit: str = ""
    variable: bool = False


def _cell(text: str) -> Cell:
    """From such as 0.4, 90°, 250 mm, -pi/2, q2 or theta2 + 90."""
    if len(text) > 80:
        raise IKDemoError(f"{quoted(text)} is too long for a number.")
    rest, variables = _VARIABLE.subn("", re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", tidy(text).lower()), count=1)
    rest = rest or "0" * variables
    written = re.fullmatch(r"(.*?)([a-z°]*)", rest)
    digits, unit = written.groups() if written and written[2] in ANGLES | LENGTHS else (rest, "")
    try:
        if turn := _PI.fullmatch(digits):
            value = number(turn[1] + (turn[2] or "1")) * math.pi / number(turn[3] or "1")
            return Cell(value, "rad", bool(variables))
        return Cell(number(digits), unit, bool(variables))
    except (IKDemoError, ZeroDivisionError):
        raise IKDemoError(
            f"{quoted(text)} is not a number. Write such as 0.4, -pi/2, or q + 90 for the joint's variable."
        ) from None


def parameters(records: list[Record], units: Mapping[str, str]) -> list[Parameters]:
    """Rows in radians, and in metres if lengths have a unit. `units` has those of columns, 'angles' and 'lengths'."""
    rows = []
    bare: list[float] = []  # the angles that have no unit, which are taken as degrees
    for place, record in records:
        try:
            rows.append(_row(record, units, bare))
        except IKDemoError as error:
            raise IKDemoError(f"{place}: {error}") from None
    right_angle = any(abs(abs(angle) - math.pi / 2) < 0.005 for angle in bare)
    if right_angle or 0 < max(map(abs, bare), default=0) < 6.3:
        raise IKDemoError(
            "Are the angles degrees or radians? Put '# radians' or '# degrees' above the headings of a file, "
            "or write the unit after each angle, as in 1.57rad."
        )
    return rows


def _row(record: dict[str, str], units: Mapping[str, str], bare: list[float]) -> Parameters:
    for column in ("a", "alpha", "d"):
        if not record[column]:
            raise IKDemoError(f"{column} is empty. Write 0 if it is zero.")
    stops = {end: record.get(end, "") for end in ("min", "max")}
    cells = {column: _cell(record.get(column) or "0") for column in ("a", "alpha", "d", "theta", "offset")}
    moving = [column for column, cell in cells.items() if cell.variable]
    written = record.get("type", "").lower()
    if written and written not in _KINDS:
        raise unknown("joint type", written, ("R", "P", "fixed"))
    kind = _KINDS[written] if written else "slider" if moving == ["d"] else "hinge"
    if moving and moving != {"hinge": ["theta"], "slider": ["d"]}.get(kind):
        raise IKDemoError("the variable belongs in theta for a revolute joint, or in d for a prismatic one.")

    def scaled(column: str, cell: Cell, angle: bool) -> float:
        known, what = (ANGLES, "angles") if angle else (LENGTHS, "lengths")
        if cell.unit and cell.unit not in known:
            raise IKDemoError(f"{column} cannot be in {cell.unit}. Check the order of the columns.")
        unit = next((each for each in (cell.unit, units.get(column), units.get(what)) if each in known), None)
        if angle and not unit:
            bare.append(cell.value)
        return cell.value * known[unit or ("deg" if angle else "m")]

    turns = kind != "slider"
    a, alpha, d, theta = (
        scaled(name, cells[name], name in ("alpha", "theta")) for name in ("a", "alpha", "d", "theta")
    )
    offset = scaled("offset", cells["offset"], turns)
    lower, upper = (
        none if stops[end].lower().lstrip("+-") in ("", "inf") else scaled(end, _cell(stops[end]), turns)
        for end, none in (("min", -math.inf), ("max", math.inf))
    )
    if lower > upper:
        raise IKDemoError("min is above max. Swap them.")
    limits = None if kind == "fixed" or (lower, upper) == (-math.inf, math.inf) else (lower, upper)
    name = "" if is_numeric(record.get("name", "")) else record.get("name", "")
    return Parameters(a, alpha, d + offset * (not turns), theta + offset * turns, kind, limits, name)
