"""Choosing a file for a command: the folder, the name and what to ask. It knows nothing of drawing."""

import os
import re
from pathlib import Path
from typing import NamedTuple

from ...errors import IKDemoError
from ...formats.files import user_path
from ...formats.readers import SUFFIXES
from ...sandbox.state import Sandbox
from ...sandbox.words import split
from ..toolkit.controls import word


class _Purpose(NamedTuple):
    title: str
    verb: str
    suffixes: tuple[str, ...]  # of the files listed; a file that is written gets the first


_TABLES = (".csv", ".tsv", ".txt")
PURPOSES = {
    "load FILE": _Purpose("Open a scene or a robot", "Open", SUFFIXES),
    "follow FILE": _Purpose("Follow a table of goals", "Follow", _TABLES),
    "follow FILE keep-branch": _Purpose("Follow a table from this pose", "Follow", _TABLES),
    "follow FILE slow": _Purpose("Follow a table within the velocity limits", "Follow", _TABLES),
    "exec FILE": _Purpose("Run a script", "Run", (".txt",)),
    "solver load FILE": _Purpose("Run a Python solver that you trust", "Run", (".py",)),
    "solver example update FILE.py": _Purpose("Write an example solver", "Save", (".py",)),
    "solver example sweep FILE.py": _Purpose("Write an example solver", "Save", (".py",)),
    "save FILE.json": _Purpose("Save the scene", "Save", (".json",)),
    "export FILE.csv": _Purpose("Export joint values", "Export", (".csv",)),
    "export FILE.bvh upright": _Purpose("Export an animation", "Export", (".bvh",)),
    "export FILE.glb": _Purpose("Export for a game engine", "Export", (".glb",)),
    "screenshot FILE.png": _Purpose("Save a picture", "Save", (".png",)),
    "record FILE.gif": _Purpose("Record a clip", "Record", (".gif",)),
}


class Choice:
    """The state of the file chooser for one of the `PURPOSES`."""

    def __init__(self, command: str, sandbox: Sandbox, folder: Path | None) -> None:
        self.title, self.verb, self._suffixes = PURPOSES[command]
        self._command, self.writes = command.partition(" FILE")[0], "." in command
        self._after = command.partition(" FILE")[2].split(" ")[1:]  # words that follow the name
        self.name = self.trouble = ""
        self.every_file = False
        self.replacing: Path | None = None  # the file that the user is being asked about
        self.entries: list[tuple[str, bool]] = []  # names, and whether each is a folder
        self.folder = Path.home()
        self.enter(sandbox.file.parent if sandbox.file else folder or Path(os.curdir))
        if self.writes:
            scene = sandbox.file.stem if sandbox.file else sandbox.base.rig.name
            self.name = self._unused("mine" if ".py" in self._suffixes else scene)

    def _unused(self, name: str) -> str:
        stem = re.sub(r"[^\w. -]+", "-", name).strip(". ")[:60] or "scene"
        names = (f"{stem}{f'-{n}' * (n > 1)}{self._suffixes[0]}" for n in range(1, 10**6))
        return next(name for name in names if not os.path.lexists(self.folder / name))

    def enter(self, folder: Path) -> None:
        """Lists a folder; or stays, and says why."""
        try:
            with os.scandir(folder) as found:
                entries = [(entry.name, os.path.isdir(entry)) for entry in found if entry.name[0] != "."]
            self.folder, self.trouble = Path(os.path.abspath(folder)), ""
        except OSError as error:
            self.trouble = f"Cannot open that folder: {error.strerror}."
            return
        self.entries = sorted(
            (entry for entry in entries if entry[1] or self.every_file or self._fits(entry[0])),
            key=lambda entry: (not entry[1], entry[0].casefold()),
        )
        self.name = self.name if self.writes else ""

    def _fits(self, name: str) -> bool:
        return name.lower().endswith(self._suffixes)

    def accept(self) -> str | None:
        """The command for the name given; or None, if that led to a folder, a complaint or a question."""
        try:
            path = self.replacing or self.folder / user_path(self.name)
            if os.path.isdir(path):
                self.name = ""
                self.enter(path)
                return None
            if self.writes and not self._fits(path.name):
                path = Path(f"{path}{self._suffixes[0]}")
            if not os.path.exists(path.parent if self.writes else path):
                raise IKDemoError(f"There is no such {'folder' if self.writes else 'file'}.")
            line = self._line(path)
        except IKDemoError as error:
            self.trouble = str(error)
            return None
        if self.writes and not self.replacing and os.path.lexists(path):
            self.replacing = path
            return None
        return line

    def _line(self, path: Path) -> str:
        line = " ".join([self._command, word(str(path)), *self._after])
        if split(line) == [[*self._command.split(), str(path), *self._after]]:
            return line
        raise IKDemoError("A command cannot spell that name. Take the quotes or invisible letters out of it.")


def places() -> dict[str, Path]:
    """Folders to jump to, by label: the working one, the user's own, and on Windows the drives."""
    home = Path.home()
    found = {"Here": Path(os.curdir), "Home": home}
    found |= {name: home / name for name in ("Desktop", "Documents", "Downloads")}
    if os.name == "nt":
        found |= {f"{letter}:": Path(f"{letter}:/") for letter in "CDEFGHIJKLMNOPQRSTUVWXYZ"}
    return {label: path for label, path in found.items() if os.path.isdir(path)}
