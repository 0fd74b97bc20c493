"""`solve_all` against closed forms."""

import numpy as np
import pytest
from helpers import optional, with_limits
from real_robots import robot, robot_file

import ikdemo


def apart(one, other):
    return np.abs((one[:, None] - other + np.pi) % (2 * np.pi) - np.pi).max(axis=-1)


def test_the_ur5_has_the_solutions_of_eaik():
    rig, oracle = (
        robot("ur5_robot.urdf", "tool0"),
        optional("eaik.IK_URDF").UrdfRobot(robot_file("ur5_robot.urdf")),
    )
    for q, start in zip(rig.sample(60), rig.sample(60, 1)):
        closed = oracle.IK(oracle.fwdKin(q))
        wanted, found = (
            closed.Q[~np.array(closed.is_LS, dtype=bool)],
            ikdemo.solve_all(rig, rig.forward(q), start),
        )
        assert len(found) == len(wanted)
        assert apart(wanted, found.q).min(axis=1).max() < 1e-5
        assert ((rig.lower <= found.q) & (found.q <= rig.upper)).all()
        assert (np.diff(np.linalg.norm(found.q - start, axis=1)) >= 0).all()


def test_two_elbows_one_or_none():
    rig = ikdemo.chain([1, 1])
    assert np.allclose(np.degrees(ikdemo.solve_all(rig, (1, 1), [8, -1]).q), [[450, -90], [360, 90]])
    assert np.allclose(ikdemo.solve_all(with_limits(rig, [(-3, 3), (0, 3)]), (1, 1)).q, [[0, np.pi / 2]])
    assert np.allclose(ikdemo.solve_all(rig, (0, 2), [1, 1]).q, [[np.pi / 2, 0]], atol=1e-4)
    assert ikdemo.solve_all(rig, (3, 0)).q.shape == (0, 2)
    assert len(ikdemo.solve_all(with_limits(rig, [(0, 1), (0, 1)]), (-1, 0))) == 0


def test_spare_freedom_gives_a_spread_sample_and_says_so():
    rig = ikdemo.chain([1, 1, 1])
    with pytest.warns(UserWarning, match="sample"):
        found = ikdemo.solve_all(rig, (1.5, 0.5), [0.1, 0.2, 0.3])
    assert found.sampled
    assert np.allclose(rig.forward(found.q)[:, :2, 3], (1.5, 0.5))
    assert np.sort(apart(found.q, found.q), axis=1)[:, 1].min() > 0.25
    locked = ikdemo.solve_all(rig, (1.5, 0.5), [0.1, 0.2, 0.3], locked=["j1"])
    assert (locked.sampled, locked.q[:, 0].tolist()) == (False, [0.1, 0.1])
    with pytest.warns(UserWarning, match="sample"):
        assert len(ikdemo.solve_all(rig, (1.5, 0.5), rest=[0, 0, 0])) < 5


def test_a_goal_that_is_met_only_within_tolerance():
    rig = ikdemo.chain([1, 1])
    assert np.allclose(np.degrees(ikdemo.solve_all(rig, (1, 1, 1e-4)).q), [[0, 90], [90, -90]], atol=1e-3)
