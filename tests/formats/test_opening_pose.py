from pathlib import Path

import numpy as np
import pytest
from helpers import Session, plain_frames
from robots import joint, robot

import ikdemo
from ikdemo.render.camera import Camera, Rect


def hinge(name, parent, child, xyz, axis="0 1 0"):
    inside = f'<origin xyz="{xyz}"/><axis xyz="{axis}"/><limit lower="-2.8" upper="2.8"/>'
    return joint(name, "revolute", parent, child, inside)


def arm(forearm="0 0 0.4", name="pack/urdf/r.urdf"):
    body = hinge("pan", "a", "b", "0 0 0.1", "0 0 1") + hinge("lift", "b", "c", "0 0 0.1")
    body += hinge("elbow", "c", "d", "0 0 0.4") + joint("t", "fixed", "d", "e", f'<origin xyz="{forearm}"/>')
    return robot(body, "abcde", name)


def state(name, **values):
    joints = "".join(f'<joint name="{key}" value="{value}"/>' for key, value in values.items())
    return f'<group_state name="{name}" group="g">{joints}</group_state>'


def srdf(path, body, name="r"):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(f'<robot name="{name}">{body}</robot>')


@pytest.mark.parametrize("place", ["pack/urdf/r.srdf", "pack/srdf/r_full.srdf", "pack/config/other.SRDF"])
def test_the_best_named_state_of_each_group_is_taken(place):
    states = state("wave", lift=1, elbow=1) + state("Ready", root="0 0 1", lift=0.3, elbow=0.9)
    srdf(place, state("tucked", pan=2) + states + state("aside", pan=9))
    pose = Session(f"load {arm()}").sandbox.scene.pose
    assert pose == pytest.approx([9 - 2 * np.pi, 0.3, 0.9])


@pytest.mark.parametrize(
    ("place", "body", "told"),
    [
        ("r.srdf", "<group_state", True),
        ("r.srdf", state("home", lift="nan"), True),
        ("rover.srdf", state("home", lift=1), False),
    ],
)
def test_a_bad_srdf_or_another_robots_changes_nothing(place, body, told):
    plain = Session(f"load {arm()}")("pose")
    srdf(f"pack/srdf/{place}", body, "rover")
    session = Session(f"load {arm()}")
    assert (session("pose"), any("not used" in note for note in session.notes)) == (plain, told)


@pytest.mark.parametrize("forearm", ["0 0 0.4", "0.02 0 -0.4"], ids=["straight", "folded"])
def test_an_arm_opens_with_its_elbow_bent_and_off_the_table(forearm):
    scene = Session(f"load {arm(forearm)}").sandbox.scene
    _, shoulder, elbow, tip = plain_frames(scene.rig, scene.pose)[:, :3, 3]
    assert 0.35 < np.linalg.norm(tip - shoulder) < 0.72
    assert min(elbow[2], tip[2]) > 0.1
    assert ikdemo.load(arm(forearm)).joints == scene.rig.joints


def test_a_new_tip_keeps_the_orientation_as_it_stands():
    session = Session("chain 1 1 1; pose 10 20 30; orient 60; tip 2.end")
    assert session("orient") == "orient 0 0 30"
    assert session.sandbox.lanes[0].error == pytest.approx((0, 0), abs=1e-9)


def test_grabbing_a_foot_of_a_floating_robot_leaves_the_others():
    body, links = joint("free", "floating", "world", "body"), ["world", "body"]
    for leg, xyz in zip("pqr", ("0.3 0 0", "-0.3 0.2 0", "-0.3 -0.2 0")):
        body += hinge(f"hip{leg}", "body", f"{leg}1", xyz) + hinge(
            f"knee{leg}", f"{leg}1", f"{leg}2", "0.1 0 -0.2"
        )
        body += joint(f"ankle{leg}", "fixed", f"{leg}2", leg, '<origin xyz="-0.1 0 -0.2"/>')
        links += [f"{leg}1", f"{leg}2", leg]
    session = Session(f"load {robot(body, links)} p; grab q; goal -0.35 0.2 -0.3; solve")
    scene = session.sandbox.scene
    feet = np.array([scene.position(scene.rig.point(leg)) for leg in "pqr"])
    assert feet == pytest.approx(np.array([(0.3, 0, -0.4), (-0.35, 0.2, -0.3), (-0.3, -0.2, -0.4)]), abs=1e-3)


@pytest.mark.parametrize("line", ["load robot", "load humanoid; orbit 70 40", "load snake", "load tentacle"])
def test_the_fitted_rig_fills_its_pane_and_stays_inside(line):
    scene = Session(f"{line}; fit").sandbox.scene
    points = [scene.position(point) for point in scene.rig.points.values()]
    seen = Camera(scene.view, scene.rig.up, Rect(0, 0, 100, 100)).flat(points)
    assert seen.min() > 3 and seen.max() < 97 and np.ptp(seen, axis=0).max() > 60
