"""Reloading the user's solver files when they are saved."""

from collections.abc import Callable

import pyglet

from ..errors import IKDemoError
from ..sandbox.commands.own_solver import reload
from ..sandbox.state import Sandbox

_INTERVAL = 0.25  # seconds


class SolverWatch:
    """Looks at the files' dates, and draws nothing unless one has changed. With no file, it sets no timer."""

    def __init__(self, sandbox: Sandbox, wake: Callable[[], None]) -> None:
        self._sandbox, self._wake = sandbox, wake
        self.watching = False

    def start(self) -> None:
        """Begins to watch, if there is a file and it has not begun."""
        if self._sandbox.solver_files and not self.watching:
            self.watching = True
            pyglet.clock.schedule_interval(self.look, _INTERVAL)

    def look(self, _: float = 0.0) -> None:
        """Reloads the files that were saved."""
        for file in self._sandbox.solver_files.values():
            if file.saved():
                try:
                    reload(self._sandbox, file)
                except IKDemoError as error:
                    self._sandbox.warn(str(error))
                self._wake()

    def stop(self) -> None:
        """Ends the watch."""
        self.watching = False
        pyglet.clock.unschedule(self.look)
