"""The sandbox: all that a user can change, with no window in sight.

A change is built in full before any of it is put in place, so one that fails leaves nothing behind.
"""

import os
from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..analysis.following import SolvedPath
from ..analysis.maps import Map
from ..analysis.solutions import Solutions
from ..driver.player import FRAME, always, within
from ..errors import IKDemoError
from ..formats.bodies import body_of, body_trouble
from ..formats.files import user_path
from ..kinematics.joint import Point
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from ..scene.goal_edits import main_goal, placed_goal, still_active, with_point
from ..scene.scene import Scene, View
from ..scene.timeline_edits import carried_over
from ..solvers.table import named, refusal, solver_for
from . import playhead
from .document import Document, same_task
from .history import History, Snapshot, Unsaved
from .host import Host
from .lanes import Entry, Lane
from .recording import Motion, same_shape
from .solver_file import SolverFile
from .stepping import StepHistory

if TYPE_CHECKING:
    from .course import Course


def with_body(scene: Scene) -> Scene:
    """The scene with the body of its present rig, if there is anything to keep clear of."""
    body = body_of(scene.rig, scene.avoid_self, drawn=True) if scene.constrained else None
    return scene if body is scene.body else replace(scene, body=body)


class Sandbox:
    """A scene, the lanes that solve it, and the state of the tools around it."""

    def __init__(
        self, scene: Scene, note: Callable[[str], None], file: Path | None = None, source: Path | None = None
    ) -> None:
        scene = with_body(scene)
        self.note = note  # tells the user something that is neither a result nor an error
        self.warn: Callable[[str], None] = lambda text: self.note(text)  # of an error that no command made
        self.solver_files: dict[str, SolverFile] = {}  # by the names of their solvers
        self.host: Host | None = None
        self.frame_seconds: float | None = None  # for solving; without a window only iterations are counted
        self.elapsed = FRAME  # the seconds that the next frame stands for; the window measures them
        self.base = scene  # the scene, but for its pose, which the lanes move on
        self.home = scene
        self.lanes = [Lane(None, scene, scene.pose)]
        self.history = History()
        self.unsaved = Unsaved()
        self.document = Document(file, scene, source)
        self.active = 0  # the index of the goal that the goal commands mean
        self.selected: Point | None = None
        self.switches = {"panel", "meshes"}  # also: pause, build, plot, explain, ellipse, trail, keys
        self.race_views: tuple[View, View] | None = None  # before `race` fitted the panes, and after
        self.solutions: Solutions | None = None  # read them through ghosts.py, which keeps them up to date
        self.map: Map | None = None
        self.path: tuple[str, Array] | None = None  # its name, and the goal's position in each frame of a lap
        self.path_frame = 0
        self.solved_path: SolvedPath | None = None  # the table that `follow` solved, until the rig changes
        self.solved_row = 0  # the row of it that is being played
        self.hidden_path: SolvedPath | None = None  # `pathview off` hides this one, and not the next
        self.motion: Motion | None = None
        self.playing = False  # the timeline
        self.timeline_goals: tuple[Goal, ...] = ()  # as the timeline last set them
        self.followed: set[str] = set()  # the real paths of goal tables, which `export` must not replace
        self.caption = ""
        self.course: Course | None = None  # while a lesson is open
        self.wait_over = False  # whether a command has ended what a script was waiting for
        self.scripts: list[Path] = []  # those being run, outermost first
        self.finished = False
        if scene.constrained and (trouble := body_trouble(scene.rig)):
            note(trouble)
        playhead.scene_opened(self)

    @property
    def scene(self) -> Scene:
        """The scene as it stands. In a race, the pose is the first lane's."""
        if self.base.pose is not (pose := self.lanes[0].pose):
            self.base = replace(self.base, pose=pose)
        return self.base

    @property
    def effector(self) -> Point:
        """The point of the active goal."""
        return self.base.goals[self.active].effector

    @property
    def file(self) -> Path | None:
        """The scene file that `save` writes. A preset, a URDF robot and a new rig have none."""
        return self.document.file

    @property
    def modified(self) -> bool:
        """Whether there is work to save: an edit to the rig; in a scene file, also to the goals or the settings."""
        if self.document.saved is None:
            return True
        return not same_task(self.base, self.document.saved) if self.file else self.unsaved.present

    @property
    def unsaved_scenes(self) -> tuple[Scene, ...]:
        """Oldest first."""
        return self.unsaved.earlier + (self.scene,) * self.unsaved.present

    @property
    def growing(self) -> Point:
        """Where the next bone will start."""
        return self.selected or Point(len(self.base.rig.joints) - 1, True)

    @property
    def shown_path(self) -> SolvedPath | None:
        """The solved path, unless it has been hidden."""
        return None if self.solved_path is self.hidden_path else self.solved_path

    @property
    def racing(self) -> bool:
        """Whether `compare` has set up a race."""
        return self.lanes[0].entry is not None

    @property
    def halted(self) -> bool:
        """Whether pause or build mode has stopped the solver."""
        return bool({"pause", "build"} & self.switches)

    @property
    def busy(self) -> bool:
        """Whether a frame would change anything."""
        recording = self.motion is not None and self.motion.running
        return not self.halted and (
            recording or self.playing or self.path is not None or any(lane.player.busy for lane in self.lanes)
        )

    def screen(self) -> Host:
        """The screen, or an error if there is none."""
        if self.host is None:
            raise IKDemoError("That needs the window. Without one, use: ikdemo render SCENE -o FILE")
        return self.host

    def find(self, name: str) -> str:
        """A file that a script names may lie beside the script."""
        if self.scripts and os.path.isfile(beside := self.scripts[-1].parent / user_path(name)):
            return str(beside)
        return name

    def change(self, scene: Scene, entries: Sequence[Entry] | None = None) -> None:
        """Puts a scene in place, and with `entries` a new race or none. Lanes keep their poses if they can."""
        old = self.scene
        scene, dropped = carried_over(old, with_body(scene))
        solver_for(scene)
        afresh = entries is not None or scene.pose is not old.pose
        runners = [lane.entry for lane in self.lanes] if entries is None else list(entries)
        lanes = [
            Lane(entry, scene, scene.pose if afresh else self.lanes[i].pose)
            for i, entry in enumerate(runners or [None])
        ]
        if entries is None and scene.goals is old.goals:
            for lane, before in zip(lanes, self.lanes):
                before.resume()
                lane.player.count_on_from(before.player)
                lane.trail = before.trail
        self.place(scene, lanes)
        for text in dropped:
            self.note(text)

    def place(self, scene: Scene, lanes: list[Lane]) -> None:
        """Puts a scene in place, with the lanes that were built for it."""
        self.active = still_active(self.base, scene, self.active)
        if self.race_views and not lanes[0].entry:
            (before, fitted), self.race_views = self.race_views, None
            scene = replace(scene, view=before) if scene.view == fitted else scene
        told = body_trouble(self.base.rig) if self.base.constrained else ""
        if scene.constrained and (trouble := body_trouble(scene.rig)) not in ("", told):
            self.note(trouble)
        self.base, self.lanes = scene, lanes
        self.playing = self.playing and scene.animated
        if self.solved_path and self.solved_path.rig is not scene.rig:
            self.solved_path, self.solved_row = None, 0
        if self.selected and self.selected.joint >= len(scene.rig.joints):
            self.selected = None
        if self.motion and self.motion.running and not same_shape(self.motion.rig, scene.rig):
            self.motion.running = False
            self.note("The rig changed, so recording has stopped. 'export FILE' writes what was recorded.")
        if "jointspace" in self.switches and len(scene.linkage().free) != 2:
            self.switches = self.switches - {"jointspace"}
            self.note("Joint space has closed: it needs two free joints, as the arm preset has.")
        self._remap()

    def set(self, **settings: Any) -> None:
        """Changes some of the scene's settings."""
        self.change(replace(self.scene, settings=replace(self.base.settings, **settings)))

    def adapt(self, scene: Scene) -> None:
        """`change`, for a new rig or new kinds of goal: solvers that cannot take them step aside."""
        name = scene.settings.solver
        if reason := refusal(named(name), scene):
            scene = replace(scene, settings=replace(scene.settings, solver="auto"))
        entries = [lane.entry for lane in self.lanes if lane.entry]
        able = [
            entry for entry in entries if not refusal(named(entry.settings(scene.settings).solver), scene)
        ]
        self.change(scene, None if able == entries else able)
        if reason:
            self.note(f"The solver is now auto. {name} cannot take this: {reason}.")
        if able != entries:
            self.note(
                f"Out of the race, unable to take this: {', '.join(e.label for e in entries if e not in able)}."
            )

    def edit(self, scene: Scene, home: Scene | None = None) -> None:
        """A change that can be undone. `home` is the new starting point, if the old one no longer fits."""
        before = self.snapshot(whole=False)
        self.adapt(scene)
        whole = self.base.settings != before.scene.settings or scene.view != before.scene.view
        self.history.record(before._replace(whole=whole))
        if home:
            self.rehome(home)

    def snapshot(self, whole: bool) -> Snapshot:
        """How things stand, for undo."""
        return Snapshot(self.scene, self.home, self.unsaved, self.document, whole)

    def rehome(self, home: Scene) -> None:
        """Sets the scene that `reset` goes back to."""
        self.home = home
        self._remap()

    def open(self, scene: Scene, file: Path | None = None, source: Path | None = None) -> None:
        """Another rig altogether. It came from `source`, which is also its `file` if that is a scene file."""
        left = self.unsaved_scenes
        self.edit(scene, scene)
        self.unsaved = Unsaved(earlier=left)
        self.document = Document(file, self.base, source)
        self.active, self.selected, self.path = 0, None, None
        playhead.scene_opened(self)

    def activate(self, goal: Goal) -> None:
        """Makes this very goal active; if it has gone, the main goal of its point, or else the first."""
        goals = self.base.goals
        fallback = main_goal(goals, goal.effector) if goal.effector in self.base.effectors else 0
        self.active = next((index for index, other in enumerate(goals) if other is goal), fallback)

    def move_goals(self, scene: Scene) -> None:
        """Takes up the scene with its goals moved. This is the path of every drag, so it is kept short.

        If a goal was added or removed too, solvers that cannot take the new goals step aside.
        """
        if [(g.kind, g.link) for g in scene.goals] != [(g.kind, g.link) for g in self.base.goals]:
            self.adapt(scene)
            return
        if playhead.moved_over_clip(self, scene):
            return
        for lane in self.lanes:
            lane.resume()
            lane.player.aim(lane.task(scene))
        self.base = scene

    def frame(self) -> None:
        """One frame of 1/60 s, or of as long as the window took."""
        seconds, self.elapsed = self.elapsed, FRAME
        if self.path and placed_goal(self.base.goals, self.active) is None:
            self.path = None
        if self.path:
            points = self.path[1]
            self.move_goals(with_point(self.scene, self.active, points[self.path_frame % len(points)]))
            self.path_frame, self.playing = self.path_frame + 1, False
        elif self.playing:
            playhead.advance(self, seconds)
        for lane in self.lanes:
            lane.resume()
            lane.player.frame(
                within(self.frame_seconds / len(self.lanes) ** 0.5) if self.frame_seconds else always
            )
        self.moved(seconds)

    def step(self, by_joint: bool = False, lanes: Sequence[Lane] | None = None) -> None:
        """One iteration in each lane, or in those given; or while explaining, one joint of it."""
        for lane in self.lanes if lanes is None else lanes:
            if "explain" in self.switches:
                lane.steps = lane.steps or StepHistory(lane.player)
                lane.steps.forward(by_joint)
            else:
                lane.player.step()
        self.moved()

    def moved(self, seconds: float = FRAME) -> None:
        """Notes the pose of this frame or step, for trails and recordings, and tells of a solver that was stopped."""
        for lane in self.lanes:
            if lane.player.run.fault not in ("", lane.told):
                lane.told = lane.player.run.fault
                if lane.player.run.solver.name not in self.solver_files:  # A file tells of its own faults.
                    self.note(lane.told)
        if "trail" in self.switches:
            for lane in self.lanes:
                lane.mark_trail(self.effector)
        if self.motion and self.motion.running:
            self.motion.add(self.lanes[0].pose, seconds)
            if not self.motion.running:
                self.note("The recording is full, and has stopped. 'export FILE' writes it.")
        if self.host:
            self.host.frame_done()

    def show_map(self, kind: str) -> None:
        """Begins a map of that kind, solved from the scene's starting pose."""
        home = self.home.pose if self.home.pose.shape == self.base.pose.shape else self.scene.pose
        self.map = Map(kind, self.base, home)

    def _remap(self) -> None:
        if old := self.map:
            try:
                self.show_map(old.kind)
            except IKDemoError:
                self.map = None
            if self.map and self.map.same_question(old):
                self.map = old
