"""Which columns of a table hold the position, the orientation and the time.

An orientation is never dropped unasked: columns that may hold one are read, or refused with the fix.
"""

import re
from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple

from ..errors import IKDemoError, listed, quoted
from .table_cells import Row, cell_at, is_numeric
from .table_headings import OTHER, TURN, UNKNOWN, Heading
from .table_options import EULER_AXES, QUATERNION_ORDERS, SECONDS, TableOptions

NAME_THEM = "Name the columns x, y, z, and for an orientation roll, pitch, yaw or qx, qy, qz, qw."

_RPY = ("roll", "pitch", "yaw")
# The names of a set of columns; its form, or "" if the user must say; and what to tell of a form that is a guess.
_SETS = (
    ("qw qx qy qz", "wxyz", ""),
    ("rw rx ry rz", "wxyz", ""),
    ("rw ox oy oz", "wxyz", ""),
    ("w qx qy qz", "wxyz", ""),
    ("q0 qx qy qz", "wxyz", ""),
    ("q0 q1 q2 q3", "wxyz", "a quaternion with w first"),
    ("q1 q2 q3 q4", "wxyz", "ABB's quaternion, with w first"),
    ("m00 m01 m02 m10 m11 m12 m20 m21 m22", "matrix", ""),
    ("m11 m12 m13 m21 m22 m23 m31 m32 m33", "matrix", ""),
    ("nx ox ax ny oy ay nz oz az", "matrix", ""),
    ("vector_x vector_y vector_z", "vector", ""),
    ("w p r", "rpy", ""),
    ("a b c", "zyx", "KUKA's angles, about Z, the new Y and the new X"),
    ("o a t", "zyz", "Kawasaki's angles, about Z, the new Y and the new Z"),
    ("rx ry rz", "", ""),
    ("ox oy oz", "", ""),
    ("u v w", "", ""),
    ("alpha beta gamma", "", ""),
    ("phi theta psi", "", ""),
)
_PARTS = {name.replace("_", " ") for names, _, _ in _SETS for name in names.split()} - {"t", "ax", "ay", "az"}
_BY_AXIS = (
    "roll",
    "w",
    "rx",
    "ox",
)  # the first of three columns that are about X, Y and Z, in whatever order


class Columns(NamedTuple):
    """The columns in use. `form` is "matrix", or a value of the option `rotation`."""

    position: list[Heading]  # x, y and perhaps z
    orientation: list[Heading | None]  # in the order of the form; None is an angle left out, which is 0
    form: str
    time: list[Heading]  # none, one, or whole seconds and nanoseconds


def has_position(headings: list[Heading]) -> bool:
    """Whether a row of headings can be a table's header."""
    names = {heading.name for heading in headings}
    return {"x", "y"} <= names or {"m03", "m13"} <= names or {"m14", "m24"} <= names


def choose_columns(
    headings: list[Heading], first: Row, options: TableOptions, note: Callable[[str], None]
) -> Columns:
    """The meaning of a header, given the `first` row of goals. Notes what it guesses and what it leaves out."""
    headings = _in_context(headings)
    names = {heading.name for heading in headings}
    last_column = ("m03", "m13", "m23") if "m00" in names else ("m14", "m24", "m34")
    axes = ("x", "y", "z") if {"x", "y"} <= names else last_column
    position = [_named(headings, axis) for axis in axes if axis in names]
    orientation, form = _orientation(headings, first, options, note)
    rest = [heading for heading in headings if heading not in position and heading not in orientation]
    time = _time(rest)
    if unused := [quoted(h.text) for h in rest if h.name and h not in time]:
        note(f"These columns are not used: {listed(unused)}.")
    return Columns(position, orientation, form, time)


def _in_context(headings: list[Heading]) -> list[Heading]:
    """The headings, with new names for those whose meaning depends on the others."""
    texts = [re.split(r"[^a-z\d]", heading.text.lower())[0] for heading in headings]
    present, names = set(texts), dict[str, str]()
    if {"q1", "q5"} <= present:  # joint values
        names |= {f"q{number}": OTHER for number in range(10)}
    if {"r", "g", "b"} <= present and not {"c", "p"} & present:  # a colour
        names |= dict.fromkeys("rgba", OTHER)
    if {"a", "b", "c", "s", "t"} <= present:  # KUKA's status and turn bits
        names["t"] = OTHER
    if {"x", "tx", "ty", "tz"} <= present:  # Yaskawa's angles
        names |= {f"t{axis}": f"r{axis}" for axis in "xyz"}
    if not {"vx", "nx"} & present:  # Beside velocities these are accelerations; alone they may be angles.
        names |= {f"a{axis}": TURN for axis in "xyz"}
    return [heading._replace(name=names.get(text, heading.name)) for heading, text in zip(headings, texts)]


def _named(headings: list[Heading], name: str) -> Heading:
    best, *others = sorted((h for h in headings if h.name == name), key=lambda heading: heading.rank)
    if others and others[0].rank == best.rank:
        raise IKDemoError(
            f"two columns could be {name}: {quoted(best.text)} and {quoted(others[0].text)}. "
            f"Remove or rename one. {NAME_THEM}"
        )
    return best


def _time(headings: list[Heading]) -> list[Heading]:
    times = sorted(
        (h for h in headings if h.name in ("time", "t")), key=lambda h: (h.rank, h.unit not in SECONDS)
    )
    pair = times[:2]
    split = [h.unit for h in pair] == ["s", "ns"] and "sec" in pair[1].text.lower()
    return pair if split else times[:1]


def _orientation(
    headings: list[Heading], first: Row, options: TableOptions, note: Callable[[str], None]
) -> tuple[list[Heading | None], str]:
    if options.rotation == "none":
        return [], "none"
    names = {heading.name for heading in headings}
    found: list[tuple[list[Heading | None], str, str]] = []
    for spaced, form, guess in _SETS:
        if names >= set(wanted := [name.replace("_", " ") for name in spaced.split()]):
            found.append(([_named(headings, name) for name in wanted], form, guess))
            names -= set(wanted)
    if names & set(_RPY):
        found.append(([_named(headings, name) if name in names else None for name in _RPY], "rpy", ""))
    if len(certain := [each for each in found if each[1] and not each[2]] or found) > 1:
        both = " and as ".join(_shown(columns) for columns, _, _ in certain[:2])
        raise IKDemoError(f"the orientation is given twice, as {both}. Remove one set of columns.")
    rest = [heading for heading in headings if heading.name in names - set(_RPY)]
    if certain and None not in certain[0][0]:
        return _in_form(*certain[0], options, note)
    doubtful = _may_be_orientation(rest, first)
    if certain and not any(h.name in _PARTS or h.name == TURN for h in doubtful):
        return _in_form(*certain[0], options, note)
    if not certain and len(doubtful) in (3, 4) and (options.rotation or not names & {"qx", "qy", "qz", "qw"}):
        return _in_form([*doubtful], "", "", options, note)
    if doubtful:
        raise IKDemoError(
            f"{_shown([*doubtful])} may be an orientation, incomplete or in an unknown form. {NAME_THEM} "
            f"To solve for position alone, add {options.spelt('rotation', 'none')}."
        )
    if options.rotation:
        note(f"The table has no orientation, so {options.spelt('rotation', options.rotation)} does nothing.")
    return [], "none"


def _may_be_orientation(headings: list[Heading], first: Row) -> list[Heading]:
    """Columns that are named like part of an orientation; or else three or more unknown numbers side by side."""
    words = [h for h in headings if (cell := cell_at(first[1], h.at)).replace(" ", "").isalpha() or not cell]
    filled = [heading for heading in headings if heading not in words]
    if named := [h for h in filled if h.name in _PARTS or h.name == TURN]:
        return named
    unknown = [h for h in filled if h.name == UNKNOWN and is_numeric(cell_at(first[1], h.at))]
    runs = [[h for _, h in run] for _, run in groupby(enumerate(unknown), lambda pair: pair[1].at - pair[0])]
    return next((run for run in runs if len(run) >= 3), [])


def _in_form(
    columns: list[Heading | None], form: str, guess: str, options: TableOptions, note: Callable[[str], None]
) -> tuple[list[Heading | None], str]:
    """Settles the form of these columns between their names and the user's option."""
    shown, asked = _shown(columns), options.rotation

    def spelt(value: str) -> str:
        return options.spelt("rotation", value)

    choices = (
        f"{spelt('wxyz')} or {spelt('xyzw')}, by the order of a quaternion's columns"
        if len(columns) == 4
        else f"{spelt('vector')} for a rotation vector (Universal Robots), {spelt('rpy')} for turns about the "
        f"fixed X, Y and Z (Yaskawa, Mitsubishi), or Euler angles' moving axes, as in {spelt('xyz')} or zyz"
    )
    if not asked:
        if not form:
            raise IKDemoError(
                f"{shown} may be an orientation, but of which kind? Add {choices}. "
                f"To solve for position alone, add {spelt('none')}."
            )
        if guess:
            note(f"{shown} are read as {guess}. If they are not, add {choices}.")
        return columns, form
    settled = bool(form) and not guess and form != "rpy"  # Their names leave no doubt.
    if asked == form or (settled and form == "wxyz" and asked == "xyzw"):
        return columns, form
    if settled or (asked in QUATERNION_ORDERS) != (len(columns) == 4):
        raise IKDemoError(f"{spelt(asked)} does not fit the columns {shown}. Leave it out.")
    by_axis = columns[0] is None or columns[0].name in _BY_AXIS
    if by_axis and asked in EULER_AXES and len(set(asked)) == 3:
        columns = [columns["xyz".index(axis)] for axis in asked]
    return columns, asked


def _shown(columns: list[Heading | None]) -> str:
    return listed((quoted(column.text) for column in columns if column), 4)
