"""Lanes: the sandbox has one, and a race has up to nine, each with its own changes to the settings."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ..driver.player import Player
from ..driver.run import Status
from ..errors import IKDemoError, quoted, unknown
from ..kinematics.forward import world_frames
from ..kinematics.joint import Point
from ..kinematics.rotations import Array
from ..problem.settings import ELBOWS, MODES, Settings
from ..problem.task import Task
from ..solvers.table import BUILT_IN, SOLVERS, takers
from . import words
from .stepping import StepHistory

MOST_LANES = 9
_TRAIL = 240  # frames

_KNOBS: dict[str, Callable[[str], object]] = {
    "lambda": words.number,
    "gain": words.number,
    "damping": words.switch,
    "limits": words.switch,
    "assist": words.switch,
    "iterations": words.count,
    "mode": lambda word: words.choice("mode", word, MODES),
    "elbow": lambda word: words.choice("elbow", word, ELBOWS),
}


@lru_cache(maxsize=32)
def _changed(settings: Settings, changes: tuple[tuple[str, Any], ...]) -> Settings:
    return replace(settings, **dict(changes))


@dataclass(frozen=True)
class Entry:
    """One runner of a race, as in dls:lambda=0.1:assist=off."""

    label: str
    changes: tuple[tuple[str, Any], ...]

    @staticmethod
    def parse(word: str) -> "Entry":
        """The runner that a word describes."""
        name, *knobs = word.lower().split(":")
        changes: list[tuple[str, Any]] = [("solver", words.choice("solver", name, SOLVERS))]
        for knob in knobs:
            key, equals, value = knob.partition("=")
            if key not in _KNOBS:
                raise unknown("setting", key, _KNOBS)
            if not equals:
                raise IKDemoError(f"{quoted(knob)} needs a value, as in dls:lambda=0.1 or ccd:damping=on.")
            changes.append(("lam" if key == "lambda" else key, _KNOBS[key](value)))
        return Entry(word.lower(), tuple(changes))

    def settings(self, shared: Settings) -> Settings:
        """The shared settings with this runner's changes."""
        return _changed(shared, self.changes)

    def task(self, shared: Task) -> Task:
        """The shared task under this runner's settings."""
        return replace(shared, settings=self.settings(shared.settings))


def default_race(task: Task) -> list[Entry]:
    """Solvers that take the task: the user's own, after built-in ones of different families to make four."""
    able = takers(task)
    liked = ("ccd", "dls", "triangle", "fabrik", "sdls", "transpose", "auto")
    own = [name for name in able if name not in BUILT_IN][: MOST_LANES - 2]
    rivals = [name for name in liked if name in able][: max(2, 4 - len(own))]
    return [Entry.parse(name) for name in rivals + own]


class Lane:
    """A player, with what is kept for showing its work."""

    def __init__(self, entry: Entry | None, shared: Task, q: Array) -> None:
        self.entry = entry
        self.player = Player(self.task(shared), q)
        self.steps: StepHistory | None = None
        self.trail: deque[Array] = deque(maxlen=_TRAIL)
        self.told = ""  # the solver's fault, once the user has heard of it

    def task(self, shared: Task) -> Task:
        """The shared task as this lane solves it: in full view, so it may not leap through anything."""
        if shared.constrained or shared.has_loops or shared.stands:
            shared = replace(shared, continuous=True)
        return self.entry.task(shared) if self.entry else shared

    @property
    def label(self) -> str:
        """The runner as it was typed, or else the solver's name."""
        return self.entry.label if self.entry else self.player.run.solver.name

    @property
    def rewound(self) -> bool:
        """Whether `back` has gone to an earlier iteration."""
        return self.steps is not None and not self.steps.at_end

    @property
    def pose(self) -> Array:
        """The pose that is shown, (dof,)."""
        return self.steps.pose if self.steps else self.player.q

    @property
    def iterations(self) -> int:
        """How many iterations led to the pose that is shown."""
        return self.steps.count if self.steps else self.player.iterations

    @property
    def status(self) -> Status:
        """The status of the pose that is shown."""
        return "running" if self.rewound else self.player.status

    @property
    def reason(self) -> str:
        """What blocks the pose that is shown, once the solver has given up; empty if nothing does."""
        run = self.player.run
        return run.reason if run.problem.clear and self.status != "running" else ""

    @property
    def error(self) -> tuple[float, float]:
        """The worst distance, in the rig's units, and the worst angle, in radians."""
        return self.player.error_of(self.pose)

    def resume(self) -> None:
        """Forgets the stepped iterations, and goes on from the pose that is shown."""
        if self.rewound:
            count = self.iterations
            self.player.place(self.player.run.task, self.pose)
            self.player.rewind(count)
        self.steps = None

    def glide_from(self, pose: Array) -> None:
        """Shows that pose, (dof,), and travels from it to the solver's over the next frames."""
        self.player.q, self.player.travelling = pose, True

    def mark_trail(self, effector: Point) -> None:
        """Adds where one of the effectors is now to the trail."""
        task = self.player.run.task
        if effector.joint < 0:
            goal = next(goal for goal in task.goals if goal.effector == effector)
            point = goal.frame_in(task.rig, world_frames(task.rig.tree, self.pose))[:3, 3]
        elif self.rewound or self.player.travelling:
            point = task.rig.forward(self.pose, task.rig.point_name(effector))[:3, 3]
        else:
            point = self.player.run.now.effectors[task.effectors.index(effector), :3, 3]
        if not self.trail or (point != self.trail[-1]).any():
            self.trail.append(point)
