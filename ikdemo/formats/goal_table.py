"""Tables of goals: CSV as spreadsheets and people save it. docs/tables.md lists the columns."""

import csv
import io
import math
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import IKDemoError, listed, quoted
from ..kinematics import rotations
from ..kinematics.vec import Vec
from .files import read_text
from .numerals import is_number, number, tidy

_POSITION, _RPY, _QUATERNION = ("x", "y", "z"), ("roll", "pitch", "yaw"), ("qw", "qx", "qy", "qz")
_HEADING = re.compile(
    r"#?\s*(?:pos(?:ition)?[ _.]?)?(x|y|z|roll|pitch|yaw|q[wxyz])(?:[ _/]*[(\[]\s*(\S+?)\s*[)\]]|[ _/]+(\S+))?"
)
_UNUSED = ("", "t", "time", "frame", "row", "index", "id", "#", "name", "note", "comment")
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}
_RADIANS = dict.fromkeys(("deg", "degrees", "°"), math.pi / 180) | dict.fromkeys(("rad", "radians"), 1.0)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
_COLUMNS = "Name the columns x, y, z, and for an orientation roll, pitch, yaw or qx, qy, qz, qw."

Row = tuple[int, list[str]]  # a line number and its cells


class Target(NamedTuple):
    position: Vec
    rpy: Vec | None


class Column(NamedTuple):
    at: int
    factor: float


def read_goals(path: Path, in_metres: bool, note: Callable[[str], None]) -> list[Target]:
    """`in_metres` says that the rig is a robot, so that columns such as "x (mm)" can be converted."""
    text = read_text(path, note)
    try:
        rows, delimiter = _rows(text)
        columns, width, data = _layout(rows, in_metres, note)
        comma = _decimal_comma(data, columns, delimiter)
        targets = [_target(row, columns, width, comma) for row in data]
    except IKDemoError as error:
        raise IKDemoError(f"{path}, {error}") from None
    if in_metres and "z" not in columns:
        note(f"{path} has no z column, so every goal is at z = 0.")
    return targets


def _rows(text: str) -> tuple[list[Row], str]:
    lines = [
        line for line in text.split("\n") if re.search(r"\d", line) and not line.lstrip().startswith("#")
    ]
    sample = [re.sub(r'"[^"]*"', "0", line).strip(" ") for line in lines[-20:] or [text]]
    counts = {mark: sum(mark in line.rstrip("\t") for line in sample) for mark in ";\t|,"}
    delimiter = next(
        (mark for mark, count in counts.items() if count > len(sample) / 2),
        max(counts, key=counts.__getitem__),
    )
    if not counts[delimiter]:
        delimiter, text = " ", re.sub(r"(?mi)^ *(# *(?=x +y))?| +$", "", text)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise IKDemoError(f"line {reader.line_num}: {error}. Is a quote left open?") from None
    return [row for row in rows if any(row[1])], delimiter


def _layout(
    rows: list[Row], in_metres: bool, note: Callable[[str], None]
) -> tuple[dict[str, Column], int, list[Row]]:
    """The columns in use, how many there are in all, and the rows that hold goals."""
    for index, (line, cells) in enumerate(rows):
        names = [match[1] for cell in cells if (match := _HEADING.fullmatch(cell.lower()))]
        if "x" in names and "y" in names:
            data = [row for row in rows[index + 1 :] if not _is_comment(row[1]) and row[1] != cells]
            if not data:
                raise IKDemoError(f"line {line}: there are no goals under this header.")
            return _named_columns(line, cells, in_metres, note), len(cells), data
    rows = [row for row in rows if not _is_comment(row[1])]
    first = next(
        (i for i, (_, cells) in enumerate(rows) if any(is_number(cell.replace(",", ".")) for cell in cells)),
        None,
    )
    if first is None:
        raise IKDemoError("it has no rows of numbers. Write one goal a row: x, y and perhaps z.")
    line, cells = rows[first]
    width = max(index for index, cell in enumerate(cells) if cell) + 1
    if first and sum(map(bool, rows[first - 1][1])) >= width:
        raise IKDemoError(f"line {rows[first - 1][0]}: this header has no x and y. {_COLUMNS}")
    if width not in (2, 3, 6):
        raise IKDemoError(f"line {line}: {width} columns with no header are ambiguous. {_COLUMNS}")
    factors = (1.0,) * 3 + (math.pi / 180,) * 3
    return (
        {name: Column(at, factors[at]) for at, name in enumerate((*_POSITION, *_RPY)[:width])},
        width,
        rows[first:],
    )


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's #N/A or #### beside numbers is no comment: to pass over it would lose a goal."""
    first = cells[0]
    failed = not first.strip("#") or (first.isupper() and " " not in first)
    return first.startswith("#") and not (
        failed and any(is_number(cell.replace(",", ".")) for cell in cells[1:])
    )


def _named_columns(
    line: int, cells: list[str], in_metres: bool, note: Callable[[str], None]
) -> dict[str, Column]:
    columns: dict[str, Column] = {}
    for at, cell in enumerate(cells):
        if cell.lower() in ("rx", "ry", "rz"):
            raise IKDemoError(
                f"line {line}: {quoted(cell)} could be a rotation vector or an Euler angle. {_COLUMNS}"
            )
        if match := _HEADING.fullmatch(cell.lower()):
            name, unit = match[1], match[2] or match[3]
            units = _RADIANS if name in _RPY else _METRES if in_metres else dict.fromkeys(_METRES, 1.0)
            if name in columns:
                raise IKDemoError(f"line {line}: two columns are named {name}. Remove or rename one.")
            if unit and unit not in units:
                raise IKDemoError(f"line {line}: unknown unit in {quoted(cell)}. Units: {listed(units)}.")
            columns[name] = Column(at, units[unit] if unit else math.pi / 180 if name in _RPY else 1.0)
    quaternion = sum(name in columns for name in _QUATERNION)
    if quaternion not in (0, 4) or (quaternion and any(name in columns for name in _RPY)):
        raise IKDemoError(f"line {line}: the orientation is incomplete or given twice. {_COLUMNS}")
    if unused := [
        cell for cell in cells if not _HEADING.fullmatch(cell.lower()) and cell.lower() not in _UNUSED
    ]:
        note(f"These columns are not used: {listed(map(quoted, unused))}.")
    return columns


def _decimal_comma(data: list[Row], columns: dict[str, Column], delimiter: str) -> bool:
    """Whether commas are the decimal mark. A file must keep to one mark, and leave no doubt which."""
    cells = [(line, tidy(row[c.at])) for line, row in data for c in columns.values() if c.at < len(row)]
    commas, points = ([(line, cell) for line, cell in cells if mark in cell] for mark in ",.")
    if commas and points:
        line, cell = min(commas, points, key=len)[0]
        raise IKDemoError(
            f"line {line}: {quoted(cell)} mixes points and commas with the other numbers. "
            "Use one decimal mark and no thousands mark."
        )
    unusual = points if delimiter == ";" else commas
    if unusual and all(_THOUSANDS.fullmatch(cell) for _, cell in unusual):
        line, cell = unusual[0]
        raise IKDemoError(
            f"line {line}: {quoted(cell)} could be a decimal or thousands. "
            "Save with commas between columns, decimal points and no thousands mark."
        )
    return bool(commas)


def _target(row: Row, columns: dict[str, Column], width: int, comma: bool) -> Target:
    line, cells = row
    if any(cells[width:]):
        raise IKDemoError(
            f"line {line}: more than {width} cells. With decimal commas, put semicolons between columns."
        )
    values = {}
    for name, (at, factor) in columns.items():
        cell = cells[at] if at < len(cells) else ""
        if name in _RPY and factor != 1.0:
            cell = cell.removesuffix("°")
        try:
            values[name] = factor * number(cell.replace(",", ".") if comma else cell)
        except IKDemoError as error:
            raise IKDemoError(
                f"line {line}, column {name}: {error if cell else 'it is empty. Give a number.'}"
            ) from None
    position = (values["x"], values["y"], values.get("z", 0.0))
    if "qw" in values:
        turn = np.array([values[name] for name in _QUATERNION])
        if abs((size := float(np.linalg.norm(turn))) - 1) > 0.02:
            raise IKDemoError(f"line {line}: the quaternion has length {size:.3g}. A rotation's is 1.")
        return Target(position, rotations.to_rpy(rotations.quaternion_matrix(turn / size)))
    if any(name in values for name in _RPY):
        return Target(position, (values.get("roll", 0.0), values.get("pitch", 0.0), values.get("yaw", 0.0)))
    return Target(position, None)
