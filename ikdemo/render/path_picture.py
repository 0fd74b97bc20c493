"""The plot of a solved path as a PNG, drawn by Pillow with no OpenGL."""

import math
import unicodedata
from contextlib import suppress
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ..analysis.following import SolvedPath
from ..formats.pictures import write_png
from . import palette
from .camera import Rect
from .palette import Colour
from .path_plot import MARGINS, PathPlot, Words

_FINE, _SHRINK = (
    4,
    2,
)  # Pillow's lines have hard edges, so it draws at 4 pixels to a point, and that is halved.
_FONTS = ("segoeui.ttf", "HelveticaNeue.ttc", "NotoSans-Regular.ttf", "DejaVuSans.ttf", "Arial.ttf")
_DOWN, _ACROSS = 14, 4  # strips in a column before another is begun, and the most columns
_MOST_DOWN = 30


def write_path_plot(solved: SolvedPath, file: Path) -> None:
    """Writes the plot of each joint along the path. The picture grows with the joints, up to 120 of them."""
    count = max(1, solved.path.q.shape[1])
    across = min(math.ceil(count / _DOWN), _ACROSS)
    down = min(math.ceil(count / across), _MOST_DOWN)
    pitch = max(46, min(260, 540 // down))
    area = Rect(0, 0, max(900, 480 * across), MARGINS + down * pitch)
    font, plain = _font()

    def spelt(text: str) -> str:
        text = "".join(letter if letter.isprintable() else " " for letter in text)
        return _in_ascii(text) if plain else text

    plot = PathPlot(solved, area, lambda text: font.getlength(spelt(text)) / _FINE, pitch)
    picture = Image.new("RGB", (int(area.width) * _FINE, int(area.height + 4) * _FINE), _bytes(palette.PLOT))
    pen = ImageDraw.Draw(picture)
    for box, colour in plot.boxes:
        pen.rectangle([edge * _FINE for edge in (box.x, box.y, box.right, box.bottom)], _bytes(colour))
    for lines, colour, width in plot.lines:
        ink, radius = _bytes(colour), width * _FINE / 2
        for x, y, to_x, to_y in (lines.reshape(-1, 4) * _FINE).tolist():
            pen.line((x, y, to_x, to_y), ink, round(2 * radius))
            if width > 1:
                pen.ellipse((x - radius + 0.5, y - radius + 0.5, x + radius - 0.5, y + radius - 0.5), ink)
    for text, x, y, colour, anchor in [*plot.words, Words(plot.heading(), 10, 15, palette.TEXT)]:
        left = x * _FINE - anchor * font.getlength(spelt(text))
        pen.text((left, (y + 4) * _FINE), spelt(text), _bytes(colour), font, "ls")
    write_png(np.asarray(picture.reduce(_SHRINK)), file)


def _font() -> tuple[ImageFont.FreeTypeFont | ImageFont.ImageFont, bool]:
    """A font of the system's, or else Pillow's own; and whether it is that one, which has few letters."""
    for name in _FONTS:
        with suppress(OSError):
            return ImageFont.truetype(name, 11 * _FINE), False
    return ImageFont.load_default(11 * _FINE), True


def _in_ascii(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("−", "-").replace("·", "|"))
    return "".join(
        letter if letter.isascii() or letter == "°" else "?"
        for letter in letters
        if not unicodedata.combining(letter)
    )


def _bytes(colour: Colour) -> tuple[int, ...]:
    return tuple(round(255 * part) for part in colour[:3])
