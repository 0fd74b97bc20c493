"""Which answer `solve` and `solve_many` give, and what they say of it, against closed forms."""

import cmath
import math

import numpy as np
import pytest
from helpers import Session, planar_points, shift, turn, with_limits

import ikdemo


def one_by_one(rig, goals, start=None, **options):
    found = [ikdemo.solve(rig, goal, start, **options) for goal in goals]
    return ikdemo.Solutions(
        **{name: np.array([getattr(each, name) for each in found]) for name in vars(found[0])}
    )


both_ways = pytest.mark.parametrize("solve", [one_by_one, ikdemo.solve_many])


@both_ways
@pytest.mark.parametrize("elbow", [40, -40])
def test_of_two_solutions_behind_a_stop_the_nearer_is_taken(solve, elbow):
    rig = with_limits(ikdemo.chain([1, 0.3]), np.radians([(-170, 170), (-60, 60)]))
    start = np.radians([165, elbow])
    for bearing in (-150, -140, -130):
        goal = cmath.rect(1.22, math.radians(bearing))
        bend = math.acos((1.22**2 - 1 - 0.3**2) / 0.6)
        answers = [(cmath.phase(goal / (1 + cmath.rect(0.3, b))), b) for b in (bend, -bend)]
        nearest = min(answers, key=lambda q: np.linalg.norm(q - start))
        assert solve(rig, [(goal.real, goal.imag)], start).q[0] == pytest.approx(nearest, abs=0.01)


@both_ways
def test_a_start_outside_the_limits_is_no_answer_even_on_the_goal(solve):
    rig, start = with_limits(ikdemo.chain([1, 1]), [(-2, 2), (0, 2)]), (0.5, -1)
    tip = planar_points([1, 1], start)[-1]
    assert solve(rig, [(tip.real, tip.imag)], start).q[0] == pytest.approx((-0.5, 1), abs=1e-3)
    assert solve(rig, [(tip.real, tip.imag)], start, limits=False).q[0] == pytest.approx(start)


@both_ways
def test_a_joint_that_moves_no_goal_is_pulled_in_too_and_by_the_short_way(solve):
    rig = Session("chain 1 1 1; limit all -30 60; tip 1.end").box.base.rig
    found = solve(rig, [(1, 0)], np.radians([0, 350, 250]))
    assert np.degrees(found.q[0]) == pytest.approx((0, -10, -30))


@both_ways
@pytest.mark.parametrize("travel", [(0, 3), (-3, 0.5)])
def test_a_sliders_travel_counts_toward_the_reach(solve, travel):
    rail = f"chain 0.2 1; type 1 slider; axis 1 y; limit 1 {travel[0]} {travel[1]}; limit 2 -10 10"
    rig, end = Session(rail).box.base.rig, max(travel, key=abs)
    # The first is in reach. The second would be but for the hinge's stops, so lengths prove nothing.
    found = solve(rig, [(1.2, end), (0.2, end * 4 / 3 - math.copysign(0.1, end)), (0.2, 3 * end)])
    assert found.status.tolist() == ["reached", "stalled", "out_of_reach"]


@both_ways
def test_a_goal_in_the_hole_or_off_the_plane_is_out_of_reach_by_the_known_gap(solve):
    found = solve(ikdemo.chain([3, 1, 0.5]), [(0.6, 0.8, 0), (0, 3, 0.25), (0, 4.502, 0), (0, 1.6, 0)])
    assert found.status.tolist() == ["out_of_reach"] * 3 + ["reached"]
    assert found.error == pytest.approx([0.5, 0.25, 0.002, 0], abs=5e-4)


@both_ways
def test_reached_needs_the_orientation_too_and_the_errors_are_the_true_ones(solve):
    rig, goals = ikdemo.chain([2]), [shift((2, 0, 0)) @ turn((1, 0, 0), angle) for angle in (0.009, 0.011)]
    found = solve(rig, goals, angle_tolerance=0.01)
    assert (found.status == "reached").tolist() == [True, False]
    assert found.angle_error == pytest.approx([0.009, 0.011])
    assert found.error == pytest.approx([0, 0], abs=1e-9)


@both_ways
def test_the_tolerance_is_in_the_rigs_units(solve):
    found = solve(ikdemo.chain([30, 20]), [(50.09, 0), (50.11, 0)], tolerance=0.1)
    assert found.status.tolist() == ["reached", "out_of_reach"]


def test_with_several_goals_the_error_is_the_worst():
    rig = ikdemo.chain([1, 1])
    goals = {f"{rig.joints[0].name}.end": (1, 0), f"{rig.joints[1].name}.end": (5, 0)}
    found = ikdemo.solve(rig, goals)
    assert (found.status, found.error) == ("out_of_reach", pytest.approx(3))


@both_ways
def test_a_range_wider_than_a_turn_is_used_to_its_end_and_no_further(solve):
    rig = with_limits(ikdemo.chain([1]), np.radians([(-360, 360)]))
    goals = [(math.cos(angle), math.sin(angle)) for angle in np.radians([-5, 20])]
    assert np.degrees(solve(rig, goals, np.radians([340])).q[:, 0]) == pytest.approx([355, 20], abs=0.02)
