"""Tab completion of commands, values and file names."""

import os
import re
from collections.abc import Iterable, Iterator

from ..formats.loading import PRESETS
from ..kinematics.rig import Rig
from ..problem.goals.table import KINDS
from ..solvers.table import SOLVERS
from .grammar import COMMANDS, Slot
from .lessons import lessons
from .words import AXES

_LAST_WORD = re.compile(r'(?:[^"]*"[^"]*")*[^"]*?("[^"]*|[^\s;"]*)')


def complete(text: str, rig: Rig) -> tuple[str, list[str]]:
    """The text with its last word carried as far as is certain, and the words that it could become."""
    word, slots = _position(text)
    stem = word.lstrip('"')
    choices = [choice for slot in slots for choice in _choices(slot, stem, rig)]
    matches = sorted({choice for choice in choices if choice.lower().startswith(stem.lower())})
    if not matches:
        return text, []
    common = matches[0]
    while not all(match.lower().startswith(common.lower()) for match in matches):
        common = common[:-1]
    quote = '"' if word.startswith('"') or re.search(r"[\s;#]", common) else ""
    ending = quote + " " if len(matches) == 1 and not common.endswith(os.sep) else ""
    return text[: len(text) - len(word)] + quote + common + ending, matches


def starts_a_file_name(text: str) -> bool:
    """Whether the next character typed would begin a file's name."""
    word, slots = _position(text)
    return word in ("", '"') and any(slot.text in ("FILE", "SCENE") for slot in slots)


def _position(text: str) -> tuple[str, list[Slot]]:
    """The word being typed, and what could stand there."""
    match = _LAST_WORD.fullmatch(text[-1000:])
    word = match[1] if match else ""
    done = re.findall(r'"[^"]*"|\S+', text[: len(text) - len(word)].rpartition(";")[2].lower())
    if not done:
        return word, [Slot("COMMAND", False, False)]
    slots = []
    for form in COMMANDS.get(done[0], []):
        ahead = form.slots + form.slots[-1:] * len(done) if "..." in form.pattern else form.slots
        if len(ahead) >= len(done) and all(
            not slot.literals or typed in slot.literals for slot, typed in zip(ahead, done[1:])
        ):
            slots.append(ahead[len(done) - 1])
    return word, slots


def _choices(slot: Slot, stem: str, rig: Rig) -> Iterator[str]:
    yield from slot.literals
    if slot.text in ("FILE", "SCENE"):
        yield from _files(stem)
    if slot.text in ("JOINT", "BONE"):
        yield from (joint.name for joint in rig.joints)
    if slot.text in ("POINT", "TIP"):
        yield from rig.points
    fixed: dict[str, Iterable[str]] = {
        "COMMAND": COMMANDS,
        "SOLVER": SOLVERS,
        "RUNNER": SOLVERS,
        "SCENE": PRESETS,
        "JOINT": ["all"],
        "KIND": KINDS,
        "AXIS": AXES,
        "AXES": ("x", "y", "z", "xy", "xz", "yz", "xyz"),
    }
    yield from lessons() if slot.text == "LESSON" else fixed.get(slot.text, ())


def _files(stem: str) -> list[str]:
    folder, start = os.path.split(stem)
    try:
        with os.scandir(os.path.expanduser(folder) or ".") as entries:
            shown = [entry for entry in entries if start.startswith(".") or not entry.name.startswith(".")]
            return [os.path.join(folder, entry.name) + os.sep * entry.is_dir() for entry in shown]
    except (OSError, ValueError):
        return []
