"""The time and the peak memory of one iteration, as chains grow."""

import time
import tracemalloc

import numpy as np

import ikdemo
from ikdemo.driver.run import Run
from ikdemo.problem.settings import Settings
from ikdemo.problem.task import Task
from ikdemo.solvers.table import SOLVERS

from .common import table

SIZES = (100, 1000, 10_000)


def fresh_run(solver, rig):
    links = len(rig.joints)
    task = Task(rig, (ikdemo.Position((0.5 * links, 0.65 * links)).on(rig),), Settings(solver))
    return Run(task, np.full(rig.tree.dof, 1.5 / links))


def milliseconds(run):
    began = time.perf_counter()
    run.iterate()
    return 1000 * (time.perf_counter() - began)


def peak_kb(run):
    tracemalloc.start()
    run.iterate()
    peak = tracemalloc.get_traced_memory()[1] / 1024
    tracemalloc.stop()
    return peak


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
            # The sizes take turns, so that a busy moment of the machine falls on all alike.
            rounds = [
                [milliseconds(fresh_run(solver, rig)) for rig in rigs for _ in range(3)] for _ in range(9)
            ]
            times = np.median(np.reshape(rounds, (9, len(rigs), 3)), axis=(0, 2))
            peaks = np.array([peak_kb(fresh_run(solver, rig)) for rig in rigs])
            growth = [f"{max(figures[1:] / figures[:-1]):.1f}×" for figures in (times, peaks)]
            row(solver, *(f"{ms:.2f}" for ms in times), growth[0], *(f"{kb:,.0f}" for kb in peaks), growth[1])
