"""The numba engine beside ik_LM, mink, pink and EAIK. docs/performance.md has the method."""

import logging
import os
import time
import warnings
from contextlib import contextmanager
from functools import partial

import numpy as np
from eaik.IK_URDF import UrdfRobot
from threadpoolctl import threadpool_limits

import ikdemo

from .common import robot_file, table
from .humanoid import Humanoid
from .peers import DAMPINGS, ROBOTS, ik_lm, label
from .problems import TOLERANCE, Robot
from .tuning import SLICE, best_setting, take_turns, timed

OPTIONS = {"tolerance": TOLERANCE, "angle_tolerance": TOLERANCE, "engine": "numba"}
STEPS = [
    {"damping": damping, "lm_damping": lm, "turn_cost": cost}
    for damping, lm in ((1e-12, 0), (1e-8, 0), (1e-5, 0), (1e-12, 0.01), (1e-12, 1))
    for cost in (1.0, 0.1)
]


def in_turns(row, title, work, solvers, settings, count):
    """Prints a row for each solver. The first is ours."""
    trials = take_turns(work, solvers, work.goals(count, 0))
    ours = np.median(next(iter(trials.values())).ms)
    for name, (ms, solved) in trials.items():
        times = f"{1000 * np.median(ms):,.0f}", f"{1000 * ms.mean():,.0f}"
        setting = label(settings.get(name, {})) or "default"
        row(title, name, setting, *times, f"{solved.mean():.1%}", f"{np.median(ms) / ours:.1f}×")


def one_pose(row, name, robot, setting):
    solvers = {
        "ikdemo, numba": lambda goal, _: ikdemo.solve(robot.rig, goal, **OPTIONS).q,
        "ik_LM": ik_lm(robot, **setting),
    }
    in_turns(row, f"One pose, {name}", robot, solvers, {"ik_LM": setting}, 2000)


def following(row):
    work = Humanoid()
    solvers, settings = {f"ikdemo, {engine}": work.ours(engine) for engine in ("numba", "numpy")}, {}
    for name, solver in (("mink", work.mink), ("pink", work.pink)):
        settings[name] = settings[f"{name}, one step"] = setting = best_setting(work, solver, STEPS, 100)
        solvers[name], solvers[f"{name}, one step"] = solver(**setting), solver(**setting, steps=1)
    in_turns(row, "Following, G1", work, solvers, settings, 600)


@contextmanager
def one_core():
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)


def batches(row, name, robot, setting, count=10_000, rounds=3):
    """By the wall clock. Only Linux can hold a process to one core, so elsewhere that row is left out."""
    one = ik_lm(robot, **setting)

    def ours(goals):
        return ikdemo.solve_many(robot.rig, goals, **OPTIONS).q

    solvers = {
        "ik_LM, one core": lambda goals: [one(goal, robot.start) for goal in goals],
        **({"solve_many, one core": one_core()(ours)} if hasattr(os, "sched_setaffinity") else {}),
        f"solve_many, {os.cpu_count()} cores": ours,
    }
    results = {solver: [] for solver in solvers}
    ours(robot.goals(2, 1))
    for goals in np.split(robot.goals(count * rounds, 0), rounds):
        for solver, solve in solvers.items():
            began = time.perf_counter()
            poses = solve(goals)
            seconds = time.perf_counter() - began
            results[solver].append((1e6 * seconds / count, np.mean(list(map(robot.solved, goals, poses)))))
    theirs = np.mean(results["ik_LM, one core"], axis=0)[0]
    for solver, pairs in results.items():
        each, solved = np.mean(pairs, axis=0)
        row(name, solver, f"{each:.1f}", f"{solved:.2%}", f"{theirs / each:.1f}×")


def every_solution(count=1000):
    path = robot_file("ur5_robot.urdf")
    rig, closed = ikdemo.load(path, "tool0"), UrdfRobot(path)
    ours, times, same = partial(ikdemo.solve_all, rig, engine="numba"), [], []
    ours(rig.forward(rig.sample(1, 1)[0]))
    for poses in np.split(rig.sample(count), count // SLICE):
        theirs = [timed(closed.IK, closed.fwdKin(q)) for q in poses]
        for (their_ms, exact), (ms, found) in zip(theirs, [timed(ours, goal) for goal in rig.forward(poses)]):
            wanted = exact.Q[~np.array(exact.is_LS, dtype=bool)]
            gaps = np.abs((wanted[:, None] - found.q + np.pi) % (2 * np.pi) - np.pi).max(axis=-1)
            same.append(len(found) == len(wanted) and (gaps < 1e-4).any(axis=1).all())
            times.append((1000 * ms, 1000 * their_ms))
    row = table("All solutions of a UR5 pose", "Median µs", "Mean µs", "The same solutions as EAIK")
    for name, each, share in zip(
        ("solve_all, numba", "EAIK"), np.array(times).T, (f"{np.mean(same):.1%}", "")
    ):
        row(name, f"{np.median(each):,.0f}", f"{each.mean():,.0f}", share)


def run():
    import numba  # noqa: F401  If it is missing, the part is left out.

    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    robots = {name: Robot(*rest) for name, *rest in ROBOTS}
    with threadpool_limits(1):
        chosen = {
            name: best_setting(robot, partial(ik_lm, robot), DAMPINGS, 300) for name, robot in robots.items()
        }
        row = table("Work", "Solver", "Setting", "Median µs", "Mean µs", "Solved", "Median over numba's")
        for name, robot in robots.items():
            one_pose(row, name, robot, chosen[name])
        following(row)
        print()
        row = table("10,000 poses", "Solver", "µs a pose", "Solved", "Speed over ik_LM's")
        for name, robot in robots.items():
            batches(row, name, robot, chosen[name])
        print()
        every_solution()
