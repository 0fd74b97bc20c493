"""Every solver, in the order of the digit keys."""

from ..errors import IKDemoError, unknown
from . import analytic, auto, ccd, dls, fabrik, pinv, sdls, transpose, triangle
from .problem import linkage_of
from .settings import Task
from .solver import Solver

SOLVERS: dict[str, Solver] = {
    solver.name: solver
    for solver in (
        ccd.SOLVER,
        analytic.SOLVER,
        triangle.SOLVER,
        fabrik.SOLVER,
        transpose.SOLVER,
        pinv.SOLVER,
        dls.SOLVER,
        sdls.SOLVER,
        auto.SOLVER,
    )
}


def named(name: str) -> Solver:
    if str(name).lower() not in SOLVERS:
        raise unknown("solver", str(name), SOLVERS)
    return SOLVERS[name.lower()]


def refusal(solver: Solver, task: Task) -> str:
    """Why a solver cannot take a task; empty if it can. Any solver can leave alone a rig that cannot move."""
    linkage = linkage_of(task)
    return solver.refusal(linkage) if linkage.moves.any() else ""


def takers(task: Task) -> list[str]:
    return [name for name, solver in SOLVERS.items() if not refusal(solver, task)]


def solver_for(task: Task) -> Solver:
    """The solver that the task's settings name, if it can take the task."""
    solver = named(task.settings.solver)
    if reason := refusal(solver, task):
        raise IKDemoError(
            f"{solver.name} cannot take this rig: {reason}. These can: {', '.join(takers(task))}."
        )
    return solver
