"""Clicks and typing on the controls of the `app` fixture, found by name."""

from events import press


def settle(app):
    """Runs frames until the controls have acted on all input."""
    for _ in range(100):
        app.tick()
        if not app.screen.toolkit.frames_due:
            return
    raise AssertionError("The controls never come to rest.")


def place(app, name, share=0.5):
    """The pixel that far along a control, counted between the ends of a slider's track."""
    app.tick()
    rect, scale = app.screen.controls[name], app.screen.scale
    x, y = rect.x + 8 + share * (rect.width - 16), rect.y + rect.height / 2
    return x * scale - 0.5, app.screen.size[1] - y * scale - 0.5


def click(app, name, *shares):
    """Presses at the first share, and drags through the others."""
    first, *others = [place(app, name, share) for share in shares or [0.5]]
    app.on_mouse_motion(*first)
    app.tick()
    app.on_mouse_press(*first, 1, 0)
    app.tick()
    for other in others:
        app.on_mouse_drag(*other)
        app.tick()
    app.on_mouse_release()
    settle(app)


def enter(app, name, text, key="RETURN"):
    click(app, name)
    app.on_text(text)
    app.tick()
    press(app, key)
    settle(app)


def choose(app, path):
    """Clicks through the menus to an item such as "File/Export/Clip as GIF…"."""
    parts = path.split("/")
    for count in range(len(parts)):
        click(app, "/".join(parts[: count + 1]))
