"""Labels that keep clear of each other, and of what must stay in view."""

import math

import numpy as np

from ..kinematics.rotations import Array
from . import palette
from .camera import Rect
from .canvas import Canvas
from .palette import Colour
from .text import SMALL

_SHIFTS = [(0.0, 0.0)] + [
    (far * math.sin(k * math.tau / 12), -far * math.cos(k * math.tau / 12))
    for far in (10, 20, 32, 46, 64, 86)
    for k in range(12)
]


def around(place: Array, radius: float) -> Rect:
    """The square round a screen position, (2,)."""
    return Rect(place[0] - radius, place[1] - radius, 2 * radius, 2 * radius)


class Labels:
    """Words on small cards within `area`. Each takes the nearest free place, or is left out if there is none."""

    def __init__(self, canvas: Canvas, area: Rect, keep_clear: list[Rect]) -> None:
        self._canvas, self._area, self._taken = canvas, area, list(keep_clear)
        self.placed: list[tuple[Rect, str, Colour]] = []

    def add(self, text: str, place: Array, colour: Colour, within: float = math.inf) -> None:
        """Asks for a label centred on a screen position, (2,), or at most `within` points from it."""
        area, width = self._area, self._canvas.width(text, SMALL) + 8
        if not np.isfinite(place).all():
            return
        for across, down in _SHIFTS:
            if math.hypot(across, down) > within:
                return
            card = Rect(place[0] + across - width / 2, place[1] + down - 8, width, 16)
            if (
                area.holds(card.x, card.y)
                and area.holds(card.right, card.bottom)
                and not any(_touch(card, other) for other in self._taken)
            ):
                self._taken.append(card)
                self.placed.append((card, text, colour))
                return

    def draw(self) -> None:
        """Draws them, over every line so far."""
        self._canvas.flush()
        for card, text, colour in self.placed:
            self._canvas.box(card, palette.faded(palette.INK, 0.85), 5)
            self._canvas.text(text, card.x + 4, card.y + 8, colour, SMALL)


def _touch(one: Rect, other: Rect) -> bool:
    return one.x <= other.right and other.x <= one.right and one.y <= other.bottom and other.y <= one.bottom
