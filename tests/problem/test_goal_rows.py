"""Each kind's error against plain geometry, and its rows of J against finite differences."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import plain_frames, random_tree, turn

import ikdemo
from ikdemo.kinematics import motion
from ikdemo.kinematics.joint import Mimic, Point
from ikdemo.problem.problem import Problem
from ikdemo.problem.relaxed import Relaxed
from ikdemo.problem.settings import Settings
from ikdemo.problem.task import Task

KINDS = {
    "position": lambda r: ikdemo.Position(r.normal(size=3)),
    "xz": lambda r: ikdemo.Position(r.normal(size=3), axes="zx"),
    "y": lambda r: ikdemo.Position(r.normal(size=3), axes="y"),
    "axis": lambda r: ikdemo.Axis(r.normal(size=3), r.normal(size=3)),
    "look_at": lambda r: ikdemo.LookAt(r.normal(size=3), r.normal(size=3)),
}


def rig_of(random, seed):
    """Hinges, balls, sliders and fixed joints, and a mimic where two joints allow it."""
    rig = random_tree(random, chain=seed % 2 == 0)
    single = [index for index, joint in enumerate(rig.joints) if joint.freedom == 1]
    joints = list(rig.joints)
    if len(single) > 1 and seed % 3 == 0:
        joints[single[-1]] = replace(joints[single[-1]], mimic=Mimic(single[0], -0.7, 0.2))
    return replace(rig, joints=tuple(joints))


def slopes(problem, q, measure):
    """How fast a measure of the pose falls as each joint moves, as columns."""
    steps = np.diag(problem.units) * 1e-6
    pairs = [
        [measure(problem.evaluate(motion.advance(problem.tree, q, s))) for s in (-step, step)]
        for step in steps
    ]
    return np.array([behind - ahead for behind, ahead in pairs]).T / 2e-6


def check_rows(problem, seed):
    poses = problem.task.rig.sample(4, seed)[:, problem.linkage.dofs]
    together = problem.jacobian(problem.evaluate(poses))
    for q, in_batch in zip(poses, together):
        J = problem.jacobian(problem.evaluate(q))
        assert np.allclose(J, slopes(problem, q, lambda now: now.e), atol=2e-5)
        assert np.allclose(J, in_batch)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", KINDS)
def test_rows_match_finite_differences(kind, seed):
    random = np.random.default_rng(seed)
    rig = rig_of(random, seed)
    goals = KINDS[kind](random).on(rig), KINDS[kind](random).changed(link=Point(4, True), weight=3)
    check_rows(Problem(Task(rig, goals, Settings())), seed)


@pytest.mark.parametrize("seed", range(12))
def test_rows_of_loops_and_the_centre_of_mass(seed):
    random = np.random.default_rng(seed)
    rig = rig_of(random, seed)
    if seed % 2:
        joints = [
            replace(joint, mass=random.random(), centre=tuple(random.normal(size=3))) for joint in rig.joints
        ]
        rig = replace(rig, joints=tuple(joints))
    goals = (
        ikdemo.CentreOfMass(random.normal(size=3), "xyz"[seed % 2 :]),
        ikdemo.Loop(None, Point(2, True)).on(rig),
    )
    check_rows(Problem(Task(rig, goals, Settings())), seed)


@pytest.mark.parametrize("seed", range(12))
def test_the_gradient_of_every_gap(seed):
    random = np.random.default_rng(seed)
    rig = rig_of(random, seed)
    obstacles = (
        ikdemo.Sphere(random.normal(size=3), 0.7),
        ikdemo.Box(random.normal(size=3), (1, 2, 1.5)),
        ikdemo.Floor(-0.5),
    )
    problem = Problem(
        Task(rig, (ikdemo.Position((0, 0)).on(rig),), Settings(), obstacles=obstacles, avoid_self=True)
    )
    clearance = problem.clear.clearance
    for q in rig.sample(3, seed):
        G = clearance.gradients(q, problem.evaluate(q).frames, np.arange(len(clearance)))
        right = np.isclose(
            G, -slopes(problem, q, lambda now: clearance.gaps(now.frames).distance), atol=1e-4
        ).all(axis=1)
        inside_the_box = (
            clearance.gaps(problem.evaluate(q).frames).distance < 0
        )  # Its contact point is approximate.
        assert (right | inside_the_box).all()
        assert right.mean() > 0.9


@pytest.mark.parametrize("seed", range(6))
def test_relaxed_rows_match_finite_differences(seed):
    random = np.random.default_rng(seed)
    rig = rig_of(random, seed)
    goals = tuple(make(random).changed(weight=random.uniform(0.5, 2)).on(rig) for make in KINDS.values())
    check_rows(Relaxed(Problem(Task(rig, goals, Settings(tolerance=0.7, angle_tolerance=0.8)))), seed)


@pytest.mark.parametrize("seed", range(12))
def test_orientation_rows_are_the_links_turning_and_give_the_gradient(seed):
    random = np.random.default_rng(seed)
    rig = rig_of(random, seed)
    for q in rig.sample(4, seed):
        for off in (0.0, 2.0):
            goal = ikdemo.Orientation((turn(random.normal(size=3), off) @ rig.forward(q))[:3, :3]).on(rig)
            problem = Problem(Task(rig, (goal,), Settings()))
            now = problem.evaluate(q[problem.linkage.dofs])
            J = problem.jacobian(now)
            assert np.linalg.norm(now.e) == pytest.approx(off, abs=1e-7)
            assert np.allclose(now.e @ J, slopes(problem, now.q, lambda now: now.cost / 2), atol=2e-5)
            assert off or np.allclose(J, slopes(problem, now.q, lambda now: now.e), atol=2e-5)


@pytest.mark.parametrize("seed", range(6))
def test_errors_are_the_distances_and_angles_that_they_say(seed):
    random = np.random.default_rng(seed)
    rig = random_tree(random, chain=True)
    q, (axis, point) = rig.sample(1)[0], random.normal(size=(2, 3))
    frame = plain_frames(rig, q)[-1]
    place, along = frame[:3] @ (rig.joints[-1].length, 0, 0, 1), frame[:3, :3] @ axis

    def angle(other):
        return np.arccos(along @ other / np.linalg.norm(along) / np.linalg.norm(other))

    def errors(goal):
        found = ikdemo.solve(rig, goal, q, max_iterations=0)
        return pytest.approx((found.error, found.angle_error))

    assert errors(ikdemo.Position(point, axes="xz")) == (np.hypot(*(point - place)[::2]), 0)
    assert errors(ikdemo.Axis(axis, point)) == (0, angle(point))
    assert errors(ikdemo.LookAt(axis, point)) == (0, angle(point - place))
