"""How assist, limits and damping made a step differ from the method as printed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from ..analysis.gains import UPDATES
from ..driver.run import Run
from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..problem.task import Task
from ..solvers import auto
from ..solvers.linear import Parameters
from ..solvers.support.construction import Columns, Solve, Triangle, Turn
from .stepping import Iteration, StepHistory


def departures(steps: StepHistory, iteration: Iteration, done: int) -> list[str]:
    """A sentence for each cause that changed the first `done` stages of an iteration."""
    run, record = steps.player.run, iteration.stages[done - 1]
    if record is None:
        return []
    problem, dofs = run.problem, run.problem.linkage.dofs
    found = ["Assist moved the chain first."] if _differ(iteration.start, iteration.before) else []
    start, after = iteration.start[dofs], iteration.after[dofs]
    if isinstance(record, Columns):
        found += _of_linear(run, record, iteration.solves)
        made = record.to
    elif isinstance(record, Turn | Triangle):
        made = steps.pose_at(iteration, done)[dofs]
        found += _of_joints(problem, iteration, done, start, made)
    elif run.solver.name in ("fabrik", "analytic"):
        made, undamped = _swept(run, start), _swept(run, start, damping=False)
        if _differ(undamped, _swept(run, start, damping=False, limits=False)):
            found.append("A limit changed this step.")
        if _differ(made, undamped):
            found.append("Damping capped the turns.")
    else:
        return found
    if done == len(iteration.stages) and _differ(made, after):
        capped = motion.toward(problem.limits, iteration.before[dofs], made, problem.widths, problem.scale)
        if problem.settings.damping and not _differ(capped, after):
            found += [] if any("Damping" in each for each in found) else ["Damping capped the turns."]
        elif problem.settings.assist:
            found.append("Assist then changed where this ended.")
    return found


def _differ(one: Array, other: Array) -> bool:
    return not np.allclose(one, other, rtol=1e-7, atol=1e-7)


def _named(problem: Problem, joints: Iterable[int]) -> str:
    numbers = sorted({int(problem.linkage.kept[joint]) + 1 for joint in joints})
    if len(numbers) > 4:
        return f"{len(numbers)} joints"
    return f"joint{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers))}"


def _held(problem: Problem, joints: Iterable[int]) -> Iterator[str]:
    for cause, locked in (("A limit", False), ("A lock", True)):
        if these := [joint for joint in joints if problem.tree.joints[joint].locked == locked]:
            yield f"{cause} held {_named(problem, these)}."


def _swept(run: Run, start: Array, **changes: bool) -> Array:
    """The method's own step from `start`, (dof,), under other settings."""
    task = run.task
    settings = replace(task.settings, **changes)  # type: ignore[arg-type]
    problem = Problem(Task(task.rig, task.goals, settings, task.rest, task.pole))
    return run.solver.step(problem, problem.evaluate(start))(1.0)


def _of_linear(run: Run, columns: Columns, solves: list[Solve]) -> Iterator[str]:
    problem, update = run.problem, UPDATES.get(run.solver.name)
    for solve in solves:
        J = solve.jacobian
        if run.solver is auto.SOLVER:
            printed = auto.DAMPING * float(np.sum((columns.e * problem.stack.row_weights) ** 2))
            if abs(solve.lam - printed) > 1e-9 * printed:
                yield f"Assist changed λ from {printed:.3g} to {solve.lam:.3g}."
                break
        elif (
            _differ(
                update(J, solve.whole, Parameters(problem.settings.gain, solve.lam, solve.owners)), solve.step
            )
            if update
            else _differ(solve.whole @ J, solve.e @ J)
        ):
            whole, used = (np.linalg.norm(e) for e in (solve.whole, solve.e))
            yield (
                f"Assist shortened e to {used / whole:.0%}."
                if 0.01 < used / whole < 0.99
                else "Assist shortened e."
            )
            break
    yield from _held(problem, problem.tree.owner[columns.held].tolist())
    if columns.bent:
        yield "Keeping clear changed this step."
    if columns.damped > 1 + 1e-9:
        yield f"Damping scaled the step by {1 / columns.damped:.3g}."


def _of_joints(problem: Problem, iteration: Iteration, done: int, start: Array, made: Array) -> Iterator[str]:
    sizes = motion.sizes(problem.tree, motion.between(problem.tree, start, made), problem.scale)
    capped: list[int] = []
    held: list[int] = []
    for record in iteration.stages[:done]:
        if isinstance(record, Turn):
            change = abs(record.wanted) - abs(record.taken)
        elif isinstance(record, Triangle):
            change = record.printed - record.offset
        else:
            continue
        if abs(change) > 1e-5:
            at_width = problem.settings.damping and sizes[record.joint] > problem.widths[record.joint] - 1e-7
            if at_width:
                capped.append(record.joint)
            elif problem.settings.limits or problem.tree.joints[record.joint].locked:
                held.append(record.joint)
    if (
        isinstance(iteration.stages[0], Triangle) and held
    ):  # It also makes way for the limits of later joints.
        yield f"A limit or lock changed φ at {_named(problem, held)}."
    else:
        yield from _held(problem, held)
    if capped:
        yield f"Damping capped {_named(problem, capped)}."
