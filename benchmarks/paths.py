"""`solve_all` beside EAIK's closed form, and `solve_path` on paths that are known to have a smooth solution."""

import time
import tracemalloc

import numpy as np
from eaik.IK_URDF import UrdfRobot

import ikdemo

from .common import robot_file, table

ARMS = (
    ("UR5", "ur5_robot.urdf", "tool0"),
    ("Panda", "panda.urdf", "panda_hand"),
    ("Kinova", "kinova.urdf", None),
    ("Z1", "z1.urdf", None),
)


def every_solution():
    rig, oracle = ikdemo.load(robot_file("ur5_robot.urdf"), "tool0"), UrdfRobot(robot_file("ur5_robot.urdf"))
    same = false = 0
    for q in rig.sample(500):
        closed = oracle.IK(oracle.fwdKin(q))
        wanted, found = closed.Q[~np.array(closed.is_LS, dtype=bool)], ikdemo.solve_all(rig, rig.forward(q)).q
        matches = np.abs((wanted[:, None] - found + np.pi) % (2 * np.pi) - np.pi).max(axis=-1) < 1e-4
        false += len(found) - matches.any(axis=1).sum()
        same += len(found) == len(wanted) and matches.any(axis=1).all()
    table("UR5 poses", "The same solutions as EAIK", "False or repeated solutions")(
        500, f"{same / 500:.1%}", false
    )


def line(rig, random, rows):
    """The goals along a straight line in joint space, with ends in the middle 90% of each range."""
    lower, upper = np.clip([rig.lower, rig.upper], -2 * np.pi, 2 * np.pi)
    return rig.forward(
        np.linspace(*(lower + (upper - lower) * random.uniform(0.05, 0.95, (2, len(lower)))), rows)
    )


def smooth_paths():
    row = table("200 paths of 200 rows", "Every row reached, no step over 10°", "Median s", "Longest s")
    for name, file, tip in ARMS:
        rig, random, results = ikdemo.load(robot_file(file), tip), np.random.default_rng(1), []
        for _ in range(200):
            goals, began = line(rig, random, 200), time.process_time()
            found = ikdemo.solve_path(rig, goals)
            seconds, step = time.process_time() - began, np.degrees(np.abs(np.diff(found.q, axis=0)).max())
            results.append(((found.status == "reached").all() and step <= 10, seconds))
        good, seconds = np.array(results).T
        row(name, f"{good.mean():.1%}", f"{np.median(seconds):.2f}", f"{seconds.max():.2f}")


def growth():
    row, rig = (
        table("Rows of one UR5 path", "Seconds", "Peak MB"),
        ikdemo.load(robot_file("ur5_robot.urdf"), "tool0"),
    )
    for rows in (1000, 10_000, 100_000):
        goals, began = line(rig, np.random.default_rng(1), rows), time.process_time()
        ikdemo.solve_path(rig, goals)
        seconds = time.process_time() - began
        tracemalloc.start()
        ikdemo.solve_path(rig, goals)
        row(f"{rows:,}", f"{seconds:.3g}", f"{tracemalloc.get_traced_memory()[1] / 1e6:.3g}")
        tracemalloc.stop()


def run():
    for part in (every_solution, smooth_paths, growth):
        part()
        print()
