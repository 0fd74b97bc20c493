"""With assist off, one step is the printed formula. Each is worked out here afresh, in complex numbers."""

import cmath
import math

import numpy as np
import pytest
from helpers import Session, plain_frames, planar_points, turn

LENGTHS = np.array([1.0, 0.7, 1.3, 0.5])
SEEDS = range(8)


def stepped(solver, seed, settings="", lengths=LENGTHS):
    random = np.random.default_rng(seed)
    q = random.uniform(-1.5, 1.5, len(lengths))
    goal = cmath.rect(random.uniform(0.2, 1.15) * sum(lengths), random.uniform(-3, 3))
    pose = " ".join(map(str, np.degrees(q)))
    chain = " ".join(map(str, lengths))
    line = f"chain {chain}; assist off; solver {solver}; pose {pose}; goal {goal.real} {goal.imag}"
    return q, goal, np.radians(Session(line).angles(f"{settings}; step"))


def linearised(q, goal):
    points = planar_points(LENGTHS, q)
    columns, e = 1j * (points[-1] - points[:-1]) / LENGTHS.sum(), (goal - points[-1]) / LENGTHS.sum()
    return np.array([columns.real, columns.imag]), np.array([e.real, e.imag])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    ("settings", "width", "stop"),
    [("", 9, 9), ("damping on; damping width 20; limit all -90 90", math.radians(20), math.pi / 2)],
)
def test_ccd(seed, settings, width, stop):
    q, goal, after = stepped("ccd", seed, settings)
    for j in reversed(range(4)):
        points = planar_points(LENGTHS, q)
        q[j] = np.clip(
            q[j] + np.clip(cmath.phase((goal - points[j]) / (points[-1] - points[j])), -width, width),
            -stop,
            stop,
        )
    assert np.allclose(after, q)


def test_ccd_turns_a_ball_about_the_cross_product():
    session = Session("chain ball 1 2; assist off; pose 10 20 -30 5 40 15; goal 0.5 1 -1.5")
    rig, goal = session.sandbox.base.rig, np.array([0.5, 1, -1.5])
    frames = plain_frames(rig, session.sandbox.scene.pose)
    for j in (1, 0):
        pivot = frames[j, :3, 3].copy()
        r, t = frames[1, :3] @ (2, 0, 0, 1) - pivot, goal - pivot
        frames[j:, :3, 3] -= pivot
        frames[j:] = (
            turn(np.cross(r, t), math.acos(r @ t / np.linalg.norm(r) / np.linalg.norm(t))) @ frames[j:]
        )
        frames[j:, :3, 3] += pivot
    assert np.allclose(plain_frames(rig, np.radians(session.angles("step"))), frames)


@pytest.mark.parametrize("seed", SEEDS)
def test_transpose(seed):
    q, goal, after = stepped("transpose", seed, "gain 0.7")
    J, e = linearised(q, goal)
    alpha = np.linalg.lstsq((J @ J.T @ e)[:, None], e, rcond=None)[0]
    assert np.allclose(after - q, 0.7 * alpha * J.T @ e)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("solver", "settings"), [("pinv", "gain 0.5"), ("dls", "gain 0.5; lambda 0")])
def test_pinv(seed, solver, settings):
    q, goal, after = stepped(solver, seed, settings)
    assert np.allclose(after - q, 0.5 * np.linalg.lstsq(*linearised(q, goal), rcond=None)[0])


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("solver", ["dls", "auto"])
def test_damped_least_squares(seed, solver):
    q, goal, after = stepped(solver, seed, "lambda 0.3")
    J, e = linearised(q, goal)
    lam = 0.3 if solver == "dls" else 0.05 * e @ e
    stacked = np.vstack([J, math.sqrt(lam) * np.eye(4)]), np.append(e, np.zeros(4))
    assert np.allclose(after - q, np.linalg.lstsq(*stacked, rcond=None)[0])


def sdls(J, e, size):
    effectors, most, total = len(e) // size, math.pi / 4, 0
    parts = [slice(size * k, size * k + size) for k in range(effectors)]
    for square, u in zip(*(part.T for part in np.linalg.eigh(J @ J.T))):
        sigma = math.sqrt(square)
        v = J.T @ u / sigma
        N = sum(np.linalg.norm(u[part]) for part in parts)
        M = sum(abs(v[j]) * np.linalg.norm(J[part, j]) for part in parts for j in range(len(v))) / sigma
        phi = u @ e / sigma * v
        total = total + phi * min(1, most * min(1, N / M) / np.abs(phi).max())
    return total * min(1, most / np.abs(total).max())


@pytest.mark.parametrize("seed", SEEDS)
def test_sdls(seed):
    q, goal, after = stepped("sdls", seed)
    assert np.allclose(after - q, sdls(*linearised(q, goal), 2))


def test_sdls_with_two_effectors():
    session = Session(
        "chain 1 .7 1.3 .5; pose 20 30 -50 40; goal 1 2; effector 3; goal 0.5 1; solver sdls; assist off"
    )
    q = session.sandbox.scene.pose
    (J, e), points = linearised(q, 1 + 2j), planar_points(LENGTHS, q)
    columns, miss = 1j * (points[2] - points[:-1]) * (1, 1, 0, 0) / 3.5, (0.5 + 1j - points[2]) / 3.5
    expected = sdls(np.vstack([J, columns.real, columns.imag]), np.append(e, (miss.real, miss.imag)), 2)
    assert np.allclose(np.radians(session.angles("step")) - q, expected)


@pytest.mark.parametrize("seed", SEEDS)
def test_fabrik(seed):
    q, goal, after = stepped("fabrik", seed)
    p = planar_points(LENGTHS, q)
    p[-1] = goal
    for i in reversed(range(4)):
        p[i] = p[i + 1] + LENGTHS[i] * (p[i] - p[i + 1]) / abs(p[i] - p[i + 1])
    p[0] = 0
    for i in range(4):
        p[i + 1] = p[i] + LENGTHS[i] * (p[i + 1] - p[i]) / abs(p[i + 1] - p[i])
    assert np.allclose(planar_points(LENGTHS, after), p)


def test_fabrik_branches_meet_at_the_weighted_mean():
    session = Session(
        "chain 1; add to 2 1; select 2; add to 2 -1; goal 2 0; weight 3; effector 2.end; goal 0 2"
    )
    proposals = [goal + 2**0.5 * (1 - goal) / abs(1 - goal) for goal in (2j, 2)]
    fork = session.state("solver fabrik; assist off; step")["points"][1]
    assert cmath.phase(complex(*fork[:2])) == pytest.approx(cmath.phase(proposals[0] + 3 * proposals[1]))


@pytest.mark.parametrize("seed", range(20))
def test_triangle(seed):
    q, goal, after = stepped("triangle", seed)
    for j, a in enumerate(LENGTHS):
        points = planar_points(LENGTHS, q)
        b, c = LENGTHS[j + 1 :].sum(), abs(goal - points[j])
        phi = math.acos(np.clip((a * a + c * c - b * b) / (2 * a * c), -1, 1))
        theta = cmath.phase((goal - points[j]) / (points[j + 1] - points[j]))
        q[j] += min((math.remainder(theta + side * phi, math.tau) for side in (1, -1)), key=abs)
    assert np.allclose(planar_points(LENGTHS, after), planar_points(LENGTHS, q), atol=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_analytic_meets_where_the_two_circles_do(seed):
    _, goal, after = stepped("analytic", seed, "elbow up", [1.0, 0.9])
    along = min(1, (abs(goal) ** 2 + 1 - 0.81) / (2 * abs(goal)))
    elbow = goal / abs(goal) * complex(along, math.sqrt(1 - along**2))
    assert planar_points([1.0, 0.9], after)[1] == pytest.approx(elbow)


def test_a_joint_at_its_stop_leaves_the_jacobian():
    session = Session(
        "chain 1 .7 1.3 .5; limit 1 -10 10; pose 10 30 40 20; goal 1 2.6; solver pinv; assist off"
    )
    q = session.sandbox.scene.pose
    J, e = linearised(q, 1 + 2.6j)
    assert np.allclose(
        np.radians(session.angles("step")) - q, [0, *np.linalg.lstsq(J[:, 1:], e, rcond=None)[0]]
    )


@pytest.mark.parametrize("solver", ["ccd", "fabrik", "transpose", "pinv", "dls", "sdls"])
def test_unassisted_methods_lock_on_a_straight_chain(solver):
    state = Session(f"chain 1 1 1; assist off; solver {solver}; goal 2.5 0").state("solve")
    assert (state["status"], state["angles"]) == ("stalled", [0, 0, 0])


@pytest.mark.parametrize("solver", ["transpose", "pinv"])
def test_unassisted_methods_jitter_out_of_reach(solver):
    session = Session(f"chain 1 1 1; assist off; solver {solver}; goal 10 1; solve 300")
    assert max(np.abs(session.angles() - session.angles("step")).max() for _ in range(10)) > 5
    assert session.state()["status"] == "out_of_reach"
