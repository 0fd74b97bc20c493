"""Keeping the rigs that were built but not saved when the window closed."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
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


def keep(scenes: Sequence[Scene]) -> None:
    """Saves under new names, which sort by age, so that nothing kept earlier is lost."""
    try:
        folder().mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise IKDemoError(f"Cannot make {folder()}: {error.strerror}.") from None
    now = datetime.now(UTC)
    for number, scene in enumerate(scenes, 1):
        write_scene(scene, folder() / f"unsaved-{now:%Y%m%d-%H%M%S-%f}-{number:04d}.json")


def kept() -> list[Path]:
    """Newest first."""
    return sorted(folder().glob("unsaved-*.json"), reverse=True)


def is_news() -> bool:
    """Whether a rig has been kept since this last said so."""
    path, told = next(iter(kept()), None), folder() / "told.txt"
    with suppress(OSError):
        if path and not (told.exists() and told.read_bytes() == os.fsencode(path.name)):
            told.write_bytes(os.fsencode(path.name))
            return True
    return False
