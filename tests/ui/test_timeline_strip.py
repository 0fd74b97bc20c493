"""The timeline under the mouse, and recording in a slow window."""

import itertools
from types import SimpleNamespace

import numpy as np
import pytest
from clicks import click, place, settle
from PIL import Image, ImageSequence


@pytest.fixture
def app(app):
    app.window.size = (800, 600)
    app.on_resize()
    return app


def test_keys_are_made_moved_and_deleted_with_the_mouse(app):
    assert "timeline.Key" not in app.screen.controls
    app.issue("timeline on")
    settle(app)
    click(app, "timeline.Key")
    click(app, "timeline.ruler", 0.2, 0.5)
    app.issue("goal 3 4")
    click(app, "timeline.Key")
    assert app.sandbox.base.timeline.times.tolist() == [0, 2]
    start, end = place(app, "timeline.key.2.0"), place(app, "timeline.ruler", 0.745)
    app.on_mouse_motion(*start)
    app.tick()
    app.on_mouse_press(*start, 1, 0)
    app.tick()
    app.on_mouse_drag(*end)
    app.tick()
    app.on_mouse_release()
    settle(app)
    assert app.sandbox.base.timeline.times.tolist() == [0, 3]
    click(app, "timeline.Play")
    assert app.sandbox.busy
    click(app, "timeline.key.0.0")
    assert app.sandbox.base.time == 0 and not app.sandbox.busy
    click(app, "timeline.Delete")
    assert app.sandbox.base.timeline.times.tolist() == [3]


def test_a_slow_window_records_real_time(app, monkeypatch):
    from ikdemo.ui import window

    clock = SimpleNamespace(perf_counter=itertools.count(0, 0.25).__next__, monotonic=window.time.monotonic)
    monkeypatch.setattr(window, "time", clock)
    app._sleep()
    app.tick()
    app.issue("record a.gif; path circle")
    for _ in range(7):
        app.tick()
    assert app.screen.recording
    app.session("record off; export a.csv")
    assert np.loadtxt("a.csv", delimiter=",", skiprows=1)[-1, 0] == pytest.approx(1.75)
    app.recorder.report(wait=True)
    assert [picture.info["duration"] for picture in ImageSequence.Iterator(Image.open("a.gif"))] == [
        750,
        750,
        50,
    ]
