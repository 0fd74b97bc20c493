"""The solutions of a scene whose goals move. Each keeps its number for as long as it can be carried along."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..driver.branches import Branches, branches, distance, ranks
from ..driver.descent import descend
from ..driver.line_search import Patience
from ..driver.work import Work, finished
from ..kinematics.rotations import Array
from ..problem.problem import Problem
from ..problem.task import Task
from ..scene.scene import Scene
from ..solvers import auto

_CARRY = Patience(most=10, hasty=True, unlocks=False)
_FINE = 1e-6  # of the scale, and radians: close enough to see that two have met
_SAME, _ALIKE = 0.02, 0.3  # radians between two poses that are one solution; that add nothing to a sample
_NEAR = 0.1  # radians from a solution within which the rig is on it
_REST = 3  # frames without a move, after which the goals are at rest


def _problem(scene: Scene) -> Problem:
    """Every goal must be met, whatever its priority and whichever solver is chosen."""
    settings = replace(
        scene.settings, solver="auto", assist=True, damping=False, rest_weight=0.0, elbow="nearest"
    )
    goals = tuple(goal.with_priority(1) for goal in scene.goals)
    return Problem(Task(scene.rig, goals, settings, locked=scene.locked, **scene.constraints())).unseen()


def _question(scene: Scene, problem: Problem) -> object:
    """All that the solutions depend on, apart from the rig and the goals' targets."""
    settings, linkage = scene.settings, problem.linkage
    return (
        (settings.limits, settings.tolerance, settings.angle_tolerance),
        scene.constraints(),
        [(goal.kind, goal.effector) for goal in scene.goals],
        scene.pose[linkage.dofs][linkage.locked].tolist(),
    )


class Solutions:
    """Call `follow` with the scene as it stands before reading anything."""

    def __init__(self, scene: Scene) -> None:
        self._begin(scene, _problem(scene))

    def _begin(self, scene: Scene, problem: Problem) -> None:
        self.scene, self.problem, self._asked = scene, problem, _question(scene, problem)
        self.sampled = False  # whether there are more than these
        self.spare = False  # whether that is because the joints can move while the goals stay met
        self.searched = False  # whether a search has ended since the goals last moved
        self.chosen = 0  # the number that the rig was last sent to
        self.label_joints: dict[int, int] = {}  # for the picture: where each number is written
        self._known: dict[int, Array] = {}  # by number, the last pose of the linkage that met the goals
        self._met: list[int] = []  # those that meet them now
        self._search: tuple[Problem, Work[Branches]] | None = None
        self._rested = 0
        self._sample = min(6, max(2, 1200 // max(1, len(problem.tree.joints))))

    @property
    def numbers(self) -> list[int]:
        """Of the solutions that meet the goals as they are now, in order."""
        return sorted(self._met)

    def pose(self, number: int) -> Array:
        """A solution as a pose of the whole rig, (dof,), with the whole turns that are nearest to the rig."""
        q, dofs = self.scene.pose.copy(), self.problem.linkage.dofs
        q[dofs] = self.problem.limits.nearest_turn(self._known[number][None], q[dofs])[0]
        return q

    def at(self, pose: Array) -> int | None:
        """The number of the solution that a pose of the whole rig is on, if any."""
        gaps = self._gaps(pose[self.problem.linkage.dofs], self._met)
        return self._met[int(gaps.argmin())] if gaps.min(initial=np.inf) < _NEAR else None

    def follow(self, scene: Scene) -> None:
        """Carries the known solutions to the scene's goals; or forgets them, if more has changed than that."""
        old, self.scene = self.scene, scene
        same = scene.rig is old.rig and scene.goals is old.goals
        same = same and scene.constraints() == old.constraints()
        problem = self.problem if same and scene.settings == old.settings else _problem(scene)
        if scene.rig is not old.rig or _question(scene, problem) != self._asked:
            self._begin(scene, problem)
        elif not same:
            self.problem, self.searched, self._rested = problem, False, 0
            self._met = []
            for number, q in zip(list(self._known), self._carried(list(self._known.values()))):
                if q is not None and self._gaps(q, self._met).min(initial=np.inf) > _SAME:
                    self._known[number] = q
                    self._met.append(number)

    def work(self, in_time: Callable[[], bool]) -> None:
        """One frame's share of the search. One that the goals have left behind goes on only while they move."""
        self._rested += 1
        if self._rested <= _REST and self.sampled and len(self._met) >= self._sample:
            return
        if self._rested > _REST and self._search and self._search[0] is not self.problem:
            self._search = None
        while not self.searched and not self._advance() and in_time():
            pass

    def finishing(self) -> Work[None]:
        """The rest of the search for the goals as they are now."""
        while not self.searched:
            if self._search and self._search[0] is not self.problem:
                self._search = None
            self._advance()
            yield None

    def _advance(self) -> bool:
        """One iteration of the search. Returns whether that ended it."""
        problem, start = self.problem, self.scene.pose[self.problem.linkage.dofs]
        if not problem.linkage.movable:
            self._known = {1: start} if problem.within(problem.evaluate(start)) else {}
            self._met, self.searched = list(self._known), True
            return True
        self._search = self._search or (problem, branches(problem, start, self._sample))
        try:
            next(self._search[1])
        except StopIteration as stop:
            self.searched, self._search = self._search[0] is problem, None
            self._take(stop.value)
            return True
        return False

    def _take(self, found: Branches) -> None:
        if len(found.q):
            self.sampled = found.sampled
            self.spare = bool(ranks(self.problem, found.q).min() < (~self.problem.linkage.locked).sum())
        if self.searched and len(found.q) and not found.sampled:
            self._replace(found.q)
            return
        poses = list(found.q) if self.searched else self._carried(list(found.q))
        for q in poses:
            room = not self.sampled or len(self._met) < max(self._sample, len(poses))
            least = _ALIKE if self.sampled else _SAME
            if q is not None and room and self._gaps(q, self._met).min(initial=np.inf) > least:
                self._add(q)

    def _replace(self, poses: Array) -> None:
        """Takes a full set of solutions. Those that were known already keep their numbers."""
        left, kept, new = list(self._met), {}, []
        for q in poses:
            gaps = self._gaps(q, left)
            if gaps.min(initial=np.inf) < _NEAR:
                kept[left.pop(int(gaps.argmin()))] = q
            else:
                new.append(q)
        self._known, self._met = kept, list(kept)
        for q in new:
            self._add(q)

    def _add(self, q: Array) -> None:
        number = min(set(range(1, len(self._met) + 2)) - set(self._met))
        self._known[number] = q
        self._met.append(number)
        self.label_joints.pop(number, None)

    def _carried(self, poses: list[Array]) -> list[Array | None]:
        """Where a short descent takes each pose; None for one that does not come to meet the goals."""
        problem = self.problem
        if not poses or problem.out_of_reach() or not problem.linkage.movable:
            return [None] * len(poses)
        fine = problem.unwound().with_tolerance(_FINE)
        ends = finished(descend(fine, auto.SOLVER, np.array(poses), _CARRY)).q
        ends = problem.limits.nearest_turn(ends, self.scene.pose[problem.linkage.dofs])
        return [q if met else None for q, met in zip(ends, problem.within(problem.evaluate(ends)))]

    def _gaps(self, q: Array, numbers: list[int]) -> Array:
        """Radians from a pose of the linkage to some known solutions; whole turns count for nothing."""
        if not numbers:
            return np.zeros(0)
        others = np.array([self._known[number] for number in numbers])
        return distance(self.problem, q, self.problem.linkage.no_limits.nearest_turn(others, q))
