"""What the Jacobian methods share: each turns J and e into a step Δθ, and this makes that step obey the joints'
limits and the goals' priorities. J is (..., rows, dof), e is (..., rows) and Δθ is (..., dof)."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.constraints import solid
from ..problem.problem import Evaluation, Problem
from ..problem.stack import Stack
from .solver import Attempt, Step, finite
from .support.construction import Columns, Solve

_LONGEST_TURN = 0.7  # radians, as the length of Δθ
_LONGEST_ERROR = 0.5  # of the rig's scale
_ROUNDS = 8
_TOUCHING = 1e-9  # this near to a stop is at it

# Δθ from J, e, the `owners` of their rows, and a number for each pose that says how cautious to be.
Formula = Callable[[Array, Array, Array, Any], Array]


class Parameters(NamedTuple):
    """What a method may need beside J and e."""

    gain: float
    lam: float
    owners: Array  # (rows, goals): 1 where the row is that goal's, else 0


def linear(update: Callable[[Array, Array, Parameters], Array]) -> Step:
    """The step of a method given by its formula for Δθ."""

    def step(problem: Problem, now: Evaluation) -> Attempt:
        jacobian, settings = problem.jacobian(now), problem.settings

        def formula(J: Array, e: Array, owners: Array, trust: float) -> Array:
            asked = shortened(J, e, trust) if settings.assist else e
            change = finite(update(J, asked, Parameters(settings.gain, settings.lam, owners)))
            if problem.trace:
                problem.trace(Solve(J, e, asked, owners, settings.lam, change))
            return change

        return lambda trust: next_pose(problem, now, jacobian, formula, trust)

    return step


def shortened(J: Array, e: Array, trust: float) -> Array:
    """The part of e that a modest turn of the joints could deliver, direction by direction.

    Along a singular direction u, a turn θ moves the effector by σθ. Asking for more is what makes a
    stretched chain thrash.
    """
    U, sigma, _ = np.linalg.svd(J, full_matrices=False)
    along, most = e @ U, sigma * _LONGEST_TURN * trust
    along /= max(1.0, math.hypot(*along) / _LONGEST_ERROR)
    part: Array = U @ np.minimum(np.maximum(along, -most), most)
    return part


def next_pose(problem: Problem, now: Evaluation, J: Array, formula: Formula, caution: Array | float) -> Array:
    """The pose after Δθ, which is scaled down as a whole if a joint would turn more than its damping width."""
    stack, bounds = problem.stack, problem.step_bounds(now.q)
    if len(stack.levels) == 1:
        step = active_set(
            lambda J, e, caution: formula(J, e, stack.owners, caution), J, now.e, bounds, caution
        )
    else:
        step = active_set(
            lambda J, e, caution: _by_priority(problem, formula, J, e, caution),
            J,
            now.e,
            bounds,
            caution,
            hold=False,
        )
    damped, own = 1.0, step
    if problem.clear and problem.clear.solid:
        step = solid.allowed_step(
            problem.clear.clearance,
            now.q,
            now.frames,
            J * _precedence(stack)[:, None],
            step,
            1e-3 + 0.05 * min(float(now.cost), 1.0),
            bounds,
        )
    if problem.settings.damping:
        damped = max(1.0, float(np.max(motion.sizes(problem.tree, step, 1.0) / problem.widths)))
    q = problem.moved(now.q, step / damped if damped > 1 else step)
    if problem.trace and q.ndim == 1:
        bent = bool(problem.clear) and not np.allclose(q, problem.advanced(now.q, own / damped))
        problem.trace(_record(problem, now, J, step, damped, q)._replace(bent=bent))
    return q


def _record(problem: Problem, now: Evaluation, J: Array, step: Array, damped: float, q: Array) -> Columns:
    """`step` is Δθ before the damping widths divide it by `damped`, and `q` is where it led."""
    free = motion.advance(problem.tree, now.q, step / damped * problem.units)
    held = np.abs(problem.limits.clamp(free) - free) > 1e-9
    if (bounds := problem.step_bounds(now.q)) is not None and now.cost > 0:
        at_stop = np.minimum(step - bounds[0], bounds[1] - step) < _TOUCHING
        held |= at_stop & (np.abs(now.e @ J) > 1e-12 * now.cost**0.5)
    weights = problem.stack.row_weights
    return Columns(
        now.effectors[:, :3, 3], J / weights[:, None], now.e / weights, step / damped, now.q, q, held, damped
    )


def _precedence(stack: Stack) -> Array:
    """A factor for each row, by which those of the last priority give way first."""
    factors = np.full(len(stack.owners), 30.0)
    factors[stack.levels[-1]] = 1.0
    return factors


def _by_priority(problem: Problem, formula: Formula, J: Array, e: Array, caution: float) -> Array:
    """Each priority works on what is left of its error, in the null space N of all before it:

    Δθ ← Δθ + formula(Jₖ N, eₖ − Jₖ Δθ),    N ← N − (Jₖ N)⁺ Jₖ N
    """
    step, taken = np.zeros(J.shape[1]), np.zeros((0, J.shape[1]))  # N = I − takenᵀ taken
    for rows in problem.stack.levels:
        U, sigma, Vt = np.linalg.svd(J[rows] - J[rows] @ taken.T @ taken, full_matrices=False)
        free = sigma > 1e-9  # Less is what rounding leaves of a direction that is taken.
        step = step + formula(
            U * (sigma * free) @ Vt, e[rows] - J[rows] @ step, problem.stack.owners[rows], caution
        )
        taken = np.vstack([taken, Vt[free]])
    return step


def active_set(
    update: Callable[[Array, Array, Any], Array],
    J: Array,
    e: Array,
    bounds: tuple[Array, Array] | None,
    caution: Array | float,
    hold: bool = True,
) -> Array:
    """Δθ within its bounds: a joint that would pass its stop is held there and leaves J, and the others are solved
    again for what remains of e. With `hold`, a joint that e presses against its stop is held from the first."""
    if bounds is None:
        return update(J, e, caution)
    down, up = bounds
    held = np.minimum(-down, up) < _TOUCHING
    if not np.count_nonzero(held):
        step = update(J, e, caution)
    else:
        push = (e[..., None, :] @ J)[..., 0, :]
        held = (
            ((push > 0) & (up < _TOUCHING)) | ((push < 0) & (down > -_TOUCHING))
            if hold
            else up - down < _TOUCHING
        )
        step = update(J * ~held[..., None, :], e, caution) * ~held
    return _bounded(update, _ROUNDS, step, held, J, e, down, up, caution)


def _bounded(
    update: Callable[[Array, Array, Any], Array], rounds: int, step: Array, held: Array, *given: Any
) -> Array:
    """The later rounds of the active set, for the poses that need them."""
    inside: Array = np.minimum(np.maximum(step, given[2]), given[3])
    over = inside != step
    if rounds > 1 and np.count_nonzero(over):
        again = over.any(axis=-1) if step.ndim > 1 else ...
        J, e, down, up, caution = (each[again] for each in given) if step.ndim > 1 else given
        held = (held | over)[again]
        fixed = inside[again] * held
        rest = update(J * ~held[..., None, :], e - (J @ fixed[..., None])[..., 0], caution)
        inside[again] = _bounded(
            update, rounds - 1, np.where(held, fixed, rest), held, J, e, down, up, caution
        )
    return inside
