"""The chain that a joint-by-joint method moves. It minds limits, locks and damping, so the method need not."""

import math
from collections.abc import Callable

from ...kinematics import vec
from ...kinematics.rotations import Array
from ...kinematics.vec import Vec
from ...problem.problem import Evaluation, Problem
from ..solver import Step, geometric
from .construction import Turn
from .effectors import Handle, handles
from .frames import Frames, links_of
from .pose_editor import PoseEditor

Pair = tuple[Vec, Vec, float]  # joint→effector, joint→goal, and their weight


class Chain:
    """A rig's moving joints during one sweep. A joint is a number from `joints`, which runs from base to tip.

        read a joint    kind, position, axis, direction, length
        read the goal   effector and goal; or pairs, for any number of goals
        move a joint    turn, slide, point

    Vectors are (x, y, z) tuples in the world, lengths are in the rig's units, and angles are radians. A move goes
    only as far as the joint's limits, lock and damping width allow, and all that is read afterwards is up to date.
    Joints may be visited in any order; a whole sweep from the tip or from the base takes O(n) for each goal.
    There must be no mimic joints.

    `problem`, `start`, `editor` and `rest_direction` are for methods that look ahead at limits, or trace more.
    """

    def __init__(self, problem: Problem, start: Evaluation, damped: bool = True) -> None:
        self.problem, self.start, self.editor = problem, start, PoseEditor(problem, start, damped)
        self.joints = range(len(start.frames))
        self._links = links_of(problem.linkage)
        self._frames = Frames(self._links, self.editor, start.frames)
        self._positions = vec.rows(start.frames[:, :3, 3])
        # These are made when first asked for, so a method pays only for what it reads.
        self._axes: list[Vec] = []
        self._handles: list[Handle] = []
        self._shared = False  # whether every joint moves every handle

    def kind(self, j: int) -> str:
        """Whether joint j is a "hinge", a "ball" or a "slider"."""
        return self._links.kinds[j]

    def position(self, j: int) -> Vec:
        """Where joint j is."""
        frames = self._frames
        if j < frames.unmoved:
            return self._positions[j]
        return (frames.frame(j) if self._links.kinds[j] == "slider" else frames.rest(j))[0]

    def axis(self, j: int) -> Vec:
        """The unit vector that a hinge turns about or a slider moves along; for a ball, its own Z."""
        if j >= self._frames.unmoved:
            return vec.rotate(self._frames.frame(j)[1], self._links.axes[j])
        if not self._axes:
            self._axes = vec.rows(
                (self.start.frames[:, :3, :3] @ self.problem.tree.axes[:, :, None])[:, :, 0]
            )
        return self._axes[j]

    def direction(self, j: int) -> Vec:
        """The unit vector along joint j's link: to the next joint, or from the last to the effector."""
        return vec.transform(vec.ZERO, self._frames.frame(j)[1], self._links.directions[j])

    def rest_direction(self, j: int) -> Vec:
        """What `direction` would be with joint j at zero. Limits are measured from here."""
        return vec.rotate(self._frames.rest(j)[1], self._links.directions[j])

    def length(self, j: int) -> float:
        """The length of joint j's link, with a slider at its far end drawn in to zero."""
        return self._links.lengths[j]

    @property
    def effector(self) -> Vec:
        """Where the point that has the first position goal is."""
        return self._first_point().now

    @property
    def goal(self) -> Vec:
        """Where that point should be. Along a free axis, that is where it is."""
        return self._first_point().goal

    def pairs(self, j: int, directions: bool = True) -> list[Pair]:
        """(r, t, weight) for each goal that joint j can serve, where r = joint→effector and t = joint→goal.

        If `directions` is set, an axis goal adds the pair (the link's axis, its direction), and an orientation
        goal three such pairs. Weights make lengths and radians comparable.
        """
        (x, y, z), pairs = self.position(j), []
        for h in self._handles if self._shared else self._moved_by(j):
            if h.is_point:
                (a, b, c), (u, v, w) = h.now, h.goal
                pairs.append(((a - x, b - y, c - z), (u - x, v - y, w - z), h.weight))
            elif directions:
                pairs.append((h.now, h.goal, h.weight))
        return pairs

    def turn(self, j: int, angle: float, axis: Vec | None = None) -> None:
        """Turns joint j anticlockwise about a unit `axis`, by default its own. A slider stays as it is.

        A hinge can turn only about its own axis, in the sense that is nearer to `axis`.
        """
        kind = self._links.kinds[j]
        if kind == "hinge":
            own = self.axis(j)
            if axis is not own and axis is not None and vec.dot(axis, own) < 0:
                angle = -angle
            self._moved(j, own, angle, self.editor.move(j, angle))
        elif kind == "ball":
            x, y, z = self._frames.basis(j)
            n = self.axis(j) if axis is None else axis
            (a, b, c), taken = self.editor.turn_ball(j, (vec.dot(x, n), vec.dot(y, n), vec.dot(z, n)), angle)
            self._moved(j, vec.add(vec.add(vec.scale(x, a), y, b), z, c), abs(angle), taken)

    def slide(self, j: int, distance: float) -> None:
        """Moves a slider along its axis. A hinge or a ball stays as it is."""
        if self._links.kinds[j] == "slider":
            self._moved(j, self.axis(j), distance, self.editor.move(j, distance))

    def point(self, j: int, direction: Vec) -> None:
        """Turns joint j so that its link lies along `direction`, of any length, as nearly as it can.

        A slider stays as it is.
        """
        links, editor = self._links, self.editor
        kind, own = links.kinds[j], links.axes[j]
        if kind == "slider" or not (direction[0] or direction[1] or direction[2]):
            return
        rest = self._frames.rest(j)[1]
        before = editor.rotation(j, own) if self._handles else None
        editor.aim(j, own, links.directions[j], vec.unrotate(rest, direction))
        if before:
            axis, angle = vec.axis_angle(vec.compose(editor.rotation(j, own), vec.inverse(before)))
            self._carry(j, vec.rotate(rest, axis), angle)
        self._frames.moved(j)

    def _moved(self, j: int, axis: Vec, wanted: float, taken: float) -> None:
        """Brings all else up to date with a turn or slide that the editor has just made."""
        if self.problem.trace:
            self._trace(j, wanted, taken)
        if self._handles:
            self._carry(j, axis, taken)
        self._frames.moved(j)

    def _carry(self, j: int, axis: Vec, amount: float) -> None:
        carried = self._handles if self._shared else self._moved_by(j)
        if self._links.kinds[j] == "slider":
            for h in carried:
                if h.is_point:
                    h.move_to(vec.add(h.now, axis, amount))
            return
        pivot, cosine, sine = self.position(j), math.cos(amount), math.sin(amount)
        for h in carried:
            h.move_to(vec.revolve(h.now, pivot if h.is_point else vec.ZERO, axis, cosine, sine))

    def _trace(self, j: int, wanted: float, taken: float) -> None:
        if self.problem.trace and (moved := self._moved_by(j)):
            pivot, now, goal = self.position(j), moved[0].now, moved[0].goal
            if not moved[0].is_point:  # Directions are drawn from the joint.
                now, goal = (vec.add(pivot, each, self.problem.scale / 4) for each in (now, goal))
            self.problem.trace(Turn(j, self.editor.values(j), pivot, now, goal, wanted, taken))

    def _all_handles(self) -> list[Handle]:
        if not self._handles:
            moved = self._frames.unmoved < len(self.joints)
            now = self.problem.evaluate(self.editor.pose()) if moved else self.start
            self._handles = handles(self.problem, now.effectors)
            self._shared = self._links.shared
        return self._handles

    def _moved_by(self, j: int) -> list[Handle]:
        every, moves = self._all_handles(), self.problem.linkage.moves
        return every if self._shared else [h for h in every if moves[j, h.effector]]

    def _first_point(self) -> Handle:
        if (first := next((h for h in self._all_handles() if h.is_point), None)) is None:
            raise ValueError("this chain has no position goal")
        return first


def sweeping(sweep: Callable[[Chain], None], closed_form: bool = False) -> Step:
    """A solver's step, from a function that moves a chain. With assist on, a closed form is not damped."""

    def pose_after(problem: Problem, now: Evaluation) -> Array:
        chain = Chain(problem, now, damped=not (closed_form and problem.settings.assist))
        if problem.trace:
            chain._all_handles()  # A record needs the effector from before the first move.
        sweep(chain)
        return chain.editor.pose()

    return geometric(pose_after)
