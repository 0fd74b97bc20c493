"""What the solver does with spare freedom: the pole and the rest pose."""

from dataclasses import replace

from ..grammar import topic
from ..state import Sandbox
from .shared import shown

form = topic("Goals")


@form("pole X Y Z", "Where the analytic solver points the elbow.", "load human-arm; pole 0 1 0")
def pole(sandbox: Sandbox, x: float, y: float, z: float) -> None:
    sandbox.change(replace(sandbox.scene, pole=(x, y, z)))


@form("pole off", "Removes the pole.")
def no_pole(sandbox: Sandbox) -> None:
    sandbox.change(replace(sandbox.scene, pole=None))


@form("pole", "Prints where the pole is.")
def show_pole(sandbox: Sandbox) -> str:
    return shown("pole", *(sandbox.base.pole or ["off"]))


@form(
    "rest weight [X]",
    "How fast spare freedom drifts toward the rest pose: the share of the way in each frame, 0 for never.",
    "rest weight 0.1",
)
def rest_weight(sandbox: Sandbox, value: float | None = None) -> str | None:
    if value is None:
        return shown("rest weight", sandbox.base.settings.rest_weight)
    sandbox.set(rest_weight=value)
    return None


@form("rest [here|zero]", "Makes the present pose, or the zero pose, the rest pose.", "rest here")
def rest(sandbox: Sandbox, word: str | None = None) -> str | None:
    scene = sandbox.scene
    if word is None:
        angles = ["zero"] if scene.rest is None else scene.rig.tree.to_degrees(scene.rest).tolist()
        return shown("rest", *angles) + f"\n{rest_weight(sandbox)}"
    sandbox.edit(replace(scene, rest=scene.pose if word == "here" else None))
    return None
