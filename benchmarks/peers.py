"""ikdemo beside ikpy and Robotics Toolbox, each peer at its best setting. docs/performance.md has the method."""

import warnings
from functools import partial

import numpy as np
from threadpoolctl import threadpool_limits

import ikdemo

from .common import table
from .problems import TOLERANCE, Drag, Robot
from .tuning import best_setting, take_turns, timed

RESIDUAL = TOLERANCE**2 / 2  # The Toolbox stops when ½‖e‖² is below this.
ROBOTS = (("Panda", "panda.urdf", "panda_hand", 7), ("UR5", "ur5_robot.urdf", "tool0", 6))

DAMPINGS = [
    *({"method": "chan", "k": k, "ilimit": most} for k in (1, 0.3, 0.1, 0.03, 0.01) for most in (15, 30)),
    *({"method": method, "k": k} for method in ("wampler", "sugihara") for k in (1e-2, 1e-4, 1e-6)),
]
# ikpy hands `tol` to SciPy as ftol and xtol, which bound the last step's gain and size, not the error. SciPy's
# gtol, on the gradient, is the nearest that it has to a bound on the error.
STOPS = [
    {"method": method, "tol": tol, "gtol": gtol}
    for method in ("trf", "dogbox")
    for tol, gtol in ((TOLERANCE, 1e-8), (TOLERANCE, 1e-5), (1e-2, 1e-6))
]


def ik_lm(work, **setting):
    solve = partial(work.toolbox.ik_LM, tol=RESIDUAL, **work.toolbox_options, **setting)
    return lambda goal, start: solve(goal, start)[0]


def ikine_lm(work, **setting):
    solve = partial(work.toolbox.ikine_LM, tol=RESIDUAL, seed=0, **work.toolbox_options, **setting)
    return lambda goal, start: solve(goal, start).q


def ikpy(work, tol, **scipy):
    options = {"tol": tol, "optimizer_kwargs": scipy, **work.ikpy_options}
    return lambda goal, start: work.ikpy.inverse_kinematics_frame(goal, np.r_[0, start, 0], **options)[1:-1]


# Each peer's solver, the settings to try, and the goals for the first round of trying them.
PEERS = {"ikpy": (ikpy, STOPS, 20), "ikine_LM": (ikine_lm, DAMPINGS, 30), "ik_LM": (ik_lm, DAMPINGS, 500)}


def label(setting):
    return ", ".join(
        value if isinstance(value, str) else f"{key}={value:g}" for key, value in setting.items()
    )


def one_at_a_time(row, title, work, count, peers=tuple(PEERS)):
    """Prints a row for each solver, and returns the setting of each."""
    solvers, chosen = {"ikdemo": work.ours}, {"ikdemo": {}}
    for name in peers:
        solver, settings, trial = PEERS[name]
        chosen[name] = best_setting(work, partial(solver, work), settings, 15 if work.follows else trial)
        solvers[name] = solver(work, **chosen[name])
    trials = take_turns(work, solvers, work.goals(count, 0))
    ours = trials["ikdemo"].ms
    for name, (ms, solved) in trials.items():
        times = f"{np.median(ms):.3g}", f"{ms.mean():.3g}"
        ratios = f"{np.median(ms) / np.median(ours):.2g}×", f"{ms.mean() / ours.mean():.2g}×"
        row(title, name, label(chosen[name]) or "default", *times, f"{solved.mean():.1%}", *ratios)
    return chosen


def all_at_once(row, name, robot, setting, count, rounds):
    """Batches of `count` goals, a new one for each round."""
    one = ik_lm(robot, **setting)
    solvers = {
        "ikdemo solve_many": lambda goals: (
            ikdemo.solve_many(robot.rig, goals, tolerance=TOLERANCE, angle_tolerance=TOLERANCE).q
        ),
        "ik_LM": lambda goals: [one(goal, robot.start) for goal in goals],
    }
    results = {solver: [] for solver in solvers}
    for goals in np.split(robot.goals(count * rounds, 0), rounds):
        for solver, solve in solvers.items():
            ms, poses = timed(solve, goals)
            results[solver].append((ms / count, np.mean(list(map(robot.solved, goals, poses)))))
    (ours, we_solved), (theirs, they_solved) = (np.mean(pairs, axis=0) for pairs in results.values())
    cells = f"{ours:.3g}", f"{we_solved:.2%}", f"{theirs:.3g}", f"{they_solved:.2%}", f"{theirs / ours:.2g}×"
    row(name, f"{count:,}", *cells)


def run():
    warnings.simplefilter("ignore")
    robots = {name: Robot(*rest) for name, *rest in ROBOTS}
    with threadpool_limits(1):
        row = table(
            "Work",
            "Solver",
            "Setting",
            "Median ms",
            "Mean ms",
            "Solved",
            "Median over ours",
            "Mean over ours",
        )
        chosen = {name: one_at_a_time(row, f"One pose, {name}", robot, 500) for name, robot in robots.items()}
        one_at_a_time(row, "Drag, 10 links", Drag(10), 240)
        one_at_a_time(row, "Drag, 200 links", Drag(200), 240, ["ik_LM"])
        print()
        row = table(
            "Robot", "Batch", "solve_many ms a pose", "Solved", "ik_LM ms a pose", "Solved", "Over ours"
        )
        for name, robot in robots.items():
            for count, rounds in ((100, 30), (1000, 10), (10_000, 3)):
                all_at_once(row, name, robot, chosen[name]["ik_LM"], count, rounds)
