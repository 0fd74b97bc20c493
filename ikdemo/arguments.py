"""From a caller's arguments to a task, with an error that names the cause for each that is wrong."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .driver import compiled
from .errors import IKDemoError, listed, quoted, unknown
from .formats.bodies import body_of, body_trouble
from .kinematics.rig import Rig, finite_array
from .kinematics.rotations import Array
from .problem.constraints.obstacles import Obstacle
from .problem.goals.goal import MOST_LINKS, Goal
from .problem.goals.orientation import Orientation
from .problem.goals.position import Position
from .problem.settings import SOLVE_LIMIT, Settings
from .problem.task import Task
from .solvers.table import named

Goals = ArrayLike | Goal | Mapping[str, ArrayLike] | Sequence[Any]
_LAST_ROW = np.array([0.0, 0.0, 0.0, 1.0])


class Options(NamedTuple):
    """The arguments that the solve functions share, as the caller gave them."""

    solver: str
    tolerance: float | None
    angle_tolerance: float
    limits: bool
    damping: bool = False
    assist: bool = True
    max_iterations: int = SOLVE_LIMIT
    locked: Iterable[str] = ()
    rest: ArrayLike | None = None
    avoid: Iterable[Obstacle] = ()
    avoid_self: bool = False
    engine: str = "numpy"


def task_of(rig: Rig, options: Options, goals: tuple[Goal, ...]) -> Task:
    """The task that the arguments of the solve functions describe."""
    solver, tolerance, angle, limits, damping, assist, most, locked, rest, avoid, avoid_self, engine = options
    if engine not in compiled.ENGINES:
        raise unknown("engine", str(engine), compiled.ENGINES)
    _check_rig(rig)
    if not isinstance(most, int | np.integer) or most < 0:
        raise IKDemoError(f"max_iterations must be a whole number, 0 or more; got {quoted(most)}.")
    for name, switch in (
        ("limits", limits),
        ("damping", damping),
        ("assist", assist),
        ("avoid_self", avoid_self),
    ):
        if not (isinstance(switch, int | np.bool_ | np.integer) and switch in (0, 1)):
            raise IKDemoError(f"{name} must be True or False; got {quoted(switch)}.")
    try:
        tolerance, angle = None if tolerance is None else float(tolerance), float(angle)
    except (TypeError, ValueError):
        raise IKDemoError("tolerance and angle_tolerance must be numbers.") from None
    pose = None if rest is None else rig.checked(rest)
    if pose is not None and pose.ndim != 1:
        raise IKDemoError(f"rest is one pose, but got shape {pose.shape}.")
    if pose is not None and named(solver).closed_form:
        raise IKDemoError(
            f"{solver} works out its one answer, so it takes no rest pose. Use auto, or leave rest out."
        )
    settings = Settings(
        solver,
        tolerance=tolerance,
        angle_tolerance=angle,
        limits=bool(limits),
        damping=bool(damping),
        assist=bool(assist),
        rest_weight=float(pose is not None),
    )
    task = Task(
        rig,
        goals,
        settings,
        pose,
        locked=_joints(rig, locked),
        obstacles=_obstacles(avoid),
        avoid_self=bool(avoid_self),
        engine=engine,
    )
    if engine == "numba":
        compiled.check(task)
        if most != SOLVE_LIMIT:
            raise IKDemoError(
                "The numba engine takes no max_iterations. Leave it out, or use the numpy engine."
            )
    if not task.constrained:
        return task
    if trouble := body_trouble(rig):
        warnings.warn(trouble, stacklevel=3)
    return replace(task, body=body_of(rig, task.avoid_self))


def _obstacles(given: Iterable[Obstacle] | None) -> tuple[Obstacle, ...]:
    items = () if given is None else tuple(given) if isinstance(given, Iterable) else (given,)
    if not all(isinstance(item, Obstacle) for item in items):
        raise IKDemoError(f"avoid is a list of ikdemo.Sphere, Box and Floor; got {quoted(given)}.")
    return items


def _check_rig(rig: object) -> None:
    if not isinstance(rig, Rig):
        raise IKDemoError(f"Expected a rig from ikdemo.chain or ikdemo.load, not {quoted(rig)}.")


def _joints(rig: Rig, names: Iterable[str] | None) -> frozenset[int]:
    """The joints of those names. To keep a mimic still is to keep its leader still."""
    if names is None or (isinstance(names, tuple) and not names):
        return frozenset()
    if not isinstance(names, Iterable):
        raise IKDemoError(f"locked is a list of joints' names, as in ['waist']; got {quoted(names)}.")
    found = set()
    for name in [names] if isinstance(names, str) else names:
        index = next((i for i, joint in enumerate(rig.joints) if joint.name == str(name)), None)
        if index is None:
            raise unknown("joint", str(name), (joint.name for joint in rig.joints if joint.kind != "fixed"))
        mimic = rig.joints[index].mimic
        found.add(mimic.source if mimic else index)
    return frozenset(found)


def starting_poses(task: Task, start: ArrayLike | None) -> Array:
    """The caller's start, (dof,) or (n, dof), inside the limits if they hold."""
    rig = task.rig
    if start is None:
        return rig.limits.middle()
    given = rig.checked(start)
    q = rig.limits.pull_in(given) if task.settings.limits else given
    if task.locked and (moved := task.locked & set(rig.tree.owner[np.nonzero(q != given)[-1]].tolist())):
        names = listed(rig.joints[index].name for index in sorted(moved))
        warnings.warn(
            f"These locked joints start outside their limits, and were moved inside: {names}.", stacklevel=3
        )
    return q


def checked_times(times: ArrayLike, count: int) -> Array:
    """A caller's time for each of that many rows, in seconds."""
    seconds = finite_array(times, "The times")
    if seconds.shape != (count,):
        raise IKDemoError(f"Give one time for each of the {count} goals; got shape {seconds.shape}.")
    if (back := np.flatnonzero(np.diff(seconds) < 0)).size:
        raise IKDemoError(
            f"The times must rise, but row {back[0] + 1} comes before row {back[0]}. Sort the rows."
        )
    return seconds


def one_set_of_goals(rig: Rig, given: Goals) -> tuple[Goal, ...]:
    """What `solve` takes, as goals on the rig."""
    goals = _goals(rig, given, 0)
    if batch := next((goal.batch for goal in goals if goal.batch), ()):
        raise IKDemoError(
            f"solve takes one target for each goal, but got {batch[0]}; solve_many takes a row."
        )
    return goals


def goal_batches(rig: Rig, given: Goals) -> list[tuple[Array, tuple[Goal, ...]]]:
    """What `solve_many` takes, as batches of goals of one form, each with the rows that it stands for."""
    if isinstance(given, list | tuple) and _is_list_of_problems(given):
        forms: dict[object, list[int]] = {}
        problems = [one_set_of_goals(rig, each) for each in given]
        for row, goals in enumerate(problems):
            forms.setdefault(tuple(goal.form for goal in goals), []).append(row)
        return [(np.array(rows), _stacked([problems[row] for row in rows])) for rows in forms.values()]
    goals = _goals(rig, given, 1)
    counts = {goal.batch for goal in goals} - {()}
    if len(counts) != 1:
        raise IKDemoError(
            "Every link needs the same number of goals."
            if counts
            else "solve_many takes a row of goals; solve takes one."
        )
    return [(np.arange(counts.pop()[0]), goals)]


def _is_list_of_problems(items: Sequence[Any]) -> bool:
    if any(isinstance(item, Goal) and item.batch for item in items):
        return False
    return any(isinstance(item, Goal | Mapping) or _holds_goals(item) for item in items)


def _holds_goals(given: object) -> bool:
    return isinstance(given, list | tuple) and any(isinstance(item, Goal) for item in given)


def _stacked(problems: list[tuple[Goal, ...]]) -> tuple[Goal, ...]:
    return tuple(alike[0].with_target(np.array([goal.target for goal in alike])) for alike in zip(*problems))


def _goals(rig: Rig, given: Any, leading: int) -> tuple[Goal, ...]:
    """`leading` is the number of batch dimensions that bare numbers must have."""
    _check_rig(rig)
    if isinstance(given, Goal):
        goals = [given]
    elif isinstance(given, Mapping):
        goals = [goal for name, numbers in given.items() for goal in _bare(numbers, str(name), leading)]
    elif _holds_goals(given):
        goals = [
            goal
            for item in given
            for goal in ([item] if isinstance(item, Goal) else _bare(item, None, leading))
        ]
    else:
        goals = _bare(given, None, leading)
    placed = tuple(goal.on(rig) for goal in goals)
    if not 1 <= (links := len({goal.link for goal in placed})) <= MOST_LINKS:
        raise IKDemoError(f"Give goals for 1 to {MOST_LINKS} links; got {links}.")
    return placed


def _bare(numbers: ArrayLike, link: str | None, leading: int) -> list[Goal]:
    """The goals that a point or a 4×4 transform stands for."""
    array = finite_array(numbers, "A goal")
    if leading and array.shape == (0,):
        array = array.reshape(0, 3)
    shape = array.shape[leading:]
    if shape in ((2,), (3,)):
        return [Position(array, link)]
    if shape != (4, 4):
        wanted = (
            "Goals are (n, 2), (n, 3) or (n, 4, 4)"
            if leading
            else "A goal is 2 or 3 numbers, or a 4x4 transform"
        )
        raise IKDemoError(f"{wanted}; got shape {array.shape}.")
    if np.abs(array[..., 3, :] - _LAST_ROW).max(initial=0.0) > 1e-6:
        raise IKDemoError(
            "A 4x4 goal needs the position in its last column and 0 0 0 1 as its last row. Is it transposed?"
        )
    return [Position(array[..., :3, 3], link), Orientation(array[..., :3, :3], link)]
