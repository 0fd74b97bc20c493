"""Which file the open scene belongs to, and whether it differs from it."""

from dataclasses import dataclass
from pathlib import Path

from ..scene.scene import Scene


@dataclass(eq=False)
class Document:
    """One opening of a rig. Undo goes from one to another, but never takes back a save."""

    file: Path | None  # the scene file that `save` writes; a preset, a URDF robot or a new rig has none
    saved: Scene | None  # as it was opened or last saved; None for a recovered rig
    source: Path | None = None  # the file that it was opened from, in any format


def same_task(one: Scene, other: Scene) -> bool:
    """Whether no command has changed anything between two scenes, leaving aside the pose and the view."""
    return (
        one.rig is other.rig
        and one.goals is other.goals
        and (one.obstacles, one.avoid_self) == (other.obstacles, other.avoid_self)
        and one.timeline is other.timeline
        and one.clips is other.clips
        and one.rest is other.rest
        and (one.settings, one.pole) == (other.settings, other.pole)
    )
