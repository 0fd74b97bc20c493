"""The numba engine: what it takes, and a problem packed into tables for `kernel.py`."""

import os
import sys
from functools import cache, lru_cache
from types import ModuleType
from typing import NamedTuple

import numpy as np

from ..errors import IKDemoError, quoted
from ..kinematics import vec
from ..kinematics.forward import world_frames
from ..kinematics.limits import Limits
from ..kinematics.linkage import Linkage
from ..kinematics.rotations import Array
from ..problem.goals.position import Position
from ..problem.problem import Problem
from ..problem.settings import MOST_SEEDS
from ..problem.task import Task
from ..solvers import auto
from . import strategy
from .descent import descend as numpy_descend
from .line_search import Patience
from .work import Found, Work, finished, unseen

ENGINES = ("numpy", "numba")
_SHARE = 256  # goals: a thread's share of a batch at a time


class Model(NamedTuple):
    """The kernel's first four arguments."""

    joints: Array
    effectors: Array
    ranges: Array  # (2, dof): what a caller's start must be inside
    seeds: Array


@cache
def kernel() -> ModuleType:
    """The kernel's module, compiled or read from numba's cache."""
    try:
        from numba.core import event

        from . import kernel as module
    except ImportError as error:
        raise IKDemoError(
            f'The numba engine needs numba ({error}). Install it with: pip install "ikdemo[fast]"'
        ) from None

    class Notice(event.Listener):  # type: ignore[misc]
        told = False

        def on_start(self, _: object) -> None:
            if not self.told:
                print(
                    "ikdemo: compiling the numba engine. This takes about 20 s, the first time only.",
                    file=sys.stderr,
                    flush=True,
                )
            self.told = True

        def on_end(self, _: object) -> None:
            pass

    table = "f8[:, ::1]"
    shared = f"{table}, {table}, {table}, {table}, f8[::1]"
    with event.install_listener("numba:compile", Notice()):
        module.solve.compile(f"({shared}, f8[:, :, ::1], {table}, {table})")  # type: ignore[attr-defined]
        module.solve_all.compile(f"({shared}, {table}, f8[::1], {table})")  # type: ignore[attr-defined]
    return module


def check(task: Task) -> None:
    """Raises an error that says what the numba engine cannot take, if the task has any of it."""
    settings, tree = task.settings, task.linkage().tree
    slots = [(goal.effector, goal.kind) for goal in task.goals]
    odd = [joint for joint in tree.joints if joint.kind == "ball" or joint.mimic]
    reasons = {
        f"is auto alone, and not {settings.solver}": settings.solver.lower() != "auto",
        "has no damping, and always has assist": settings.damping or not settings.assist,
        "takes no obstacles or self-collision": task.constrained,
        "takes no rest pose": settings.rest_weight,
        "takes only position and orientation goals": any(
            kind not in ("position", "orientation") for _, kind in slots
        ),
        "takes one position and one orientation for each link": len(set(slots)) < len(slots),
        "takes goals of one priority": len({goal.priority for goal in task.goals}) > 1,
        f"takes hinges and sliders, and no ball or mimic such as {quoted(odd[0].name if odd else '')}": odd,
    }
    if reason := next((reason for reason, holds in reasons.items() if holds), None):
        raise IKDemoError(f"The numba engine {reason}. Use the numpy engine, which is the default.")


def model(problem: Problem, whole_rig: bool = False) -> Model:
    """A problem's tables, for poses of the linkage or of the whole rig."""
    weights = np.zeros((len(problem.linkage.points), 4))
    for goal, at, weight in zip(problem.goals, problem.effector_of, np.sqrt(problem.stack.weights)):
        weights[at] += weight * (np.append(goal.counted, 0) if isinstance(goal, Position) else np.eye(4)[3])
    return _model(problem.linkage, problem.limits, weights.tobytes(), problem.settings.limits, whole_rig)


@lru_cache(maxsize=32)
def _model(linkage: Linkage, limits: Limits, weight_bytes: bytes, limited: bool, whole_rig: bool) -> Model:
    k, tree, scale = kernel(), linkage.tree, linkage.scale
    weights, units = np.frombuffer(weight_bytes).reshape(-1, 4), np.where(tree.slides, scale, 1.0)
    to_axis = np.tile(
        np.eye(4), (len(tree.joints) + 1, 1, 1)
    )  # Turns Z to each joint's axis. The last is the base's.
    for turn, axis in zip(to_axis, vec.rows(tree.axes)):
        across = vec.unit(vec.across(vec.perpendicular(axis), axis), vec.X)
        turn[:3, :3] = np.column_stack([across, vec.cross(axis, across), axis])

    def table(parents: Array, transforms: Array) -> Array:
        rows = np.zeros((len(parents), k.COLUMNS))
        rows[:, :12] = ((to_axis[parents].swapaxes(1, 2) @ transforms)[:, :3] / (1, 1, 1, scale)).reshape(
            -1, 12
        )
        rows[:, k.PARENT] = parents
        return rows

    joints, unwound = table(tree.parents, tree.rests @ to_axis[:-1]), limits.without(limits.winding)
    joints[:, k.SLIDES], joints[:, k.UNIT] = tree.slides, units
    joints[:, k.DOF] = linkage.dofs if whole_rig else np.arange(tree.dof)
    joints[:, k.LOWER : k.OPEN_UPPER + 1] = (
        np.array([limits.lower, limits.upper, unwound.lower, unwound.upper]) / units
    ).T
    joints[:, k.CIRCULAR], joints[:, k.MIDDLE], joints[:, k.LOCKED] = (
        limits.circular,
        limits.middle() / units,
        linkage.locked,
    )
    effectors, turned = table(linkage.carriers, linkage.mounts), weights[:, 3] > 0
    effectors[:, k.ROW], effectors[:, k.TURNED] = np.cumsum(3 + 3 * turned) - 3 - 3 * turned, turned
    effectors[:, k.WEIGHTS : k.TURN_WEIGHT + 1] = weights
    effectors[:, k.CENTRE :] = (
        np.array([(*bounds.centre, bounds.outer) for bounds in linkage.reach_bounds[limited]]) / scale
    )
    poses = limits.sample(np.random.default_rng(0), min(MOST_SEEDS, max(2, 40_000 // tree.dof)), scale)
    first = linkage.effectors(world_frames(tree, poses))[:, 0, :3] * (*[turned[0]] * 3, 1 / scale)
    poses[:, tree.slides & (limits.upper - limits.lower > 4 * scale)] = (
        np.nan
    )  # A long rail stays where it starts.
    seeds = np.column_stack([poses / units, first.reshape(-1, 12)])
    rig = linkage.rig.limits if limited else linkage.rig.limits.without(slice(None))
    ranges = [rig.lower, rig.upper] if whole_rig else [limits.lower, limits.upper]
    return Model(joints, effectors, np.clip(ranges, -1e12, 1e12), seeds)


def aims(problem: Problem, fraction: float = auto.SOLVER.tolerance_fraction) -> Array:
    """The scale, and the distance over the scale and the angle at which the kernel stops."""
    return np.array(
        [problem.scale, fraction * problem.tolerance, fraction * problem.settings.angle_tolerance]
    )


def targets(problem: Problem, count: int) -> Array:
    """Each effector's goals as one transform, for that many rows: (count, effectors, 16)."""
    goals = np.tile(np.eye(4), (count, len(problem.linkage.points), 1, 1))
    for goal, at in zip(problem.goals, problem.effector_of):
        goals[:, at, :3, slice(3) if goal.angular else 3] = goal.target
    return goals.reshape(*goals.shape[:2], 16)


def run(tables: Model, aim: Array, goals: Array, starts: Array) -> Array:
    """The kernel's rows of results, worked out on every core."""
    out, solve = np.zeros((len(goals), starts.shape[1] + 2 * goals.shape[1] + 2)), kernel().solve

    def share(first: int) -> None:
        rows = slice(first, first + _SHARE)
        solve(*tables, aim, goals[rows], starts[rows] if len(starts) > 1 else starts, out[rows])

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if cores > 1 and len(goals) > _SHARE:
        from concurrent.futures import ThreadPoolExecutor

        with ThreadPoolExecutor(cores) as pool:
            list(pool.map(share, range(0, len(goals), _SHARE)))
    else:
        solve(*tables, aim, goals, starts, out)
    return out


def solve(problem: Problem, starts: Array) -> Found:
    """`strategy.solve` for auto. The rows that the kernel leaves are finished by the numpy engine."""
    found = _found(
        problem,
        run(model(problem), aims(problem), targets(problem, len(starts)), np.array(starts, order="C")),
    )
    if (rows := np.flatnonzero(~found.solved)).size:
        found.take(rows, finished(strategy.solve(problem.rows(rows), auto.SOLVER, starts[rows])))
    return found


def descend(problem: Problem, starts: Array, patience: Patience) -> Work[Found]:
    """auto's hasty descent from each start, unseen, by whichever engine the task names."""
    if problem.task.engine == "numpy":
        return (yield from unseen(numpy_descend(problem, auto.SOLVER, starts, patience)))
    tables = model(problem)
    tables = tables._replace(seeds=tables.seeds[:0])
    return _found(
        problem, run(tables, aims(problem), targets(problem, len(starts)), np.array(starts, order="C"))
    )


def _found(problem: Problem, out: Array) -> Found:
    dof = problem.tree.dof
    squares = out[:, [dof + 2 * at + goal.angular for goal, at in zip(problem.goals, problem.effector_of)]]
    solved = (out[:, -1] == kernel().SOLVED) & (squares <= problem.stack.allowed).all(axis=1)
    return Found(out[:, :dof], squares @ problem.stack.weights, squares, solved, out[:, -2].astype(int))
