"""The screen, as commands see it."""

from pathlib import Path
from typing import Protocol


class Host(Protocol):
    """What commands may ask of a screen, when there is one."""

    def screenshot(self, path: Path) -> None:
        """Writes the picture as a PNG."""

    def start_gif(self, path: Path) -> None:
        """Begins to record an animation."""

    def stop_gif(self) -> None:
        """Ends the animation, and writes it."""

    def frame_done(self) -> None:
        """Hears that a frame or a step has been made."""

    def clear_console(self) -> None:
        """Empties the console."""
