"""Choosing fonts. Windows and macOS find another font for a letter that one lacks; on Linux we have to."""

import subprocess
import unicodedata
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any

import pyglet.font

_SANS = ("Segoe UI", "Helvetica Neue", "Noto Sans", "DejaVu Sans", "Liberation Sans", "Arial")
_MONO = ("Consolas", "Menlo", "DejaVu Sans Mono", "Liberation Mono", "Courier New")
_ASCII = {
    "≤": "<=",
    "≥": ">=",
    "←": "<-",
    "→": "->",
    "−": "-",
    "‖": "||",
    "⟨": "<",
    "⟩": ">",
    "⁺": "+",
    "⁻": "-",
}

_installed = lru_cache(pyglet.font.have_font)


def families(mono: bool, letter: str) -> Iterator[str | None]:
    """The families to try for a letter, best first. None is the system's own."""
    yield from filter(_installed, _MONO if mono else _SANS)
    yield None
    yield _family_with(letter)


def draws(font: Any, letter: str) -> bool:
    """Whether a pyglet font gives the letter, and not an empty box. Only FreeType's have a `face`."""
    return letter.isascii() or not hasattr(font, "face") or bool(font.face.get_character_index(letter))


def in_ascii(letter: str) -> str:
    """A stand-in for a letter that no font has."""
    plain = _ASCII.get(letter) or unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return plain or "?"


def _family_with(letter: str) -> str | None:
    return next(
        (family for family, ranges in _coverage() if any(ord(letter) in part for part in ranges)), None
    )


@lru_cache
def _coverage() -> list[tuple[str, list[range]]]:
    """The families that fontconfig knows, nearest to plain sans first, each with its ranges of code points."""
    found = []
    with suppress(OSError, ValueError, subprocess.SubprocessError):
        command = ["fc-match", "--sort", "--format", "%{family[0]}\t%{color}\t%{charset}\n", "sans-serif"]
        listing = subprocess.run(command, capture_output=True, timeout=5, check=True).stdout
        for row in listing.decode(errors="replace").splitlines():
            family, coloured, charset = row.split("\t")
            ends = [[int(end, 16) for end in part.split("-")] for part in charset.split()]
            if coloured != "True":
                found.append((family, [range(pair[0], pair[-1] + 1) for pair in ends]))
    return found
