"""Single steps with limits, skew axes, sliders and weights, each against plain geometry."""

import cmath
import math

import numpy as np
import pytest
from helpers import Session, plain_frames, planar_points

import ikdemo

LENGTHS = np.array([1.0, 0.7, 1.3, 0.5])


def words(numbers):
    return " ".join(map(str, numbers))


@pytest.mark.parametrize("goal", [(0.3, 1.1, 0.9), (-1, 0.2, 2), (0.5, -0.4, -1.5)])
def test_ccd_turns_a_skew_hinge_to_the_nearest_place_on_its_circle(goal):
    session = Session(f"chain 1; axis 1 2 1 2; assist off; solver ccd; pose 0; goal {words(goal)}")
    axis = np.array([2, 1, 2]) / 3
    centre, flat = axis * axis[0], goal - axis * (axis @ goal)
    nearest = centre + flat / np.linalg.norm(flat) * math.sqrt(1 - axis[0] ** 2)
    assert session.state("step")["points"][-1] == pytest.approx(nearest)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("kind", ["hinge", "ball"])
def test_fabrik_minds_the_limits_in_both_passes(kind, seed):
    random, stop = np.random.default_rng(seed), math.radians(35)
    q, goal = random.uniform(-stop, stop, 4), cmath.rect(random.uniform(1, 2.5), random.uniform(-1.5, 1.5))
    rig = f"chain {words(LENGTHS)}; limit all -35 35; pose {words(np.degrees(q))}"
    if kind == "ball":
        pose = words(f"0 0 {angle}" for angle in np.degrees(q))
        rig = f"chain ball {words(LENGTHS)}; limit all cone 35; pose {pose}"
    state = Session(f"{rig}; limit 1 off; assist off; solver fabrik; goal {goal.real} {goal.imag} 0").state(
        "step"
    )

    def bent(wanted, neighbour):
        most = stop if neighbour else math.pi
        neighbour = neighbour or 1
        return neighbour * cmath.rect(1, np.clip(cmath.phase(wanted / neighbour), -most, most))

    p, direction = planar_points(LENGTHS, q), None
    p[-1] = goal
    for i in reversed(range(4)):
        direction = bent(p[i + 1] - p[i], direction)
        p[i] = p[i + 1] - LENGTHS[i] * direction
    p[0], direction = 0, None
    for i in range(4):
        direction = bent(p[i + 1] - p[i], direction)
        p[i + 1] = p[i] + LENGTHS[i] * direction
    assert np.allclose([complex(x, y) for x, y, _ in state["points"]], p)


@pytest.mark.parametrize("solver", ["auto", "dls", "ccd"])
@pytest.mark.parametrize("weight", [0.1, 1, 10])
def test_the_turn_weight_sets_the_compromise_between_place_and_direction(solver, weight):
    session = Session(f"chain 2; solver {solver}; goal 2 0; orient 30; weight 1 {weight}")
    angles = np.radians(np.linspace(0, 30, 3001))
    costs = np.abs(np.exp(1j * angles) - 1) ** 2 + weight * (angles - math.radians(30)) ** 2
    assert session.angles("solve")[0] == pytest.approx(np.degrees(angles[costs.argmin()]), abs=0.3)


@pytest.mark.parametrize(("elbow", "side"), [("up", 1), ("down", -1)])
@pytest.mark.parametrize("goal", [(1.2, 0.3, 0.5), (-0.4, -0.6, 1.0)])
def test_the_elbow_in_3d_is_the_highest_or_lowest_on_its_circle(elbow, side, goal):
    session = Session(f"chain ball 1 1; solver analytic; elbow {elbow}; goal {words(goal)}")
    rig, half = session.box.base.rig, np.divide(goal, 2)
    up = np.eye(3)["xyz".index(rig.up)]
    across = up - half * (up @ half) / (half @ half)
    expected = half + side * across / np.linalg.norm(across) * math.sqrt(1 - half @ half)
    assert plain_frames(rig, np.radians(session.angles("solve")))[1, :3, 3] == pytest.approx(expected)


@pytest.mark.parametrize("solver", ["ccd", "pinv"])
def test_one_step_slides_all_the_way_or_by_the_damping_width(solver):
    rig = Session("chain 3; type 1 slider; axis 1 y; limit 1 -4 4").box.base.rig
    once = {"solver": solver, "assist": False, "max_iterations": 1}
    assert ikdemo.solve(rig, (3, 3.5), [0.5], **once).q == pytest.approx([3.5])
    damped = ikdemo.solve(rig, (3, 3.5), [0.5], damping=True, **once).q
    assert damped == pytest.approx([0.5 + math.radians(10) * rig.reach])
