"""Solving a path row by row, each from the pose before it, so that the motion is continuous."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from ..driver.run import Run
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from ..problem.settings import SOLVE_LIMIT
from ..problem.task import Task


def solve_path(
    task: Task, start: Array, targets: Iterable[tuple[Vec, Vec | None]], iterating: Callable[[int], None]
) -> Iterator[Run]:
    """A finished run for each position and orientation of the first goal. The other goals stay where they are.

    `iterating` hears the count after each iteration, since one row of a large rig can take minutes.
    """
    q = start
    for position, rpy in targets:
        run = Run(
            replace(task, goals=(replace(task.goals[0], position=position, rpy=rpy), *task.goals[1:])), q
        )
        while not run.settled and run.iterations < SOLVE_LIMIT:
            run.iterate()
            iterating(run.iterations)
        q = run.q
        yield run
