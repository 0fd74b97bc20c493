"""The text of a BVH file as nodes and rows of numbers."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

import numpy as np

from ..errors import IKDemoError, counted, quoted
from ..kinematics.joint import LARGEST
from ..kinematics.rig import MOST_JOINTS
from ..kinematics.rotations import Array
from ..kinematics.vec import ZERO, Vec
from .numerals import number

_WORD = re.compile(r"\s*([{}:]|[^\s{}:]*)")
_NAME = re.compile(r"[^\n{]*")
_CHANNEL = re.compile(r"[xyz](position|rotation|scale)")
_USUAL_FRAME_TIME = 1 / 30
_AGAIN = "Mend it, or export the file again."


@dataclass
class Node:
    """A ROOT, a JOINT or an End Site."""

    name: str
    parent: int  # -1 for a root
    end_site: bool
    offset: Vec = ZERO
    channels: list[tuple[str, int]] = field(default_factory=list)  # such as "xrotation", with its column


class Bvh(NamedTuple):
    """What a file holds. Parents come before their children."""

    nodes: list[Node]
    rows: Array  # (frames, channels): degrees and the file's lengths
    frame_time: float  # seconds


class _Words:
    """Reads a text from its start. Errors name the line."""

    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0

    def take(self, pattern: re.Pattern[str] = _WORD) -> str:
        found = pattern.match(self.text, self.at)
        assert found  # Both patterns match an empty text.
        if word := found[0].strip():
            self.at = found.end()
        return word

    def skip(self, wanted: str) -> bool:
        """Passes over the next word if it is that one, in any letter case."""
        start = self.at
        if self.take().lower() != wanted.lower():
            self.at = start
        return self.at != start

    def expect(self, *wanted: str) -> None:
        for word in wanted:
            if not self.skip(word):
                self.unexpected(self.take(), quoted(word))

    def number(self) -> float:
        word = self.take()
        try:
            return number(word.replace(",", "."))
        except IKDemoError:
            self.unexpected(word, f"a number within ±{LARGEST:g}")

    @property
    def line(self) -> int:
        return self.text.count("\n", 0, self.at) + 1

    def unexpected(self, word: str, wanted: str) -> NoReturn:
        found = quoted(word) if word else "the end of the file"
        raise IKDemoError(f"line {self.line}: expected {wanted}, but found {found}. {_AGAIN}")


def parse_bvh(text: str, note: Callable[[str], None]) -> Bvh:
    """`note` hears where the file disagrees with itself. An error needs the file's name put in front."""
    words = _Words(re.sub(r"\r\n?", "\n", text).rstrip("\0\x1a"))
    words.skip("HIERARCHY")
    nodes = _hierarchy(words)
    width = sum(len(node.channels) for node in nodes)
    if not words.skip("MOTION"):
        if word := words.take():
            words.unexpected(word, "ROOT or MOTION")
        note("The file has no MOTION, so only its skeleton is opened.")
        return Bvh(nodes, np.zeros((0, width)), _USUAL_FRAME_TIME)
    words.expect("Frames")
    words.skip(":")
    promised = words.number()
    words.expect("Frame", "Time")
    words.skip(":")
    frame_time = words.number()
    rows = _rows(words, width, promised, note)
    if len(rows) != promised and width:
        note(f"The file says that it has {promised:.12g} frames, but holds {len(rows)}.")
    if len(rows) > 1 and not 1e-6 <= frame_time <= 3600:
        note(f"The frame time of {frame_time:g} s cannot be right, so it plays at 30 frames a second.")
        frame_time = _USUAL_FRAME_TIME
    return Bvh(nodes, rows, frame_time)


def _hierarchy(words: _Words) -> list[Node]:
    nodes: list[Node] = []
    inside, columns = -1, 0
    while inside >= 0 or words.skip("ROOT"):
        word = words.take() if inside >= 0 else "joint"
        if (keyword := word.lower()) in ("joint", "end"):
            if len(nodes) >= 2 * MOST_JOINTS:
                raise IKDemoError(f"it has more than {MOST_JOINTS:,} joints. Export a smaller skeleton.")
            name = words.take(_NAME)
            words.expect("{")
            site = keyword == "end"
            nodes.append(Node(f"{nodes[inside].name}.site" if site else name, inside, site))
            inside = len(nodes) - 1
        elif keyword == "offset":
            nodes[inside].offset = (words.number(), words.number(), words.number())
        elif keyword == "channels":
            if (count := words.number()) not in range(10):
                words.unexpected(f"{count:g}", "from 0 to 9 channels")
            for _ in range(int(count)):
                if not _CHANNEL.fullmatch((channel := words.take()).lower()):
                    words.unexpected(channel, "a channel such as Xposition or Zrotation")
                nodes[inside].channels.append((channel.lower(), columns))
                columns += 1
        elif keyword == "}":
            inside = nodes[inside].parent
        else:
            words.unexpected(word, "OFFSET, CHANNELS, JOINT, End Site or '}'")
    if not nodes:
        words.unexpected(words.take(), "the HIERARCHY and ROOT that begin a BVH file")
    return nodes


def _rows(words: _Words, width: int, promised: float, note: Callable[[str], None]) -> Array:
    """One frame to a line; or laid out in any way, if the count of numbers is just what was promised."""
    text = words.text[words.at :]
    text = text.replace(",", " " if "." in text else ".")
    lines = [(at, line) for at, line in enumerate(text.split("\n"), words.line) if line.strip()]
    sizes = [len(line.split()) for _, line in lines]
    if sum(sizes) != promised * width:
        if len(lines) > 1 and sizes[-1] < width:
            note(f"The last frame, on line {lines.pop()[0]}, is cut short and is left out.")
        for (at, _), size in zip(lines, sizes):
            if size != width:
                raise IKDemoError(
                    f"line {at}: the frame has {counted(size, 'number')}, "
                    f"but the skeleton has {counted(width, 'channel')}. {_AGAIN}"
                )
    if not lines:
        return np.zeros((0, width))
    try:
        values = np.array(" ".join(line for _, line in lines).split(), dtype=float)
        if np.abs(values).max() <= LARGEST:
            return values.reshape(-1, width)
    except ValueError:
        pass
    return np.concatenate([_numbers(at, line) for at, line in lines]).reshape(-1, width)


def _numbers(at: int, line: str) -> list[float]:
    try:
        return [number(word) for word in line.split()]
    except IKDemoError as error:
        raise IKDemoError(f"line {at}: {error} {_AGAIN}") from None
