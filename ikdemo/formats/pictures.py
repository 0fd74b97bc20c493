"""PNG and GIF out, from (height, width, 3) arrays of bytes."""

from pathlib import Path

import numpy as np
from PIL import Image

from ..errors import IKDemoError
from ..kinematics.rotations import Array
from .files import check_writable, replacing

FRAMES_PER_PICTURE = 3  # 20 pictures a second: GIF delays are whole hundredths
MOST_PICTURES = 600
_LONGEST = 30.0  # seconds
_WIDEST_GIF = 1280


def check_picture_path(path: Path, *suffixes: str) -> None:
    """Raises an error unless the path can be written and has one of the suffixes."""
    if path.suffix.lower() not in suffixes:
        raise IKDemoError(f"Cannot write {path}: the name must end in {' or '.join(suffixes)}.")
    check_writable(path)


def write_png(pixels: Array, path: Path) -> None:
    """Writes bytes of shape (height, width, channels), top row first."""
    with replacing(path) as file:
        Image.fromarray(pixels).save(file, "PNG")


class Gif:
    """Pictures gathered for an animation, each shrunk to a palette as it comes."""

    def __init__(self, path: Path) -> None:
        check_picture_path(path, ".gif")
        self.path = path
        self.pictures: list[Image.Image] = []
        self._frames, self._seconds = 0, 0.0
        self._starts: list[float] = []  # of the pictures, in seconds

    @property
    def full(self) -> bool:
        """Whether it holds as many pictures as it may."""
        return len(self.pictures) >= MOST_PICTURES or bool(
            self._starts and self._starts[-1] - self._starts[0] >= _LONGEST
        )

    def wants_frame(self, seconds: float) -> bool:
        """Counts a frame that took that long, and says whether to `add` it."""
        self._frames, self._seconds = self._frames + 1, self._seconds + seconds
        return self._frames % FRAMES_PER_PICTURE == 1 and not self.full

    def add(self, pixels: Array) -> None:
        """Adds a picture: bytes of shape (height, width, channels)."""
        picture = Image.fromarray(np.ascontiguousarray(pixels))
        picture = picture.reduce(-(-picture.width // _WIDEST_GIF))
        if self.pictures and picture.size != self.pictures[0].size:  # The window was resized.
            picture = picture.resize(self.pictures[0].size)
        self.pictures.append(picture.quantize(255, Image.Quantize.FASTOCTREE))
        self._starts.append(self._seconds)

    def write(self) -> None:
        """Writes the pictures as a looping animation."""
        first, *rest = self.pictures
        hundredths = np.diff(np.round(100 * (np.array(self._starts) - self._starts[0])))
        delays = [10 * int(delay) for delay in np.clip(hundredths, 2, 3000)] + [
            50
        ]  # Viewers slow a shorter one.
        with replacing(self.path) as file:
            first.save(
                file, "GIF", save_all=True, append_images=rest, duration=delays if rest else 50, loop=0
            )
