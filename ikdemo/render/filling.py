"""Making a race fill panes that are not square.

A view is fitted to a square. A tall rig leaves that square's sides empty, so a tall pane can show it larger.
"""

from functools import lru_cache

import numpy as np

from ..sandbox.state import Sandbox
from ..scene.scene import View
from .camera import Camera, Rect
from .walk import walk

_SQUARE = Rect(-1, -1, 2, 2)
_MARGIN = 0.2  # in spans, for the thickness of links and markers
_LEAST = 0.55  # of the square's side; the runners need room to move
_camera = lru_cache(maxsize=32)(Camera)  # The same view gives the same camera, so what it sees can be cached.


class Filling:
    """Measures the rig when a race's view is fitted, and keeps the measure so that the picture holds still."""

    def __init__(self) -> None:
        self._fitted: object = None
        self._view: View | None = None
        self._used = (1.0, 1.0)

    def camera(self, sandbox: Sandbox, pane: Rect) -> Camera:
        """The camera for a pane: the scene's view, magnified in a fitted race."""
        scene = sandbox.base
        if not (sandbox.racing and sandbox.race_views) or "build" in sandbox.switches:
            return _camera(scene.view, scene.rig.up, pane)
        if sandbox.race_views is not self._fitted or (
            scene.view != self._view and scene.view == sandbox.scene.fitted()
        ):
            posed = walk(scene.rig, sandbox.scene.pose)
            goals = [goal.point for goal in scene.goals if hasattr(goal, "point")]
            seen = Camera(scene.view, scene.rig.up, _SQUARE).flat(
                np.vstack([posed.starts, posed.ends, *goals])
            )
            width, height = (np.nan_to_num(np.abs(seen), nan=1).max(axis=0) + _MARGIN).clip(_LEAST, 1)
            self._used = float(width), float(height)
        self._fitted, self._view = sandbox.race_views, scene.view
        return _camera(scene.view, scene.rig.up, pane, self._used)
