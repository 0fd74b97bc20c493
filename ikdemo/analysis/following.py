"""Solving a path row by row, each from the pose before it, so that the motion is continuous."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from ..solvers.loop import Run
from ..solvers.settings import Task


def solve_path(task: Task, start: Array, targets: Iterable[tuple[Vec, Vec | None]]) -> Iterator[Run]:
    """A finished run for each position and orientation of the first goal. The other goals stay where they are."""
    q = start
    for position, rpy in targets:
        run = Run(
            replace(task, goals=(replace(task.goals[0], position=position, rpy=rpy), *task.goals[1:])), q
        )
        run.finish()
        q = run.q
        yield run
