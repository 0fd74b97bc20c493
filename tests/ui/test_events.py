"""The application in this process, with pyglet's events called directly."""

from pathlib import Path

import numpy as np
import pytest
from events import drag, pixel, press, typed
from helpers import Session
from PIL import Image

from ikdemo import IKDemoError


def test_every_binding_is_a_key_that_pyglet_names_and_a_command_that_parses(app):
    from pyglet.window import key

    from ikdemo.sandbox.grammar import parse
    from ikdemo.ui.bindings import COMMANDS
    from ikdemo.ui.keyboard import chord

    held = (0, key.MOD_SHIFT, key.MOD_CTRL, key.MOD_CTRL | key.MOD_SHIFT)
    chords = {chord(symbol, modifiers | key.MOD_NUMLOCK) for symbol in key._key_names for modifiers in held}
    assert set(COMMANDS) <= chords
    assert all(parse(command.split(), app.sandbox.base.rig) for command in COMMANDS.values())


@pytest.mark.parametrize(
    ("size", "density"), [((800, 600), 1), ((2560, 1440), 1), ((2560, 1600), 2), ((500, 400), 1)]
)
def test_the_goal_is_under_the_cursor_at_any_size_zoom_and_density(app, size, density):
    app.window.size, app.window.scale = size, density
    app.on_resize()
    drag(app, (50, 60), (90, 130), button=2)
    drag(app, (200, 200), (201, 111))
    goal = app.session.state()["goal"]
    app.on_mouse_scroll(201, 111, 0, 3)
    drag(app, (200, 200), (201, 111))
    assert app.session.state()["goal"] == pytest.approx(goal)  # The wheel zoomed about the cursor.
    app.session("solve")
    red, green, _ = app.recorder.picture()[size[1] - 112, 201].astype(int)
    assert green > 180 > 60 > red or red > 230  # the middle of the marker, reached or not


def test_the_console_swallows_its_key_and_all_shortcuts(app):
    before = app.session.state()
    press(app, "GRAVE", "`")
    for name in ("D", "L", "R", "B"):
        press(app, name, name.lower())
    assert (app.screen.console.line, app.session.state(), app.sandbox.switches) == (
        "dlrb",
        before,
        {"panel", "meshes"},
    )
    press(app, "ASCIITILDE", "~")
    assert (app.screen.console.open, app.screen.console.line) == (False, "dlrb")


def test_editing_history_and_paste(app):
    from pyglet.window import key

    console = app.screen.console
    press(app, "F1")
    app.on_text("lamb")
    press(app, "TAB")
    typed(app, "0.25")
    app.on_text_motion(key.MOTION_UP)
    app.on_text_motion(key.MOTION_LEFT)
    app.on_text_motion(key.MOTION_BACKSPACE)
    typed(app, "7")
    assert app.sandbox.base.settings.lam == 0.75
    app.keyboard.clipboard = lambda: "solver dls\r\nsave "
    press(app, "V", modifiers=key.MOD_CTRL)
    press(app, "ASCIITILDE", "~")
    assert (app.sandbox.base.settings.solver, console.line, console.open) == ("dls", "save ~", True)


def test_shift_drag_turns_a_link_and_ctrl_click_pins(app):
    app.session("chain 1 1 1")
    drag(app, pixel(app, (1.6, 0, 0)), pixel(app, (1.4, 0.4, 0)), modifiers=1)
    assert app.session.angles() == pytest.approx([0, 45, 0], abs=1.5)
    for goals in (2, 1):
        drag(app, *[pixel(app, (1, 0, 0))] * 2, modifiers=2)
        assert len(app.sandbox.base.goals) == goals


def test_dragging_a_limits_end_is_one_undo(app):
    from ikdemo.render import stops
    from ikdemo.render.walk import walk

    app.session("load arm; turn 1 0; select 2")
    grip = stops.grips(app.sandbox.base.rig, walk(app.sandbox.base.rig, app.sandbox.scene.pose), 1)["max"]
    drag(app, pixel(app, grip), pixel(app, (0.7, 0.3, 0)))
    assert np.degrees(app.sandbox.base.rig.upper[1]) == pytest.approx(135, abs=2)
    assert app.session("undo; limit 2") == "limit 2 0 180"


def test_handles_rings_and_the_pole(app):
    from ikdemo.render.markers.table import handles, place
    from ikdemo.render.walk import walk

    def grab(handle, index, by):
        camera = app.screen.camera(app.screen.layout().panes[0])
        scene = app.sandbox.scene
        x, y = handles(camera, place(scene, walk(scene.rig, scene.pose), 0))[handle][index]
        before = scene.goals
        drag(app, (x, 799 - y), (x + by[0], 799 - y + by[1]))
        return before, app.sandbox.base.goals

    app.session("load robot; orient 0 0 0")
    before, after = grab(("move", 1), 1, (30, 50))
    assert np.subtract(after[0].point, before[0].point) == pytest.approx((0, 0.12, 0), abs=0.04)
    assert (after[0].point[::2] == before[0].point[::2]).all()
    before, after = grab(("turn", 2), 25, (30, -10))
    assert (after[0], after[1].rpy[:2]) == (before[0], pytest.approx((0, 0)))
    assert after[1].rpy[2] > 0.2
    app.session("load human-arm")
    drag(app, pixel(app, app.sandbox.base.pole), (700, 500))
    assert pixel(app, app.sandbox.base.pole) == (700, 500)


def test_a_long_command_runs_in_slices_and_esc_stops_it(app):
    press(app, "F1")
    typed(app, "frames 100000; solver dls")
    app.tick()
    assert app.jobs.working
    press(app, "ESCAPE")
    assert (app.jobs.working, app.sandbox.base.settings.solver, app.closed) == (False, "ccd", False)


def test_the_tour_goes_at_the_users_pace(app):
    captions = set()
    press(app, "F2")
    for _ in range(200):
        app.tick()
        if app.jobs.waiting:
            caption = app.sandbox.caption
            app.tick()
            assert app.sandbox.caption == caption
            captions.add(caption)
            press(app, "RETURN")
    assert len(captions) > 15
    assert (app.sandbox.caption, app.jobs.waiting) == ("", False)


def test_screenshot_record_and_drop(app):
    app.session("load arm; save arm.json; load snake; screenshot s.png; path circle; record r.gif")
    for _ in range(12):
        app.tick()
    app.session("record off")
    app.recorder.report(wait=True)
    assert (Image.open("s.png").size, Image.open("r.gif").n_frames) == ((1280, 800), 4)
    app.on_file_drop(0, 0, [str(Path("arm.json").resolve())])
    assert app.sandbox.base.rig.name == "arm"


def test_closing_keeps_unsaved_building_even_after_another_load(app):
    app.session("new; add to 2 2; load arm")
    app.on_close()
    assert Session("recover").state()["points"][-1] == pytest.approx([2, 2, 0])


def test_closing_keeps_each_unsaved_rig_once(app):
    app.session("chain 1; add 1; next; undo; add 1")  # One rig, left and come back to.
    app.session("chain 1; add 4; save five; tour elbows; damping width 5; chain 1; add 6")
    app.on_close()
    assert [Session(f"recover {n}").sandbox.base.rig.reach for n in (1, 2)] == [7, 3]
    assert "'recover 2'" in Session("recover").notes[-1]
    with pytest.raises(IKDemoError, match="to 2; got 3"):
        Session("recover 3")


def test_esc_says_that_queued_lines_were_dropped(app):
    press(app, "F1")
    typed(app, "frames 1000")
    typed(app, "save late.json")
    told = []
    app.jobs._tell = lambda text, kind: told.append(text)
    press(app, "ESCAPE")
    app.tick()
    assert not Path("late.json").exists()
    assert told == ["Stopped. The rest of that line or script was not run, nor the 1 line typed since."]


def test_at_rest_nothing_is_scheduled(app):
    drag(app, (500, 500), (600, 600))
    for _ in range(100):
        app.tick()
    assert not app._awake


def test_a_long_message_ends_at_a_word_and_points_to_the_console(app):
    app.screen.tell("many words " * 80, "note")
    assert app.screen.message.endswith(
        ("words … The console (~) has the rest.", "many … The console (~) has the rest.")
    )
