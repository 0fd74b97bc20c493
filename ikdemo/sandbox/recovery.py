"""Keeping a rig that was built but not saved when the window closed."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path

from ..errors import IKDemoError
from ..formats.scene import Scene
from ..formats.scene_writer import write_scene


def folder() -> Path:
    home = Path(os.path.expanduser("~"))
    usual = {
        "win32": Path(os.getenv("LOCALAPPDATA") or home),
        "darwin": home / "Library" / "Application Support",
    }
    return Path(os.getenv("XDG_STATE_HOME") or usual.get(sys.platform, home / ".local" / "state")) / "ikdemo"


def keep(scene: Scene) -> Path:
    """Saves under a new name, so that nothing kept earlier is lost."""
    try:
        folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise IKDemoError(f"Cannot make {folder()}: {error.strerror}.") from None
    path = folder() / f"unsaved-{time.strftime('%Y%m%d-%H%M%S')}-{time.time_ns() % 10**9:09d}.json"
    write_scene(scene, path)
    return path


def latest() -> Path | None:
    return max(folder().glob("unsaved-*.json"), default=None)


def is_news() -> bool:
    """Whether a rig has been kept since this last said so."""
    path, told = latest(), folder() / "told.txt"
    with suppress(OSError):
        if path and not (told.exists() and told.read_bytes() == os.fsencode(path.name)):
            told.write_bytes(os.fsencode(path.name))
            return True
    return False
