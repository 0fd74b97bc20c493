"""Stepping through iterations, and through the joints within them, forwards and back."""

from collections import deque
from typing import NamedTuple

from ..driver.player import Player
from ..kinematics.rotations import Array
from ..solvers.support.construction import Columns, Construction, Solve, Start, Triangle, Turn


class Iteration(NamedTuple):
    """One iteration, kept so that it can be shown again. Poses are (dof,)."""

    number: int
    before: Array
    after: Array
    start: Array  # where the solver began: `before`, unless assist moved the chain first
    stages: list[Construction | None]  # one for each joint, or one for the whole iteration
    solves: list[Solve]  # the uses of a Jacobian method's formula that gave the step, one for each priority


class StepHistory:
    """The iterations stepped so far, and a cursor among their stages."""

    def __init__(self, player: Player) -> None:
        self.player = player
        self.iterations: deque[Iteration] = deque(
            maxlen=max(4, min(200, 20_000 // len(player.q.tolist() or [0])))
        )
        self.index, self.stage = 0, 0  # how many whole iterations are shown, and how many stages of the next

    @property
    def at_end(self) -> bool:
        """Whether the newest iteration is the one shown."""
        return self.index == len(self.iterations)

    @property
    def shown(self) -> tuple[Iteration, int] | None:
        """The iteration in view, and how many of its stages are done."""
        if self.stage:
            return self.iterations[self.index], self.stage
        if self.index:
            return self.iterations[self.index - 1], len(self.iterations[self.index - 1].stages)
        return None

    @property
    def pose(self) -> Array:
        """The pose that is shown, (dof,)."""
        return self.player.q if self.at_end else self.pose_at(self.iterations[self.index], self.stage)

    @property
    def count(self) -> int:
        """Whole iterations up to the cursor."""
        return self.player.iterations if self.at_end else self.iterations[self.index].number - 1

    def pose_at(self, iteration: Iteration, stages: int) -> Array:
        """The pose after that many stages, as the solver left it."""
        if not stages:
            return iteration.before
        if not isinstance(iteration.stages[0], Turn | Triangle):
            return iteration.after
        q, linkage = iteration.start.copy(), self.player.run.problem.linkage
        for record in iteration.stages[:stages]:
            if isinstance(record, Turn | Triangle):
                first = linkage.dofs[linkage.tree.first[record.joint]]
                q[first : first + len(record.values)] = record.values
        return q

    def ghosts(self, most: int) -> list[Array]:
        """The poses that led here, oldest first."""
        earlier = [iteration.before for iteration in self.iterations][: self.index + bool(self.stage)]
        return earlier[-most:]

    def forward(self, by_joint: bool) -> None:
        """Goes on by one iteration, or by one joint of it."""
        if self.at_end:
            self.iterations.append(self._traced())
            self.index = len(self.iterations) - 1
        self.stage += 1
        if not by_joint or self.stage == len(self.iterations[self.index].stages):
            self.index, self.stage = self.index + 1, 0

    def back(self, by_joint: bool) -> bool:
        """Returns whether there was anywhere to go."""
        if not self.stage:
            if not self.index:
                return False
            self.index -= 1
            self.stage = len(self.iterations[self.index].stages)
        self.stage = self.stage - 1 if by_joint else 0
        return True

    def _traced(self) -> Iteration:
        player = self.player
        player.stop_glide()
        traced: list[Construction | Solve] = []
        before, problem = player.q, player.run.problem
        problem.trace = traced.append
        player.step()
        problem.trace = None
        records = [record for record in traced if not isinstance(record, Solve)]
        solves = [record for record in traced if isinstance(record, Solve)]
        start, stages = before.copy(), records[-1:]
        if stages and isinstance(stages[0], Columns):
            start[problem.linkage.dofs] = stages[0].q
        for index, record in enumerate(records):
            if isinstance(record, Start):
                start[problem.linkage.dofs], stages = record.q, records[index + 1 :]
        unseen = problem.settings.assist or (start != before).any()
        if unseen and (before == player.q).all() and not player.run.solver.closed_form:
            stages = []  # What it tried was out of sight, or was not taken.
        return Iteration(
            player.iterations,
            before,
            player.q,
            start,
            [*stages] or [None],
            solves[-len(problem.stack.levels) :],
        )
