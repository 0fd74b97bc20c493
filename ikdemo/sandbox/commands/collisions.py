"""Self-collision, and the capsules that it keeps apart."""

from dataclasses import replace

from ...formats.bodies import body_of, body_trouble
from ..contacts import contact_words, own_contacts
from ..grammar import SWITCH, topic
from ..state import Sandbox
from .shared import declare_switch, shown

form = topic("Self-collision")


@form(f"avoid self [{SWITCH}]", "Keeps the rig's links out of each other.", "avoid self on")
def avoid_self(sandbox: Sandbox, *wanted: bool | None) -> str | None:
    scene = sandbox.scene
    if not wanted:
        return shown("avoid self", scene.avoid_self)
    if (on := not scene.avoid_self if wanted[0] is None else wanted[0]) != scene.avoid_self:
        sandbox.edit(replace(scene, avoid_self=on))
    return None


def _tell_trouble(sandbox: Sandbox) -> None:
    if "capsules" in sandbox.switches and (trouble := body_trouble(sandbox.base.rig)):
        sandbox.note(trouble)


declare_switch(
    form, "capsules", "The capsules that stand for the links, lit where they touch.", _tell_trouble
)


@form("contacts", "Lists the links whose capsules touch each other in this pose.")
def contacts(sandbox: Sandbox) -> str:
    scene = sandbox.scene
    body = scene.joined(body_of(scene.rig, True, drawn=True))
    lines = contact_words(scene.rig, own_contacts(scene.rig, body, body.placed(scene.frames)))
    return "\n".join(filter(None, [*(lines or ["No links touch."]), body_trouble(scene.rig)]))
