"""The pose that a robot opens in: near the one it was drawn up in, but not folded, and an arm not dead straight.

Only the skeleton is looked at. A limb is folded where two of its points are much nearer in space than along it.
"""

from collections.abc import Callable, Mapping

import numpy as np

from ..kinematics.forward import world_frames
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array, length

_TURNS = np.radians([30, -30, 60, -60, 90, -90])  # that are tried on each joint
_FOLDED = 0.5  # distance in space over distance along the limb, as across an elbow closed to 60°
_STRAIGHT = 0.85  # of an arm's full stretch
_CLEAR = np.radians(20)  # of a stop
_MOST_HINGES, _MOST_JOINTS = 12, 300  # A longer limb, or a larger robot, is left as it was drawn up.


def opening_pose(rig: Rig, given: Mapping[int, float]) -> Array:
    """A pose, (dof,), inside the limits. `given` has values by index in it, which hold unless they fold a limb."""
    # Zero is how a robot is drawn up. Where its limits forbid that, mid-range; or the near end of a long rail.
    nearest, middle = rig.limits.clamp(np.zeros(rig.tree.dof)), rig.limits.middle()
    far = rig.tree.slides & (np.abs(middle - nearest) > rig.extent)
    q = np.where((nearest == 0) | far, nearest, middle)
    q[list(given)] = list(given.values())
    q = rig.limits.pull_in(q)
    limbs = _limbs(rig) if len(rig.joints) <= _MOST_JOINTS else []
    long = [limb for limb in limbs if len(limb) > 3] or limbs
    for limb in limbs:
        if len(limb) <= _MOST_HINGES:
            chosen = bool(given.keys() & set(rig.tree.first[limb].tolist()))
            q = _adjusted(rig, q, limb, long == [limb], chosen)
    return q


def _limbs(rig: Rig) -> list[list[int]]:
    """The free hinges of each unbranched run of moving joints, where there are three or more."""
    body: dict[int, int] = {-1: -1}  # the nearest moving joint at or above each
    below: dict[int, list[int]] = {}
    for index, joint in enumerate(rig.joints):
        body[index] = body[joint.parent] if joint.kind == "fixed" else index
        if joint.kind != "fixed":
            below.setdefault(body[joint.parent], []).append(index)
    runs = [[index] for above, group in below.items() if above < 0 or len(group) > 1 for index in group]
    for run in runs:
        while len(below.get(run[-1], ())) == 1:
            run += below[run[-1]]
    hinges = [[i for i in run if rig.tree.is_hinge[i] and rig.joints[i].freedom] for run in runs]
    return [limb for limb in hinges if len(limb) >= 3]


def _adjusted(rig: Rig, q: Array, limb: list[int], is_arm: bool, chosen: bool) -> Array:
    """The pose with the limb's hinges turned as little as mends its faults. A `chosen` pose has only folding."""
    tree, dofs = rig.tree, rig.tree.first[limb]
    origins = world_frames(tree, q)[:, :3, 3]
    carried = [index for index in range(len(origins)) if limb[-1] in tree.ancestry(index)]
    tip = rig.tips[0].joint
    end = tip if tip in carried else max(carried, key=lambda i: float(length(origins[i] - origins[limb[-1]])))
    path = sorted({index for index in tree.ancestry(end) if index >= limb[0]} | {end})

    def points(turns: Array) -> Array:
        """Three to a link, as (poses, points, 3), from the limb's first joint."""
        poses = np.tile(q, (len(turns), 1))
        poses[:, dofs] += turns
        at = world_frames(tree, poses)[path, :, :3, 3].swapaxes(0, 1) - origins[limb[0]]
        between = at[:, :-1, None] + np.diff(at, axis=1)[:, :, None] * (np.arange(3) / 3)[:, None]
        return np.concatenate([between.reshape(len(at), -1, 3), at[:, -1:]], axis=1)

    still = np.zeros((1, len(limb)))
    drawn = points(still)[0]
    along = np.append(0.0, np.cumsum(length(np.diff(drawn, axis=0))))
    size = along[-1]
    if size < 0.25 * rig.scale or len(path) > 3 * _MOST_HINGES:  # A finger, a neck or a waist
        return q
    one, other = np.nonzero(along[None] - along[:, None] > 0.2 * size)

    def folding(at: Array) -> Array:
        ratios = length(at[:, one] - at[:, other]) / (along[other] - along[one])
        return np.asarray(np.maximum(_FOLDED - ratios.min(axis=1), 0.0))

    if (chosen or not is_arm) and folding(drawn[None])[0] < 0.2:
        return q
    random, lower, upper = np.random.default_rng(0), rig.lower[dofs] - q[dofs], rig.upper[dofs] - q[dofs]
    tries = random.choice(_TURNS, (400, len(limb))) * (random.random((400, len(limb))) < 0.5)
    tries = np.clip(np.vstack([still, tries]), lower, upper)
    shoulder, up = 3 * path.index(limb[1]), "xyz".index(rig.up)
    sampled = points(tries)
    stretch = max(length(sampled[:, -1] - sampled[:, shoulder]).max(), 1e-9 * size)
    stands = is_arm and drawn[-1, up] > -0.3 * size
    clear = np.minimum(_CLEAR, (upper - lower) / 4)

    def cost(turns: Array) -> Array:
        at = points(turns)
        near_stop = np.maximum(clear - np.minimum(turns - lower, upper - turns), 0.0).sum(axis=1)
        total: Array = 20 * folding(at) + 3 * near_stop + 0.3 * np.abs(turns).sum(axis=1)
        if is_arm:
            total += 20 * np.maximum(length(at[:, -1] - at[:, shoulder]) / stretch - _STRAIGHT, 0.0)
        if stands:  # Clear of the table, with the elbow up.
            total += 10 * np.maximum(0.2 - at[:, -1, up] / size, 0.0) - 20 * at[..., up].min(axis=1) / size
            heights = at[:, shoulder:, up] / size
            share = (along[shoulder:] - along[shoulder]) / max(size - along[shoulder], 1e-9 * size)
            chord = heights[:, :1] + share * (heights[:, -1:] - heights[:, :1])
            total += 20 * np.maximum(0.08 - (heights - chord).mean(axis=1), 0.0)
        total -= 1e-3 * at[:, -1, 0] / size  # Of two poses as good, the one that reaches forward
        return total

    best = q.copy()
    best[dofs] += _descend(cost, tries[np.argmin(cost(tries))], lower, upper)
    return rig.limits.clamp(best)


def _descend(cost: Callable[[Array], Array], turns: Array, lower: Array, upper: Array) -> Array:
    """Changes one joint's turn at a time, while that lowers the cost."""
    steps = np.vstack([np.zeros(len(turns)), *(turn * np.eye(len(turns)) for turn in _TURNS)])
    for _ in range(3 * len(turns)):
        tries = np.clip(turns + steps, lower, upper)
        if not (best := int(np.argmin(cost(tries)))):
            break
        turns = tries[best]
    return turns
