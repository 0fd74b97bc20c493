"""Times solvers side by side, and finds the best setting of each."""

import time
from typing import NamedTuple

import numpy as np

SLICE = 10  # goals that one solver takes before the next has its turn


class Trial(NamedTuple):
    """For each goal, the milliseconds of CPU time and whether it was solved."""

    ms: np.ndarray
    solved: np.ndarray


def timed(call, *arguments):
    """By the process's CPU clock, which stands still while other programs have the processor."""
    began = time.process_time()
    result = call(*arguments)
    return 1000 * (time.process_time() - began), result


def take_turns(work, solvers, goals):
    """A `Trial` for each of `solvers`, a mapping to functions of a goal and a starting pose."""
    starts, rows = dict.fromkeys(solvers, work.start), {key: [] for key in solvers}
    for solve in solvers.values():
        solve(goals[0], work.start.copy())  # Compiling and filling caches is not timed.
    for first in range(0, len(goals), SLICE):
        for key, solve in solvers.items():
            for goal in goals[first : first + SLICE]:
                ms, q = timed(solve, goal, starts[key].copy())
                rows[key].append((ms, work.solved(goal, q)))
                if work.follows:
                    starts[key] = q
    return {key: Trial(*np.array(pairs).T) for key, pairs in rows.items()}


def best_setting(work, solver, settings, count):
    """The setting with the least mean time, among those that solve within 3% as many goals as any does.

    `solver` makes a function from a setting. The goals are not those of the measurement. The better third of the
    settings go on to a second round with four times as many, so that luck counts for less.
    """
    for seed, size in enumerate((count, 4 * count), 1):
        solvers = {index: solver(**setting) for index, setting in enumerate(settings)}
        trials = take_turns(work, solvers, work.goals(size, seed))
        enough = max(trial.solved.mean() for trial in trials.values()) - 0.03
        ranks = sorted((t.solved.mean() < enough, t.ms.mean(), index) for index, t in trials.items())
        settings = [settings[index] for *_, index in ranks[: max(2, len(ranks) // 3)]]
    return settings[0]
