"""Shortcuts under layouts with no Latin letters, such as Russian or Greek: a key counts as on a US keyboard."""

import ctypes
from typing import Any

from pyglet.window import key

from . import desktop


def _places(rows: dict[int, str]) -> dict[int, int]:
    """Key symbols by key code, from runs of keys with consecutive codes. A space is a key that we leave alone."""
    return {
        code: ord(letter)
        for first, row in rows.items()
        for code, letter in enumerate(row, first)
        if letter != " "
    }


_X11 = _places({10: "1234567890", 24: "qwertyuiop", 38: "asdfghjkl", 52: "zxcvbnm,."})
_MAC = _places({0: "asdfhgzxcv bqweryt123465 97 80 ou ip lj k  , nm."})
# Windows names letters and digits in Latin under every layout. These are VK_OEM_COMMA and VK_OEM_PERIOD.
_WINDOWS = {key.user_key(0xBC): key.COMMA, key.user_key(0xBE): key.PERIOD}

_X11_F_KEY = 41  # a letter in every layout
_X11_LAYOUT_BITS = 0x6000  # of an event's state
_X11_LAST_LATIN = 0x3FF  # keysym


def latin_symbol(symbol: int | None) -> int:
    """The symbol of the key event being handled, or 0 if it has none. Cocoa sends None for a key that is not ASCII."""
    if symbol is None:
        return _MAC.get(_cocoa_key_code(), 0) if desktop.SYSTEM == "mac" else 0
    return _WINDOWS.get(symbol, symbol) if desktop.SYSTEM == "windows" else symbol


def _cocoa_key_code() -> int:
    """-1 for a dead key."""
    from pyglet.libs.darwin import cocoapy

    event = cocoapy.ObjCClass("NSApplication").sharedApplication().currentEvent()
    return int(event.keyCode()) if cocoapy.cfstring_to_string(event.charactersIgnoringModifiers()) else -1


def send_latin_symbols(window: Any) -> None:
    """Has an X11 window send Latin symbols. Its events do not say which key it was, so `latin_symbol` cannot."""
    from pyglet.libs.x11 import xlib

    look_up = window._event_text_symbol

    def text_and_symbol(event: Any) -> tuple[str | None, int]:
        probe, letter = xlib.XKeyEvent.from_buffer_copy(event.xkey), xlib.KeySym()
        code, probe.keycode, probe.state = probe.keycode, _X11_F_KEY, probe.state & _X11_LAYOUT_BITS
        xlib.XLookupString(probe, None, 0, ctypes.byref(letter), None)
        # With the mouse over it, pyglet's inner window gets the keys, but only the outer one composes dead keys.
        event.xany.window = window._window
        text, symbol = look_up(event)
        return text, _X11.get(code, symbol) if letter.value > _X11_LAST_LATIN else symbol

    window._event_text_symbol = text_and_symbol
