"""What a solver worked with in one iteration, kept only while someone is watching. Points are world points."""

from typing import NamedTuple

from ...kinematics.rotations import Array
from ...kinematics.vec import Vec


class Start(NamedTuple):
    """The pose from which a joint-by-joint method begins its sweep."""

    q: Array


class Turn(NamedTuple):
    """CCD at one joint."""

    joint: int
    values: tuple[float, ...]  # the joint's numbers afterwards
    pivot: Vec
    effector: Vec
    goal: Vec
    wanted: float  # radians, or a length for a slider
    taken: float


class Triangle(NamedTuple):
    """Target Triangle at one joint."""

    joint: int
    values: tuple[float, ...]
    pivot: Vec
    apex: Vec  # where the link ends afterwards
    goal: Vec
    a: float
    b: float
    c: float
    printed: float  # φ_b by the formula
    offset: float  # φ_b as taken, after limits and damping


class Passes(NamedTuple):
    """FABRIK's bones after the pass in from the goals, and after the pass out from the base."""

    inward: list[tuple[Vec, Vec]]
    outward: list[tuple[Vec, Vec]]


class Columns(NamedTuple):
    """A Jacobian method's J, the error e that it was given, both without weights, and the step that it chose."""

    effectors: Array
    jacobian: Array
    e: Array
    step: Array
    q: Array  # the pose before, (dof,)
    to: Array  # and after
    held: Array  # (dof,): whether a limit or lock stopped that joint
    damped: float  # what the damping widths divided the step by
    bent: bool = False  # whether keeping clear changed the step


class Solve(NamedTuple):
    """One use of a Jacobian method's formula, with exactly what it was given: weighted, and less any held joints."""

    jacobian: Array
    whole: Array  # e before assist shortened it
    e: Array
    owners: Array
    lam: float
    step: Array


class Elbows(NamedTuple):
    """Both analytic solutions, the chosen one first."""

    shoulder: Vec
    elbows: tuple[Vec, Vec]
    wrist: Vec
    cosine: float
    lengths: tuple[float, float]


Construction = Start | Turn | Triangle | Passes | Columns | Elbows
