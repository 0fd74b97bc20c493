"""Keeping the rigs that were built but not saved, as they change, so that they outlast the window however it ends.

A window has one file for each such rig, `unsaved-TIME-NUMBER.json`, and holds a lock on `unsaved-TIME.lock`. The
system drops the lock when the process ends, and only then are the files offered to `recover`.
"""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import BinaryIO

from ..errors import IKDemoError
from ..formats.scene_writer import write_scene
from ..scene.scene import Scene


def folder() -> Path:
    """Where this system keeps unsaved rigs."""
    home = Path(os.path.expanduser("~"))
    usual = {
        "win32": Path(os.getenv("LOCALAPPDATA") or home),
        "darwin": home / "Library" / "Application Support",
    }
    return Path(os.getenv("XDG_STATE_HOME") or usual.get(sys.platform, home / ".local" / "state")) / "ikdemo"


class Keeper:
    """The files of one window."""

    def __init__(self) -> None:
        self._written: dict[int, Scene] = {}  # by number
        self._lock: BinaryIO | None = None

    def keep(self, scenes: Sequence[Scene]) -> None:
        """Writes the scenes that have changed, and removes the files of those that are no longer among them."""
        try:
            for number, scene in enumerate(scenes, 1):
                if self._written.get(number) is not scene or not self._path(number).exists():
                    write_scene(scene, self._path(number))
                    self._written[number] = scene
            for number in [number for number in self._written if number > len(scenes)]:
                self._path(number).unlink(missing_ok=True)
                del self._written[number]
        except OSError as error:
            raise IKDemoError(f"Cannot write in {folder()}: {error.strerror}.") from None

    def close(self) -> None:
        """Hands the files over to `recover`."""
        if self._lock:
            self._lock.close()
            with suppress(OSError):
                os.unlink(self._lock.name)
        self._written, self._lock = {}, None

    def _path(self, number: int) -> Path:
        folder().mkdir(parents=True, exist_ok=True)
        if not self._lock:
            self._lock = (folder() / f"unsaved-{datetime.now(UTC):%Y%m%d-%H%M%S-%f}.lock").open("wb")
            _is_taken(self._lock)
        return folder() / f"{Path(self._lock.name).stem}-{number:04d}.json"


def _is_taken(file: BinaryIO) -> bool:
    """Locks the file until it is closed, unless another has. On a disk with no locks, nothing is ever taken."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError | PermissionError)
    return False


def _open_windows() -> set[str]:
    """The names that their files start with. Locks left by windows that were killed are removed."""
    names = set()
    for path in folder().glob("unsaved-*.lock"):
        with suppress(OSError):
            with path.open("r+b") as file:
                if _is_taken(file):
                    names.add(path.stem)
                    continue
            path.unlink()
    return names


def kept() -> list[Path]:
    """The rigs of windows that have ended, newest first."""
    still_open = _open_windows()
    windows = {path: path.stem.rpartition("-")[0] for path in folder().glob("unsaved-*.json")}
    last_write: dict[str, float] = {}
    for path, window in windows.items():
        with suppress(OSError):
            if window not in still_open:
                last_write[window] = max(last_write.get(window, 0.0), path.stat().st_mtime)
    paths = [path for path, window in windows.items() if window in last_write]
    return sorted(paths, key=lambda path: (last_write[windows[path]], path), reverse=True)


def is_news() -> bool:
    """Whether a rig has been kept since this last said so."""
    path, told = next(iter(kept()), None), folder() / "told.txt"
    with suppress(OSError):
        if path and not (told.exists() and told.read_bytes() == os.fsencode(path.name)):
            told.write_bytes(os.fsencode(path.name))
            return True
    return False
