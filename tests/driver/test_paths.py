"""`solve_path`, on paths that are known to have a smooth solution, and on some that have none."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import with_limits
from real_robots import robot

import ikdemo


def circle(start, end, rows=60, radius=1.5):
    around = np.radians(np.linspace(start, end, rows))
    return radius * np.column_stack([np.cos(around), np.sin(around)])


@pytest.mark.parametrize(
    ("file", "tip"),
    [("ur5_robot.urdf", "tool0"), ("panda.urdf", "panda_hand"), ("z1.urdf", None), ("so101.urdf", None)],
)
def test_straight_lines_in_joint_space(file, tip):
    rig, random = robot(file, tip), np.random.default_rng(0)
    for _ in range(3):
        ends = rig.lower + (rig.upper - rig.lower) * random.uniform(0.05, 0.95, (2, len(rig.lower)))
        goals = rig.forward(np.linspace(*ends, 200))
        found = ikdemo.solve_path(rig, goals)
        assert np.abs(rig.forward(found.q) - goals).max() < 1e-3
        assert np.degrees(np.abs(np.diff(found.q, axis=0))).max() <= 10
        assert ((rig.lower <= found.q) & (found.q <= rig.upper)).all()
        assert (set(found.status), found.jumps.size) == ({"reached"}, 0)


def test_the_nearest_branch_that_gets_to_the_end():
    """At a radius of 1.5, the shoulder is 41.4° behind the goal or ahead of it."""
    rig = with_limits(ikdemo.chain([1, 1]), np.radians([(-100, 100), (-170, 170)]))
    ahead = np.radians([41, -83])
    assert np.degrees(ikdemo.solve_path(rig, circle(0, 50), ahead).q[0, 0]) == pytest.approx(41.4, abs=0.1)
    found = ikdemo.solve_path(rig, circle(0, 120), ahead)
    assert (np.degrees(found.q[0, 0]), found.jumps.size) == (pytest.approx(-41.4, abs=0.1), 0)
    kept = ikdemo.solve_path(rig, circle(0, 120, 121), ahead, keep_branch=True)
    assert (np.degrees(kept.q[0, 0]), kept.jumps.tolist()) == (pytest.approx(41.4, abs=0.1), [59])


def test_whole_turns_are_chosen_for_the_whole_path_and_jumps_are_fewest():
    rig = with_limits(ikdemo.chain([1.5]), np.radians([(-360, 360)]))
    assert np.degrees(ikdemo.solve_path(rig, circle(340, 380), [6]).q[[0, -1], 0]) == pytest.approx(
        [-20, 20], abs=0.01
    )
    assert ikdemo.solve_path(rig, circle(341, 381, 21), [6], keep_branch=True).jumps.tolist() == [10]
    found = ikdemo.solve_path(rig, circle(5, 1995, 200))
    assert (found.jumps.tolist(), set(found.status)) == ([72, 144], {"reached"})


def test_rows_out_of_reach_are_missed_and_the_elbow_comes_back():
    x = np.concatenate([np.linspace(1.5, 2.3, 20), np.linspace(2.3, 1.5, 20)])
    found = ikdemo.solve_path(ikdemo.chain([1, 1]), np.column_stack([x, 0 * x]), [0.5, -1])
    assert np.array_equal(found.status == "reached", x < 2)
    assert found.error == pytest.approx(np.maximum(x - 2, 0), abs=2e-4)
    assert (found.q[-1], found.jumps.size) == (pytest.approx(found.q[0], abs=1e-3), 0)


def test_spare_freedom_keeps_clear_of_the_stops():
    rig = with_limits(ikdemo.chain([1, 1, 1]), [(-1.5, 1.5)] * 3)
    start = np.array([0.0, 1.45, 0.1])
    goals = rig.forward(start)[:2, 3] + circle(0, 720, 100, 0.1) - (0.1, 0)
    assert np.abs(ikdemo.solve_path(rig, goals, start).q[-1]).max() < 1.1
    assert ikdemo.solve_path(rig, goals, start, rest=start).q[-1] == pytest.approx(start, abs=0.1)
    assert (ikdemo.solve_path(rig, goals, start, locked=["j3"]).q[:, 2] == 0.1).all()


@pytest.mark.parametrize("solver", ["ccd", "fabrik"])
def test_another_solver_goes_row_by_row(solver):
    rig, q = ikdemo.chain([1, 1, 1]), np.array([0, 1, 1.0])
    for goal, row in zip(circle(0, 90, 10), ikdemo.solve_path(rig, circle(0, 90, 10), q, solver).q):
        q = ikdemo.solve(rig, goal, q, solver).q
        assert row == pytest.approx(q)


def test_rows_that_are_too_fast_and_times_that_fit():
    rig = ikdemo.chain([1.5])
    rig = replace(rig, joints=(replace(rig.joints[0], velocity=np.radians(20)),))
    found = ikdemo.solve_path(rig, circle(0, 40, 5), times=[0, 1, 1.25, 1.25, 3])
    assert found.too_fast.tolist() == [2, 3]
    assert found.times == pytest.approx([0, 1, 1.5, 2, 3.75], abs=1e-3)
    assert ikdemo.solve_path(rig, circle(0, 40, 5), times=found.times).too_fast.size == 0


def test_short_paths_and_bad_ones():
    rig = ikdemo.chain([1, 1])
    assert [len(ikdemo.solve_path(rig, goals, times=range(len(goals)))) for goals in ([], [(1, 1)])] == [0, 1]
    with pytest.raises(ikdemo.IKDemoError, match="one time for each"):
        ikdemo.solve_path(rig, [(1, 1)], times=[0, 1])
    with pytest.raises(ikdemo.IKDemoError, match="must rise"):
        ikdemo.solve_path(rig, [(1, 1), (1, 0)], times=[1, 0])
    with pytest.raises(ikdemo.IKDemoError, match="same kinds"):
        ikdemo.solve_path(rig, [ikdemo.Position((1, 1)), ikdemo.Axis("x", "y")])
