"""Inverse kinematics, to watch and to use.

    rig = ikdemo.chain([1.0, 1.0, 0.5])
    solution = ikdemo.solve(rig, (1.2, 0.8))

The names in `__all__` are the public interface, and docs/python.md describes them. Nothing here needs a display.
"""

from numpy.typing import ArrayLike

from .api import solve, solve_all, solve_many, solve_path
from .errors import IKDemoError
from .formats.loading import load
from .kinematics.rig import Rig, chain
from .problem.constraints.obstacles import Box, Floor, Sphere
from .problem.goals.axis import Axis
from .problem.goals.centre_of_mass import CentreOfMass
from .problem.goals.look_at import LookAt
from .problem.goals.loop import Loop
from .problem.goals.orientation import Orientation
from .problem.goals.position import Position
from .results import Solution, Solutions
from .solvers.own import register_solver
from .version import VERSION as __version__

__all__ = [
    "Axis",
    "Box",
    "CentreOfMass",
    "Floor",
    "IKDemoError",
    "LookAt",
    "Loop",
    "Orientation",
    "Position",
    "Rig",
    "Solution",
    "Solutions",
    "Sphere",
    "__version__",
    "chain",
    "load",
    "register_solver",
    "show",
    "solve",
    "solve_all",
    "solve_many",
    "solve_path",
]


def show(rig: Rig, q: ArrayLike | None = None) -> None:
    """Opens the sandbox window on a rig, in the pose `q` if one is given. Returns when the window is closed."""
    from .ui.launch import show_rig

    show_rig(rig, q)
