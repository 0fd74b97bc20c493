"""The chain that sweeps move, and CCD on partial goals, against forward kinematics done afresh."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import plain_frames

import ikdemo
from ikdemo.kinematics import vec
from ikdemo.kinematics.joint import Joint, Point
from ikdemo.kinematics.rig import Rig
from ikdemo.problem.problem import Problem
from ikdemo.problem.settings import Settings
from ikdemo.problem.task import Task
from ikdemo.solvers import ccd
from ikdemo.solvers.support.chain import Chain


def skew_rig(random, kinds, branched=False):
    joints = tuple(
        Joint(
            f"j{j}",
            int(random.integers(-1, j)) if branched else j - 1,
            kind,
            *(tuple(random.normal(size=3)) for _ in ("offset", "rpy", "axis")),
            length=1.0,
        )
        for j, kind in enumerate(kinds)
    )
    return Rig(joints, (Point(len(joints) - 1, True),))


def chain_of(rig, q, *goals, **settings):
    task = Task(rig, tuple(goal.on(rig) for goal in goals), Settings(assist=False, **settings))
    problem = Problem(task, whole=True)
    return Chain(problem, problem.evaluate(np.array(q, dtype=float)))


def frames_of(rig, chain):
    return plain_frames(rig, chain.editor.pose())


def unit(v):
    return np.divide(v, np.linalg.norm(v))


@pytest.mark.parametrize("seed", range(12))
def test_what_is_read_is_up_to_date_after_moves_in_any_order(seed):
    random = np.random.default_rng(seed)
    rig = skew_rig(random, random.choice(["hinge", "ball", "slider"], 6).tolist(), branched=seed % 2)
    rig = replace(rig, joints=tuple(replace(joint, limits=(-1.0, 1.0), width=0.7) for joint in rig.joints))
    chain = chain_of(rig, rig.sample(1, seed)[0], ikdemo.Position((1, 2, 3)), damping=seed % 3 == 0)
    for move in range(30):
        j, k, direction = *random.integers(6, size=2).tolist(), tuple(unit(random.normal(size=3)))
        if move % 2:
            chain.point(j, direction)
        else:
            chain.turn(j, random.normal(), direction)
            chain.slide(j, random.normal())
        frames = frames_of(rig, chain)
        assert np.allclose(chain.position(k), frames[k, :3, 3])
        assert np.allclose(chain.axis(k), frames[k, :3, :3] @ unit(rig.joints[k].axis))
        if move >= seed:  # The effector may first be asked for after some moves.
            assert np.allclose(chain.effector, frames[-1, :3] @ (1, 0, 0, 1))
    assert np.allclose(rig.limits.clamp(chain.editor.pose()), chain.editor.pose())


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["hinge", "ball"])
def test_a_link_points_as_nearly_as_its_joint_can(kind, seed):
    random = np.random.default_rng(seed)
    rig, wanted = skew_rig(random, [kind, "hinge"]), random.normal(size=3)
    chain = chain_of(rig, rig.sample(1, seed)[0], ikdemo.Position((1, 2, 3)))
    chain.point(0, tuple(wanted))
    frames = frames_of(rig, chain)
    link = frames[1, :3, 3] - frames[0, :3, 3]
    assert np.allclose(np.multiply(chain.direction(0), chain.length(0)), link)
    axis = np.array(chain.axis(0)) * (kind == "hinge")
    assert np.allclose(unit(link - axis * (axis @ link)), unit(wanted - axis * (axis @ wanted)))


@pytest.mark.parametrize("ball", [False, True])
@pytest.mark.parametrize(("angle", "axis"), [(-1.0, None), (1.0, (0.0, 0.0, -1.0))])
def test_a_turn_keeps_its_sense_and_its_damping_width(ball, angle, axis):
    rig = ikdemo.chain([1], ball=ball)
    chain = chain_of(rig, np.zeros(rig.tree.dof), ikdemo.Position((0, 1)), damping=True)
    chain.turn(0, angle, axis)
    assert chain.effector == pytest.approx((math.cos(math.radians(10)), -math.sin(math.radians(10)), 0))


@pytest.mark.parametrize("order", [list, reversed])
def test_a_whole_sweep_works_out_each_frame_at_most_once(order, monkeypatch):
    rig, calls, turned = ikdemo.chain([1] * 100), [], vec.turned
    chain = chain_of(rig, np.zeros(100), ikdemo.Position((30, 40)))
    monkeypatch.setattr(vec, "turned", lambda *given: calls.append(given) or turned(*given))
    for j in order(chain.joints):
        chain.point(j, vec.add(vec.sub(chain.goal, chain.position(j)), chain.effector))
    assert 0 < len(calls) <= 100


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["hinge", "ball"])
def test_ccd_turns_an_axis_as_near_to_its_direction_as_the_joint_can(kind, seed):
    random = np.random.default_rng(seed)
    rig, own, wanted = skew_rig(random, [kind]), unit(random.normal(size=3)), unit(random.normal(size=3))
    chain = chain_of(rig, rig.sample(1, seed)[0], ikdemo.Axis(own, wanted))
    ccd.sweep(chain)
    frame = frames_of(rig, chain)[0, :3, :3]
    n = frame @ unit(rig.joints[0].axis)
    least = abs(math.acos(n @ frame @ own) - math.acos(n @ wanted)) if kind == "hinge" else 0.0
    assert frame @ own @ wanted == pytest.approx(math.cos(least))


@pytest.mark.parametrize("axes", ["x", "y", "xz"])
def test_ccd_aims_each_joint_at_the_nearest_point_that_a_free_axis_allows(axes):
    rig, q, goal = ikdemo.chain([1, 0.7, 1.3]), np.array([0.3, 0.5, -0.4]), np.array([1.0, 2.0, 0.0])
    chain = chain_of(rig, q, ikdemo.Position(goal, axes=axes))
    ccd.sweep(chain)
    for j in (2, 1, 0):
        frames = plain_frames(rig, q)
        tip, pivot = frames[2, :3] @ (1.3, 0, 0, 1), frames[j, :3, 3]
        r, t = tip - pivot, np.where([axis in axes for axis in "xyz"], goal, tip) - pivot
        q[j] += np.angle(complex(*t[:2]) / complex(*r[:2]))
    assert np.allclose(chain.editor.pose(), q)


@pytest.mark.parametrize("kind", ["hinge", "ball", "slider"])
def test_ccd_leaves_alone_a_joint_that_moves_no_goal(kind):
    rig = skew_rig(np.random.default_rng(0), ["ball", kind])
    q = rig.sample(1)[0]
    chain, records = chain_of(rig, q, ikdemo.Position((1, 2, 3), "j0.end")), []
    chain.problem.trace = records.append
    ccd.sweep(chain)
    assert np.array_equal(chain.editor.pose()[3:], q[3:])
    assert [record.joint for record in records] == [0]
    frame = frames_of(rig, chain)[0]
    assert np.allclose(frame[:3, 0], unit((1, 2, 3) - frame[:3, 3]))


def test_ccd_with_only_an_axis_goal_keeps_a_slider_still_and_traces_from_the_joint():
    rig = skew_rig(np.random.default_rng(0), ["ball", "slider"])
    chain, records = chain_of(rig, [0, 0, 0, 0.4], ikdemo.Axis("x", "z")), []
    chain.problem.trace = records.append
    ccd.sweep(chain)
    assert chain.editor.pose()[3] == 0.4
    assert np.allclose(frames_of(rig, chain)[1, :3, 0], (0, 0, 1))
    assert np.allclose(unit(np.subtract(records[-1].goal, records[-1].pivot)), (0, 0, 1))


def test_ccd_reaches_a_height_with_the_tool_pointing_down():
    rig = ikdemo.chain([1, 1, 1, 0.5], ball=True)
    goals = [ikdemo.Position((0, 0, 1.2), axes="z"), ikdemo.Axis("x", "-z")]
    frame = rig.forward(ikdemo.solve(rig, goals, np.full(12, 0.1), "ccd").q)
    assert (frame[2, 3], frame[2, 0]) == pytest.approx((1.2, -1), abs=1e-3)
