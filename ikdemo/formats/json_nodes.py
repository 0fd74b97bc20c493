"""JSON read strictly, with every error naming its place, as in rig.joints[2].length."""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from ..errors import IKDemoError, did_you_mean, listed, quoted
from ..kinematics.vec import Vec
from .numerals import exact_degrees, number

T = TypeVar("T")
Word = TypeVar("Word", bound=str)


class PlacedError(IKDemoError):
    """An error whose message already says where."""


class Node:
    """A JSON value, with its place in the file."""

    def __init__(self, value: object, place: str = "") -> None:
        self.value, self.place = value, place

    @staticmethod
    def parse(text: str) -> "Node":
        """The top of a JSON text, with its keys in lower case."""
        try:
            return Node(json.loads(text, object_pairs_hook=_lowered))
        except json.JSONDecodeError as error:
            raise PlacedError(
                f"line {error.lineno}, column {error.colno}: not valid JSON ({error.msg})."
            ) from None
        except (RecursionError, ValueError):
            raise PlacedError("it is nested too deeply, or holds a number that is too long.") from None

    def fault(self, what: str) -> PlacedError:
        """An error to raise, which names this place."""
        return PlacedError(f"{self.place or 'the top level'}: {what}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Puts this place in front of errors that have none."""
        try:
            yield
        except PlacedError:
            raise
        except IKDemoError as error:
            raise self.fault(str(error)) from None

    def _expected(self, what: str) -> PlacedError:
        return self.fault(f"expected {what}, but found {quoted(json.dumps(self.value))}.")

    def _object(self) -> dict[str, object]:
        if not isinstance(self.value, dict):
            raise self._expected("an object in { }")
        return self.value

    def __getitem__(self, key: str) -> "Node":
        if key not in self._object():
            raise self.fault(f'"{key}" is missing. Add it.')
        return Node(self._object()[key], f"{self.place}.{key}".lstrip("."))

    def get(self, key: str, read: Callable[["Node"], T], default: T) -> T:
        """A key's value, read; or the default, if it is missing or null."""
        return default if self._object().get(key) is None else read(self[key])

    def fields(
        self, readers: Mapping[str, Callable[["Node"], Any]], others: Iterable[str] = ()
    ) -> dict[str, Any]:
        """The keys that are present and have a reader, read. Any key but those and `others` is a slip."""
        known = [*readers, *others]
        for key in self._object():
            if key not in known:
                raise self.fault(
                    f"unknown key {quoted(key)}.{did_you_mean(key, known) or f' Keys: {listed(known, 20)}.'}"
                )
        return {
            key: readers[key](self[key])
            for key, value in self._object().items()
            if key in readers and value is not None
        }

    def items(self, count: int | None = None) -> list["Node"]:
        """The items of a list, which must number `count` if that is given."""
        if not isinstance(self.value, list):
            raise self._expected("a list in [ ]")
        if count not in (None, len(self.value)):
            raise self.fault(f"expected {count} numbers, but found {len(self.value)}.")
        return [Node(item, f"{self.place}[{index}]") for index, item in enumerate(self.value)]

    def number(self) -> float:
        """A finite number."""
        if (
            isinstance(self.value, bool)
            or not isinstance(self.value, int | float)
            or not abs(self.value) <= 1e18
        ):
            raise self._expected("a finite number")
        return float(self.value)

    def whole(self) -> int:
        """A whole number."""
        if not self.number().is_integer():
            raise self._expected("a whole number")
        return int(self.number())

    def angle(self) -> float:
        """Degrees, or text such as "1.2 rad"; as radians."""
        if isinstance(self.value, str) and self.value.lower().endswith("rad"):
            with self.blamed():
                return number(self.value[:-3])
        return math.radians(self.number())

    def vector(self) -> Vec:
        """Three numbers."""
        x, y, z = (item.number() for item in self.items(3))
        return x, y, z

    def angles(self) -> Vec:
        """Three angles, as radians."""
        x, y, z = (item.angle() for item in self.items(3))
        return x, y, z

    def flag(self) -> bool:
        """True or false."""
        if not isinstance(self.value, bool):
            raise self._expected("true or false")
        return self.value

    def text(self) -> str:
        """Text that can be written out again."""
        if not isinstance(self.value, str) or any(
            "\ud800" <= letter <= "\udfff" or letter == "\0" for letter in self.value
        ):
            raise self._expected("text in quotes")
        return self.value

    def word(self, choices: Iterable[Word]) -> Word:
        """One of the choices, in any letter case."""
        for choice in choices:
            if choice == self.text().lower():
                return choice
        raise self._expected(f"one of {listed(choices)}")


def written_angle(radians: float) -> float | str:
    """What `Node.angle` reads back exactly: degrees where they can, else radians."""
    degrees = exact_degrees(radians)
    return f"{radians!r} rad" if degrees is None else degrees


def _lowered(pairs: list[tuple[str, object]]) -> dict[str, object]:
    entries: dict[str, object] = {}
    for key, value in pairs:
        if key.lower() in entries:
            raise PlacedError(f"the key {quoted(key)} stands twice in one object. Remove one.")
        entries[key.lower()] = value
    return entries
