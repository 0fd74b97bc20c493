"""Solving a path row by row, each from the pose before it, so that the motion is continuous."""

from collections.abc import Callable, Iterable, Iterator

from ..driver.run import Run
from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from ..problem.settings import SOLVE_LIMIT
from ..scene.goal_edits import main_goal, with_row
from ..scene.scene import Scene


def solve_path(
    scene: Scene, start: Array, targets: Iterable[tuple[Vec, Vec | None]], iterating: Callable[[int], None]
) -> Iterator[Run]:
    """A finished run for each position and orientation of the tip. The other goals stay as they are.

    `iterating` hears the count after each iteration, since one row of a large rig can take minutes.
    """
    q, tip = start, main_goal(scene.goals, scene.effectors[0])
    for position, rpy in targets:
        run = Run(with_row(scene, tip, position, rpy), q)
        while not run.settled and run.iterations < SOLVE_LIMIT:
            run.iterate()
            iterating(run.iterations)
        q = run.q
        yield run
