"""The lessons on disk: plain scripts, whose pages end at each `wait`."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from ..resources import ASSETS

FOLDER = ASSETS / "lessons"


@dataclass(frozen=True)
class Lesson:
    """A script called NUMBER-name.txt, which is part of the course, or more-name.txt, which stands alone."""

    path: Path

    @property
    def name(self) -> str:
        """What `tour` calls it."""
        return self.path.stem.split("-", 1)[-1].lower()

    @property
    def number(self) -> int | None:
        """The number that its file's name starts with, if any."""
        start = self.path.stem.partition("-")[0]
        return int(start) if start.isdecimal() else None

    @cached_property
    def _lines(self) -> list[str]:
        return self.path.read_text("utf-8-sig").splitlines()

    @property
    def title(self) -> str:
        """The comment that begins the script, or else its name."""
        first = "".join(self._lines[:1])
        return first.strip("# .") if first.startswith("#") else self.name.capitalize()

    @cached_property
    def pages(self) -> list[str]:
        """The script of each page. Empty lines stand for the pages before, so that errors name the file's line."""
        pages, start = [], 0
        for index, line in enumerate(self._lines):
            if line.partition("#")[0].strip().lower() == "wait":
                pages.append("\n" * start + "\n".join(self._lines[start:index]))
                start = index + 1
        rest = "\n" * start + "\n".join(self._lines[start:])
        return [*pages, rest] if rest.strip() or not pages else pages


def lessons() -> dict[str, Lesson]:
    """Every lesson by name: the course in its order, then the others."""
    found = [Lesson(path) for path in sorted(FOLDER.glob("*.txt"))]
    found.sort(key=lambda lesson: (lesson.number is None, lesson.number or 0))
    return {lesson.name: lesson for lesson in found}


def course_lessons() -> list[Lesson]:
    """The lessons that `tour` plays, in order."""
    return [lesson for lesson in lessons().values() if lesson.number is not None]
