"""What every kind of goal has and supplies."""

import inspect
import numbers
from abc import ABC, abstractmethod
from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from ...errors import IKDemoError, quoted
from ...kinematics.joint import Point
from ...kinematics.linkage import Linkage
from ...kinematics.reach import ReachBounds
from ...kinematics.rig import Rig, finite_array
from ...kinematics.rotations import Array

Link = str | Point | None  # a link's name, its place on a rig, or None for the tip
MOST_LINKS = 64  # that have goals
LOWEST_PRIORITY = 99


class Goal(ABC):
    """Something asked of one link. Goals are values: `changed` makes a new one.

    A solver lessens Σ weight · ‖error‖² over the goals of one priority. A goal of priority 2 gets only the freedom
    that those of priority 1 leave.

    `target` holds the numbers asked for. With a leading dimension it is a batch of goals of one form. Each
    argument of a kind's constructor is also an attribute of the same name, which is how scenes save it.
    """

    kind: ClassVar[str]  # its name in scene files and the console
    angular: ClassVar[bool]  # whether the error is an angle, which depends on how the link is turned
    target_ndim: ClassVar[int] = 1  # the dimensions of `target` for one goal
    target_is_point: ClassVar[bool] = True  # or else its columns are directions
    whole_rig: ClassVar[bool] = (
        False  # whether it depends on every joint, not only on those above its `points`
    )
    tolerance: ClassVar[float | None] = None  # over the scale, if it has one of its own
    rows: int = 3  # how many numbers its error has

    def __init__(self, target: Array, link: Link, weight: float, priority: int) -> None:
        if not (link is None or isinstance(link, str | Point)):
            raise IKDemoError(f"A goal's link must be a name, or None for the tip; got {quoted(link)}.")
        if not (isinstance(weight, float | numbers.Real) and 1e-12 <= float(weight) <= 1e12):
            raise IKDemoError(f"A goal's weight must be a number from 1e-12 to 1e+12; got {quoted(weight)}.")
        if not (isinstance(priority, int | numbers.Integral) and 1 <= int(priority) <= LOWEST_PRIORITY):
            raise IKDemoError(
                f"A goal's priority must be a whole number from 1, the first, to {LOWEST_PRIORITY}; "
                f"got {quoted(priority)}."
            )
        self.target: Array = target
        self.link: Link = link
        self.weight: float = float(weight)
        self.priority: int = int(priority)

    @abstractmethod
    def error(self, frame: Array, scale: float) -> Array:
        """Goal minus link, as (..., rows): in radians, or in lengths divided by `scale`.

        `frame` is the link's world transform, (..., 4, 4).
        """

    @abstractmethod
    def jacobian(self, frame: Array, motion: Array, scale: float) -> Array:
        """How fast each joint lessens the error, as (..., rows, dof).

        `motion` is the link's own Jacobian: three rows of velocity, divided by `scale`, and for an angular goal
        three more of angular velocity.
        """

    @abstractmethod
    def held(self, frame: Array, scale: float) -> Self:
        """This goal with the target that a link at `frame` meets already."""

    def shortfall(self, bounds: ReachBounds) -> Array | float:
        """A length, in the rig's units, by which the link's reach proves that the goal must be missed."""
        return 0.0

    @property
    def points(self) -> tuple[Point, ...]:
        """The places on the rig whose frames it needs."""
        return (self.effector,)

    def subject(self, rig: Rig) -> str:
        """What it is asked of, in words."""
        return "the whole rig" if self.whole_rig else rig.point_name(self.effector)

    def frame_in(self, rig: Rig, frames: Array) -> Array:
        """The `frame` that `error` and `held` take, from those of all the rig's joints."""
        return rig.frame_at(frames, self.effector)

    def measured(self, linkage: Linkage, frames: Array, effectors: Array, at: int) -> Array:
        """The same from a linkage, whose effector number `at` is its link. A goal on more than one link overrides
        this, `frame_in` and `rates`."""
        return effectors[..., at, :, :]

    def rates(self, linkage: Linkage, q: Array, frames: Array, motions: Array, at: int) -> Array:
        """The `motion` that `jacobian` takes, from that of each of the linkage's effectors."""
        return motions[..., at, :, :]

    def with_priority(self, priority: int) -> Self:
        """This goal at another priority, even if its kind has only one."""
        other = self.with_target(self.target)
        other.priority = priority
        return other

    def travel(self, start: Array, end: Array) -> tuple[Array | float, Array | float]:
        """How far it is from one target to another, or between two batches: a length, and an angle in radians."""
        chord = np.sqrt(np.square(end - start).sum(axis=tuple(range(-self.target_ndim, 0))))
        if self.target_is_point:
            return chord, 0.0
        return 0.0, 2 * np.arcsin(np.minimum(chord / (2 * self.target_ndim**0.5), 1.0))

    @property
    def effector(self) -> Point:
        """The place on the rig that the goal belongs to, once `on` has found it."""
        if not isinstance(self.link, Point):
            raise ValueError("this goal has not been put on a rig")
        return self.link

    def on(self, rig: Rig) -> Self:
        """This goal with its link's name looked up in a rig."""
        other = self.with_target(self.target)
        if not isinstance(self.link, Point):
            other.link = rig.tips[0] if self.link is None else rig.point(self.link)
        return other

    @property
    def batch(self) -> tuple[int, ...]:
        """() for one goal, and (n,) for a batch of n."""
        return self.target.shape[: self.target.ndim - self.target_ndim]

    def with_target(self, target: Array) -> Self:
        """This goal, or a batch of it, for other numbers. They are not checked."""
        other = object.__new__(type(self))
        vars(other).update(vars(self), target=target)
        return other

    def arguments(self) -> dict[str, Any]:
        """The arguments that would make this goal again, by name."""
        return {
            name: getattr(self, name)
            for name in inspect.signature(type(self).__init__).parameters
            if name != "self"
        }

    def changed(self, **arguments: Any) -> Self:
        """This goal with some arguments of its constructor changed."""
        return type(self)(**(self.arguments() | arguments))

    @property
    def form(self) -> tuple[object, ...]:
        """All but the target. Goals of one form can be solved as a batch."""
        values = (value for value in self.arguments().values() if value is not self.target)
        return type(self), *(
            tuple(value.flat) if isinstance(value, np.ndarray) else value for value in values
        )

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Goal) and np.array_equal(self.target, other.target) and self.form == other.form
        )

    def __hash__(self) -> int:
        return hash(self.form)

    def __repr__(self) -> str:
        values = {name: np.asarray(value, dtype=object).tolist() for name, value in self.arguments().items()}
        return f"{type(self).__name__}({', '.join(f'{name}={value!r}' for name, value in values.items())})"


def vectors(given: ArrayLike, what: str) -> Array:
    """A caller's 2 or 3 numbers, or a row of those, as (3,) or (n, 3). A missing third number is 0."""
    array = finite_array(given, what)
    if array.ndim not in (1, 2) or array.shape[-1] not in (2, 3):
        raise IKDemoError(f"{what} is 2 or 3 numbers, or a row of those; got shape {array.shape}.")
    return array if array.shape[-1] == 3 else np.concatenate([array, np.zeros_like(array[..., :1])], axis=-1)
