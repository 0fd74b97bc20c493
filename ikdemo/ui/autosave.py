"""When the window writes its unsaved rigs: after each edit, but never in the middle of a drag."""

import math
import time
from collections.abc import Callable

from ..errors import IKDemoError, counted
from ..kinematics.rig import Rig
from ..sandbox import recovery
from ..sandbox.state import Sandbox

PAUSE = 1.0  # seconds between writes while a script edits, and of rest before a new pose or view is written


class Autosave:
    """Writes unsaved rigs to the recovery folder; `warn` is told if that fails."""

    def __init__(self, sandbox: Sandbox, warn: Callable[[str], None]) -> None:
        self._box, self._warn, self._keeper = sandbox, warn, recovery.Keeper()
        self._rigs: list[Rig] = []  # as last written
        self._written_at, self._failing = -math.inf, False

    def after_edits(self, script_running: bool) -> None:
        """Writes if a rig has been edited, saved or taken back. It is cheap if none has."""
        if script_running and time.monotonic() < self._written_at + PAUSE:
            return
        if [id(scene.rig) for scene in self._box.unsaved_scenes] != list(map(id, self._rigs)):
            self.write()

    def write(self, _: float = 0.0) -> None:
        """Writes whatever has changed, poses, goals and views too. A disk that keeps failing is told of once."""
        scenes = self._box.unsaved_scenes
        try:
            self._keeper.keep(scenes)
            self._failing = False
        except IKDemoError as error:
            if not self._failing:
                self._warn(f"Unsaved rigs cannot be kept, so use 'save FILE'. {error}")
            self._failing = True
        self._rigs, self._written_at = [scene.rig for scene in scenes], time.monotonic()

    def close(self, tell: Callable[[str], None]) -> None:
        """Writes for the last time, and says what was kept."""
        scenes = self._box.unsaved_scenes
        try:
            self._keeper.keep(scenes)
        except IKDemoError as error:
            tell(str(error))
        else:
            if scenes:
                tell(
                    f"Kept {counted(len(scenes), 'unsaved rig')} in {recovery.folder()}, for 'recover' to open."
                )
        finally:
            self._keeper.close()
