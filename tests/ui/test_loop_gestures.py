"""Closing and opening loops with the mouse."""

import pytest


def mouse(app, *places, keys=()):
    camera = app.screen.camera(app.screen.layout().panes[0])
    first, *rest = (tuple(camera.flat((x, y, 0))) for x, y in places)
    app.pointer.press(first, "left", set(keys))
    for cursor in rest:
        app.pointer.drag(cursor)
        app.pointer.apply_drag()
    app.pointer.release()


def test_a_four_bar_is_built_parted_and_joined_again(app):
    app.session("new; add to 2 2")
    mouse(app, (3, 0), keys=["ctrl"])
    mouse(app, (2, 2), keys=["shift"])
    assert "loop of j4.end and j2.end; shut" in app.session("goals")
    mouse(app, (2, 2), keys=["shift"])
    mouse(app, (2, 2), (2, 2.5), (1, 3))
    assert not app.sandbox.base.loops
    mouse(app, (1, 3), (1.5, 2.5), (2.04, 2.03))
    scene = app.sandbox.scene
    assert [scene.position(point) for point in scene.loops[0].points] == [pytest.approx((2, 2, 0))] * 2
    app.session("undo last")
    assert not app.sandbox.base.loops
    assert app.sandbox.scene.position(scene.loops[0].effector) == pytest.approx((1, 3, 0), abs=1e-6)


def test_a_press_on_the_joined_ends_moves_the_goal_and_adds_none(app):
    app.session("load four-bar")
    scene = app.sandbox.scene
    mouse(app, scene.position(scene.loops[0].effector)[:2], (1, 2))
    assert len(app.sandbox.base.goals) == 2
    assert app.session.state()["goal"] == pytest.approx([1, 2, 0])
