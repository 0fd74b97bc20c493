"""A solver at work frame by frame: the three modes, and the pose that is shown.

The shown pose is the solver's, except while it travels: to the answer, in `animate`; and in the other modes to
a solution that would otherwise be a visible jump.
"""

import time
from collections import deque
from collections.abc import Callable

import numpy as np

from ..kinematics import motion
from ..kinematics.limits import Limits
from ..kinematics.rotations import Array
from ..problem.goals.goal import Goal
from ..problem.problem import Evaluation
from ..problem.settings import SOLVE_LIMIT
from ..problem.task import Task
from .run import Run, Status
from .way import Way

FRAME = 1 / 60  # seconds
_GLIDE_FRAMES = 30
_PACE = np.radians(6)  # the most that a travelling joint turns in a frame
_SNAP = np.radians(12)  # more than this in a frame looks like a jump
_FAR = 0.08  # of the scale
_TURN_PER_REACH = 10.0  # radians that a joint may plausibly turn for each reach that an effector moves


def always() -> bool:
    """A clock that never runs out."""
    return True


def within(seconds: float) -> Callable[[], bool]:
    """A clock that says whether that time, from now, is still running."""
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() < end


def _distance(old: tuple[Goal, ...], new: tuple[Goal, ...], scale: float) -> float:
    """How far the goals' targets have moved, divided by the scale; a radian counts as a quarter."""
    travels = [one.travel(one.target, other.target) for one, other in zip(old, new)]
    return max(float(move / scale + turn / 4) for move, turn in travels)


class Player:
    """Spreads runs over frames. `q`, (dof,), is the pose of the whole rig that is shown."""

    def __init__(self, task: Task, q: Array) -> None:
        self.errors: deque[tuple[int, float]] = deque(maxlen=4096)  # the error at each iteration, in reaches
        self.place(task, q)
        self.recount()

    def place(self, task: Task, q: Array) -> None:
        """Starts afresh from this pose."""
        self.run = Run(task, q)
        self.q: Array = self.run.q
        self.travelling = False
        self._glide: tuple[Array, Array] | None = None
        self._glided = 0
        self._played = False
        self._goals = task.goals  # of the last frame
        self._explained = np.inf  # the turn that their move explains

    def aim(self, task: Task) -> None:
        """Takes up new goals for the same rig and settings. A glide in progress continues."""
        if task.settings.mode == "animate" and self.travelling and not self._solved() and self.run.iterations:
            self._start_glide()  # Or a goal that never rests would never be followed.
        self.run = Run(task, self.run.q)
        self.recount()

    def recount(self) -> None:
        """Counts iterations, time and rotation from now, as when the goal moves."""
        self.iterations, self.seconds, self._origin = 0, 0.0, self.q
        self.errors.clear()
        self.way = Way()  # stays empty unless just two joints are free
        self._note_error()

    def count_on_from(self, other: "Player") -> None:
        """Takes over another player's counts, as when only a setting has changed."""
        self.iterations, self.seconds, self.errors = other.iterations, other.seconds, other.errors
        if other._origin.shape == self.q.shape:
            self._origin = other._origin
            same_pair = np.array_equal(self.run.problem.linkage.free, other.run.problem.linkage.free)
            if same_pair and np.array_equal(self.q, other.run.q):
                self.way = other.way

    def rewind(self, iterations: int) -> None:
        """Forgets the errors noted after that many iterations."""
        self.iterations = iterations
        self.way.rewind(iterations)
        while self.errors and self.errors[-1][0] > iterations:
            self.errors.pop()

    @property
    def busy(self) -> bool:
        """Whether another frame could change anything."""
        return self.travelling or not (
            self._solved() if self.run.task.settings.mode == "animate" else self.run.settled
        )

    @property
    def status(self) -> Status:
        """The run's status, once the shown pose has caught up with it."""
        return "running" if self.travelling else self.run.status

    @property
    def rotation(self) -> float:
        """How far the joints are from where they were when the count began, summed, in radians."""
        return float(motion.turns(self.run.task.rig.tree, self._origin, self.q).sum())

    def error_of(self, q: Array) -> tuple[float, float]:
        """A pose's worst distance from a goal, and its worst angle."""
        problem = self.run.problem
        known = q is self.q and not self.travelling
        distance, angle = problem.errors(
            (self.run.now if known else problem.evaluate(q[problem.linkage.dofs])).squares
        )
        return float(distance), float(angle)

    def stop_glide(self) -> None:
        """Ends a glide at the pose that is shown."""
        if self.travelling:
            self.place(self.run.task, self.q)

    def step(self) -> None:
        """One iteration from the shown pose, shown at once."""
        self.stop_glide()
        self._iterate()
        self.q = self.run.q

    def frame(self, in_time: Callable[[], bool] = always) -> None:
        """One frame. When `in_time` says that the frame's time is spent, the rest waits for the next."""
        run, settings = self.run, self.run.task.settings
        if not self.busy:
            return
        before, leaps = run.now, run.leaps
        budget = {"converge": settings.iterations, "track": 1, "animate": SOLVE_LIMIT - run.iterations}[
            settings.mode
        ]
        for _ in range(budget):
            if run.settled:
                break
            drifting = run.drifting
            self._iterate()
            if (drifting and settings.mode != "animate") or not in_time():
                break
            if run.task.obstacles and settings.mode != "animate" and self._gone_far(before):
                break
        # A glide would cut through an obstacle, open a loop or slide the feet.
        if run.task.constrained or run.task.has_loops or run.task.stands:
            self.q, self.travelling = run.q, False
        elif settings.mode == "animate":
            self._animate(run.now is not before)
        else:
            self._follow(before, run.leaps > leaps)

    def _gone_far(self, before: Evaluation) -> bool:
        """Whether the rig has moved so far in this frame that going round an obstacle would look like going through."""
        moves = np.abs(self.run.now.effectors - before.effectors)[:, :3, 3]
        return bool(moves.max() > _FAR * self.run.problem.scale)

    def _iterate(self) -> None:
        run, began = self.run, time.perf_counter()
        if len(run.problem.linkage.free) == 2:
            self.way.iterate(run, self.iterations + 1)
        else:
            run.iterate()
        self.seconds += time.perf_counter() - began
        self.iterations += 1
        self._note_error()

    def _note_error(self) -> None:
        self.errors.append((self.iterations, float(self.run.now.cost) ** 0.5))

    def _follow(self, before: Evaluation, leapt: bool) -> None:
        """Shows the solver's pose, unless that would be a jump which the goal's own move does not explain."""
        run, settings = self.run, self.run.task.settings
        if run.task.goals is not self._goals:
            fresh = _TURN_PER_REACH * _distance(self._goals, run.task.goals, run.problem.scale)
            self._explained = fresh if self._played else np.inf
            self._goals = run.task.goals
        else:
            fresh = 0.0
        self._played = True
        if self.travelling:
            snap = pace = _PACE + fresh
        elif leapt and run.solver.restarts:
            snap = pace = _PACE
        elif settings.assist and (settings.mode == "converge" or leapt):
            moved = np.abs(run.now.effectors - before.effectors)
            turned = moved[run.problem.linkage.oriented, :3, :3].max(initial=0.0)
            explained = _TURN_PER_REACH * (moved[:, :3, 3].max() / run.problem.scale + turned / 4)
            snap, pace = _SNAP + min(self._explained, explained), _PACE
        else:
            self.q = run.q
            return
        target = run.q
        tree = run.task.rig.tree  # A long slide is paced by its own length, or it would take all day.
        length = max(run.task.rig.extent, float(np.abs(target - self.q)[tree.slides].max(initial=0.0)) / 3)
        self.travelling = bool(motion.turns(tree, self.q, target, length).max() > snap)
        self.q = motion.toward(self._limits(), self.q, target, pace, length) if self.travelling else target

    def _animate(self, changed: bool) -> None:
        self.travelling = self.travelling or changed
        if (
            self._solved()
            and self.travelling
            and (self._glide is None or not np.array_equal(self._glide[1], self.run.q))
        ):
            self._start_glide()
        if self._glide:
            self._glided += 1
            start, end = self._glide
            # Easing out only: a glide that is begun again every frame must still get somewhere.
            self.q = motion.blend(self._limits(), start, end, 1 - (1 - self._glided / _GLIDE_FRAMES) ** 2)
            if self._glided == _GLIDE_FRAMES:
                self.q, self._glide = end, None
                self.travelling = not np.array_equal(end, self.run.q)

    def _start_glide(self) -> None:
        self._glide, self._glided = (self.q, self.run.q), 0

    def _solved(self) -> bool:
        return self.run.settled or self.run.iterations >= SOLVE_LIMIT

    def _limits(self) -> Limits:
        limits = self.run.task.rig.limits
        return limits if self.run.task.settings.limits else limits.without(slice(None))
