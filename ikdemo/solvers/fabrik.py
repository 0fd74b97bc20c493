"""FABRIK (Aristidou and Lasenby): drag the joints in from the goal, then out again from the base.

    inward:   p[i]   ← p[i+1] + length[i] · unit(p[i] − p[i+1]),   from the tip, which is put on the goal
    outward:  p[i+1] ← p[i]   + length[i] · unit(p[i+1] − p[i]),   from the base, which is put back

Limits bend each direction as it is taken. Branches meet at the weighted mean of what each proposes.
"""

import math

from ..kinematics import vec
from ..kinematics.limits import nearest_angle
from ..kinematics.vec import Vec
from ..problem.task import Task
from .solver import Solver
from .support.bones import bone_refusal, bones, point_goals
from .support.chain import Chain, sweeping
from .support.construction import Passes


def sweep(chain: Chain) -> None:
    """One iteration: the inward pass on loose bones, then the outward pass on the chain itself."""
    loose = LooseBones(chain)
    for j in reversed(chain.joints):
        end = loose.end(j)  # the goal, or where the next bone now starts
        direction = loose.direction(j, vec.sub(end, chain.position(j)))
        loose.put(j, vec.add(end, direction, -chain.length(j)), end)
    for j in chain.joints:
        to_end = vec.sub(loose.ends[j], chain.position(j))
        if vec.norm(to_end) > loose.tiny:
            chain.point(j, to_end)
    _trace(chain, loose)


class LooseBones:
    """The bones during the inward pass, when they have come off the base. Points are in the world."""

    def __init__(self, chain: Chain) -> None:
        problem, count = chain.problem, len(chain.joints)
        self.starts, self.ends = [vec.ZERO] * count, [vec.ZERO] * count
        self.tiny = 1e-12 * problem.scale  # a length too short to have a direction
        self._bones, self._editor = bones(problem.linkage), chain.editor
        self._children, self._limited = problem.tree.children, problem.limits.any
        self._directions = vec.rows(chain.start.frames[:, :3, 0])
        # The weighted sum of the places proposed for each bone's end, and of the weights. The last is the base's.
        self._sums, self._weights = [vec.ZERO] * (count + 1), [0.0] * (count + 1)
        carriers = problem.linkage.carriers[problem.effector_of].tolist()
        for j, goal, weight in zip(carriers, point_goals(problem), problem.stack.weights.tolist()):
            self._sums[j] = vec.add(self._sums[j], goal, weight)
            self._weights[j] += weight

    def end(self, j: int) -> Vec:
        """Where bone j must end: the weighted mean of its goals and of its children's starts."""
        return vec.scale(self._sums[j], 1 / self._weights[j])

    def direction(self, j: int, wanted: Vec) -> Vec:
        """Lays bone j along `wanted`, as nearly as its child's limits allow, and returns that unit vector."""
        direction = vec.unit(wanted, self._directions[j], self.tiny)
        if self._limited and len(self._children[j]) == 1:
            direction = self._within_limits(direction, self._children[j][0])
        self._directions[j] = direction
        return direction

    def put(self, j: int, start: Vec, end: Vec) -> None:
        """Puts bone j down, and proposes its start as its parent's end."""
        self.starts[j], self.ends[j] = start, end
        parent, weight = self._bones.parents[j], self._weights[j]
        self._sums[parent] = vec.add(self._sums[parent], start, weight)
        self._weights[parent] += weight

    def _within_limits(self, direction: Vec, child: int) -> Vec:
        editor, onward = self._editor, self._directions[child]
        if editor.joints[child].kind == "hinge":
            angle = math.atan2(vec.cross(direction, onward)[2], vec.dot(direction, onward))
            angle -= self._bones.bends[child]
            excess, axis = angle - nearest_angle(angle, angle, *editor.range(child)), vec.Z
        elif self._bones.in_line[child]:
            excess = max(0.0, vec.angle_between(direction, onward) - editor.cone(child))
            axis = vec.unit(vec.cross(direction, onward), vec.perpendicular(direction))
        else:  # Where that cone points depends on this bone's twist, which only the outward pass knows.
            return direction
        return vec.rotate(vec.about(axis, excess), direction) if excess else direction


def _trace(chain: Chain, loose: LooseBones) -> None:
    if chain.problem.trace:
        starts = [chain.position(j) for j in chain.joints]
        ends = [vec.add(starts[j], chain.direction(j), chain.length(j)) for j in chain.joints]
        chain.problem.trace(Passes(list(zip(loose.starts, loose.ends)), list(zip(starts, ends))))


def refusal(task: Task) -> str:
    """Why FABRIK cannot take a task; empty if it can."""
    return bone_refusal(task, "snake")


SOLVER = Solver("fabrik", "there and back", sweeping(sweep), refusal, ("position",))
