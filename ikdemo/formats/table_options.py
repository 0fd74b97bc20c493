"""What a table may leave unsaid, and the flags and words with which a user says it."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from ..errors import IKDemoError, unknown

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}
RADIANS = {"deg": math.pi / 180, "rad": 1.0}
SECONDS = {unit: Decimal(10) ** power for unit, power in {"s": 0, "ms": -3, "us": -6, "ns": -9}.items()}
SECONDS |= {"min": Decimal(60), "h": Decimal(3600)}
EULER_AXES = ("xyz", "xzy", "yxz", "yzx", "zxy", "zyx", "zyz", "zxz")
QUATERNION_ORDERS = ("xyzw", "wxyz")

# Each option's values and meaning. --length-unit is the flag of length_unit.
OPTIONS = {
    "length_unit": (tuple(METRES), "of positions whose columns name none; they are converted to metres"),
    "angle_unit": (tuple(RADIANS), "of angles whose columns name none (deg; rad for a rotation vector)"),
    "time_unit": (tuple(SECONDS), "of a time column that names none (s)"),
    "rotation": (
        ("vector", "rpy", *EULER_AXES, *QUATERNION_ORDERS, "none"),
        "what columns such as rx, ry, rz are: a rotation vector; rpy, about the fixed X, Y, Z; Euler angles "
        "about the moving axes named; a quaternion in that order; or none, to solve for position alone",
    ),
}

_SPELLINGS = {
    "m": "met(er|re)s?",
    "cm": "centimet(er|re)s?",
    "mm": "millimet(er|re)s?",
    "in": 'inch(es)?|"',
    "deg": "degs|degrees?|[°º˚]",
    "rad": "rads|radians?",
    "s": "secs?|seconds?",
    "ms": "msecs?|millis|milliseconds?",
    "us": "[µμ]s|usecs?|micros|microseconds?",
    "ns": "n(ano)?secs?|nanoseconds?",
    "min": "minutes?",
    "h": "hours?",
}


def unit_named(word: str) -> str | None:
    """The short name of a unit, however it is spelt."""
    word = word.lower().strip("()[]. ").removeprefix("in ")
    return next((unit for unit, long in _SPELLINGS.items() if re.fullmatch(f"{unit}|{long}", word)), None)


def option_value(word: str) -> str:
    """The spelling of an option's value that `OPTIONS` has."""
    return unit_named(word) or {"rotvec": "vector"}.get(word.lower(), word.lower())


def flag(option: str) -> str:
    """An option's name on the command line."""
    return "--" + option.replace("_", "-")


@dataclass(frozen=True)
class TableOptions:
    """The values of `OPTIONS` that the user gave."""

    length_unit: str | None = None
    angle_unit: str | None = None
    time_unit: str | None = None
    rotation: str | None = None
    as_flags: bool = True  # whether they are typed as flags, or as words after 'follow FILE'

    @staticmethod
    def from_words(words: Iterable[str], others: Iterable[str] = ()) -> "TableOptions":
        """Options as the console takes them: values in any order, each perhaps after its flag.

        `others` are the command's further words, which an error may suggest.
        """
        owners = {value: option for option, (values, _) in OPTIONS.items() for value in values}
        given: dict[str, str] = {}
        for word in (part for typed in words for part in typed.split("=")):
            if word.lower() in map(flag, OPTIONS):
                continue
            if (value := option_value(word)) not in owners:
                error = unknown("option", word, [*owners, *others])
                raise IKDemoError(f"{error} Put quotes round a file name with spaces.")
            if given.setdefault(owners[value], value) != value:
                raise IKDemoError(f"Give one of {given[owners[value]]} and {value}, not both.")
        return TableOptions(**given, as_flags=False)

    def spelt(self, option: str, value: str) -> str:
        """What this user would add to their command to set an option."""
        return f"{flag(option)} {value}" if self.as_flags else f"'{value}'"
