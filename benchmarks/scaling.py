"""The time and the peak memory of one iteration, as chains grow."""

import time
import tracemalloc

import numpy as np

import ikdemo
from ikdemo.kinematics.goal import Goal
from ikdemo.solvers.loop import Run
from ikdemo.solvers.settings import Settings, Task
from ikdemo.solvers.table import SOLVERS

from .common import table

SIZES = (100, 1000, 10_000)


def one_iteration(solver, rig):
    links = len(rig.joints)
    task = Task(rig, (Goal(rig.tips[0], (0.5 * links, 0.65 * links, 0.0)),), Settings(solver))
    start, times = np.full(rig.tree.dof, 1.5 / links), []
    for _ in range(15):
        run, began = Run(task, start), time.perf_counter()
        run.iterate()
        times.append(1000 * (time.perf_counter() - began))
    run = Run(task, start)
    tracemalloc.start()
    run.iterate()
    peak = tracemalloc.get_traced_memory()[1] / 1024
    tracemalloc.stop()
    return np.median(times), peak


def run():
    row = table(
        "Solver",
        "ms at 100",
        "1,000",
        "10,000",
        "Worst growth",
        "KB at 100",
        "1,000",
        "10,000",
        "Worst growth",
    )
    rigs = [ikdemo.chain([1.0] * links) for links in SIZES]
    for solver in SOLVERS:
        if solver != "analytic":  # which takes two bones only
            times, peaks = np.array([one_iteration(solver, rig) for rig in rigs]).T
            growth = [f"{max(figures[1:] / figures[:-1]):.1f}×" for figures in (times, peaks)]
            row(solver, *(f"{ms:.2f}" for ms in times), growth[0], *(f"{kb:,.0f}" for kb in peaks), growth[1])
