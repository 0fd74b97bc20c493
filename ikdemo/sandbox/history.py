"""Undo and redo: whole scenes, which share whatever did not change.

There are two records. `undo` has the edits alone; `undo last` has every action, and each of its checkpoints holds
the record of edits as it then stood, so that the two can be mixed.
"""

from collections import deque
from typing import NamedTuple

from ..kinematics.joint import Point
from ..kinematics.rotations import Array
from ..scene.scene import Scene
from ..scene.view import View
from .document import Document
from .lanes import Entry


class Unsaved(NamedTuple):
    """The rigs that were edited and not saved."""

    present: bool = False  # whether the open one is among them
    earlier: tuple[Scene, ...] = ()


class Snapshot(NamedTuple):
    """What one step of undo puts back."""

    scene: Scene
    home: Scene  # what `reset` goes back to
    unsaved: Unsaved
    document: Document
    whole: bool  # whether the change touched the settings and the view too, so that undoing it should


class Checkpoint(NamedTuple):
    """What one step of `undo last` puts back."""

    snapshot: Snapshot
    entries: tuple[Entry | None, ...]  # of each lane
    poses: tuple[Array, ...]
    active: int
    selected: Point | None
    path: tuple[str, Array] | None
    building: bool
    race_views: tuple[View, View] | None
    undo: tuple[Snapshot, ...]
    redo: tuple[Snapshot, ...]


class History:
    """The steps that can be undone and redone, newest last."""

    def __init__(self) -> None:
        self.undo: deque[Snapshot] = deque(maxlen=100)
        self.redo: deque[Snapshot] = deque(maxlen=100)
        self.gesture: object = None  # while the mouse holds one, its many changes are one step
        self._recorded: object = None
        self.done: deque[Checkpoint] = deque(maxlen=200)
        self.undone: deque[Checkpoint] = deque(maxlen=200)
        self.acting: object = None  # the gesture that the newest checkpoint began
        self.count = 0  # of actions done, undone and redone

    def record(self, before: Snapshot) -> None:
        """Notes how things stood before an edit, and forgets what could be redone."""
        if self.gesture is None or self.gesture is not self._recorded:
            self.undo.append(before)
        self._recorded = self.gesture
        self.redo.clear()

    def restore_edits(self, checkpoint: Checkpoint) -> None:
        """Puts the record of edits back as it was. A drag that is still held begins a new step."""
        for steps, kept in ((self.undo, checkpoint.undo), (self.redo, checkpoint.redo)):
            steps.clear()
            steps.extend(kept)
        self.acting = self._recorded = None
        self.count += 1
