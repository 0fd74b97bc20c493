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


def settle(app):
    """Runs frames until the controls have acted on all input."""
    for _ in range(100):
        app.tick()
        if not app.screen.toolkit.frames_due:
            return
    raise AssertionError("The controls never come to rest.")


def middle(app, name):
    """The pixel at the middle of a control, as pyglet counts."""
    rect, scale = app.screen.controls[name], app.screen.scale
    return int((rect.x + rect.width / 2) * scale), int(
        app.screen.size[1] - (rect.y + rect.height / 2) * scale
    )


def click(app, *names):
    for name in names:
        place = middle(app, name)
        app.on_mouse_motion(*place, 0, 0)
        app.tick()
        app.on_mouse_press(*place, 1, 0)
        app.on_mouse_release(*place, 1, 0)
        settle(app)


def choose(app, path):
    """Clicks through the menus to an item such as "File/Export/Clip as GIF…"."""
    parts = path.split("/")
    click(app, *("/".join(parts[: count + 1]) for count in range(len(parts))))
