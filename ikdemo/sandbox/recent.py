"""The files that were last opened or saved in a window, kept in the state folder."""

import json
import os
from contextlib import suppress
from pathlib import Path

from ..errors import IKDemoError
from ..formats.files import write_text
from .recovery import folder

_MOST = 10


def _listed() -> list[str]:
    try:
        names = json.loads((folder() / "recent.json").read_bytes())
    except (OSError, ValueError, RecursionError):
        return []
    return [name for name in names if isinstance(name, str)][:_MOST] if isinstance(names, list) else []


def recent_files() -> list[Path]:
    """Those that still exist, newest first, as absolute paths."""
    return [Path(name) for name in _listed() if os.path.isfile(name)]


def remember(path: Path) -> None:
    """Puts a file first. A state folder that cannot be written is no reason to fail a load or a save."""
    names = list(dict.fromkeys([os.path.abspath(path), *_listed()]))[:_MOST]
    with suppress(OSError, IKDemoError):
        folder().mkdir(parents=True, exist_ok=True)
        write_text(folder() / "recent.json", json.dumps(names, indent=1))
