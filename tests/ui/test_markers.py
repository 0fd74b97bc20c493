"""Each kind of goal's marker is selected by a press and follows a drag."""

import numpy as np
import pytest


def grip(app, index):
    from ikdemo.render.markers.table import MARKERS, place
    from ikdemo.render.walk import walk

    scene, camera = app.sandbox.scene, app.screen.camera(app.screen.layout().panes[0])
    placed = place(scene, walk(scene.rig, scene.pose), app.sandbox.active)[index]
    return MARKERS[placed.goal.kind].grip(camera, placed)


@pytest.mark.parametrize("rig", ["snake", "robot"])
@pytest.mark.parametrize("kind", ["axis", "look_at"])
def test_a_marker_is_selected_and_follows_the_cursor(app, rig, kind):
    app.session(f"load {rig}; goal add {kind}; priority 2; goal select 1")
    added = len(app.sandbox.base.goals) - 1
    assert app.sandbox.base.goals[added].kind == kind
    before, start = app.sandbox.base.goals, grip(app, added)
    tail = grip(app, 0)
    end = tail + (start - tail) @ np.array([(0.8, 0.6), (-0.6, 0.8)])
    app.pointer.press(tuple(start), "left", set())
    app.pointer.drag(tuple(end))
    app.pointer.release()
    assert app.sandbox.active == added
    assert app.sandbox.base.goals[0] == before[0]
    assert grip(app, added) == pytest.approx(end, abs=2)
    app.recorder.picture()


def test_a_kind_with_no_marker_is_not_drawn(app, monkeypatch):
    from ikdemo.render.markers.table import MARKERS

    app.session("goal add axis; pause on")
    drawn = app.recorder.picture().copy()
    monkeypatch.delitem(MARKERS, "axis")
    assert (app.recorder.picture() != drawn).any()
