"""Unsaved rigs are on the disk as they change, whether or not the window is ever closed."""

import json
from pathlib import Path

import pytest
from events import drag, pixel, press, typed
from helpers import Session

from ikdemo.sandbox import recovery


def on_disk():
    """How many joints each kept rig has."""
    return [
        len(json.loads(path.read_text())["rig"]["joints"])
        for path in sorted(recovery.folder().glob("unsaved-*.json"))
    ]


def test_the_files_follow_edits_undo_and_save(app):
    press(app, "F1")
    for line, joints in [
        ("chain 1", []),
        ("add 1", [2]),
        ("add 1", [3]),
        ("undo", [2]),
        ("chain 1 1 1 1; add 1", [2, 5]),
        ("save five", [2]),
    ]:
        typed(app, line)
        while app.jobs.working:
            app.tick()
        assert on_disk() == joints
    app.on_close()
    assert len(list(recovery.folder().glob("unsaved-*"))) == 1


def test_a_drag_writes_only_when_it_ends(app, monkeypatch):
    from ikdemo.render import stops
    from ikdemo.render.walk import walk

    written = []
    monkeypatch.setattr(recovery, "write_scene", lambda scene, path: written.append(scene))
    app.session("load arm; turn 1 0; select 2")
    grip = stops.grips(app.sandbox.base.rig, walk(app.sandbox.base.rig, app.sandbox.scene.pose), 1)["max"]
    drag(app, pixel(app, grip), pixel(app, (0.7, 0.3, 0)))
    drag(app, (100, 100), (200, 200))
    assert [scene.rig for scene in written] == [app.sandbox.base.rig]


def test_the_goal_is_kept_after_a_rest(app, monkeypatch):
    import pyglet

    monkeypatch.setattr("ikdemo.ui.window.PAUSE", 0)
    for line in ("chain 1; add 1", "goal 1 1; solve"):
        app.session(line)
        app.tick()
    pyglet.clock.tick()
    app.autosave._keeper.close()  # As when the process ends.
    assert Session("recover").state()["goal"] == [1, 1, 0]


def test_an_open_windows_rig_is_not_offered(app):
    app.session("chain 1; add 1")
    app.tick()
    assert (on_disk(), recovery.kept(), recovery.is_news()) == ([2], [], False)
    app.on_close()
    assert (recovery.is_news(), recovery.is_news()) == (True, False)


@pytest.mark.parametrize("mended", [False, True])
def test_a_folder_that_cannot_be_written_is_told_of_once(app, mended):
    Path("state").touch()
    for _ in range(3):
        app.session("add 1")
        app.tick()
    assert sum("cannot be kept" in text for text, _ in app.screen.console.scrollback) == 1
    if mended:
        Path("state").unlink()
    app.on_close()
    assert app.session.notes[-1].startswith("Kept 1" if mended else "Cannot write")
