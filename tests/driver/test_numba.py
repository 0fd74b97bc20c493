"""The numba engine, against the numpy engine and Pinocchio."""

import os
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from helpers import environment, optional, random_tree
from real_robots import robot, robot_file

import ikdemo
from ikdemo import Axis, IKDemoError, Orientation, Position

ARM = ikdemo.chain([1.0, 1.0])


@pytest.fixture
def fast():
    optional("numba")
    return {"engine": "numba"}


@pytest.mark.parametrize(("file", "tip"), [("panda.urdf", "panda_hand"), ("ur5_robot.urdf", "tool0")])
def test_pinocchio_agrees_that_every_pose_is_reached(fast, file, tip):
    pin, rig = optional("pinocchio"), robot(file, tip)
    model = pin.buildModelFromUrdf(robot_file(file))
    data, goals = model.createData(), rig.forward(rig.sample(1000))
    found = ikdemo.solve_many(rig, goals, tolerance=1e-4, **fast)
    assert (found.status == "reached").all()
    assert ((rig.lower <= found.q) & (found.q <= rig.upper)).all()
    for goal, q, error, angle in zip(goals, found.q, found.error, found.angle_error):
        pin.framesForwardKinematics(model, data, np.pad(q, (0, model.nq - len(q))))
        miss = pin.SE3(goal).actInv(data.oMf[model.getFrameId(tip)])
        assert (np.linalg.norm(miss.translation), np.linalg.norm(pin.log3(miss.rotation))) == pytest.approx(
            (error, angle), abs=1e-7
        )
    assert np.allclose(
        [ikdemo.solve(rig, goal, tolerance=1e-4, **fast).q for goal in goals[:100]], found.q[:100], atol=1e-5
    )


@pytest.mark.parametrize("seed", range(20))
def test_trees_of_hinges_and_sliders_take_the_numpy_engines_steps(fast, seed):
    random = np.random.default_rng(seed)
    rig = random_tree(random, 10, chain=seed % 2)
    rig = replace(rig, joints=tuple(replace(j, kind="hinge") if j.kind == "ball" else j for j in rig.joints))
    wanted = rig.sample(1, seed)[0]
    start, lock = wanted + 0.03 * (np.arange(len(wanted)) > 0), [rig.dof_names[0]]
    goals = [
        Position(rig.forward(wanted)[:3, 3], weight=2),
        Orientation(rig.forward(wanted)[:3, :3]),
        Position(rig.forward(wanted, "j5.end")[:3, 3] + (0, 9, 0), "j5.end", axes="xz"),
    ]
    ours, theirs = (ikdemo.solve(rig, goals, start, locked=lock, **engine) for engine in (fast, {}))
    assert ours.status == theirs.status == "reached"
    assert ours.q == pytest.approx(theirs.q, abs=1e-6)


@pytest.mark.parametrize("turns", [0, -3, 150, 1e9])
def test_the_kernels_sines_are_exact_to_rounding(fast, turns):
    rig, angles = ikdemo.chain([1]), np.linspace(-np.pi, np.pi, 101) + 2 * np.pi * turns
    found = [ikdemo.solve(rig, (np.cos(angle), np.sin(angle)), [angle], **fast) for angle in angles]
    assert max(each.error for each in found) < 1e-12
    assert not any(each.iterations for each in found)


def test_a_mapping_of_links_and_a_half_turn(fast):
    rig = robot("go2.urdf")
    wanted = rig.sample(1)[0]
    feet = {name: rig.forward(wanted, name)[:3, 3] for name in ("FL_foot", "RR_foot")}
    found = ikdemo.solve(rig, feet, 0.9 * wanted + 0.1 * rig.limits.middle(), **fast)
    assert np.allclose([rig.forward(found.q, name)[:3, 3] for name in feet], list(feet.values()), atol=1e-4)
    assert abs(
        ikdemo.solve(ikdemo.chain([1]), np.diag([-1.0, -1, 1, 1]) - np.eye(4, k=3), **fast).q[0]
    ) == pytest.approx(np.pi, abs=1e-3)


def test_misses_elbows_and_wound_up_joints_end_as_with_numpy(fast):
    assert ikdemo.solve_many(ARM, [(3, 0), (1, 1)], **fast).status.tolist() == ["out_of_reach", "reached"]
    for side in (1, -1):
        q = np.array([-0.5, 1]) * side
        for x in [*np.arange(1.6, 2.16, 0.05), *np.arange(2.1, 1.5, -0.05)]:
            q = ikdemo.solve(ARM, (x, 0.4), q, **fast).q
        assert side * q[1] > 1
    rig, (q, wanted) = (
        robot("ur5_robot.urdf", "tool0"),
        np.radians([[0, -90, 90, -90, -90, last] for last in (340, 20)]),
    )
    assert ikdemo.solve(rig, rig.forward(wanted), q, **fast).q == pytest.approx(wanted, abs=2e-3)


def test_all_solutions_and_paths(fast):
    rig = robot("ur5_robot.urdf", "tool0")
    for q, start in zip(rig.sample(15), rig.sample(15, 1)):
        goal = rig.forward(q)
        wanted = ikdemo.solve_all(rig, goal, start).q
        for spelt in (goal, [Position(goal[:3, 3]), Orientation(goal[:3, :3])]):
            assert ikdemo.solve_all(rig, spelt, start, **fast).q == pytest.approx(wanted, abs=1e-6)
    with pytest.warns(UserWarning, match="sample"):
        assert ikdemo.solve_all(ikdemo.chain([1, 1, 1]), (1, 1), **fast).sampled
    goals = rig.forward(np.linspace(*0.8 * rig.sample(2), 100))
    assert ikdemo.solve_path(rig, goals, **fast).q == pytest.approx(ikdemo.solve_path(rig, goals).q, abs=1e-3)


@pytest.mark.parametrize(
    ("goal", "more", "message"),
    [
        ((1, 1), {"solver": "ccd"}, "auto alone"),
        ((1, 1), {"rest": [0, 0]}, "no rest pose"),
        ((1, 1), {"avoid": [ikdemo.Floor(-1)]}, "no obstacles"),
        ((1, 1), {"max_iterations": 3}, "no max_iterations"),
        (Axis("x", "y"), {}, "only position and orientation"),
        ([Position((1, 1)), Orientation(np.eye(3), priority=2)], {}, "one priority"),
        ((np.nan, 1), {}, "finite"),
        (np.diag([2.0, 2, 2, 1]), {}, "scaled"),
        (np.diag([1.0, 1, -1, 1]), {}, "mirrored"),
        ((1, 1), {"start": [0.0, np.inf]}, "finite"),
        ((1, 1), {"start": [0.0]}, "2 numbers"),
        ((1, 1), {"tolerance": -1}, "tolerance"),
    ],
)
def test_what_it_cannot_take_gets_a_message(fast, goal, more, message):
    with pytest.raises(IKDemoError, match=message):
        ikdemo.solve(ARM, goal, **more, **fast)


def test_balls_and_unknown_engines():
    with pytest.raises(IKDemoError, match="no ball or mimic such as 'j1'"):
        ikdemo.solve(ikdemo.chain([1, 1], ball=True), (1, 1), engine="numba")
    with pytest.raises(IKDemoError, match="Did you mean 'numba'"):
        ikdemo.solve(ARM, (1, 1), engine="numbaa")


def test_without_numba_it_names_the_extra_and_nothing_else_imports_it():
    script = (
        "import sys, ikdemo; rig = ikdemo.chain([1, 1]); ikdemo.solve(rig, (1, 1)); assert 'numba' not in sys.modules;"
        "sys.modules['numba'] = None; ikdemo.solve(rig, (1, 1), engine='numba')"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, env=environment())
    assert "IKDemoError" in done.stderr
    assert "[fast]" in done.stderr


def test_a_large_batch_is_shared_among_threads_and_gives_the_same_answers(fast, monkeypatch):
    goals = np.random.default_rng(0).uniform(-1.3, 1.3, (700, 2))
    shared = ikdemo.solve_many(ARM, goals, goals, **fast).q
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0}, raising=False)
    assert np.array_equal(ikdemo.solve_many(ARM, goals, goals, **fast).q, shared)
