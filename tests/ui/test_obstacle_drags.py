"""Obstacles under the mouse."""

import pytest


def drag(app, start, end, keys=()):
    camera = app.screen.camera(app.screen.layout().panes[0])
    start, end = (tuple(camera.flat(point).tolist()) for point in (start, end))
    app.pointer.press(start, "left", set(keys))
    app.pointer.drag(end)
    app.pointer.release()
    app.tick()
    return app.sandbox.base.obstacles


def test_the_inside_moves_and_the_edge_resizes(app):
    app.session("load obstacles; obstacle add floor -7")
    goals = app.sandbox.base.goals
    assert drag(app, (-1.3, -4.5, 0), (-2.3, -4, 0))[4].centre == pytest.approx((-2.5, -4, 0))
    assert drag(app, (-1.2, -4, 0), (-0.5, -4, 0))[4].radius == pytest.approx(2)
    assert drag(app, (-4.3, 3, 0), (-5, 3.5, 0))[3].size == pytest.approx((3, 2.4, 2.4))
    assert drag(app, (3, -7, 0), (4, -6.5, 0))[5].height == pytest.approx(-6.5)
    assert "box" not in [each.kind for each in drag(app, (-3.5, 3, 0), (-3.5, 3, 0), ["ctrl"])]
    assert app.sandbox.base.goals is goals


def test_a_box_in_3d_grows_by_the_dot_on_its_face(app):
    app.session("load obstacles; orbit 35 20; view perspective")
    assert drag(app, (-3.5, 3, 1.2), (-3.5, 3, 2))[3].size == pytest.approx((1.6, 2.4, 4), abs=1e-6)
