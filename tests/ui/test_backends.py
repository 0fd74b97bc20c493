"""What differs between desktops, with each backend's events replayed."""

import signal
from pathlib import Path
from types import SimpleNamespace

import pytest
from backends import SYSTEMS, Backend

from ikdemo import IKDemoError
from ikdemo.ui import desktop


@pytest.fixture(params=SYSTEMS)
def keys(request, app, monkeypatch):
    monkeypatch.setattr(desktop, "SYSTEM", request.param)
    monkeypatch.setattr("ikdemo.ui.layouts._cocoa_key_code", lambda: -1)
    return Backend(app, request.param)


only_mac = pytest.mark.parametrize("keys", ["mac"], indirect=True)
only_windows = pytest.mark.parametrize("keys", ["windows"], indirect=True)


def console(app):
    return app.screen.console.open, app.screen.console.line


@pytest.mark.parametrize("repeats", [0, 1, 4])
def test_the_tilde_acts_once_a_stroke(app, keys, repeats):
    for number, letter in enumerate("~~``~``~"):
        keys.type(letter, repeats)
        assert console(app) == (number % 2 == 0, "")


def test_the_tilde_needs_no_release_between_strokes(app, keys):
    app.on_key_release = lambda *_: None
    keys.type("~~~a")
    assert console(app) == (True, "a")
    keys.type("`")
    assert console(app) == (False, "a")


def test_a_tilde_that_starts_a_file_name_is_the_home_folder(app, keys, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(Path.cwd()))
    app.session("load arm; save arm.json; load snake")
    keys.type("~load ~/arm.json")
    assert console(app) == (True, "load ~/arm.json")
    keys.type("\r~")
    assert (console(app), app.sandbox.base.rig.name, app.sandbox.switches) == (
        (False, ""),
        "arm",
        {"meshes", "panel"},
    )


def test_a_dead_tilde_fires_no_shortcut(app, keys):
    before = app.session.state()
    keys.dead_tilde()
    keys.type("load ")
    keys.dead_tilde()
    keys.type("/a ")
    assert console(app) == (True, "load ~/a ")
    keys.dead_tilde()
    assert (console(app), app.session.state(), app.sandbox.switches) == (
        (False, "load ~/a "),
        before,
        {"meshes", "panel"},
    )


def test_space_still_pauses_after_a_key_with_no_name(app, keys):
    keys.stroke(None if keys.system == "mac" else keys.key.user_key(0xAF))
    keys.type(" ")
    assert "pause" in app.sandbox.switches


def test_held_keys_repeat_in_the_console_but_not_as_shortcuts(app, keys):
    keys.type("p", repeats=1)
    keys.type("`")
    keys.type("x", repeats=4)
    keys.stroke("BACKSPACE", motion="MOTION_BACKSPACE", repeats=1)
    keys.stroke("LEFT", motion="MOTION_LEFT")
    keys.type("y")
    assert (console(app), app.sandbox.switches) == ((True, "xxyx"), {"meshes", "panel", "plot"})


def test_command_or_ctrl_undoes_and_pastes(app, keys):
    held = keys.key.MOD_COMMAND if keys.system == "mac" else keys.key.MOD_CTRL
    app.session("chain 1; add 2")
    keys.stroke("Z", modifiers=held)
    app.keyboard.clipboard = lambda: "~/a"
    keys.type("~")
    keys.stroke("V", motion=None if keys.system == "mac" else "MOTION_PASTE", modifiers=held)
    assert (app.sandbox.base.rig.reach, console(app)) == (1, (True, "~/a"))


def test_the_russian_letter_on_the_tilde_key_opens_the_console_and_can_be_typed(app, keys):
    for _ in range(2):
        keys.stroke(None if keys.system == "mac" else keys.key.user_key(0xC0), "ё")
    assert console(app) == (True, "ё")


@only_mac
def test_a_tilde_made_with_option_and_a_digit_chooses_no_solver(app, keys):
    for is_open in (True, False):
        keys.stroke("_5", "~", modifiers=keys.key.MOD_ALT | keys.key.MOD_OPTION)
        assert (console(app), app.sandbox.base.settings.solver) == ((is_open, ""), "ccd")


@only_mac
def test_russian_letters_on_a_mac_count_by_their_place(app, keys, monkeypatch):
    for code, letter in ((0x23, "з"), (0x11, "е"), (0x0D, "ц"), (0x0B, "и")):  # P, T, W, B in quartzkey.py
        monkeypatch.setattr("ikdemo.ui.layouts._cocoa_key_code", lambda code=code: code)
        keys.stroke(None, letter)
    assert app.sandbox.switches == {"meshes", "panel", "plot", "trail", "ellipse", "build"}


@only_windows
def test_british_and_russian_keys_on_windows(app, keys):
    issued = []
    app.keyboard.issue = issued.append
    keys.stroke(keys.key.user_key(0xBE), "ю")
    keys.stroke("GRAVE", "¬", modifiers=keys.key.MOD_SHIFT)
    assert (console(app), issued) == ((True, ""), ["step"])
    keys.stroke("HASH", "~", modifiers=keys.key.MOD_SHIFT, repeats=1)
    assert console(app) == (False, "")


@pytest.mark.parametrize("step", [1, 0.1, 0.025])
def test_the_wheel_and_small_trackpad_steps_scroll_the_console(app, keys, step):
    up = -step if keys.system == "mac" else step  # `getMouseDelta` negates deltaY.
    keys.type("~")
    for clicks, rows in ((2 / step, 6), (-1 / step, 3)):
        for _ in range(round(abs(clicks))):
            app.on_mouse_scroll(200, 700, 0, up if clicks > 0 else -up)
        assert app.screen.console.scrolled == rows


@pytest.mark.parametrize(
    ("system", "width", "height", "density", "size"),
    [
        ("windows", 1920, 1080, 1, (1280, 800)),
        ("windows", 1920, 1080, 1.25, (1382, 864)),
        ("windows", 1920, 1080, 1.5, (1382, 864)),
        ("windows", 1366, 768, 1, (983, 614)),
        ("windows", 1080, 1920, 1, (972, 608)),
        ("x11", 3840, 2160, 2, (2560, 1600)),
        ("mac", 1728, 1117, 2, (1280, 800)),
    ],
)
def test_the_first_window_leaves_room_on_the_screen(monkeypatch, system, width, height, density, size):
    monkeypatch.setattr(desktop, "SYSTEM", system)
    assert desktop.first_size(SimpleNamespace(width=width, height=height, get_scale=lambda: density)) == size


def test_moving_the_window_on_windows_flips_no_undrawn_buffer(app, gl, monkeypatch):
    import pyglet

    flips = []
    monkeypatch.setattr(gl, "flip", lambda: flips.append(1))
    monkeypatch.setattr(pyglet.app, "windows", [app.window])
    loop = pyglet.app.EventLoop()
    loop.clock = pyglet.clock.Clock()
    loop._blocking_timer()  # What Windows calls until the title bar is let go.
    assert not flips


@pytest.mark.parametrize(("name", "polls"), [("CocoaAlternateEventLoop", True), ("EventLoop", False)])
def test_a_loop_that_polls_is_given_an_interval(gl, monkeypatch, name, polls):
    intervals = []
    monkeypatch.setattr("pyglet.app.event_loop", type(name, (), {"run": staticmethod(intervals.append)})())
    desktop.run_loop()
    assert 0.004 < intervals[0] < 1 / 60 if polls else intervals == [None]


@only_mac
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_on_a_mac_closes_the_window_in_the_usual_way(app, keys, number):
    before = signal.getsignal(number)
    with desktop.closing_on_signals(app.close_soon):
        signal.raise_signal(number)
        app.tick()
    assert (app.closed, signal.getsignal(number)) == (True, before)


@pytest.mark.parametrize("system", SYSTEMS)
def test_advice_on_opengl_fits_the_desktop(gl, monkeypatch, system):
    from ikdemo.ui.launch import open_window

    monkeypatch.setattr(desktop, "SYSTEM", system)
    monkeypatch.setattr("pyglet.gl.Config", lambda **_: 1 / 0)
    with pytest.raises(IKDemoError, match="OpenGL 3") as raised:
        open_window((64, 64), visible=False)
    assert ("apt install" in str(raised.value)) == (system == "x11")


@pytest.mark.parametrize(
    ("value", "dpi"),
    [("96.0", 96), ("143.99", 144), ("192 ", 192), ("120,5", 120), ("0", 96), ("-1", 96), ("", 96)],
)
def test_xft_dpi_however_it_is_written(value, dpi):
    assert desktop.xft_dpi(f"Xft.antialias:\t1\nXft.dpi:\t{value}\nXft.hinting:\t1\n") == dpi
