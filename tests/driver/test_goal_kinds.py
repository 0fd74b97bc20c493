"""Solving each kind of goal, with priorities, tolerances, locks and a rest pose; judged by forward kinematics."""

import numpy as np
import pytest
from helpers import turn, with_limits
from real_robots import robot

import ikdemo
from ikdemo import Axis, IKDemoError, LookAt, Orientation, Position

JACOBIAN = ["transpose", "pinv", "dls", "sdls", "auto"]
ARM = ikdemo.chain([1.0, 1.0, 0.5])


def so101():
    return robot("so101.urdf")


def angles(a, b):
    return np.arctan2(np.linalg.norm(np.cross(a, b), axis=-1), (a * b).sum(axis=-1))


def test_a_five_joint_arm_meets_a_position_with_a_tool_axis():
    rig = so101()
    wanted = rig.forward(rig.sample(500))
    found = ikdemo.solve_many(rig, [Position(wanted[:, :3, 3]), Axis("z", wanted[:, :3, 2])])
    got = rig.forward(found.q)
    good = np.linalg.norm((got - wanted)[:, :3, 3], axis=1) <= 1e-4 * rig.reach
    good &= angles(got[:, :3, 2], wanted[:, :3, 2]) <= 1e-3
    assert np.array_equal(good, found.status == "reached")
    assert good.mean() >= 0.995


def test_the_position_is_met_before_an_impossible_orientation():
    rig = so101()
    points, turns = rig.forward(rig.sample(25))[:, :3, 3], rig.forward(rig.sample(25, 1))[:, :3, :3]
    found = ikdemo.solve_many(rig, [Position(points), Orientation(turns, priority=2)])
    assert np.linalg.norm(rig.forward(found.q)[:, :3, 3] - points, axis=1).max() <= 1e-4 * rig.reach
    assert (found.status == "stalled").all()


@pytest.mark.parametrize("solver", JACOBIAN)
def test_a_later_priority_gets_the_best_that_is_left(solver):
    """With the tip held at distance 2.3, the last link can lean from the line to it by what the cosine rule allows."""
    goals = [Position((2.3, 0)), Axis("x", (-1, 1, 0), priority=2)]
    found = ikdemo.solve(ARM, goals, [-0.5, 0.6, 0.3], solver)
    assert found.error <= 2.5e-4
    assert found.q.sum() == pytest.approx(np.arccos((2.3**2 + 0.25 - 4) / 2.3), abs=5e-3)
    assert found.status == "stalled"
    assert ikdemo.solve(ARM, [goal.changed(priority=1) for goal in goals], solver=solver).error > 0.1


@pytest.mark.parametrize("solver", JACOBIAN)
@pytest.mark.parametrize("assist", [True, False])
def test_three_priorities_that_can_all_be_met(solver, assist):
    rig, q = ikdemo.chain([1.0] * 6), np.array([0.3, 0.5, -0.4, 0.6, 0.4, -0.5])
    tip, middle = rig.forward(q), rig.forward(q, "j4")
    goals = [
        Axis("x", tip[:3, 0], priority=7),
        Position(tip[:3, 3]),
        Position(middle[:3, 3], "j4", priority=2),
    ]
    found = ikdemo.solve(rig, goals, q + 0.1, solver, assist=assist)
    assert found.status == "reached"
    assert np.allclose(rig.forward(found.q), tip, atol=2e-3)


def test_a_later_priority_is_met_on_the_branch_that_allows_it():
    rig = ikdemo.load("robot")
    wanted = rig.forward(rig.sample(20))
    found = ikdemo.solve_many(rig, [Position(wanted[:, :3, 3]), Orientation(wanted[:, :3, :3], priority=2)])
    assert (found.status == "reached").all()
    assert np.allclose(rig.forward(found.q), wanted, atol=2e-3)


def test_a_first_priority_out_of_reach_is_not_traded_away():
    found = ikdemo.solve(ARM, [Position((0, 3)), Axis("x", "x", priority=2)], [0.3, 0.3, 0.3])
    assert (found.status, found.error) == ("out_of_reach", pytest.approx(0.5, abs=1e-4))


def test_a_pose_inside_both_tolerances_is_found():
    rig = so101()
    goal = rig.forward([0, 0, 0, 0.3, 0, 0])
    goal[:3, 3] = 0.3, 0.1, 0.18
    for found in (
        ikdemo.solve(rig, goal, angle_tolerance=0.6),
        ikdemo.solve(rig, goal, solver="dls", angle_tolerance=0.6),
    ):
        got = rig.forward(found.q)
        assert found.status == "reached"
        assert np.linalg.norm((got - goal)[:3, 3]) <= 1e-4 * rig.reach
        assert np.arccos((np.trace(got[:3, :3].T @ goal[:3, :3]) - 1) / 2) <= 0.6


@pytest.mark.parametrize(("off", "tolerance"), [(8e-4, 1e-3), (0.25, 0.3)])
def test_orientations_that_are_off_by_less_than_the_tolerance(off, tolerance):
    rig, random = so101(), np.random.default_rng(0)
    goals = rig.forward(rig.sample(100))
    goals[:, :3, :3] = [turn(random.normal(size=3), off)[:3, :3] @ goal[:3, :3] for goal in goals]
    assert (ikdemo.solve_many(rig, goals, angle_tolerance=tolerance).status == "reached").mean() >= 0.99


@pytest.mark.parametrize("solver", JACOBIAN)
def test_look_at_and_free_axes(solver):
    rig = ikdemo.load("robot")
    found = ikdemo.solve(
        rig, [LookAt("-y", (1, 1, 0)), Position((0.3, 99, 0.5), axes="xz")], rig.sample(1)[0] / 3, solver
    )
    got = rig.forward(found.q)
    assert found.status == "reached"
    assert got[[0, 2], 3] == pytest.approx([0.3, 0.5], abs=2e-4)
    assert angles(-got[:3, 1], (1, 1, 0) - got[:3, 3]) <= 1e-3


@pytest.mark.parametrize("solver", ["dls", "auto"])
@pytest.mark.parametrize("goal", [Axis("x", "-x"), LookAt("x", (-5, 0)), LookAt("x", (2.5, 0))])
def test_aiming_straight_behind(solver, goal):
    assert ikdemo.solve(ARM, goal, solver=solver).status == "reached"


def test_a_free_axis_proves_nothing_out_of_reach_that_is_not():
    rig = ikdemo.chain([3, 1])
    assert ikdemo.solve(rig, Position((0.5, 50, 7), axes="x")).status == "reached"
    assert ikdemo.solve(rig, Position((4.5, 0, 0), axes="x")).status == "out_of_reach"


@pytest.mark.parametrize("solver", ["ccd", "fabrik", "triangle", "dls", "auto"])
def test_locked_joints_keep_their_start_values(solver):
    rig, start = ikdemo.chain([1.0] * 5), np.full(5, 0.3)
    found = ikdemo.solve_many(rig, [(3, 2), (2, 2.5), (-9, 0)], start, solver, locked=["j1", "j3"])
    assert found.status[:2].tolist() == ["reached"] * 2
    assert (found.q[:, [0, 2]] == 0.3).all()
    assert ikdemo.solve(rig, (3, 2), start, solver).q[0] != 0.3 or solver == "triangle"


def test_a_locked_start_outside_the_limits_is_told():
    with pytest.warns(UserWarning, match="j1"):
        assert ikdemo.solve(with_limits(ARM, [(0, 1)] * 3), (1, 1), [1.5, 0, 0], locked=["j1"]).q[0] == 1


def test_with_a_rest_pose_a_redundant_arm_comes_back():
    rig = robot("panda.urdf", "panda_hand")
    rest = np.array([0, -0.3, 0, -2, 0, 1.8, 0.8, 0])
    goals = np.tile(rig.forward(rest), (30, 1, 1))
    around = np.arange(30) * 2 * np.pi / 30
    goals[:, 1:3, 3] += 0.15 * np.column_stack([np.sin(around), np.cos(around) - 1])

    def drift(**more):
        q = rest
        for goal in [*list(goals) * 10, goals[0]]:
            found = ikdemo.solve(rig, goal, q, **more)
            assert found.status == "reached"
            q = found.q
        return np.degrees(np.abs(q - rest).max())

    assert drift(rest=rest) < 2 < drift()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Position((1, 2), axes="xw"), "some of x, y and z"),
        (lambda: Position((1, 2, 3, 4)), "2 or 3 numbers"),
        (lambda: Position((1, 2), weight=0), "weight"),
        (lambda: Position((1, 2), weight=float("nan")), "weight"),
        (lambda: Position((1, 2), priority=1.5), "whole number"),
        (lambda: Position((1, 2), link=3), "name"),
        (lambda: Orientation(np.eye(4)), "3x3"),
        (lambda: Orientation(-np.eye(3)), "mirrored"),
        (lambda: Axis("w", "z"), "x, y, z"),
        (lambda: Axis("z", (0, 0, 0)), "zero"),
        (lambda: ikdemo.solve(ARM, LookAt("x", (1, 1), "j9")), "Unknown link"),
        (lambda: ikdemo.solve(ARM, LookAt("x", (1, 1)), solver="ccd"), "no look_at goal"),
        (lambda: ikdemo.solve(ARM, Position((1, 1), axes="x"), solver="fabrik"), "axis left free"),
        (lambda: ikdemo.solve(ARM, [Position((1, 1)), Axis("x", "y", priority=2)], solver="ccd"), "priority"),
        (lambda: ikdemo.solve(ARM, Position([(1, 1), (1, 0)])), "solve_many"),
        (lambda: ikdemo.solve_many(ARM, Position((1, 1))), "row of goals"),
        (lambda: ikdemo.solve(ARM, (1, 1), locked=["j4"]), "Unknown joint"),
        (lambda: ikdemo.solve(ARM, (1, 1), locked=2), "list of joints"),
        (lambda: ikdemo.solve(ARM, (1, 1), rest=[0, 0]), "3 numbers"),
        (lambda: ikdemo.solve(ARM, (1, 1), solver="triangle", rest=[0, 0, 0]), "no rest pose"),
    ],
)
def test_bad_goals_name_the_cause(call, message):
    with pytest.raises(IKDemoError, match=message):
        call()
