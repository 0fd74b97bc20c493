"""Every solver, in the order of the digit keys."""

from ..errors import IKDemoError, listed, unknown
from ..problem.task import Task
from . import analytic, auto, ccd, dls, fabrik, pinv, sdls, transpose, triangle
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
BUILT_IN = tuple(SOLVERS)  # A user's own are added to SOLVERS after these.


def named(name: str) -> Solver:
    """The solver of that name, in any letter case."""
    if str(name).lower() not in SOLVERS:
        raise unknown("solver", str(name), SOLVERS)
    return SOLVERS[name.lower()]


def refusal(solver: Solver, task: Task) -> str:
    """Why a solver cannot take a task; empty if it can. Any solver can leave alone a rig that cannot move."""
    reason = _refused_goals(solver, task) or solver.refusal(task)
    return reason if reason and task.linkage().movable else ""


def _refused_goals(solver: Solver, task: Task) -> str:
    if solver.kinds is not None:
        if task.constrained:
            return "it has no Jacobian, and so cannot tell which steps keep clear of obstacles or of the rig itself"
        if other := next((goal.kind for goal in task.goals if goal.kind not in solver.kinds), None):
            fix = "; 'orient off' removes that" if other == "orientation" else ""
            return (
                f"it takes no goal {other}{fix}"
                if fix
                else f"it takes {listed(solver.kinds)} goals, and no {other} goal"
            )
        if len({goal.priority for goal in task.goals}) > 1:
            return "it has no Jacobian, and so no null space in which to meet a goal of lower priority"
    return ""


def takers(task: Task) -> list[str]:
    """The names of the solvers that can take a task."""
    return [name for name, solver in SOLVERS.items() if not refusal(solver, task)]


def solver_for(task: Task) -> Solver:
    """The solver that the task's settings name, if it can take the task."""
    solver = named(task.settings.solver)
    if reason := refusal(solver, task):
        raise IKDemoError(
            f"{solver.name} cannot take this rig: {reason}. These can: {', '.join(takers(task))}."
        )
    return solver
