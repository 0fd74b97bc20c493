"""The camera, and what is on the screen."""

import math
from dataclasses import replace
from typing import Any

from ...errors import IKDemoError
from ...formats.outline import fitted_to_shapes
from ..grammar import topic
from ..state import Sandbox
from .shared import declare_switch, shown

form = topic("View")

_SIDES = {"front": (0.0, 0.0), "side": (90.0, 0.0), "top": (0.0, 90.0)}


def _look(sandbox: Sandbox, **changes: Any) -> None:
    sandbox.base = replace(sandbox.base, view=replace(sandbox.base.view, **changes))


@form(
    "view [front|side|top|perspective|orthographic|toggle]",
    "Looks from one side, or chooses the projection; toggle swaps projections.",
    "view top",
)
def view(sandbox: Sandbox, word: str | None = None) -> str | None:
    now = sandbox.base.view
    if word is None:
        return "\n".join(
            [
                shown("view", "perspective" if now.perspective else "orthographic"),
                shown("orbit", math.degrees(now.yaw), math.degrees(now.pitch)),
                shown("look", *now.centre, now.span),
            ]
        )
    if word in _SIDES:
        orbit(sandbox, *_SIDES[word])
    else:
        _look(sandbox, perspective=word == "perspective" or (word == "toggle" and not now.perspective))
    return None


@form(
    "orbit YAW PITCH", "Looks from that far round the up axis, and that high above the ground.", "orbit 30 20"
)
def orbit(sandbox: Sandbox, yaw: float, pitch: float) -> None:
    _look(sandbox, yaw=math.radians(math.remainder(yaw, 360)), pitch=math.radians(pitch))


@form(
    "look X Y Z [SPAN]",
    "Centres the view on a place, with SPAN from there to the nearest edge.",
    "look 4 3 0 8",
)
def look(sandbox: Sandbox, x: float, y: float, z: float, span: float | None = None) -> None:
    if span is not None and span <= 0:
        raise IKDemoError("The span must be above 0.")
    _look(sandbox, centre=(x, y, z), span=span or sandbox.base.view.span)


@form("fit", "Fills the view with the rig and its goals.")
def fit(sandbox: Sandbox) -> None:
    scene = sandbox.scene
    shaped = sandbox.host and "meshes" in sandbox.switches and not sandbox.racing
    view = fitted_to_shapes(scene) if shaped else scene.fitted(*(lane.pose for lane in sandbox.lanes))
    sandbox.base = replace(scene, view=view)


declare_switch(form, "meshes", "A robot's meshes and solids; off, its skeleton.")
declare_switch(form, "panel", "The panel of settings.")
declare_switch(form, "keys", "The overlay that lists the keys.")
