"""A goal: where one point of the rig should be."""

from dataclasses import dataclass

from ..errors import IKDemoError
from .joint import LARGEST, Point
from .vec import Vec

MOST_GOALS = 64


@dataclass(frozen=True)
class Goal:
    """Solvers lessen Σ weight · (distance / reach)² + weight · turn_weight · angle², over all goals."""

    point: Point
    position: Vec
    rpy: Vec | None = None  # the orientation wanted, if any: roll, pitch and yaw in radians
    weight: float = 1.0
    turn_weight: float = 1.0

    def __post_init__(self) -> None:
        if not all(abs(value) <= LARGEST for value in (*self.position, *(self.rpy or ()))):
            raise IKDemoError(f"A goal must be finite numbers within ±{LARGEST:g}.")
        if not all(1e-6 <= weight <= 1e6 for weight in (self.weight, self.turn_weight)):
            raise IKDemoError("A goal's weight must be from 1e-06 to 1e+06.")
