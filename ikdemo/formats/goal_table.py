"""Tables of goals: CSV as spreadsheets, robots and people save it. docs/tables.md lists the columns."""

import math
from collections.abc import Callable, Mapping
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import IKDemoError, listed, quoted
from ..kinematics import rotations
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from .dh_table import is_dh_table
from .files import read_text
from .numerals import number
from .table_cells import Row, cell_at, decimal_comma, split_rows
from .table_columns import NAME_THEM, Columns, choose_columns
from .table_headings import Heading
from .table_layout import find_layout, without_totals
from .table_options import METRES, QUATERNION_ORDERS, RADIANS, TableOptions
from .table_times import read_times

Note = Callable[[str], None]


class Target(NamedTuple):
    """A position in the rig's units, and perhaps roll, pitch and yaw in radians."""

    position: Vec
    rpy: Vec | None


class GoalTable(NamedTuple):
    """A table's goals, with the line of the file that each is on, and its time in seconds if it has one."""

    targets: list[Target]
    lines: list[int]
    times: list[Decimal] | None


def read_goals(path: Path, rig: Rig, options: TableOptions, note: Note) -> GoalTable:
    """The goals in a file. A robot is in metres, so for it columns such as "x (mm)" are converted."""
    if is_dh_table(path):
        raise IKDemoError(
            f"{path} is a Denavit–Hartenberg table, not one of goals. Open it with 'load FILE'."
        )
    text = read_text(path, note)
    if kind := {"<": "XML or HTML", "{": "JSON", "[[": "JSON", "[{": "JSON"}.get(_opening(text)):
        raise IKDemoError(f"{path} is {kind}, not a table. Save the goals as CSV. {NAME_THEM}")
    try:
        rows, delimiter = split_rows(text)
        line, headings, data = find_layout(rows, delimiter, options, note)
        try:
            columns = choose_columns(headings, data[0], options, note)
        except IKDemoError as error:
            raise IKDemoError(f"line {line}: {error}") from None
        data = without_totals(data, [column.at for column in columns.position], note)
        used = [*columns.position, *columns.orientation]
        comma = decimal_comma(data, [column.at for column in used if column], delimiter)
        values = np.array([_numbers(row, used, len(headings), comma) for row in data])
        lines, count = [line for line, _ in data], len(columns.position)
        positions = _positions(values[:, :count], columns.position, rig, options, note)
        turns = _orientations(values[:, count:], columns, lines, options, note)
    except IKDemoError as error:
        raise IKDemoError(f"{path}, {error}") from None
    if rig.base and count == 2:
        note(f"{path} has no z column, so every goal is at z = 0.")
    targets = [Target(position, rpy) for position, rpy in zip(positions, turns)]
    return GoalTable(targets, lines, read_times(data, columns.time, options, note))


def _opening(text: str) -> str:
    start = "".join(text[:200].split())
    return start[:2] if start.startswith("[") else start[:1]


def _numbers(row: Row, used: list[Heading | None], width: int, comma: bool) -> list[float]:
    line, cells = row
    if any(cells[width:]):
        raise IKDemoError(
            f"line {line}: more than {width} cells. With decimal commas, put semicolons between columns."
        )
    values = [0.0] * len(used)
    for index, column in enumerate(used):
        if column is None:
            continue
        cell = cell_at(cells, column.at)
        if column.name not in ("x", "y", "z") and column.unit != "rad":
            cell = cell.removesuffix("°")
        try:
            values[index] = number(cell.replace(",", ".") if comma else cell)
        except IKDemoError as error:
            fault = error if cell else "it is empty. Give a number."
            name = column.name if column.name.isalnum() else quoted(column.text)
            raise IKDemoError(f"line {line}, column {name}: {fault}") from None
    return values


def _factors(
    columns: list[Heading | None], units: Mapping[str, float], asked: str | None, usual: str, note: Note
) -> list[float]:
    """The size of each column's unit: its own; else the one asked for, its neighbours', or the usual one."""
    stated = {column.unit: column for column in columns if column and column.unit}
    for unit, column in stated.items():
        if unit not in units:
            raise IKDemoError(f"unknown unit in {quoted(column.text)}. Units: {listed(units)}.")
        if asked and unit != asked:
            note(f"{quoted(column.text)} names its own unit, so it is read in {unit}, not {asked}.")
    bare = [quoted(column.text) for column in columns if column and not column.unit]
    if bare and not asked and len(stated) == 1 and usual not in stated:
        (usual,) = stated
        note(f"With no unit of their own, these are read in {usual} like their neighbours: {listed(bare)}.")
    return [units[(column and column.unit) or asked or usual] for column in columns]


def _positions(
    values: Array, columns: list[Heading], rig: Rig, options: TableOptions, note: Note
) -> list[Vec]:
    factors = _factors([*columns], METRES, options.length_unit, "m", note)
    if options.length_unit or (rig.base and any(column.unit for column in columns)):
        values = values * factors
    elif 10 < (reaches := float(np.median(rotations.length(values))) / rig.reach) < 5000:
        units = "millimetres" if reaches > 100 else "millimetres, centimetres or inches"
        note(
            f"The positions look like {units}: they are about {reaches:.0f} times as far as the rig reaches. "
            f"For millimetres, add {options.spelt('length_unit', 'mm')}."
        )
    return [(x, y, z[0] if z else 0.0) for x, y, *z in values.tolist()]


def _orientations(
    values: Array, columns: Columns, lines: list[int], options: TableOptions, note: Note
) -> list[Vec | None]:
    form = columns.form
    if form == "none":
        return [None] * len(lines)
    if form == "matrix":
        matrices = values.reshape(-1, 3, 3)
        skewed = np.abs(matrices @ matrices.swapaxes(1, 2) - np.eye(3)).max(axis=(1, 2)) > 0.02
        if (bad := skewed | (np.linalg.det(matrices) < 0)).any():
            raise IKDemoError(
                f"line {lines[bad.argmax()]}: the matrix is no rotation. Is it scaled or mirrored?"
            )
        left, _, right = np.linalg.svd(matrices)  # the nearest rotation to numbers that were rounded
        matrices = left @ right
    elif form in QUATERNION_ORDERS:
        sizes = rotations.length(values)
        if (bad := np.abs(sizes - 1) > 0.02).any():
            raise IKDemoError(
                f"line {lines[bad.argmax()]}: the quaternion has length {sizes[bad][0]:.3g}. A rotation's is 1. "
                f"To solve for position alone, add {options.spelt('rotation', 'none')}."
            )
        matrices = rotations.quaternion_matrix(
            values[:, [form.index(part) for part in "wxyz"]] / sizes[:, None]
        )
    else:
        angles = _radians(values, columns, options, note)
        if form == "rpy":
            return [(roll, pitch, yaw) for roll, pitch, yaw in angles.tolist()]
        if form == "vector":
            matrices = rotations.exp(angles)
        else:
            first, second, third = (
                rotations.exp(np.outer(angle, np.eye(3)["xyz".index(axis)]))
                for axis, angle in zip(form, angles.T)
            )
            matrices = first @ second @ third
    return [rotations.to_rpy(matrix) for matrix in matrices]


def _radians(values: Array, columns: Columns, options: TableOptions, note: Note) -> Array:
    usual = "rad" if columns.form == "vector" else "deg"
    if not options.angle_unit and not any(column and column.unit for column in columns.orientation):
        small = np.abs(values).max() < math.tau + 0.02
        if usual == "deg" and small and (values != values.round()).any():
            note(
                "The angles look like radians, since none is above 6.3, but they are read as degrees. "
                f"For radians, add {options.spelt('angle_unit', 'rad')}."
            )
        elif usual == "rad" and not small:
            note(
                "The rotation vectors look like degrees, but they are read as radians. "
                f"For degrees, add {options.spelt('angle_unit', 'deg')}."
            )
    angles: Array = values * _factors(columns.orientation, RADIANS, options.angle_unit, usual, note)
    return angles
