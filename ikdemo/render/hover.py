"""What is under the mouse: a ring round it, and a few words on what a press would do."""

from typing import NamedTuple

from . import palette
from .camera import Rect
from .canvas import Canvas
from .text import SMALL


class Hover(NamedTuple):
    """The thing under the mouse. Sizes are in points."""

    part: object = None  # the handle or the part of the compass that lights itself
    hint: str = ""
    place: tuple[float, float] = (0.0, 0.0)  # on the screen; the hint goes under it
    ring: float = 0.0  # the radius of a ring round that place


def hint_card(canvas: Canvas, pane: Rect, hover: Hover) -> Rect | None:
    """Where the hint goes, if there is one in this pane."""
    x, y = hover.place
    if not (hover.hint and pane.holds(x, y)):
        return None
    width = canvas.width(canvas.shortened(hover.hint, pane.width - 28, SMALL), SMALL) + 16
    left, gap = max(min(x - width / 2, pane.right - width - 6), pane.x + 6), hover.ring + 14
    return Rect(left, y + gap if y + gap + 70 < pane.bottom else y - gap - 22, width, 22)


def draw_hover(canvas: Canvas, pane: Rect, hover: Hover) -> None:
    """Draws the ring and the hint, if they belong to this pane."""
    if not (card := hint_card(canvas, pane, hover)):
        return
    canvas.flush()
    if hover.ring:
        canvas.ring(hover.place, hover.ring + 1.5, palette.INK, 5)
        canvas.ring(hover.place, hover.ring, palette.TEXT, 2)
    canvas.box(card, palette.faded(palette.RAISED, 0.96), 6)
    canvas.text(
        canvas.shortened(hover.hint, pane.width - 28, SMALL), card.x + 8, card.y + 11, palette.TEXT, SMALL
    )
