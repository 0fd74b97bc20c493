"""Undo and redo: of the edits alone, or of whatever was done last."""

from collections import deque
from dataclasses import replace

from ...errors import IKDemoError
from .. import actions
from ..grammar import topic
from ..history import Snapshot
from ..state import Sandbox

form = topic("Building")


def _travel(sandbox: Sandbox, source: deque[Snapshot], target: deque[Snapshot], verb: str) -> None:
    if not source:
        raise IKDemoError(f"There is nothing to {verb}.")
    now, (scene, home, unsaved, document, whole) = sandbox.scene, source[-1]
    sandbox.adapt(
        replace(scene, pose=scene.pose.copy())
        if whole
        else replace(scene, pose=scene.pose.copy(), settings=now.settings, view=now.view)
    )
    target.append(Snapshot(now, sandbox.home, sandbox.unsaved, sandbox.document, whole))
    source.pop()
    sandbox.rehome(home)
    sandbox.unsaved, sandbox.document = unsaved, document
    sandbox.selected = sandbox.path = None


@form("undo", "Takes back the last edit, load or chain.", "add 1; undo")
def undo(sandbox: Sandbox) -> None:
    _travel(sandbox, sandbox.history.undo, sandbox.history.redo, "undo")


@form("redo", "Does again what was undone.", "add 1; undo; redo")
def redo(sandbox: Sandbox) -> None:
    _travel(sandbox, sandbox.history.redo, sandbox.history.undo, "redo")


@form(
    "undo last",
    "Takes back the last thing done: a drag, a jog, a setting, an edit or a load. The camera stays.",
    "goal 3 4; undo last",
)
def undo_last(sandbox: Sandbox) -> None:
    actions.travel(sandbox, sandbox.history.done, sandbox.history.undone, "undo")


@form("redo last", "Does again what 'undo last' took back.", "goal 3 4; undo last; redo last")
def redo_last(sandbox: Sandbox) -> None:
    actions.travel(sandbox, sandbox.history.undone, sandbox.history.done, "redo")
