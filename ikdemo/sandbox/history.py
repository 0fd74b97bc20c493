"""Undo and redo: whole scenes, which share whatever did not change."""

from collections import deque
from typing import NamedTuple

from ..scene.scene import Scene


class Unsaved(NamedTuple):
    """The rigs that were edited and not saved."""

    present: bool = False  # whether the open one is among them
    earlier: tuple[Scene, ...] = ()


class Snapshot(NamedTuple):
    """What one step of undo puts back."""

    scene: Scene
    home: Scene  # what `reset` goes back to
    unsaved: Unsaved
    whole: bool  # whether the change touched the settings and the view too, so that undoing it should


class History:
    """The steps that can be undone and redone, newest last."""

    def __init__(self) -> None:
        self.undo: deque[Snapshot] = deque(maxlen=100)
        self.redo: deque[Snapshot] = deque(maxlen=100)
        self.gesture: object = None  # while the mouse holds one, its many changes are one step
        self._recorded: object = None

    def record(self, before: Snapshot) -> None:
        """Notes how things stood before an edit, and forgets what could be redone."""
        if self.gesture is None or self.gesture is not self._recorded:
            self.undo.append(before)
        self._recorded = self.gesture
        self.redo.clear()
