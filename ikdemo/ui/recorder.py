"""Screenshots and GIFs of a screen: what commands may ask of one."""

from concurrent.futures import Future, ThreadPoolExecutor
from functools import cached_property
from pathlib import Path

from ..driver.player import FRAME
from ..errors import IKDemoError
from ..formats.pictures import Gif, check_picture_path, write_png
from ..kinematics.rotations import Array
from ..render.target import Target
from .screen import Screen


class Recorder:
    """Takes screenshots and records GIFs of the screen."""

    def __init__(self, screen: Screen, live: bool) -> None:
        """A `live` GIF takes the window's frames as they come; any other, the frames that commands run."""
        self.screen, self.live = screen, live
        self.gif: Gif | None = None
        self._writer = ThreadPoolExecutor(1)  # A long GIF takes seconds to write.
        self._writing: list[tuple[Path, Future[None]]] = []

    @cached_property
    def _target(self) -> Target:
        return Target()

    @property
    def busy(self) -> bool:
        """Whether a GIF is being recorded or written."""
        return bool(self.gif or self._writing)

    def picture(self) -> Array:
        """The screen drawn offscreen: (height, width, 3) bytes."""
        with self._target.bound(*self.screen.size):
            self.screen.draw(bare=True)
        return self._target.pixels()

    def screenshot(self, path: Path) -> None:
        """Writes the screen as a PNG."""
        check_picture_path(path, ".png")
        write_png(self.picture(), path)
        self.screen.sandbox.note(f"Saved {path}")

    def start_gif(self, path: Path) -> None:
        """Starts recording; raises if a recording is under way."""
        if self.gif:
            raise IKDemoError(f"Already recording {self.gif.path}. 'record off' stops that.")
        self.gif = Gif(path)

    def stop_gif(self) -> None:
        """Ends the recording, if any, and writes its file."""
        if gif := self.gif:
            if not gif.pictures:
                gif.add(self.picture())
            self.gif = None
            self._writing.append((gif.path, self._writer.submit(gif.write)))

    def frame_done(self) -> None:
        """Captures the frame that a command has run, unless the GIF is live."""
        if not self.live:
            self.capture()

    def capture(self, seconds: float = FRAME) -> None:
        """Adds the screen to the GIF, if a picture is due after a frame that took that long."""
        if self.gif and self.gif.wants_frame(seconds):
            self.gif.add(self.picture())
            if self.gif.full:
                self.screen.sandbox.note("A GIF holds 30 s, so the recording ends here.")
                self.stop_gif()

    def clear_console(self) -> None:
        """Empties the console's scrollback."""
        self.screen.console.scrollback.clear()

    def report(self, wait: bool = False) -> None:
        """Tells of GIFs that have been written, and raises the error of one that could not be."""
        while self._writing and (wait or self._writing[0][1].done()):
            path, future = self._writing.pop(0)
            future.result()
            self.screen.sandbox.note(f"Saved {path}")
