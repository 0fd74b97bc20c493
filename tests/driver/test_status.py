"""The status is true: `reached` is near, and `out_of_reach` is proved."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import Session, random_tree, with_limits

import ikdemo
from ikdemo.kinematics.joint import Joint, Point
from ikdemo.solvers.linear import linear
from ikdemo.solvers.solver import Solver, geometric
from ikdemo.solvers.table import SOLVERS


def on_rails(arm, travel, axes=((1, 0, 0),), offset=(0, 0, 0)):
    limits = travel and (-travel, travel)
    rails = [
        Joint(f"rail{i}", i - 1, "slider", offset, axis=axis, limits=limits) for i, axis in enumerate(axes)
    ]
    joints = [replace(joint, parent=joint.parent + len(rails)) for joint in arm.joints]
    tip = arm.tips[0]
    return ikdemo.Rig((*rails, *joints), (tip._replace(joint=tip.joint + len(rails)),))


@pytest.mark.parametrize("solver", ["auto", "ccd", "transpose", "pinv", "dls", "sdls"])
@pytest.mark.parametrize("travel", [1e9, 3e5, None])
@pytest.mark.parametrize("x", [2, -2e5])
def test_an_arm_on_a_long_rail_is_held_to_the_arms_tolerance(solver, travel, x):
    rig = on_rails(ikdemo.chain([0.4, 0.3]), travel)
    found = ikdemo.solve(rig, (x, 0.5, 0), solver=solver)
    assert found.status == "reached"
    assert math.dist(rig.forward(found.q)[:3, 3], (x, 0.5, 0)) <= 0.7e-4
    assert ikdemo.solve(rig, (x, 0.701, 0), solver=solver).status != "reached"


@pytest.mark.parametrize("travel", [1e7, None])
def test_a_mobile_base_solves_full_poses_wherever_it_stands(travel):
    rig = on_rails(ikdemo.load("robot"), travel, ((1, 0, 0), (1, 1, 0)), offset=(5e3, 0, 0))
    poses = rig.sample(30)
    poses[:, :2] = np.random.default_rng(0).uniform(-1e6, 1e6, (30, 2))
    goals = rig.forward(poses)
    for q in (ikdemo.solve_many(rig, goals).q, [ikdemo.solve(rig, goal).q for goal in goals]):
        assert np.abs(rig.forward(q) - goals)[:, :3, 3].max() < 2e-4


def test_a_gantry_with_no_arm_and_a_telescope():
    gantry = ikdemo.Rig(on_rails(ikdemo.chain([1]), 1e9, np.eye(3).tolist()).joints[:3], (Point(2),))
    assert ikdemo.solve(gantry, (3, -4e4, 0.01)).q == pytest.approx([3, -4e4, 0.01], abs=1e-4)
    boom = Joint("boom", 0, "slider", (0.5, 0, 0), axis=(1, 0, 0), limits=(0, 1e9))
    crane = ikdemo.Rig((Joint("turret"), boom), (Point(1),))
    assert ikdemo.solve(crane, (-300, 400), [0, 0]).error < 1e-4


def test_the_window_follows_a_goal_far_along_a_rail():
    session = Session("chain .1 .4 .3; type 1 slider; limit 1 -1e9 1e9; solver auto; frames 2")
    assert session.state("goal 50000 .5; frames 200")["status"] == "reached"


def scara():
    first, second = with_limits(ikdemo.chain([0.3, 0.3]), [(-2.6, 2.6), (-2.9, 2.9)]).joints
    return ikdemo.Rig((first, second, Joint("tool", 1, "fixed", (0.3, 0, -0.6))), (Point(2),))


def test_a_tool_below_a_planar_arm():
    rig = scara()
    found = ikdemo.solve_many(rig, rig.forward(rig.sample(200))[:, :3, 3], rig.sample(200, 1))
    assert (found.status == "reached").all()
    assert ikdemo.solve(rig, (0.3, 0.1, 0)).status == "out_of_reach"
    assert ikdemo.solve(rig, (0.61, 0, -0.6)).status == "out_of_reach"


@pytest.mark.parametrize("seed", range(60))
def test_no_goal_made_by_forward_kinematics_is_out_of_reach(seed):
    random = np.random.default_rng(seed)
    rig = random_tree(random, int(random.integers(2, 5)), chain=True)
    joints = [replace(joint, limits=tuple(np.sort(random.uniform(-3, 3, 2)))) for joint in rig.joints]
    if seed % 2:  # planar, but for the last offset
        kinds = [*random.choice(["hinge", "hinge", "slider"], len(joints) - 1), "fixed"]
        joints = [
            replace(
                joint,
                kind=str(kind),
                axis=(1, 2, 0) if kind == "slider" else (0, 0, 1),
                rpy=(0, 0, joint.rpy[2]),
                offset=(*joint.offset[:2], 3 * joint.offset[2] * (kind == "fixed")),
            )
            for joint, kind in zip(joints, kinds)
        ]
    rig = replace(rig, joints=tuple(joints))
    # With no iteration to speak of, only the proof can say out_of_reach.
    goals = rig.forward(rig.sample(40))[:, :3, 3]
    found = ikdemo.solve_many(rig, goals, solver="transpose", assist=False, max_iterations=1)
    assert "out_of_reach" not in found.status


@pytest.mark.parametrize("solver", ["analytic", "triangle", "fabrik"])
@pytest.mark.parametrize("yaw", [180, 40])
def test_a_rest_rotation_may_be_spelt_either_way(solver, yaw):
    first, second = with_limits(ikdemo.chain([1, 0.7]), [(-3, 3), (0.2, 2)]).joints
    rigs = [
        ikdemo.Rig((first, replace(second, rpy=tuple(np.radians(rpy)))), (Point(1, True),))
        for rpy in ((0, 0, yaw), (180, 180, yaw - 180))
    ]
    goals = rigs[0].forward(rigs[0].sample(5))[:, :3, 3]
    plain, other = (ikdemo.solve_many(rig, goals, solver=solver) for rig in rigs)
    assert np.allclose(plain.q, other.q, atol=1e-5)
    assert "reached" in other.status


@pytest.mark.parametrize("assist", ["on", "off"])
@pytest.mark.parametrize(
    "step",
    [
        linear(lambda J, e, settings: np.full(J.shape[1], np.nan)),
        linear(lambda J, e, settings: np.full(J.shape[1], np.inf)),
        geometric(lambda problem, pose: pose.q * np.nan),
    ],
)
def test_a_step_that_is_no_number_leaves_the_pose_with_a_message(monkeypatch, assist, step):
    monkeypatch.setitem(SOLVERS, "broken", Solver("broken", "", step))
    session = Session(f"chain 1 1; limit 1 -90 90; pose 10 20; assist {assist}; solver broken; goal 0 1")
    state = session.state("frames 3; step 2")
    assert (state["status"], state["angles"]) == ("stalled", pytest.approx([10, 20]))
    assert ["not a finite number" in note for note in session.notes] == [True]
    with pytest.warns(UserWarning, match="broken was stopped"):
        assert ikdemo.solve(ikdemo.chain([1, 1]), (0, 1), [1, 2], "broken").q.tolist() == [1, 2]


def test_explain_gets_the_true_error_of_each_weighted_goal():
    session = Session(
        "chain 4x1; solver dls; goal 4 1; effector 3; goal 2 -0.5; weight 100; explain on; step"
    )
    iteration, _ = session.sandbox.lanes[0].steps.shown
    assert 4 * iteration.stages[0].e == pytest.approx([0, 1, 0, 0, -0.5, 0])
    assert 4 * iteration.stages[0].jacobian[1] == pytest.approx([4, 3, 2, 1])


def test_a_rig_that_cannot_move_has_no_rest_pose_to_go_to():
    assert Session("chain 1 1; rest weight .1; type all fixed").state("frames 2")["status"] == "reached"
