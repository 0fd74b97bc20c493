"""`undo last` and `redo last`. Every command runs inside `recorded`, so none has to ask to be undoable.

A command is an action if it changed the rig, the goals, the settings, the race or the path, or set the pose. The
camera, the selection, the display's switches and the solver's own iterations are not.
"""

from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ..errors import IKDemoError
from .document import same_task
from .history import Checkpoint
from .lanes import Lane
from .state import Sandbox


def _checkpoint(sandbox: Sandbox) -> Checkpoint:
    return Checkpoint(
        sandbox.snapshot(whole=True),
        tuple(lane.entry for lane in sandbox.lanes),
        tuple(lane.pose for lane in sandbox.lanes),
        sandbox.active,
        sandbox.selected,
        sandbox.path,
        "build" in sandbox.switches,
        sandbox.race_views,
        tuple(sandbox.history.undo),
        tuple(sandbox.history.redo),
    )


def _acted(sandbox: Sandbox, before: Checkpoint, lanes: list[Lane]) -> bool:
    was, now = before.snapshot.scene, sandbox.scene
    if sandbox.path and sandbox.path is before.path and sandbox.lanes is lanes:
        was = replace(was, goals=now.goals)  # The path moved them.
    if now.goals is sandbox.timeline_goals:
        was = replace(was, goals=now.goals)  # The timeline did.
    return (
        not same_task(was, now)
        or (sandbox.path is not before.path and sandbox.path is not None)
        or before.entries != tuple(lane.entry for lane in sandbox.lanes)
        or (sandbox.lanes is not lanes and not np.array_equal(was.pose, now.pose))
        or (sandbox.lanes is not lanes and sandbox.lanes[0].player.travelling)
    )


@contextmanager
def recorded(sandbox: Sandbox) -> Iterator[None]:
    """Makes what happens inside one action, even if it is stopped part way. A script's commands are each their own."""
    history = sandbox.history
    if history.gesture is not None and history.gesture is history.acting:
        yield  # The start of this drag is already recorded.
        return
    before, lanes, count = _checkpoint(sandbox), sandbox.lanes, history.count
    try:
        yield
    finally:
        if history.count == count and _acted(sandbox, before, lanes):
            history.done.append(before)
            history.undone.clear()
            history.acting, history.count = history.gesture, count + 1


def travel(sandbox: Sandbox, source: deque[Checkpoint], target: deque[Checkpoint], verb: str) -> None:
    """Goes to the newest checkpoint of `source`, and leaves the present on `target`."""
    if not source:
        raise IKDemoError(f"There is nothing to {verb}.")
    history, then = sandbox.history, source[-1]
    scene, home, unsaved, document, _ = then.snapshot
    same_rig = document is sandbox.document
    back_in_race = (
        then.race_views and not sandbox.race_views
    )  # Its panes need the view that was fitted to them.
    scene = replace(scene, view=sandbox.base.view) if same_rig and not back_in_race else scene
    now = _checkpoint(sandbox)
    sandbox.place(scene, [Lane(entry, scene, pose) for entry, pose in zip(then.entries, then.poses)])
    sandbox.race_views = then.race_views if back_in_race else sandbox.race_views
    target.append(now)
    source.pop()
    sandbox.rehome(home)
    if document.file and document.saved:  # It may have been saved since.
        unsaved = unsaved._replace(present=scene.rig.joints is not document.saved.rig.joints)
    sandbox.unsaved, sandbox.document = unsaved, document
    sandbox.active, sandbox.selected, sandbox.path = then.active, then.selected, then.path
    if not same_rig:
        sandbox.switches = sandbox.switches - {"build"} | ({"build"} if then.building else set())
    history.restore_edits(then)
