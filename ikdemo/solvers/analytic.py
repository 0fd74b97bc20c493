"""Two bones in closed form.

    cos θ₂ = (x² + y² − L₁² − L₂²) / (2 L₁ L₂)
    θ₁ = atan2(y, x) − atan2(L₂ sin θ₂, L₁ + L₂ cos θ₂)

±θ₂ gives the two elbows. A cosine beyond ±1 means too far or too near, and clamping it gives the nearest pose.
With a third bone and a goal orientation, the orientation says where the second bone must end. `limb` does the
same in three dimensions.
"""

import cmath
import math

from ..kinematics import rotations
from ..kinematics.limits import nearest_angle
from ..kinematics.rotations import Array
from ..problem.problem import Evaluation, Problem
from ..problem.task import Task
from .solver import Solver, geometric
from .support import limb
from .support.bones import bones, bones_of, partial_refusal
from .support.construction import Elbows
from .support.limb import elbow_cosine
from .support.pose_editor import PoseEditor


def two_bones(L1: float, L2: float, goal: complex) -> list[tuple[float, float]]:
    """(θ₁, θ₂) in radians, for the goal x + iy: with the elbow down (θ₂ ≥ 0), then up."""
    bend = math.acos(min(1.0, max(-1.0, elbow_cosine(L1, L2, abs(goal)))))
    return [
        (math.atan2(goal.imag, goal.real) - math.atan2(L2 * math.sin(t2), L1 + L2 * math.cos(t2)), t2)
        for t2 in (bend, -bend)
    ]


def sweep(problem: Problem, state: Evaluation) -> Array:
    """The pose, (dof,), that meets the goals or comes nearest. With assist off, damping may stop it short."""
    joints = PoseEditor(problem, state, damped=not problem.settings.assist)
    (_planar if problem.tree.planar else limb.solve)(problem, state, joints)
    return joints.pose()


def _planar(problem: Problem, state: Evaluation, joints: PoseEditor) -> None:
    skeleton, now = bones(problem.linkage), joints.q
    (L1, L2, *foot), base = skeleton.lengths, complex(*skeleton.origins[0][:2])
    goal, facing = complex(*limb.target(problem, "position")[:2]) - base, 0.0
    if foot:
        wanted = limb.target(problem, "orientation") @ problem.linkage.mounts[0, :3, :3].T
        _, _, facing = rotations.to_rpy(wanted)
        goal -= cmath.rect(foot[0], facing)

    def allowed(j: int, angle: float) -> float:
        return skeleton.bends[j] + nearest_angle(angle - skeleton.bends[j], now[j], *joints.range(j))

    def elbow_first(t2: float) -> list[float]:
        t2 = allowed(1, t2)
        span = L1 + cmath.rect(L2, t2)
        free = min(abs(goal), abs(span)) < 1e-12 * problem.scale  # Then any θ₁ is as good as another.
        return [allowed(0, now[0] + skeleton.bends[0] if free else cmath.phase(goal) - cmath.phase(span)), t2]

    def shoulder_first(t1: float) -> list[float]:
        t1 = allowed(0, t1)
        return [t1, allowed(1, cmath.phase(goal - cmath.rect(L1, t1)) - t1)]

    # The nearest pose is one of the two solutions, or else has a joint at one of its stops.
    both = two_bones(L1, L2, goal)
    stops = [[stop + skeleton.bends[j] for stop in joints.range(j) if math.isfinite(stop)] for j in (0, 1)]
    poses = [elbow_first(t2) for t2 in (both[0][1], both[1][1], *stops[1])] + list(
        map(shoulder_first, stops[0])
    )
    poses = [[*pose, allowed(2, facing - sum(pose))] if foot else pose for pose in poses]
    side = _chosen_side(problem, goal, base)

    def rank(pose: list[float]) -> tuple[float, bool, float]:
        miss = abs(cmath.rect(L1, pose[0]) + cmath.rect(L2, pose[0] + pose[1]) - goal) / problem.scale
        miss += abs(math.remainder(facing - sum(pose), math.tau)) if foot else 0.0
        travel = sum((angle - bend - was) ** 2 for angle, bend, was in zip(pose, skeleton.bends, now))
        return round(miss, 7), side * math.sin(pose[1]) < 0, round(travel, 9)

    best = min(poses, key=rank)
    for j, angle in enumerate(best):
        joints.move(j, angle - skeleton.bends[j] - now[j])
    if problem.trace:
        other = both[math.sin(best[1]) >= 0][0]
        places = [base, base + cmath.rect(L1, best[0]), base + cmath.rect(L1, other), base + goal]
        shoulder, chosen, spare, wrist = [(place.real, place.imag, 0.0) for place in places]
        problem.trace(Elbows(shoulder, (chosen, spare), wrist, elbow_cosine(L1, L2, abs(goal)), (L1, L2)))


def _chosen_side(problem: Problem, goal: complex, base: complex) -> float:
    """The sign of θ₂ that the user asks for, or 0."""
    if problem.settings.elbow != "nearest":
        return 1 if problem.settings.elbow == "down" else -1
    pole = problem.task.pole
    return -((complex(pole[0], pole[1]) - base) * goal.conjugate()).imag if pole else 0


def refusal(task: Task) -> str:
    """Why the closed form cannot take a task; empty if it can."""
    linkage, kinds = task.linkage(), sorted(goal.kind for goal in task.goals)
    tree, skeleton = linkage.tree, bones_of(linkage)
    count = 3 if linkage.oriented.size else 2
    if (
        skeleton
        and len(linkage.carriers) == 1
        and kinds in (["position"], ["orientation", "position"])
        and len(tree.joints) == count
        and min(skeleton.lengths[:2]) > 0
    ):
        fits = bool(tree.is_hinge.all()) if tree.planar else limb.fits(tree)
        if fits:
            return partial_refusal(task)
    return (
        "it takes two bones ('arm'; in 3D a ball, then a hinge or ball: 'human-arm'), "
        "or three with a goal orientation ('leg')"
    )


SOLVER = Solver(
    "analytic",
    "closed form",
    geometric(sweep),
    refusal,
    ("position", "orientation"),
    closed_form=True,
    uses_pole=True,
)
