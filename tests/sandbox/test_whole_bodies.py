"""The figure and legged robots, through console lines."""

import numpy as np
import pytest
from real_robots import robot_file

from ikdemo.errors import IKDemoError
from ikdemo.formats.loading import open_scene
from ikdemo.kinematics.masses import centre_of_mass
from ikdemo.sandbox.interpreter import execute
from ikdemo.sandbox.state import Sandbox
from ikdemo.sandbox.support import Support, support_of


def opened(source, line=""):
    sandbox = Sandbox(open_scene(source, None, lambda _: None), lambda _: None)
    execute(sandbox, line)
    return sandbox


def at(sandbox, name):
    return np.array(sandbox.scene.position(sandbox.scene.rig.point(name)))


def balanced(scene):
    centre = centre_of_mass(scene.rig, scene.frames)
    return support_of(scene, scene.frames, centre).holds(centre, 0.0)


def drag(sandbox, end, steps=12, rest=25):
    """Moves the active goal by steps, and checks the feet and the balance in every frame."""
    start = sandbox.scene.goals[sandbox.active].point
    feet = {goal.effector for goal in sandbox.scene.goals if goal.priority == 1}
    planted = [sandbox.scene.rig.frame_at(sandbox.scene.frames, foot) for foot in feet]
    for frame in range(1, steps + rest):
        if frame <= steps:
            execute(sandbox, "goal {} {} {}".format(*(start + (end - start) * frame / steps)))
        execute(sandbox, "frames 1")
        scene = sandbox.scene
        for foot, before in zip(feet, planted):
            assert np.abs(scene.rig.frame_at(scene.frames, foot) - before)[:3, 3].max() < 2 * scene.tolerance
        assert balanced(scene)


def bends_naturally(sandbox):
    """Each knee is ahead of the line from hip to ankle, and each elbow bends one way only."""
    for side in ("left", "right"):
        hip, knee, ankle = (at(sandbox, f"{side}_{joint}") for joint in ("hip", "knee", "ankle"))
        assert np.cross(knee - hip, ankle - knee)[0] > 0
        assert sandbox.scene.pose[sandbox.scene.rig.dof_names.index(f"{side}_elbow")] > 0


@pytest.mark.parametrize(
    ("point", "low"), [("head.end", (0, 1.1, 0.25)), ("right_hand.end", (-0.3, 0.15, 0.4))]
)
def test_the_figure_crouches_and_stands_up_again(point, low):
    sandbox = opened("figure", f"grab {point}")
    home, hips = at(sandbox, point), at(sandbox, "pelvis")
    drag(sandbox, np.array(low))
    assert sandbox.lanes[0].status == "reached" and at(sandbox, "pelvis")[1] < hips[1] - 0.1
    bends_naturally(sandbox)
    drag(sandbox, home, rest=60)
    assert np.abs(at(sandbox, "pelvis") - hips).max() < 0.02


@pytest.mark.parametrize("far", [(0, 1, 9), (-9, 0.5, -3), (0, -9, 1)])
def test_the_figure_keeps_its_balance_with_the_goal_far_away(far):
    sandbox = opened("figure")
    home, head = at(sandbox, "right_hand.end"), at(sandbox, "head.end")
    drag(sandbox, np.array(far), 3, 4)
    assert sandbox.lanes[0].status != "reached"
    assert (at(sandbox, "right_hand.end") - home) @ (far - home) > 0.4 * np.linalg.norm(far - home)
    bends_naturally(sandbox)
    drag(sandbox, home, 3, 80)
    assert np.abs(at(sandbox, "head.end") - head).max() < 0.03


@pytest.mark.parametrize(("name", "feet"), [("go2", 4), ("solo12", 4), ("anymal", 4), ("talos_reduced", 2)])
def test_a_legged_robot_stands_and_crouches(name, feet):
    sandbox = opened(robot_file(f"{name}.urdf"), "stand")
    scene = sandbox.scene
    assert len({goal.effector for goal in scene.goals if goal.priority == 1}) == feet
    drag(sandbox, scene.goals[0].point - (0, 0, (0.1 if feet == 4 else 0.3) * scene.rig.scale), 5, 5)
    assert sandbox.lanes[0].status == "reached" and sandbox.scene.pose[2] < -0.02
    execute(sandbox, "undo")
    assert len(sandbox.scene.pose) == len(scene.pose) - 6


def test_the_support_shows_when_the_balance_is_lost():
    sandbox = opened("figure", "goal select 6; goal 0 0 0.25; solve")
    assert not balanced(sandbox.scene)
    square = Support(np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]), 2)
    assert [square.holds(np.array([x, 0.5, 7]), 0.01) for x in (0.5, 1.005, 1.02)] == [True, True, False]


def test_masses_are_set_and_saved(tmp_path):
    sandbox = opened(
        "snake", f'chain 1 1; pose 0 0; mass 2 3; goal add centre_of_mass; save "{tmp_path}/s.json"'
    )
    scene = opened(f"{tmp_path}/s.json").scene
    assert centre_of_mass(scene.rig, scene.frames)[0] == pytest.approx((0.5 + 3 * 1.5) / 4)
    assert scene.goals == sandbox.scene.goals
    for line in (
        "mass 1 -1",
        "mass all 0",
        "stand",
        "orient 10",
        "align 0 1 0",
        "lookat 0 1 0",
        "goal add loop",
    ):
        with pytest.raises(IKDemoError):
            execute(sandbox, line)
    execute(sandbox, "goal remove 1; tip 2.end")
    assert [goal.kind for goal in sandbox.scene.goals] == ["position", "centre_of_mass"]
