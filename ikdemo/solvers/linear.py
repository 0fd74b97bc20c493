"""What the Jacobian methods share: each turns J and e into a step Δθ, and this makes it obey the joints."""

import math
from collections.abc import Callable

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from .construction import Columns
from .problem import Posed, Problem
from .settings import Settings
from .solver import Attempt, Step, finite

_LONGEST_TURN = 0.7  # radians, as the length of Δθ
_LONGEST_ERROR = 0.5  # reaches
_ROUNDS = 8
_TOUCHING = 1e-9  # this near to a stop is at it


def linear(update: Callable[[Array, Array, Settings], Array]) -> Step:
    """The step of a method given by its formula for Δθ."""

    def step(problem: Problem, posed: Posed) -> Attempt:
        jacobian, settings = problem.jacobian(posed), problem.settings

        def attempt(trust: float) -> Array:
            def formula(J: Array, e: Array) -> Array:
                return finite(update(J, shortened(J, e, trust) if settings.assist else e, settings))

            return take(
                problem, posed, jacobian, obeying_limits(formula, jacobian, posed.e, problem.room(posed.q))
            )

        return attempt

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


def obeying_limits(
    formula: Callable[[Array, Array], Array], J: Array, e: Array, room: tuple[Array, Array] | None
) -> Array:
    """Δθ with an active set: a joint that would pass its stop is held there and leaves J, and the others
    are solved again for what remains of e."""
    if room is None:
        return formula(J, e)
    down, up = room
    held = np.minimum(-down, up) < _TOUCHING
    if np.count_nonzero(held):
        held = pressed(J, e, down, up)
        step = formula(J * ~held, e) * ~held
    else:
        step = formula(J, e)
    fixed = np.zeros(len(down))
    for _ in range(_ROUNDS):
        inside: Array = np.minimum(np.maximum(step, down), up)
        over = inside != step
        if not np.count_nonzero(over):
            break
        held = held | over
        fixed = np.where(over, inside, fixed)
        step = np.where(held, fixed, formula(J * ~held, e - J @ fixed))
    return inside


def pressed(J: Array, e: Array, down: Array, up: Array) -> Array:
    """Which joints are at a stop with the error pushing them further."""
    push = (e[..., None, :] @ J)[..., 0, :]
    stuck: Array = ((push > 0) & (up < _TOUCHING)) | ((push < 0) & (down > -_TOUCHING))
    return stuck


def take(problem: Problem, posed: Posed, J: Array, step: Array) -> Array:
    """The pose after Δθ, scaled down as a whole if a joint would turn more than its damping width."""
    if problem.settings.damping:
        step = step / max(1.0, float(np.max(motion.sizes(problem.tree, step, 1.0) / problem.widths)))
    if problem.trace:
        rows = np.sqrt(problem.weights).repeat(3)
        problem.trace(Columns(posed.effectors[:, :3, 3], J / rows[:, None], posed.e / rows, step))
    return problem.moved(posed.q, step)
