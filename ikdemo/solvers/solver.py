"""What a method supplies to the loop: one iteration, and the rigs and goals that it can take."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..kinematics import motion
from ..kinematics.linkage import Linkage
from ..kinematics.rotations import Array
from .construction import Start
from .problem import Posed, Problem

# One iteration, as the pose that it gives at each level of trust. At 1 that is the method's own step; assist
# asks again with less trust, for a more cautious one, until the error falls.
Attempt = Callable[[float], Array]
Step = Callable[[Problem, Posed], Attempt]


class SolverFault(Exception):
    """A method gave no usable step. The run stops where it was, and shows this message."""


def finite(numbers: Array) -> Array:
    """A method's result, once it is known to hold no NaN or infinity."""
    if not np.isfinite(numbers).all():
        raise SolverFault("its step is not a finite number")
    return numbers


def takes_all(linkage: Linkage) -> str:
    return ""


@dataclass(frozen=True)
class Solver:
    name: str
    title: str  # a few words for the panel
    step: Step
    refusal: Callable[[Linkage], str] = takes_all  # why it cannot take a linkage; empty if it can
    closed_form: bool = False  # one iteration gives the whole answer, so there is nothing to cut back
    steered: bool = False  # the answer depends on the pole and the elbow, so it is due even at the goal
    searches: bool = False  # when it stalls it tries other starting poses
    aim: float = 1.0  # the share of the tolerance at which it stops


def geometric(sweep: Callable[[Problem, Posed], Array]) -> Step:
    """The step of a method that makes a new pose joint by joint. With less trust it goes part of the way."""

    def step(problem: Problem, posed: Posed) -> Attempt:
        if problem.trace:
            problem.trace(Start(posed.q))
        whole = problem.tidy(finite(sweep(problem, posed)), posed.q)

        def attempt(trust: float) -> Array:
            if trust >= 1:
                return whole
            return problem.tidy(motion.blend(problem.limits, posed.q, whole, trust), posed.q)

        return attempt

    return step
