"""Bytes to text, however a file was saved."""

import codecs
import locale
import re
from collections.abc import Callable
from contextlib import suppress

from ..errors import IKDemoError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# From the stand-in that Python gives an undecodable byte, to that byte's letter in Windows-1252.
_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}
# Western words have an accent here and there. Other scripts have whole words of high bytes.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|(?:[\x81-\x90][\x40-\xff]){2}")


def decode(data: bytes, source: object, note: Callable[[str], None], declared: str | None = None) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32, a `declared` encoding, or a Windows code page."""
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if not marked and b"\0" in data[:200]:  # UTF-16 with no mark: every other byte of plain letters is zero.
        marked = "utf-16-le" if data[1:200:2].count(0) > data[0:200:2].count(0) else "utf-16-be"
    text = _first_fit(data, [marked] if marked else [declared or "utf-8", "utf-8"])
    if text is None and marked in (None, "utf-8-sig"):
        text = _code_page(data, source, note)
    if text is None or "\0" in text:
        raise IKDemoError(f"{source} is not a text file, or is cut short. Save it again as UTF-8 text.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _first_fit(data: bytes, encodings: list[str]) -> str | None:
    for encoding in encodings:
        with suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    return None


def _code_page(data: bytes, source: object, note: Callable[[str], None]) -> str:
    """This machine's code page, if it has one; else UTF-8 as far as it goes, and Windows-1252 for the rest."""
    own = _first_fit(data, [locale.getencoding()])
    odd = _NOT_WESTERN.search(data)
    text = own or data.decode("utf-8", "surrogateescape").translate(_WESTERN)
    if odd and b"\0" not in data and (own is None or locale.getencoding() == "cp1252"):
        line = data.count(b"\n", 0, odd.start()) + 1
        note(
            f"{source}, line {line}: the file does not say which code page it is in, so names may be garbled. "
            "Save it as UTF-8."
        )
    return text
