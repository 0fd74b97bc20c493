"""Numbers as people write them."""

import math
import re
import unicodedata

from ..errors import IKDemoError, quoted
from ..kinematics.joint import LARGEST

_NUMBER = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_DASHES = str.maketrans(dict.fromkeys("−‐‑‒–—", "-"))


def tidy(text: str) -> str:
    """A number with a word processor's minus and full-width digits made plain. Superscripts stay as they are."""
    if text.isascii():
        return text.strip()
    narrowed = (unicodedata.normalize("NFKC", letter) if letter >= "\uff00" else letter for letter in text)
    return "".join(narrowed).translate(_DASHES).strip()


def is_number(text: str) -> bool:
    """Whether the text is written as a number."""
    return _NUMBER.fullmatch(tidy(text)) is not None


def number(text: str, most: float = LARGEST) -> float:
    """A finite number. The error is a sentence for the caller to put a place in front of."""
    if not is_number(text):
        comma = " Write decimals with a point." if is_number(text.replace(",", ".")) else ""
        raise IKDemoError(f"{quoted(text)} is not a finite number.{comma}")
    value = float(tidy(text))
    if not abs(value) <= most:
        raise IKDemoError(f"{quoted(text)} is too large; a finite number within ±{most:g} is needed.")
    return value


def exact_degrees(radians: float) -> float | None:
    """The shortest number of degrees that reads back as exactly this angle, if there is one."""
    degrees = math.degrees(radians)
    candidates = (
        round(degrees, 9),
        degrees,
        math.nextafter(degrees, 0),
        math.nextafter(degrees, 2 * degrees),
    )
    return next((candidate for candidate in candidates if math.radians(candidate) == radians), None)
