import numpy as np
import pytest

from ikdemo.render.walk import walk


@pytest.mark.parametrize("kind", ["hinge", "slider", "ball"])
@pytest.mark.parametrize(("ends", "grip"), [("-0.5 inf", "min"), ("-inf 0.5", "max")])
def test_a_range_with_one_stop_is_drawn_with_one_grip(app, kind, ends, grip):
    from ikdemo.render.stops import grips

    app.session(f"chain 1 1; type 1 {kind}; orbit 30 20; pause on; panel off")
    free = app.recorder.picture()
    app.session(f"limit 1 {ends}")
    assert (app.recorder.picture() != free).any()
    scene = app.session.sandbox.scene
    found = grips(scene.rig, walk(scene.rig, scene.pose), 0)
    assert list(found) == [grip]
    assert np.isfinite(found[grip]).all()
