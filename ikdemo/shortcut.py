"""The short way into the numba engine, for a goal that is one array or a mapping of arrays.

Checking arguments and building a problem takes ten times as long as the kernel does. So all that depends on the rig
and the options is done once and kept, and the kernel checks the numbers itself. Whatever is in the least unusual
gets None here, and goes the ordinary way, which has the messages and the remedies.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from .arguments import Options, one_set_of_goals, task_of
from .driver import compiled
from .driver.branches import EXACT, has_spare_freedom
from .kinematics.rig import Rig
from .kinematics.rotations import Array
from .problem.problem import Problem
from .results import Solution, Solutions

_MOST_SOLUTIONS = 32


class _Prepared(NamedTuple):
    problem: Problem
    model: compiled.Model
    aims: Array
    middle: Array
    finite: bool  # whether a goal has a finite number of solutions


def solve(rig: Rig, goal: Any, start: Any, options: Options) -> Solution | None:
    """What `ikdemo.solve` returns, if the goal is reached."""
    if (packed := _packed(rig, goal, start, options)) is None:
        return None
    prepared, goals, starts = packed
    dof, kernel = starts.shape[1], compiled.kernel()
    out = np.empty((1, dof + 2 * goals.shape[1] + 2))
    kernel.solve(*prepared.model, prepared.aims, goals, starts, out)
    row = out.tolist()[0]
    if row[-1] != kernel.SOLVED:
        return None
    error, angle = math.sqrt(max(row[dof:-2:2])), math.sqrt(max(row[dof + 1 : -2 : 2]))
    return Solution(out[0, :dof], "reached", error * prepared.problem.scale, int(row[-2]), angle)


def solve_all(rig: Rig, goal: Any, start: Any, options: Options) -> Solutions | None:
    """What `ikdemo.solve_all` returns, if the goal has a few exact solutions."""
    if (packed := _packed(rig, goal, start, options)) is None or not packed[0].finite:
        return None
    prepared, goals, starts = packed
    dof, scale = starts.shape[1], prepared.problem.scale
    out = np.empty((_MOST_SOLUTIONS, dof + 2 * goals.shape[1] + 2))
    aims = np.minimum(prepared.aims, (scale, EXACT, EXACT))
    if not (count := compiled.kernel().solve_all(*prepared.model, aims, goals[0], starts[0], out)):
        return None
    out = out[out[:count, -1].argsort()]
    error, angle = np.sqrt(out[:, dof:-2].reshape(count, -1, 2).max(axis=1)).T
    return Solutions(out[:, :dof], np.full(count, "reached"), error * scale, out[:, -2].astype(int), angle)


def _packed(rig: Rig, goal: Any, start: Any, options: Options) -> tuple[_Prepared, Array, Array] | None:
    """The goals as (1, effectors, 16), and the start as (1, dof)."""
    try:
        names = tuple(goal) if type(goal) is dict else None
        goals, shapes = _transforms((goal,) if names is None else tuple(goal.values()))
        if type(options.locked) is list:
            options = options._replace(locked=tuple(options.locked))
        if (prepared := _prepared(rig, names, shapes, options)) is None:  # type: ignore[arg-type]
            return None
        if start is None:
            return prepared, goals, prepared.middle
        starts = np.array(start)[None]
    except (TypeError, ValueError):  # Something is ragged, is no goal, or cannot be a key.
        return None
    return (
        (prepared, goals, starts) if starts.dtype == float and starts.shape == prepared.middle.shape else None
    )


def _transforms(given: tuple[Any, ...]) -> tuple[Array, tuple[int, ...]]:
    """Points and transforms as (1, effectors, 16), and how many dimensions each had."""
    goals, shapes = np.zeros((1, len(given), 16)), []
    for at, each in enumerate(given):
        array = np.asarray(each)
        if array.dtype.kind not in "fi":
            raise TypeError
        if array.shape == (4, 4):
            goals[0, at] = array.ravel()
        elif array.shape in ((2,), (3,)):
            goals[0, at, 3 : 4 * len(array) : 4] = array
        else:
            raise ValueError
        shapes.append(array.ndim)
    return goals, tuple(shapes)


@lru_cache(maxsize=32)
def _prepared(
    rig: Rig, names: tuple[str, ...] | None, shapes: tuple[int, ...], options: Options
) -> _Prepared | None:
    if not isinstance(options.locked, tuple | str | None):  # An iterator could be read only once.
        return None
    stand_ins = [np.eye(4) if ndim == 2 else np.zeros(3) for ndim in shapes]
    goals = one_set_of_goals(rig, stand_ins[0] if names is None else dict(zip(names, stand_ins)))
    problem = Problem(task_of(rig, options, goals))
    if not problem.linkage.movable or len(problem.linkage.points) != len(shapes):
        return None
    model = compiled.model(problem, whole_rig=True)
    return _Prepared(
        problem, model, compiled.aims(problem), rig.limits.middle()[None], not has_spare_freedom(problem)
    )
