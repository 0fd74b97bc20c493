"""Each of pyglet's backends as the events that it sends for a key, in its own order.

Xlib: `_event_key_view` in window/xlib. Win32: `_event_key` and `_event_char` in window/win32. Cocoa: `keyDown_` in
pyglet_textview.py, which sends the text or motion and then passes the key to `keyDown_` in pyglet_view.py.
"""

SYSTEMS = ("x11", "windows", "mac")


class Backend:
    def __init__(self, app, system):
        from pyglet.window import key

        self.app, self.system, self.key = app, system, key

    def stroke(self, symbol, text="", motion=None, modifiers=0, repeats=0):
        """A key goes down, repeats and comes up, with Shift around it if that is held."""
        app, key = self.app, self.key
        symbol = getattr(key, symbol) if isinstance(symbol, str) else symbol
        if modifiers & key.MOD_SHIFT:
            app.on_key_press(key.LSHIFT, modifiers)
        for count in range(1 + repeats):
            if count == 0 and self.system != "mac":
                app.on_key_press(symbol, modifiers)
            if motion:
                app.on_text_motion(getattr(key, motion))
            elif text:
                app.on_text(text)
            if count == 0 and self.system == "mac":
                app.on_key_press(symbol, modifiers)
        app.on_key_release(symbol, modifiers)
        if modifiers & key.MOD_SHIFT:
            app.on_key_release(key.LSHIFT, 0)

    def type(self, text, repeats=0):
        """On a US keyboard. Windows names the key; the others name what Shift makes of it."""
        for letter in text:
            if letter == "~":
                symbol = "GRAVE" if self.system == "windows" else "ASCIITILDE"
                self.stroke(symbol, letter, modifiers=self.key.MOD_SHIFT, repeats=repeats)
            else:
                self.stroke("RETURN" if letter == "\r" else ord(letter), letter, repeats=repeats)

    def dead_tilde(self):
        """On a Spanish keyboard: AltGr+4, or Option+Ñ on a Mac, and then Space."""
        key = self.key
        if self.system == "windows":
            self.app.on_key_press(key.LCTRL, key.MOD_CTRL)
            self.app.on_key_press(key.RALT, key.MOD_CTRL | key.MOD_ALT)
            self.stroke("_4", modifiers=key.MOD_CTRL | key.MOD_ALT)
        elif self.system == "mac":
            self.stroke(None, modifiers=key.MOD_ALT | key.MOD_OPTION)
        else:
            self.stroke(key.user_key(13))
        self.stroke("SPACE", "~")
