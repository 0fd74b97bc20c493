"""Single steps with limits, skew axes, sliders and weights, each against plain geometry."""

import cmath
import json
import math
from dataclasses import replace
from pathlib import Path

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
@pytest.mark.parametrize("vertical", "yz")
def test_the_elbow_in_3d_is_the_highest_or_lowest_on_its_circle(elbow, side, goal, vertical):
    scene = json.loads(Session("chain ball 1 1").text())
    scene["rig"]["up"] = vertical
    Path("limb.json").write_text(json.dumps(scene))
    session = Session(f"load limb.json; solver analytic; elbow {elbow}; goal {words(goal)}")
    rig, half = session.sandbox.base.rig, np.divide(goal, 2)
    up = np.eye(3)["xyz".index(vertical)]
    across = up - half * (up @ half) / (half @ half)
    expected = half + side * across / np.linalg.norm(across) * math.sqrt(1 - half @ half)
    assert plain_frames(rig, np.radians(session.angles("solve")))[1, :3, 3] == pytest.approx(expected)


@pytest.mark.parametrize("solver", ["ccd", "pinv"])
def test_one_step_slides_all_the_way_or_by_the_damping_width(solver):
    rig = Session("chain 3; type 1 slider; axis 1 y; limit 1 -4 4").sandbox.base.rig
    once = {"solver": solver, "assist": False, "max_iterations": 1}
    assert ikdemo.solve(rig, (3, 3.5), [0.5], **once).q == pytest.approx([3.5])
    damped = ikdemo.solve(rig, (3, 3.5), [0.5], damping=True, **once).q
    assert damped == pytest.approx([0.5 + math.radians(10) * rig.reach])


def test_a_slider_at_the_end_of_its_travel_leaves_the_rest_to_the_others():
    rig = Session("chain 2 3; type 1 slider; axis 1 y; limit 1 0 0.1").sandbox.base.rig
    found = ikdemo.solve(rig, (5, 1), (0, 0), "pinv", assist=False, max_iterations=1)
    assert found.q == pytest.approx([0.1, 0.9 / 3])


def test_ccd_slides_to_the_weighted_mean_of_two_goals():
    rig = "chain 1 1; type 1 slider; axis 1 y; limit 1 -9 9; lock 2; assist off; solver ccd"
    session = Session(f"{rig}; goal 2 4; weight 3; effector 1.end; goal 1 -2")
    assert session.angles("step")[0] == pytest.approx((3 * 4 - 2) / 4)


def test_ccd_gives_a_radian_and_a_reach_the_same_weight():
    session = Session("chain 2; assist off; solver ccd; goal 2 0; orient 60")
    assert session.angles("step") == pytest.approx([30])


def test_ccd_leaves_the_twist_beyond_a_balls_range_to_the_next_joint():
    session = Session("chain ball 1 1; limit 2 -20 20; assist off; solver ccd; goal 2 0 0; orient 50 0 0")
    assert session.angles("step") == pytest.approx([30, 0, 0, 20, 0, 0])


def test_fabrik_measures_a_range_from_the_bones_rest_direction():
    """A bend that is built in, and the same bend as the middle of a range, give the same step."""
    steps = []
    for bend in (0, 50):
        rig = Session(f"chain 1 1 1; limit 3 {30 - bend} {70 - bend}").sandbox.base.rig
        rig = replace(rig, joints=(*rig.joints[:2], replace(rig.joints[2], rpy=(0, 0, math.radians(bend)))))
        start = np.radians([10, 20, 50 - bend])
        steps.append(
            rig.forward(ikdemo.solve(rig, (1, 1), start, "fabrik", assist=False, max_iterations=1).q)
        )
    assert np.allclose(*steps)


def test_analytic_lays_a_foot_along_the_goals_direction_in_one_step():
    session = Session("chain 1 1 0.5; goal 1.2 0.7; orient 25; solver analytic; assist off")
    q = np.radians(session.angles("step"))
    assert planar_points([1, 1, 0.5], q)[-1] == pytest.approx(1.2 + 0.7j)
    assert q.sum() == pytest.approx(math.radians(25))
