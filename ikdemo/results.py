"""What the solve functions return."""

from dataclasses import dataclass, field

import numpy as np

from .driver.run import Status
from .kinematics.rotations import Array


@dataclass(frozen=True, eq=False)
class Solution:
    """The best pose found for one goal, or one set of goals.

    Attributes:
        q: The pose, (dof,): radians, and lengths for sliders.
        status: "reached" if every goal is within its tolerance. Otherwise "out_of_reach" where the links' lengths
            prove it, "stalled" where the solver stopped short, or "running" if it ran out of iterations.
        error: The worst distance from a goal, in the rig's units; 0 if no goal is a position.
        iterations: How many the solver made.
        angle_error: The worst angle from a goal, in radians; 0 if no goal is an angle.
        reason: What blocks a goal that is not reached, such as "j3 is blocked by sphere 1"; otherwise empty.
    """

    q: Array
    status: Status
    error: float
    iterations: int
    angle_error: float
    reason: str = ""


@dataclass(frozen=True, eq=False)
class Solutions:
    """The fields of `Solution` as arrays, with one row for each of n goals: `q` is (n, dof), and the others (n,).

    Attributes:
        jumps: From `solve_path`, the rows (from 0) that a joint jumps to from the row before.
        too_fast: From `solve_path` with `times`, the rows that a joint must exceed its velocity limit to reach.
        times: From `solve_path` with `times`, those times in seconds, (n,), slowed where a row is too fast.
        sampled: From `solve_all`, whether these are only a sample of the solutions.
    """

    q: Array
    status: Array
    error: Array
    iterations: Array
    angle_error: Array
    reason: Array = field(default_factory=lambda: np.zeros(0, dtype=object))
    jumps: Array = field(default_factory=lambda: np.zeros(0, dtype=int))
    too_fast: Array = field(default_factory=lambda: np.zeros(0, dtype=int))
    times: Array | None = None
    sampled: bool = False

    def __post_init__(self) -> None:
        if len(self.reason) != len(self.q):
            object.__setattr__(self, "reason", np.full(len(self.q), "", dtype=object))

    def __len__(self) -> int:
        return len(self.q)
