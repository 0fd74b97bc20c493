import numpy as np
import pytest


def pixel(app, degrees):
    x, y = app.screen.joint_chart().flat(np.radians(degrees))
    return int(x), app.screen.size[1] - 1 - int(y)


def colour(app, degrees):
    x, y = pixel(app, degrees)
    return app.recorder.picture()[-1 - y, x].astype(int)


def test_a_drag_holds_the_pose_and_the_solvers_set_off_when_it_ends(app):
    app.session("load arm; jointspace on; plot on; compare ccd dls")
    goals = app.sandbox.base.goals
    app.on_mouse_press(*pixel(app, (100, 20)), 1, 0)
    for place, held in (((-90, 60), (-90, 60)), ((-120, -170), (-120, 0))):
        app.on_mouse_drag(*pixel(app, place), 0, 0, 1, 0)
        app.tick()
        app.tick()
        for lane in app.sandbox.lanes:
            assert np.degrees(lane.pose) == pytest.approx(held, abs=1)
    app.on_mouse_release(0, 0, 1, 0)
    app.tick()
    assert all(lane.iterations for lane in app.sandbox.lanes)
    assert app.sandbox.base.goals == goals


def test_the_map_follows_the_goal(app):
    app.session("chain 1 1; jointspace on; pause on; goal 1.9 0")
    right, left = colour(app, (10, 10)).sum(), colour(app, (170, 10)).sum()
    app.session("goal -1.9 0")
    assert colour(app, (10, 10)).sum() < right - 80
    assert colour(app, (170, 10)).sum() > left + 80


def test_a_way_across_half_a_turn_leaves_at_one_edge_and_comes_back_at_the_other(app):
    app.session(
        "chain 1 1; jointspace on; solver ccd; limit 2 -20 20; goal -1 -1.7; jointspace from 120 0; step"
    )
    leg = app.sandbox.lanes[0].player.way.legs[-1]
    first, second = np.degrees(leg.end)
    assert 190 < first < 270
    assert [colour(app, (x, second))[2] > 170 for x in (175, -175, 0)] == [True, True, False]
