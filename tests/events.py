"""Keys and drags, sent straight to the `app` fixture."""

import numpy as np


def press(app, name, text=None, modifiers=0):
    from pyglet.window import key

    app.on_key_press(getattr(key, name), modifiers)
    if text:
        app.on_text(text)


def typed(app, line):
    app.on_text(line)
    press(app, "RETURN", "\r")


def pixel(app, place):
    x, y = app.screen.camera(app.screen.layout().panes[0]).flat(place) * app.screen.scale
    return int(x), app.screen.size[1] - 1 - int(y)


def drag(app, start, end, button=1, modifiers=0):
    app.on_mouse_press(*start, button, modifiers)
    for x, y in np.linspace(start, end, 5):
        app.on_mouse_drag(x, y, 0, 0, button, modifiers)
        app.tick()
    app.on_mouse_release(*end, button, modifiers)
