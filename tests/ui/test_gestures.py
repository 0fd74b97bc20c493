"""What the mouse does in the scene: the corner axes, limbs, building, limits and selection."""

import numpy as np
import pytest
from events import drag, pixel
from real_robots import robot, robot_file

from ikdemo.kinematics.joint import Point
from ikdemo.render import palette
from ikdemo.render.walk import walk


def camera(app):
    return app.screen.camera(app.screen.layout().panes[0])


def compass(app):
    from ikdemo.render.compass import compass_of

    return compass_of(app.sandbox, app.sandbox.lanes[0], camera(app))


def mouse(app, *places):
    """Presses at the first place on the screen, and lets go at the last."""
    app.pointer.press(tuple(places[0]), "left", set())
    for place in places[1:]:
        app.pointer.drag(tuple(place))
        app.pointer.apply_drag()
    app.pointer.release()


def middle(rect):
    return rect.x + rect.width / 2, rect.y + rect.height / 2


def where(app, name):
    return np.array(app.sandbox.scene.position(app.sandbox.base.rig.point(name)))


@pytest.fixture
def block(tmp_path):
    """A robot, Z up, with a box on each of two hinges."""
    links = "".join(
        f'<link name="{name}"><visual><geometry><box size=".4 .4 .4"/></geometry></visual></link>'
        f'<joint name="to_{name}" type="continuous"><parent link="{parent}"/><child link="{name}"/>'
        '<origin xyz="1 0 0"/></joint>'
        for parent, name in ("ab", "bc")
    )
    (tmp_path / "block.urdf").write_text(f'<robot name="r"><link name="a"/>{links}</robot>')
    return "block.urdf"


@pytest.mark.parametrize("up", "yz")
@pytest.mark.parametrize("axis", range(3))
def test_a_click_on_an_axis_looks_along_it_and_another_from_behind(app, block, up, axis):
    app.session(f"load {'tentacle' if up == 'y' else block}; build on")
    before = app.sandbox.base
    for sign in (1, -1):
        mouse(app, compass(app).knobs()[axis, 1])
        assert camera(app).axes[2] == pytest.approx(sign * np.eye(3)[axis])
    assert (app.sandbox.base.rig, app.sandbox.base.goals) == (before.rig, before.goals)


def test_the_snake_goes_to_3d_and_back_and_its_goal_stays(app):
    goals = app.sandbox.base.goals
    assert compass(app).centre is None
    mouse(app, middle(compass(app).button))
    assert not camera(app).face_on
    yaw, centre = camera(app).view.yaw, compass(app).centre
    assert app.pointer.hover(tuple(centre))
    mouse(app, centre, centre - (50, 0))
    assert np.degrees(camera(app).view.yaw - yaw) == pytest.approx(20)
    mouse(app, middle(compass(app).button))
    assert (camera(app).face_on, camera(app).view.perspective, app.sandbox.base.goals) == (True, False, goals)


def test_a_click_on_the_legend_does_nothing(app):
    from ikdemo.render.gauges import legend_area

    app.session("load arm; map next")
    goals, legend = app.sandbox.base.goals, legend_area(app.sandbox.map, app.screen.layout().field)
    mouse(app, middle(legend))
    assert app.sandbox.base.goals == goals
    assert compass(app).button.y > legend.bottom


@pytest.mark.parametrize(
    ("file", "ends"),
    [
        ("go2.urdf", "FL_foot FR_foot RL_foot RR_foot"),
        ("baxter.urdf", "right_gripper left_gripper"),
        ("panda.urdf", "panda_hand_tcp"),
    ],
)
def test_a_robots_limbs_end_at_its_feet_and_tools(gl, file, ends):
    from ikdemo.ui.limbs import limbs_of

    assert [robot(file).point_name(limb.end) for limb in limbs_of(robot(file))] == ends.split()


def test_dragging_one_foot_leaves_the_others(app):
    app.session(f'load "{robot_file("solo12.urdf")}"; meshes off')
    left, right = where(app, "FL_FOOT"), where(app, "FR_FOOT")
    start = camera(app).flat(right)
    app.pointer.hover(tuple(start))
    assert "FR_FOOT" in app.screen.lit.hint
    mouse(app, np.add(start, (3, 3)), np.add(start, (3, -37)))
    app.session("solve")
    assert camera(app).flat(where(app, "FR_FOOT")) == pytest.approx(np.add(start, (0, -40)), abs=1)
    assert where(app, "FL_FOOT") == pytest.approx(left, abs=1e-3)
    mouse(app, (60, 300))  # Empty space moves the goal that is now active.
    assert camera(app).flat(app.sandbox.base.goals[1].point) == pytest.approx((60, 300))
    assert app.sandbox.base.goals[0].point == pytest.approx(left)


def test_a_hand_that_is_far_from_its_goal_is_grabbed_with_no_new_goal(app):
    app.session("load humanoid; pause on; goal select 2; goal 9 9 9")
    hand, count = app.sandbox.effector, len(app.sandbox.base.goals)
    app.session("goal select 1")
    start = camera(app).flat(app.sandbox.scene.position(hand))
    mouse(app, start, np.add(start, (20, 0)))
    assert (app.sandbox.effector, len(app.sandbox.base.goals)) == (hand, count)
    assert camera(app).flat(app.sandbox.base.goals[app.sandbox.active].point) == pytest.approx(
        np.add(start, (20, 0))
    )


@pytest.mark.parametrize(("orbit", "planar"), [("0 0", True), ("180 0", True), ("60 25", False)])
def test_a_bone_is_laid_in_the_plane_that_faces_the_camera(app, orbit, planar):
    app.session(f"new; orbit {orbit}")
    mouse(app, (600, 200))
    end = where(app, "j2.end")
    assert camera(app).flat(end) == pytest.approx((600, 200))
    assert (end - (1, 0, 0)) @ camera(app).axes[2] == pytest.approx(0, abs=1e-9)
    assert app.sandbox.base.rig.tree.planar == planar


def test_in_build_mode_a_joint_is_dragged_or_clicked(app):
    app.session("chain 1 1 1; build on")
    drag(app, pixel(app, (1, 0, 0)), pixel(app, (1, 1, 0)))
    points = np.array(app.session.state()["points"])
    assert points[:, :2] == pytest.approx(np.array([(0, 0), (1, 1), (2, 0), (3, 0)]), abs=0.02)
    for place in ((2, 0, 0), (2, -1, 0)):
        mouse(app, camera(app).flat(place))
    assert [joint.parent for joint in app.sandbox.base.rig.joints] == [-1, 0, 1, 1]


@pytest.mark.parametrize(
    ("kind", "grip", "to", "limits"),
    [
        ("hinge", "max", (2, 1, 0), "-90 45"),
        ("ball", "cone", (1, 1, 0), "cone 90"),
        ("slider; axis 2 x", "min", (0.5, 0, 0), "-0.5 0.75"),
    ],
)
def test_a_free_joint_is_selected_and_given_limits(app, kind, grip, to, limits):
    from ikdemo.render import stops

    app.session(f"chain 1 1 1; type 2 {kind}; limit 2 off; view front; view orthographic")
    scene = app.sandbox.scene
    mouse(app, camera(app).flat((1, 0, 0)))
    assert (app.sandbox.selected, app.sandbox.base.goals) == (Point(1), scene.goals)
    start = camera(app).flat(stops.grips(scene.rig, walk(scene.rig, scene.pose), 1, scene.pose)[grip])
    mouse(app, start, start + 1)
    assert app.session("limit 2") == "limit 2 off"
    mouse(app, start, camera(app).flat(to))
    assert app.session("limit 2") == f"limit 2 {limits}"


def test_a_drag_from_the_snakes_joint_still_moves_the_goal(app):
    mouse(app, camera(app).flat(app.sandbox.scene.position(Point(3))), (300, 200))
    assert camera(app).flat(app.sandbox.base.goals[0].point) == pytest.approx((300, 200))
    assert app.sandbox.selected is None


def test_the_selected_link_is_lit_and_meshes_can_be_hidden(app, block):
    def colour(place):
        x, y = camera(app).flat(place).astype(int)
        return app.recorder.picture()[y, x].astype(int)

    app.session(f"load {block}; view front; view orthographic; look 1 0 0 2; limits off; select to_b")
    lit, plain = colour((0.85, 0, 0.15)), colour((1.85, 0, 0.15))
    assert (lit[0] - lit[2] > 60, plain[2] >= plain[0] > 90) == (True, True)
    app.session("meshes off")
    assert colour((0.85, 0, 0.15)) == pytest.approx(np.multiply(palette.BACKGROUND[:3], 255), abs=12)
    strut = colour((1.5, 0, 0))
    assert strut[0] - strut[2] > 60


def test_a_race_fills_tall_panes_and_the_goal_stays_under_the_cursor(app):
    app.session("load humanoid; panel off; race; compare dls sdls pinv; pause on")
    pane = app.screen.layout().panes[0]
    assert pane.height > 1.5 * pane.width
    ends = walk(app.sandbox.base.rig, app.sandbox.scene.pose).ends
    filled = camera(app)
    plain = type(filled)(filled.view, app.sandbox.base.rig.up, filled.rect)
    assert np.ptp(filled.flat(ends)[:, 1]) > 1.15 * np.ptp(plain.flat(ends)[:, 1])
    assert all(pane.holds(*place) for place in filled.flat(ends))
    mouse(app, (25, 600))
    assert filled.flat(app.sandbox.base.goals[app.sandbox.active].point) == pytest.approx((25, 600))
    assert camera(app).zoom == filled.zoom
