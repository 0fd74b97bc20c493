"""What must hold for every solver, on seeded random rigs and goals."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import plain_frames, planar_points, random_tree, sweep, with_limits

import ikdemo
from ikdemo.driver.run import Run
from ikdemo.formats.loading import PRESETS
from ikdemo.kinematics.joint import Point
from ikdemo.problem.settings import Settings
from ikdemo.problem.task import Task
from ikdemo.solvers.table import SOLVERS, takers


def random_task(seed):
    random = np.random.default_rng(seed)
    count, scale = int(random.integers(1, 6)), 10.0 ** random.integers(-3, 4)
    lengths = random.choice([1, 1, 0.3, 2.5], count) * scale
    rig = random_tree(random, count + 1) if seed % 4 == 3 else ikdemo.chain(lengths, ball=seed % 4 == 2)
    joints = []
    for joint in rig.joints:
        middle, half = random.choice([0, 0, 1, np.pi]), random.choice([0, 0.2, 1, 2, 4])
        cone = random.choice([None, 0, 0.5, 2, np.pi]) if joint.kind == "ball" else None
        limits = (middle - half, middle + half) if random.random() < 0.6 else None
        joints.append(
            replace(
                joint, limits=limits, cone=cone, width=random.uniform(0.02, 0.5), locked=random.random() < 0.1
            )
        )
    rig = replace(rig, joints=tuple(joints))
    start = rig.sample(1, seed)[0] * random.choice([0, 1, 3])
    on_rig = plain_frames(rig, start)[:, :3, 3]
    places = [
        on_rig[0],
        on_rig[-1],
        (rig.reach / 2, 0, 0),
        (-rig.reach, 0, 0),
        (0, 1e5 * rig.reach, 0),
        *rig.forward(rig.sample(3))[:, :3, 3],
    ]
    goals = [ikdemo.Position(places[random.integers(len(places))], rig.tips[0])]
    if random.random() < 0.25:
        goals.append(ikdemo.Orientation.from_rpy((0, 0, np.pi), rig.tips[0]))
    if random.random() < 0.2:
        goals.append(ikdemo.Position(random.normal(size=3), Point(0, True), weight=3))
    if seed >= 120:  # Any kind, at any priority.
        more = (
            ikdemo.Axis("y", random.normal(size=3)),
            ikdemo.LookAt("x", places[1]),
            ikdemo.Position(places[-1], axes="y"),
        )
        goals.append(more[seed % 3].changed(priority=1 + seed // 3 % 2).on(rig))
    settings = Settings(
        lam=random.choice([0, 1e-12, 0.01, 50]),
        gain=random.choice([1, 1, 5]),
        damping=random.random() < 0.6,
        assist=random.random() < 0.6,
        rest_weight=random.choice([0, 0, 0.5]),
    )
    return Task(rig, tuple(goals), settings), start


def local_frames(rig, q):
    frames = np.concatenate([plain_frames(rig, q), np.eye(4)[None]])
    return np.linalg.inv(frames[[joint.parent for joint in rig.joints]]) @ frames[:-1]


@pytest.mark.parametrize("seed", sweep(range(150), range(0, 150, 3)))
def test_no_step_breaks_a_limit_a_width_or_a_lock(seed):
    task, start = random_task(seed)
    rig, tree = task.rig, task.rig.tree
    for name in takers(task):
        run = Run(replace(task, settings=replace(task.settings, solver=name)), start)
        first, before = run.q, local_frames(rig, run.q)
        for _ in range(12):
            run.iterate()
            q = run.q
            assert np.isfinite(q).all(), name
            assert ((rig.lower <= q) & (q <= rig.upper)).all(), name
            for joint, at in zip(rig.joints, tree.first):
                assert joint.cone is None or np.hypot(*q[at + 1 : at + 3]) <= joint.cone + 1e-9, name
                assert not joint.locked or np.allclose(
                    q[at : at + joint.freedom], first[at : at + joint.freedom]
                ), name
            if task.settings.damping:
                after = local_frames(rig, q)
                turned = 2 * np.arcsin(
                    np.minimum(1, np.linalg.norm((after - before)[:, :3, :3], axis=(1, 2)) / 8**0.5)
                )
                slid = np.linalg.norm((after - before)[:, :3, 3], axis=1) / rig.reach
                assert (turned + slid <= [joint.width + 1e-7 for joint in rig.joints]).all(), name
                before = after


@pytest.mark.parametrize("seed", sweep([*range(40), *range(120, 132)], range(1, 132, 3)))
def test_with_assist_a_held_goal_ends_in_a_still_rig(seed):
    task, start = random_task(seed)
    for name in takers(task):
        run = Run(replace(task, settings=replace(task.settings, solver=name, assist=True)), start)
        run.finish(5000)
        q = run.q
        run.iterate()
        assert run.settled, name
        assert np.array_equal(run.q, q), name


@pytest.mark.parametrize("solver", sweep(SOLVERS, ["analytic", "triangle", "fabrik", "pinv", "auto"]))
def test_reachable_goals_from_a_straight_chain(solver):
    lengths = [1.0, 1.0] if solver == "analytic" else [1.0] * 10
    random = np.random.default_rng(0)
    goals = sum(lengths) * np.sqrt(random.random(1000)) * np.exp(2j * np.pi * random.random(1000))
    found = ikdemo.solve_many(ikdemo.chain(lengths), np.column_stack([goals.real, goals.imag]), solver=solver)
    points = np.array([planar_points(lengths, q) for q in found.q])
    reached = np.abs(points[:, -1] - goals) <= 1e-4 * sum(lengths)
    assert np.array_equal(reached, found.status == "reached")
    assert reached.mean() >= 0.99
    if solver in ("triangle", "analytic"):
        assert reached.all()
        assert found.iterations.max() == 1


@pytest.mark.parametrize(
    ("solver", "goals", "share"),
    [("auto", 100, 0.999), *((name, 8, 0.9) for name in SOLVERS if name not in ("auto", "analytic"))],
)
def test_goals_inside_the_limits(solver, goals, share):
    random, reached = np.random.default_rng(1), []
    for count in range(2, 12):
        rig = with_limits(
            ikdemo.chain(random.uniform(0.3, 1.5, count)), random.uniform(0.2, 2.5, (count, 2)) * (-1, 1)
        )
        for goal in rig.forward(rig.sample(goals))[:, :3, 3]:
            q = ikdemo.solve(rig, goal, np.zeros(count), solver).q
            reached.append(
                abs(planar_points(rig.tree.lengths, q)[-1] - complex(*goal[:2])) <= 1e-4 * rig.reach
            )
    assert np.mean(reached) >= share


def test_analytic_finds_the_nearest_pose_inside_the_limits():
    random = np.random.default_rng(2)
    for _ in range(60):
        limits = np.sort(random.uniform(-4, 4, (2, 2)))
        first, second = np.meshgrid(*(np.linspace(*pair, 200) for pair in limits))
        goal = complex(*random.uniform(-2, 2, 2))
        nearest = np.abs(np.exp(1j * first) + 0.6 * np.exp(1j * (first + second)) - goal).min()
        assert (
            ikdemo.solve(
                with_limits(ikdemo.chain([1, 0.6]), limits), (goal.real, goal.imag), solver="analytic"
            ).error
            <= nearest + 1e-6
        )


@pytest.mark.parametrize("preset", PRESETS)
def test_auto_reaches_goal_sets_on_every_preset(preset):
    rig = ikdemo.load(preset)
    poses, whole = rig.sample(500), preset in ("leg", "robot")
    wanted = {name: rig.forward(poses, name) for name in rig.tip_names}
    goals = {name: frames if whole else frames[:, :3, 3] for name, frames in wanted.items()}
    together = ikdemo.solve_many(rig, goals).q
    singly = [
        ikdemo.solve(rig, {name: rows[index] for name, rows in goals.items()}).q for index in range(100)
    ]
    for found in (together, np.array(singly)):
        misses = [np.abs(rig.forward(found, name) - frames[: len(found)]) for name, frames in wanted.items()]
        good = np.max([miss[:, :3, 3].max(axis=1) for miss in misses], axis=0) <= 1e-4 * rig.reach
        assert (good & ((misses[0].max(axis=(1, 2)) < 1e-3) | (not whole))).mean() >= 0.99
        assert ((rig.lower <= found) & (found <= rig.upper)).all()


def test_triangle_needs_one_pass_even_when_the_stops_force_every_joint_to_share_the_bend():
    rig = ikdemo.load("snake")
    found = ikdemo.solve_many(rig, rig.forward(rig.sample(300))[:, :3, 3], solver="triangle")
    assert (found.status == "reached").all()
    assert found.iterations.max() == 1
