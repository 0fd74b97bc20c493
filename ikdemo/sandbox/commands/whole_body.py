"""Whole bodies: the floating base, the stance, and masses."""

from dataclasses import replace

from ...kinematics.masses import centre_of_mass, stated_masses, with_mass
from ...scene import stance
from ...scene.scene import Scene
from ..grammar import topic
from ..state import Sandbox
from .shared import rebuild, shown

form = topic("Whole bodies")


def _take_up(sandbox: Sandbox, scene: Scene) -> None:
    new_rig = scene.rig is not sandbox.base.rig
    sandbox.edit(scene, home=scene)
    sandbox.selected = sandbox.path = None
    if new_rig:
        sandbox.unsaved = sandbox.unsaved._replace(present=True)


@form(
    "float", "Puts the rig on a floating base, so that it can slide and turn as a whole.", "load leg; float"
)
def float_base(sandbox: Sandbox) -> str | None:
    if (scene := stance.floating(sandbox.scene)) is sandbox.scene:
        return "The rig floats already."
    _take_up(sandbox, scene)
    return None


@form(
    "stand",
    "Floats a legged rig, plants its lowest feet, holds its centre of mass over them, and leaves a hand or "
    "the body to drag. These goals replace the others, and this pose becomes the rest pose.",
    "load humanoid; stand",
)
def stand(sandbox: Sandbox) -> None:
    _take_up(sandbox, stance.standing(sandbox.scene))
    sandbox.active = 0


@form("mass", "Prints the mass of all that can move, and where its centre is.")
def show_mass(sandbox: Sandbox) -> str:
    scene = sandbox.scene
    rig, centre = scene.rig, centre_of_mass(scene.rig, scene.frames).round(12).tolist()
    moving = zip(stated_masses(rig), rig.tree.carried)
    total = sum(joint.mass for joint, carried in moving if carried or joint.kind != "fixed")
    source = "" if any(joint.mass for joint in rig.joints) else " (each bone weighs its length)"
    return shown("mass", float(total), "at", *centre) + source


@form(
    "mass JOINT [W]",
    "The mass that a joint carries. Until a rig has any, each bone weighs its length.",
    "mass 1 2.5",
)
def mass(sandbox: Sandbox, indices: list[int], value: float | None = None) -> str | None:
    if value is None:
        joints = stated_masses(sandbox.base.rig)
        return "\n".join(shown("mass", joints[index].name, joints[index].mass) for index in indices)
    rebuild(sandbox, with_mass(sandbox.base.rig, indices, value))
    return None


@form(
    "mass BONE W X Y Z",
    "The same, with the centre of that mass, in the joint's own frame.",
    "mass 1 2.5 0.5 0 0",
)
def mass_at(sandbox: Sandbox, index: int, value: float, x: float, y: float, z: float) -> None:
    joints = list(with_mass(sandbox.base.rig, [index], value))
    joints[index] = replace(joints[index], centre=(x, y, z))
    rebuild(sandbox, tuple(joints))
