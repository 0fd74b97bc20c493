"""The menu bar, the file chooser and the cards, with events sent straight to the application."""

import os
import time
from pathlib import Path

import pytest
from backends import SYSTEMS, Backend
from clicks import choose, click, place, settle
from events import press

from ikdemo.sandbox import grammar, words


@pytest.fixture
def app(app):
    """A small window, which is quick to draw."""
    app.window.size = (800, 600)
    app.on_resize()
    settle(app)
    return app


def items(entries):
    for entry in filter(None, entries):
        yield from items(entry.entries()) if hasattr(entry, "entries") else [entry]


def test_every_item_is_a_command_and_every_key_has_an_item(app):
    from ikdemo.ui.bindings import COMMANDS, key_of
    from ikdemo.ui.menus.choice import PURPOSES
    from ikdemo.ui.menus.table import MENUS

    commands = {item.command for item in items(MENUS)}
    for command in commands - {"CONSOLE"}:
        grammar.parse(words.split(command)[0], app.sandbox.base.rig)
    assert {command for command in commands if "FILE" in command} == set(PURPOSES)
    elsewhere = {"solver", "damping", "limits", "assist", "orient", "screenshot"}
    assert {command.split()[0] for command in set(COMMANDS.values()) - commands} == elsewhere
    assert [key_of(line) for line in ("save", "step", "back joint", "quit")] == ["Ctrl+S", ".", "Shift+J", ""]


def test_saving_asks_for_a_name_once_and_before_replacing(app):
    from ikdemo.ui.window import title

    choose(app, "File/Save")
    click(app, "chooser/Save")
    assert title(app.sandbox) == "ikdemo: snake.json (saved)"
    first = Path("snake.json").read_text()
    app.issue("add 1")
    assert title(app.sandbox) == "ikdemo: snake.json (not saved)"
    choose(app, "File/Save as…")
    assert app.screen.chooser.choice.name == "snake-2.json"
    click(app, "chooser/files/snake.json")
    click(app, "chooser/Save")
    click(app, "chooser/Cancel")
    assert Path("snake.json").read_text() == first
    click(app, "chooser/Save")
    click(app, "chooser/Replace")
    assert Path("snake.json").read_text() != first
    assert sorted(os.listdir()) == ["snake.json", "state"]  # and no imgui.ini


@pytest.mark.parametrize(
    "name", ["a##b %s; quit #.json", 'say "hi".json', os.fsdecode(b"caf\xe9 \xe8\x85\x95.json")]
)
def test_any_file_name_opens_and_is_listed_as_recent(app, name):
    app.issue("load arm; save made.json; load leg")
    Path("in ## here").mkdir()
    os.rename("made.json", Path("in ## here", name))
    choose(app, "File/Open…")
    click(app, "chooser/files/in ## here")
    time.sleep(0.31)  # or the next would be half of a double click
    click(app, f"chooser/files/{name}")
    click(app, "chooser/Open")
    assert app.sandbox.file.name == name
    app.issue("load leg")
    choose(app, f"File/Open recent/{name}")
    assert app.sandbox.base.rig.name == "arm"


@pytest.mark.parametrize("system", SYSTEMS)
def test_typing_in_a_field_fires_no_shortcut(app, system):
    keys = Backend(app, system)
    command = keys.key.MOD_COMMAND if system == "mac" else keys.key.MOD_CTRL
    before = app.session.state()
    keys.stroke("S", modifiers=command)
    settle(app)
    keys.type("d7 ~bxx")
    keys.stroke("BACKSPACE", motion="MOTION_BACKSPACE", repeats=1)
    keys.type("\r")
    settle(app)
    assert Path("d7 ~b.json").exists()
    assert (app.session.state(), app.screen.console.open) == (before, False)
    keys.type("~")
    assert app.screen.console.open


def test_keys_that_come_before_the_next_frame_go_to_the_clicked_field(app):
    app.issue("select 2")
    click(app, "tab.Joints")
    at = place(app, next(name for name in app.screen.controls if name.endswith("name")))
    app.on_mouse_press(*at, 1, 0)
    app.on_mouse_release(*at, 1, 0)
    Backend(app, "x11").type("d7\r")
    settle(app)
    assert (app.sandbox.base.rig.joints[1].name, app.session("damping")) == ("d7", "damping off")


def test_a_bad_name_keeps_the_chooser_open(app):
    choose(app, "File/Open…")
    app.on_text("nothing.json")
    press(app, "RETURN")
    settle(app)
    assert app.screen.chooser.choice.trouble == "There is no such file."
    press(app, "ESCAPE")
    settle(app)
    assert not app.screen.covers((300, 300))


def test_exports(app):
    for label in ("Joint values as CSV…", "Rig and animation as GLB…", "Picture as PNG…", "Clip as GIF…"):
        choose(app, f"File/Export/{label}")
        click(app, f"chooser/{app.screen.chooser.choice.verb}")
    click(app, "Stop")
    app.recorder.report(wait=True)
    assert {"snake.csv", "snake.glb", "snake.png", "snake.gif"} <= set(os.listdir())


def test_the_tour_has_buttons(app):
    click(app, "Take the tour")
    while app.jobs.working:
        app.tick()
    first = app.sandbox.caption
    click(app, "Next")
    assert first and app.sandbox.caption != first
    click(app, "Stop")
    assert not (app.jobs.waiting or app.jobs.working or app.sandbox.caption)


def test_only_a_click_on_the_scene_reaches_it(app):
    def goal_after(x, y):
        app.on_mouse_press(x, 600 - y, 1, 0)
        app.on_mouse_release(x, 600 - y, 1, 0)
        settle(app)
        return app.session.state()["goal"]

    app.issue("compare ccd dls; plot on; pause on; say A caption")
    app.tick()
    layout, goal = app.screen.layout(), app.session.state()["goal"]
    centre = layout.field.width / 2
    for at in ((500, 10), (100, 45), (centre, layout.field.bottom - 25), (centre, 550), (795, 595)):
        assert goal_after(*at) == goal, at
    click(app, "File")
    assert goal_after(450, 250) == goal  # It closes the menu.
    assert goal_after(450, 250) != goal


def test_escape_closes_a_menu_and_a_tooltip_leaves_the_window_asleep(app):
    from imgui_bundle import imgui

    click(app, "View")
    app.on_mouse_motion(*place(app, "View/Top"), 0, 0)
    settle(app)
    windows = imgui.get_draw_data().cmd_lists.size()
    time.sleep(0.45)
    app._show_tooltip(0)
    settle(app)
    assert imgui.get_draw_data().cmd_lists.size() == windows + 1
    assert not app._awake
    press(app, "ESCAPE")
    settle(app)
    assert "View/Top" not in app.screen.controls


def test_the_font_has_our_symbols_and_finds_a_users_letters(app):
    from imgui_bundle import imgui

    from ikdemo.render.fonts import families

    def has(letter):
        return all(font.is_glyph_in_font(ord(letter)) for font in imgui.get_io().fonts.fonts)

    assert all(map(has, "λθσ≤°…"))
    rare = [letter for letter in "腕⟹⨌⌓ℊ⦃" if not has(letter) and list(families(False, letter))[-1]]
    if not rare:
        pytest.skip("No installed font has a letter that ours lack.")
    app.issue(f"name 1 {rare[0]}")
    settle(app)
    assert has(rare[0])


def test_a_menu_opens_after_many_quick_clicks_in_the_scene(app):
    for _ in range(8):
        app.on_mouse_press(200, 200, 1, 0)
        app.on_mouse_release()
    click(app, "View")
    assert any(name.startswith("View/") for name in app.screen.controls)
