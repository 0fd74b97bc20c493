"""What a method supplies to the driver: one iteration, and the rigs and goals that it can take."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..kinematics import motion
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..problem.task import Task
from .support.construction import Start

# One iteration, as the pose that it gives at each level of trust. At 1 that is the method's own step; the line
# search asks again with less trust, for a more cautious one, until the error falls.
Attempt = Callable[[Array | float], Array]
Step = Callable[[Problem, Evaluation], Attempt]


class SolverFault(Exception):
    """A method gave no usable step. The run stops where it was, and shows this message."""


def finite(numbers: Array) -> Array:
    """A method's result, once it is known to hold no NaN or infinity."""
    if not np.isfinite(numbers).all():
        raise SolverFault("its step is not a finite number")
    return numbers


@dataclass(frozen=True)
class Solver:
    """One method, as the table lists it."""

    name: str
    title: str  # a few words for the panel
    step: Step
    refusal: Callable[[Task], str] = lambda task: ""  # why it cannot take a task's rig; empty if it can
    kinds: tuple[str, ...] | None = None  # the kinds of goal that a geometric method takes; None for all
    closed_form: bool = False  # one iteration gives the whole answer, so there is nothing to cut back
    uses_pole: bool = False  # the answer depends on the pole and the elbow, so it is due even at the goal
    restarts: bool = False  # when it stalls, it is tried again from other starting poses
    batched: bool = False  # its step takes a batch of poses too
    tolerance_fraction: float = 1.0  # the part of the tolerance at which it stops


def geometric(sweep: Callable[[Problem, Evaluation], Array]) -> Step:
    """The step of a method that makes a new pose joint by joint. With less trust it goes part of the way."""

    def step(problem: Problem, now: Evaluation) -> Attempt:
        if problem.trace:
            problem.trace(Start(now.q))
        whole = problem.project(finite(sweep(problem, now)), now.q)

        def attempt(trust: Array | float) -> Array:
            if trust >= 1:
                return whole
            return problem.project(motion.blend(problem.limits, now.q, whole, trust), now.q)

        return attempt

    return step
