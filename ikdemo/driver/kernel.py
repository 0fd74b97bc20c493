"""auto, compiled by numba, for trees of hinges and sliders with position and orientation goals.

    Δθ = Jᵀ(JJᵀ + λI)⁻¹e,    λ = 0.05 ‖e‖² / trust²

`compiled.py` packs a problem into the two tables that these functions read, with every joint's axis turned to Z and
every length divided by the rig's scale. A frame is twelve numbers, the top three rows of its transform, and a goal
is all sixteen.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numba import njit

from ..kinematics.rotations import Array
from ..kinematics.vec import Vec
from ..solvers.auto import DAMPING

# The columns of the table of joints, and of effectors. Both begin with a frame on the parent joint.
PARENT, SLIDES, DOF, UNIT, LOWER, UPPER, OPEN_LOWER, OPEN_UPPER, CIRCULAR, MIDDLE, LOCKED = range(12, 23)
ROW, TURNED, WEIGHTS, TURN_WEIGHT, CENTRE, OUTER = 13, 14, 15, 18, 19, 22
COLUMNS = 23
_BLOCKS = 4
_SERIES = np.array([[(-1) ** i / math.factorial(2 * i + odd) for odd in (1, 0)] for i in range(10, -1, -1)])
SOLVED, UNSOLVED, BAD_INPUT = 0, 1, 2

_F = TypeVar("_F", bound=Callable[..., Any])


def _jit(**more: bool) -> Callable[[_F], _F]:
    fastmath = {"contract", "reassoc", "arcp", "nsz"}  # These leave infinity and NaN their meaning.
    jit: Callable[[_F], _F] = njit(cache=True, nogil=True, error_model="numpy", fastmath=fastmath, **more)
    return jit


# These make no array. Without `_nrt=False`, numba would count references to their arguments in every call.
_inner, _outer = _jit(_nrt=False, forceinline=True), _jit(_nrt=False)


class Scratch(NamedTuple):
    """The arrays that a solve works in, made once for a batch."""

    F: Array  # the frames of the joints, then of the effectors, then of the base
    J: Array
    A: Array  # JJᵀ + λI, factorised
    vectors: Array  # as long as e: two errors, and y
    poses: Array  # as long as q: which joints are free, the pose being tried, the pose, and the start
    squares: Array  # each effector's squared distance and angle


@_jit()
def _scratch(joints: Array, effectors: Array) -> Scratch:
    n, rows = len(joints), int(effectors[-1, ROW] + 3 + 3 * effectors[-1, TURNED])
    F, squares = np.zeros((n + len(effectors) + 1, 12)), np.zeros((len(effectors), 2))
    F[-1, 0] = F[-1, 5] = F[-1, 10] = 1.0
    return Scratch(
        F, np.zeros((rows, n)), np.empty((rows, rows)), np.empty((3, rows)), np.empty((4, n)), squares
    )


@_inner
def _column(F: Array, at: int, c: int) -> Vec:
    """A frame's X, Y or Z, or its origin."""
    return F[at, c], F[at, 4 + c], F[at, 8 + c]


@_inner
def _add(a: Vec, b: Vec, times: float) -> Vec:
    return a[0] + times * b[0], a[1] + times * b[1], a[2] + times * b[2]


@_inner
def _scaled(a: Vec, times: float) -> Vec:
    return times * a[0], times * a[1], times * a[2]


@_inner
def _dot(a: Vec, b: Vec) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@_inner
def _cross(a: Vec, b: Vec) -> Vec:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@_inner
def _sine_and_cosine(angle: float) -> tuple[float, float]:
    """By Taylor's series of half the angle, to rounding. The C library's would be a fifth of a solve's time."""
    if abs(angle) > 1e3:  # Taking off so many turns would lose digits.
        return math.sin(angle), math.cos(angle)
    half = (angle - math.tau * np.rint(angle / math.tau)) / 2
    square, s, c = half * half, 0.0, 0.0
    for i in range(len(_SERIES)):
        s, c = s * square + _SERIES[i, 0], c * square + _SERIES[i, 1]
    s *= half
    return 2 * s * c, c * c - s * s


@_inner
def _mount(F: Array, at: int, table: Array, row: int, turn: float, slide: float) -> None:
    """F[at] = the parent's frame, times the table's, times a turn about Z and a slide along it."""
    parent, (s, c) = int(table[row, PARENT]), _sine_and_cosine(turn)
    x, y, z = _column(table, row, 0), _column(table, row, 1), _column(table, row, 2)
    x, y = _add(_scaled(x, c), y, s), _add(_scaled(y, c), x, -s)
    origin = _add(_column(table, row, 3), z, slide)
    for r in (0, 4, 8):
        above, shift = (F[parent, r], F[parent, r + 1], F[parent, r + 2]), F[parent, r + 3]
        F[at, r], F[at, r + 1], F[at, r + 2] = _dot(above, x), _dot(above, y), _dot(above, z)
        F[at, r + 3] = _dot(above, origin) + shift


@_inner
def _turn_to(F: Array, at: int, goals: Array, k: int) -> tuple[Vec, float]:
    """The axis and angle of log(G Rᵀ):  sin θ · axis = ½ Σ rᵢ × gᵢ,  and  cos θ = ½ (Σ rᵢ · gᵢ − 1)."""
    axis, trace = (0.0, 0.0, 0.0), 0.0
    for i in range(3):
        r, g = _column(F, at, i), _column(goals, k, i)
        axis, trace = _add(axis, _cross(r, g), 1.0), trace + _dot(r, g)
    size = math.sqrt(_dot(axis, axis))
    angle = math.atan2(size, trace - 1)
    if size < 1e-9 and trace < 0:  # Half a turn: the axis is along the longest rᵢ + gᵢ.
        for i in range(3):
            between = _add(_column(F, at, i), _column(goals, k, i), 1.0)
            if _dot(between, between) > size * size:
                axis, size = between, math.sqrt(_dot(between, between))
    return _scaled(axis, 1 / max(size, 1e-300)), angle


@_inner
def _evaluate(
    joints: Array, effectors: Array, goals: Array, scale: float, q: Array, F: Array, e: Array, squares: Array
) -> float:
    """Forward kinematics into F, and the errors into e and `squares`. Returns ‖e‖²."""
    n, cost = len(joints), 0.0
    for j in range(n):
        slide = q[j] * joints[j, SLIDES]
        _mount(F, j, joints, j, q[j] - slide, slide)
    for k in range(len(effectors)):
        at, row, squares[k, 0] = n + k, int(effectors[k, ROW]), 0.0
        _mount(F, at, effectors, k, 0.0, 0.0)
        for i in range(3):
            miss = goals[k, 4 * i + 3] / scale - F[at, 4 * i + 3] if effectors[k, WEIGHTS + i] else 0.0
            e[row + i], squares[k, 0] = effectors[k, WEIGHTS + i] * miss, squares[k, 0] + miss * miss
        if effectors[k, TURNED]:
            axis, angle = _turn_to(F, at, goals, k)
            e[row + 3], e[row + 4], e[row + 5] = _scaled(axis, effectors[k, TURN_WEIGHT] * angle)
            squares[k, 1] = angle * angle
    for i in range(len(e)):
        cost += e[i] * e[i]
    return cost


@_inner
def _jacobian(joints: Array, effectors: Array, F: Array, J: Array) -> None:
    """A hinge's column is axis × (effector − pivot) above axis; a slider's is axis above zero."""
    for k in range(len(effectors)):
        at, row, j = len(joints) + k, int(effectors[k, ROW]), int(effectors[k, PARENT])
        while j >= 0:
            axis, arm = _column(F, j, 2), _add(_column(F, at, 3), _column(F, j, 3), -1.0)
            move, turn = (axis, 0.0) if joints[j, SLIDES] else (_cross(axis, arm), effectors[k, TURN_WEIGHT])
            for i in range(3):
                J[row + i, j] = move[i] * effectors[k, WEIGHTS + i]
                if effectors[k, TURNED]:
                    J[row + 3 + i, j] = turn * axis[i]
            j = int(joints[j, PARENT])


@_inner
def _damped(J: Array, shape: tuple[int, ...], free: Array, lam: float, A: Array, y: Array) -> float:
    """y ← (JJᵀ + λI)⁻¹y over the free columns, by LDLᵀ. Returns the least pivot that is more than rounding."""
    rows, n, least = shape[0], shape[1], np.inf
    for i in range(rows):
        for k in range(i + 1):
            total = 0.0
            for j in range(n):
                total += J[i, j] * J[k, j] * free[j]
            if k == i:
                total += lam + 1e-13 * total + 1e-20
            for m in range(k):
                total -= A[m, i] * A[k, m]
            if k < i:  # L is below the diagonal, L times D above it, and 1/D on it.
                A[k, i], A[i, k] = total, total * A[k, k]
                y[i] -= A[i, k] * y[k]
            else:
                A[i, i], least = 1 / total, min(least, total) if total > 1e-11 else least
    for i in range(rows - 1, -1, -1):
        y[i] *= A[i, i]
        for k in range(i + 1, rows):
            y[i] -= A[k, i] * y[k]
    return least


@_inner
def _step(
    joints: Array, low: int, q: Array, e: Array, lam: float, shape: tuple[int, ...], s: Scratch
) -> None:
    """Tries q + Δθ. The active set holds a joint that would pass its stop, and solves the others again."""
    (rows, n), J, y, free, new = shape, s.J, s.vectors[2], s.poses[0], s.poses[1]
    for j in range(n):
        new[j], free[j] = q[j], 1 - joints[j, LOCKED]
        if q[j] <= joints[j, low] or q[j] >= joints[j, low + 1]:
            push = 0.0
            for i in range(rows):
                push += J[i, j] * e[i]
            if (push < 0 and q[j] <= joints[j, low]) or (push > 0 and q[j] >= joints[j, low + 1]):
                free[j] = 0.0
    for _ in range(3):
        for i in range(rows):
            y[i] = e[i]
        for j in range(n):
            if not free[j]:
                for i in range(rows):
                    y[i] -= J[i, j] * (new[j] - q[j])
        _damped(J, shape, free, lam, s.A, y)
        stopped = False
        for j in range(n):
            if free[j]:
                value = q[j]
                for i in range(rows):
                    value += J[i, j] * y[i]
                new[j] = min(max(value, joints[j, low]), joints[j, low + 1])
                if new[j] != value:
                    free[j], stopped = 0.0, True
        if not stopped:
            return


@_inner
def _within(squares: Array, tolerance: float, angle: float) -> bool:
    within = True
    for k in range(len(squares)):
        within &= squares[k, 0] <= tolerance * tolerance and squares[k, 1] <= angle * angle
    return within


@_outer
def _descend(
    joints: Array, effectors: Array, goals: Array, aims: Array, low: int, q: Array, s: Scratch
) -> int:
    """Moves q until it meets `aims` (the scale, a distance and an angle), or converges slowly. Returns the iterations.

    `low` is the column of lower limits to mind. The scratch is left with the last pose's squares.
    """
    F, J, e, tried, new, squares = s.F, s.J, s.vectors[0], s.vectors[1], s.poses[1], s.squares
    cost = mark = _evaluate(joints, effectors, goals, aims[0], q, F, e, squares)
    iterations, idle, trust = 0, 0, 1.0
    while not _within(squares, aims[1], aims[2]) and idle < 4 and iterations < 100:
        _jacobian(joints, effectors, F, J)
        while True:  # The line search.
            lam = DAMPING * min(cost, 4 * math.sqrt(cost)) / trust**2
            if J.shape == (6, 6):  # The compiler unrolls the loops whose lengths are constants.
                _step(joints, low, q, e, lam, (6, 6), s)
            elif len(e) == 6:
                _step(joints, low, q, e, lam, (6, len(q)), s)
            else:
                _step(joints, low, q, e, lam, J.shape, s)
            after = _evaluate(joints, effectors, goals, aims[0], new, F, tried, squares)
            if after < cost:
                break
            trust /= 4
            if trust < 1e-4:
                _evaluate(joints, effectors, goals, aims[0], q, F, e, squares)
                return iterations + 1
        for j in range(len(q)):
            q[j] = new[j]
        e, tried, cost, trust, iterations = tried, e, after, min(2 * trust, 1.0), iterations + 1
        mark, idle = (cost, 0) if cost < 0.8 * mark else (mark, idle + 1)
    return iterations


@_inner
def _nearest_turn(joints: Array, q: Array, near: Array) -> float:
    """Adds the whole turns that bring q nearest to a pose within the limits. Returns their squared distance."""
    distance = 0.0
    for j in range(len(q)):
        if joints[j, CIRCULAR]:
            fewest, most = (
                np.ceil((joints[j, LOWER] - q[j]) / math.tau),
                np.floor((joints[j, UPPER] - q[j]) / math.tau),
            )
            q[j] += math.tau * min(max(np.rint((near[j] - q[j]) / math.tau), fewest), most)
            q[j] = min(max(q[j], joints[j, LOWER]), joints[j, UPPER])
        distance += (q[j] - near[j]) ** 2
    return distance


@_inner
def _start_from(joints: Array, seed: Array, near: Array, q: Array) -> None:
    for j in range(len(q)):
        q[j] = near[j] if joints[j, LOCKED] or math.isnan(seed[j]) else seed[j]


@_inner
def _likeliest(seeds: Array, n: int, goal: Array, scale: float, block: int) -> int:
    """The seed of one block whose first effector, stored after its n joints, is nearest to that effector's goal."""
    best, least, size = 0, np.inf, len(seeds) // _BLOCKS
    for seed in range(block * size, (block + 1) * size):
        miss = 0.0
        for r in range(3):
            miss += 4 * (seeds[seed, n + 4 * r + 3] - goal[4 * r + 3] / scale) ** 2
            for c in range(3):
                miss -= seeds[seed, n + 4 * r + c] * goal[4 * r + c] / 2
        if miss < least:
            best, least = seed, miss
    return best


@_outer
def _exact(effectors: Array, goals: Array, start: Array, ranges: Array) -> bool:
    """Whether a caller's numbers need no cleaning: a start inside the `ranges`, and goals that are rigid transforms."""
    good = True
    for j in range(len(start)):
        good &= ranges[0, j] <= start[j] <= ranges[1, j]
    for k in range(len(effectors)):
        x, y, z, at = _column(goals, k, 0), _column(goals, k, 1), _column(goals, k, 2), _column(goals, k, 3)
        good &= abs(at[0]) + abs(at[1]) + abs(at[2]) <= 1e12
        if effectors[k, TURNED]:
            row, off = (goals[k, 12], goals[k, 13], goals[k, 14]), (goals[k, 15] - 1) ** 2
            for error in (
                row,
                _add(_cross(x, y), z, -1.0),
                _add(_cross(y, z), x, -1.0),
                _add(_cross(z, x), y, -1.0),
            ):
                off += _dot(error, error)
            good &= off + (_dot(x, x) - 1) ** 2 < 1e-20
    return good


@_outer
def _needs_care(joints: Array, effectors: Array, goals: Array, aims: Array, q: Array, s: Scratch) -> bool:
    """Whether a goal is beyond the links' length, or is dragging an arm that is nearly straight."""
    for k in range(len(effectors)):
        away = 0.0
        for i in range(3):
            if effectors[k, WEIGHTS + i]:
                away += (goals[k, 4 * i + 3] / aims[0] - effectors[k, CENTRE + i]) ** 2
        if math.sqrt(away) > effectors[k, OUTER] + 2 * aims[1]:
            return True
    cost = _evaluate(joints, effectors, goals, aims[0], q, s.F, s.vectors[0], s.squares)
    if cost > 0.25 or _within(s.squares, aims[1], aims[2]):
        return False
    _jacobian(joints, effectors, s.F, s.J)
    for j in range(len(q)):
        s.poses[0, j] = 1 - joints[j, LOCKED]
    return _damped(s.J, s.J.shape, s.poses[0], 0.0, s.A, s.vectors[0]) < 1e-5


@_inner
def _write(joints: Array, q: Array, squares: Array, iterations: int, outcome: int, out: Array) -> None:
    """A row of results is the pose; each effector's two squares; the iterations; and the outcome."""
    for j in range(len(q)):
        out[int(joints[j, DOF])] = q[j] * joints[j, UNIT]
    for k in range(2 * len(squares)):
        out[len(out) - 2 - 2 * len(squares) + k] = squares[k // 2, k % 2]
    out[-2], out[-1] = iterations, outcome


@_jit()
def solve(
    joints: Array,
    effectors: Array,
    ranges: Array,
    seeds: Array,
    aims: Array,
    goals: Array,
    starts: Array,
    out: Array,
) -> None:
    """Solves each of `goals`, (n, effectors, 16), from its start, (n or 1, dof), and then from `seeds`.

    Of the first 16 seeds that have a solution it takes the nearest; from the middle of the ranges it takes the
    first, and tries likely seeds before the rest. With no seeds it only descends. A row that it leaves UNSOLVED is
    for the numpy engine, which has every remedy.
    """
    scratch, n = _scratch(joints, effectors), len(joints)
    q, near, squares = scratch.poses[2], scratch.poses[3], scratch.squares
    for row in range(len(goals)):
        start, group = starts[row % len(starts)], 1
        out[row, : len(start)], out[row, -1] = start, UNSOLVED
        for j in range(n):
            q[j] = near[j] = start[int(joints[j, DOF])] / joints[j, UNIT]
            group = group if q[j] == joints[j, MIDDLE] else 16
        if len(seeds) and not _exact(effectors, goals[row], start, ranges):
            out[row, -1] = BAD_INPUT
            continue
        if len(seeds) and _needs_care(joints, effectors, goals[row], aims, q, scratch):
            continue
        # With no joint to spare, one that winds up to its stop must go back a turn anyway.
        low = OPEN_LOWER if len(seeds) and n <= len(scratch.J) else LOWER
        iterations, best = _descend(joints, effectors, goals[row], aims, low, q, scratch), np.inf
        if _within(squares, aims[1], aims[2]) or not len(seeds):
            if len(seeds):
                _nearest_turn(joints, q, near)
            _write(joints, q, squares, iterations, SOLVED, out[row])
            continue
        for attempt in range(-_BLOCKS if group == 1 else 0, len(seeds)):
            seed = attempt if attempt >= 0 else _likeliest(seeds, n, goals[row, 0], aims[0], -1 - attempt)
            _start_from(joints, seeds[seed], near, q)
            iterations += _descend(joints, effectors, goals[row], aims, OPEN_LOWER, q, scratch)
            distance = _nearest_turn(joints, q, near) if _within(squares, aims[1], aims[2]) else np.inf
            if distance < best:
                best = distance
                _write(joints, q, squares, iterations, SOLVED, out[row])
            if best < np.inf and (attempt + 1) % group == 0:
                break


@_jit()
def solve_all(
    joints: Array,
    effectors: Array,
    ranges: Array,
    seeds: Array,
    aims: Array,
    goals: Array,
    start: Array,
    out: Array,
) -> int:
    """Writes each distinct solution to a row of `out`, with its squared distance from the start as the outcome.

    It returns how many, once 96 seeds are tried and each solution has been found three times; or 0 if that never is.
    """
    if not _exact(effectors, goals, start, ranges):
        return 0
    scratch, n, count = _scratch(joints, effectors), len(joints), 0
    q, near, squares = scratch.poses[2], scratch.poses[3], scratch.squares
    found, hits = np.empty((len(out), n)), np.zeros(len(out))
    for j in range(n):
        near[j] = start[int(joints[j, DOF])] / joints[j, UNIT]
    for seed in range(len(seeds)):
        _start_from(joints, seeds[seed], near, q)
        iterations = _descend(joints, effectors, goals, aims, OPEN_LOWER, q, scratch)
        if _within(squares, 10 * aims[1], 10 * aims[2]):
            distance, same = _nearest_turn(joints, q, near), 0
            while same < count:
                apart = 0.0
                for j in range(n):
                    gap = q[j] - found[same, j]
                    apart += (gap - math.tau * np.rint(gap / math.tau) * joints[j, CIRCULAR]) ** 2
                if apart < 1e-6:
                    break
                same += 1
            if same == len(out):
                return 0
            if same == count:
                found[count], out[count, : len(start)], count = q, start, count + 1
                _write(joints, q, squares, iterations, SOLVED, out[same])
                out[same, -1] = distance
            hits[same] += 1
        if seed >= 95 and count and hits[:count].min() >= 3:
            return count
    return 0
