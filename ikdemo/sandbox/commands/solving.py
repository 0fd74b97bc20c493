"""The solver and its settings."""

import math
from dataclasses import replace
from typing import Any

from ...errors import IKDemoError
from ...problem.settings import ELBOWS, MODES
from ...solvers.table import SOLVERS
from ..grammar import SWITCH, topic
from ..state import Sandbox
from .shared import shown

form = topic("Solver")


@form("solver [SOLVER]", f"Chooses the method, ending any race: {', '.join(SOLVERS)}.", "solver dls")
def solver(sandbox: Sandbox, name: str | None = None) -> str | None:
    if name is None:
        return shown("solver", sandbox.base.settings.solver)
    sandbox.change(
        replace(sandbox.scene, settings=replace(sandbox.base.settings, solver=name)),
        [] if sandbox.racing else None,
    )
    if (file := sandbox.solver_files.get(name)) and file.fault:
        sandbox.warn(file.complaint)
    return None


def _setting(pattern: str, field: str, summary: str, example: str) -> None:
    def handler(sandbox: Sandbox, *value: Any) -> str | None:
        now = getattr(sandbox.base.settings, field)
        if not value:
            return shown(pattern.split()[0], sandbox.base.tolerance if field == "tolerance" else now)
        sandbox.set(**{field: not now if value[0] is None else value[0]})
        return None

    form(pattern, summary, example)(handler)


_setting(
    "lambda [X]",
    "lam",
    "The λ of dls, added to the diagonal of JJᵀ. 0 gives the pseudoinverse.",
    "lambda 0.05",
)
_setting("gain [X]", "gain", "Scales each step of transpose, pinv and dls.", "gain 0.5")
_setting("tolerance [X]", "tolerance", "How near counts as reached, in the rig's units.", "tolerance 0.001")


@form("tolerance default", "Goes back to 1e-4 of the reach, less any travel.")
def default_tolerance(sandbox: Sandbox) -> None:
    sandbox.set(tolerance=None)


@form(
    "tolerance angle [DEG]",
    "How near an orientation, axis or look-at goal counts as reached.",
    "tolerance angle 0.5",
)
def angle_tolerance(sandbox: Sandbox, degrees: float | None = None) -> str | None:
    if degrees is None:
        return shown("tolerance angle", math.degrees(sandbox.base.settings.angle_tolerance))
    if not 1e-12 <= degrees <= 360:
        raise IKDemoError(f"The angle tolerance must be from 1e-12° to 360°; got {degrees:g}.")
    sandbox.set(angle_tolerance=math.radians(degrees))
    return None


_setting(
    f"damping [{SWITCH}]",
    "damping",
    "While on, no joint turns more than its width in one iteration.",
    "damping on",
)
_setting(f"limits [{SWITCH}]", "limits", "Whether the joints' limits hold.", "limits off")
_setting(
    f"assist [{SWITCH}]",
    "assist",
    "Off, each method is as printed, faults included. On, it is made safe.",
    "assist off",
)
_setting(
    f"mode [{'|'.join(MODES)}]",
    "mode",
    "In each frame: iterate until close or out of budget; iterate once; or solve unseen and then glide there.",
    "mode track",
)
_setting("iterations [N]", "iterations", "The budget of one frame, in converge mode.", "iterations 20")
_setting(
    f"elbow [{'|'.join(ELBOWS)}]",
    "elbow",
    "Which of its two solutions analytic takes, if the limits allow both.",
    "elbow up",
)
