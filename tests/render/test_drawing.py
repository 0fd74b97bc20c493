import numpy as np
import pytest
from helpers import random_tree

from ikdemo.formats.loading import PRESETS
from ikdemo.kinematics.forward import world_frames
from ikdemo.render import palette
from ikdemo.render.camera import Camera, Rect
from ikdemo.render.walk import walk
from ikdemo.scene.scene import View


@pytest.mark.parametrize("seed", range(10))
def test_the_matrix_stack_agrees_with_forward_kinematics(seed):
    rig = random_tree(np.random.default_rng(seed), 15)
    q = rig.sample(1)[0]
    posed = walk(rig, q)
    assert np.allclose(posed.joints, world_frames(rig.tree, q)[:, :3], atol=1e-12)
    assert np.allclose(posed.ends[-1], rig.forward(q)[:3, 3])


@pytest.mark.parametrize("up", ["y", "z"])
@pytest.mark.parametrize("perspective", [False, True])
def test_what_is_under_the_cursor_is_drawn_under_the_cursor(up, perspective):
    camera = Camera(View((1, 2, 3), 4, 0.7, 0.4, perspective), up, Rect(30, 20, 500, 300))
    place = camera.on_plane(123, 77, (2, 1, 2))
    assert camera.flat(place) == pytest.approx((123, 77))
    assert np.linalg.det(camera.axes) == pytest.approx(1)
    assert camera.flat(np.add((1, 2, 3), np.eye(3)["xyz".index(up)]))[1] < 170
    view, projection = camera.matrices()
    x, y, _, w = projection @ (*view @ (*place, 1), 1)
    assert (30 + 250 * (1 + x / w), 20 + 150 * (1 - y / w)) == pytest.approx((123, 77))


def near(pixel, colour):
    return np.abs(pixel - np.multiply(colour[:3], 255)).max() < 12


@pytest.mark.parametrize("density", [1, 2])
def test_pixels_where_the_joints_and_the_goal_should_be(app, density):
    app.window.size, app.window.scale = (800 * density, 600 * density), density
    app.on_resize()
    app.session("chain 1 1 1; pose 90 -90 -90; panel off; look 0 0 0 3; goal -2.5 -2.5; pause on")
    picture = app.recorder.picture()
    half = app.screen.layout().field.height / 2  # The menu bar takes the rest.

    def at(x, y):
        row, column = 600 - half - half / 3 * y, 400 + half / 3 * x
        return picture[round(row * density), round(column * density)].astype(int)

    assert all(near(at(x, y), palette.TEXT) for x, y in ((0, 0), (0, 1), (1, 1)))
    assert all(at(x, y)[2] > 150 > at(x, y)[0] for x, y in ((0, 0.5), (0.5, 1), (1, 0.5)))
    assert near(at(0.4, 0.4), palette.BACKGROUND)
    assert near(at(-2.5, -2.5), palette.VERMILION)
    app.session("goal 1 0")
    picture = app.recorder.picture()
    assert near(at(1, 0), palette.GREEN)


def test_edges_are_smooth(app):
    app.session("chain 1; pose 17; panel off; look 0.5 0.1 0 0.5")
    blue = app.recorder.picture()[:, 600:680, 2].astype(int)
    assert ((blue > 55) & (blue < 80)).any(
        axis=0
    ).mean() > 0.25  # between the background and the darkest of the bone


def test_a_limit_arc_lights_up_at_its_stop(app):
    def lit():
        return (np.abs(app.recorder.picture() - np.multiply(palette.ORANGE[:3], 255)).max(axis=-1) < 12).sum()

    app.session("load arm")
    assert lit() == 0
    app.session("turn 2 0")
    assert lit() > 50
    app.session("limits off")
    assert lit() == 0


@pytest.mark.parametrize(
    "solid", ['box size=".5 .5 .5"', 'sphere radius=".25"', 'cylinder radius=".25" length=".5"']
)
def test_a_robots_solids_are_drawn_where_they_are(app, tmp_path, solid):
    red = '<material><color rgba="1 0 0 1"/></material>'
    visual = f'<visual><origin xyz="1 0 1"/><geometry><{solid}/></geometry>{red}</visual>'
    (tmp_path / "r.urdf").write_text(f'<robot name="r"><link name="a">{visual}</link></robot>')
    app.session("load r.urdf; panel off; view front; view orthographic; look 0 0 0 2")
    picture = app.recorder.picture().astype(int)
    rows, columns = np.nonzero(picture[..., 0] > 2 * picture[..., 1:].max(axis=-1) + 15)
    unit = app.screen.layout().field.height / 4
    inside = columns < 1150  # clear of the compass
    assert [
        columns[inside].min(),
        columns[inside].max(),
        rows[inside].min(),
        rows[inside].max(),
    ] == pytest.approx([640 + 0.75 * unit, 640 + 1.25 * unit, 800 - 3.25 * unit, 800 - 2.75 * unit], abs=2)


@pytest.mark.parametrize("preset", PRESETS)
def test_every_instrument_draws_on_every_preset(app, preset):
    app.session(f"load {preset}; path eight; frames 1; path off")
    for solver in app.session.solvers():
        plain = app.recorder.picture()
        app.session(
            f"solver {solver}; reset pose; plot on; ellipse on; trail on; select 2; explain on; step joint 2"
        )
        assert (app.recorder.picture() != plain).any()
        app.session("plot off; ellipse off; trail off; select none; explain off")


def test_what_is_kept_between_frames_is_never_stale(app):
    from ikdemo.ui.recorder import Recorder
    from ikdemo.ui.screen import Screen

    for line in (
        "pause on",
        "look 2 2 0 6",
        "limit 2 -10 80",
        "lock 3",
        "orbit 30 20",
        "goal 1 2",
        "load arm",
    ):
        app.recorder.picture()
        app.session(line)
        fresh = Screen(app.sandbox)
        assert np.array_equal(app.recorder.picture(), Recorder(fresh, live=True).picture()), line
        fresh.close()


def test_a_software_driver_multisamples_solids_again_once_they_rest(app):
    app._software = True
    app.on_mouse_press(300, 300, 1, 0)
    app.tick()
    assert not app.screen.world.multisampled
    app.recorder.picture()
    assert app.screen.world.multisampled
    while app._awake:
        app.tick()
    assert app.pointer.held and app.screen.world.multisampled


def test_a_copy_of_the_panel_stands_in_only_briefly(app, monkeypatch):
    from ikdemo.render.target import Target

    clock, screen, target = [1e9], app.screen, Target()
    monkeypatch.setattr("time.monotonic", lambda: clock[0])

    def panel(hurried):
        screen.hurried, screen.toolkit.frames_due = hurried, 0
        with target.bound(*screen.size):
            screen.draw()
        return target.pixels()[:, -232:]

    before = panel(False)
    assert np.array_equal(panel(True), before)
    app.session("solver dls")
    assert np.array_equal(panel(True), before)
    clock[0] += 0.1
    later = panel(True)
    assert not np.array_equal(later, before)
    assert np.array_equal(panel(False), later)
    app.session("solver ccd")
    assert not np.array_equal(panel(True), later)
