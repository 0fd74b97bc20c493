"""How a task is solved."""

from dataclasses import dataclass

from ..errors import IKDemoError, unknown

MODES = ("converge", "track", "animate")
ELBOWS = ("nearest", "up", "down")
DEFAULT_TOLERANCE = 1e-4  # of the rig's scale
MOST_SEEDS = 400  # starts that a restarting method tries
SOLVE_LIMIT = 2000  # iterations


@dataclass(frozen=True)
class Settings:
    """The solver and its parameters. docs/solvers.md says what each does."""

    solver: str = "ccd"
    lam: float = 0.01  # the λ of dls
    gain: float = 1.0
    tolerance: float | None = None  # in the rig's units
    angle_tolerance: float = 1e-3  # radians
    damping: bool = False
    limits: bool = True
    assist: bool = True
    mode: str = "converge"
    iterations: int = 50  # the budget of one frame
    elbow: str = "nearest"
    rest_weight: float = 0.0  # how much of the way to the rest pose one drift step goes

    def __post_init__(self) -> None:
        for name, value, least, most in (
            ("Lambda", self.lam, 0, 1e6),
            ("The gain", self.gain, 1e-6, 100),
            ("The tolerance", 1.0 if self.tolerance is None else self.tolerance, 1e-15, 1e12),
            ("The angle tolerance", self.angle_tolerance, 1e-15, 7),
            ("Iterations", self.iterations, 1, 100_000),
            ("The rest weight", self.rest_weight, 0, 1),
        ):
            if not least <= value <= most:
                raise IKDemoError(f"{name} must be from {least:g} to {most:g}; got {value:g}.")
        if self.mode not in MODES:
            raise unknown("mode", self.mode, MODES)
        if self.elbow not in ELBOWS:
            raise unknown("elbow", self.elbow, ELBOWS)
