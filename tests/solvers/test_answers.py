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
    rig = Session("chain 1 1 1; limit all -30 60; tip 1.end").sandbox.base.rig
    found = solve(rig, [(1, 0)], np.radians([0, 350, 250]))
    assert np.degrees(found.q[0]) == pytest.approx((0, -10, -30))


@both_ways
@pytest.mark.parametrize("travel", [(0, 3), (-3, 0.5)])
def test_a_sliders_travel_counts_toward_the_reach(solve, travel):
    rail = f"chain 0.2 1; type 1 slider; axis 1 y; limit 1 {travel[0]} {travel[1]}; limit 2 -10 10"
    rig, end = Session(rail).sandbox.base.rig, max(travel, key=abs)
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


@both_ways
def test_a_range_wider_than_a_turn_is_used_to_its_end_and_no_further(solve):
    rig = with_limits(ikdemo.chain([1]), np.radians([(-360, 360)]))
    goals = [(math.cos(angle), math.sin(angle)) for angle in np.radians([-5, 20])]
    assert np.degrees(solve(rig, goals, np.radians([340])).q[:, 0]) == pytest.approx([355, 20], abs=0.02)


@both_ways
def test_a_slider_fills_the_hole_in_the_reach_and_has_no_end_with_limits_off(solve):
    rig = Session("chain 0.2 2; type 1 slider; axis 1 x; limit 1 -3 3; limit 2 -10 10").sandbox.base.rig
    assert solve(rig, [(0.5, 0), (0, 1), (9, 0)]).status.tolist() == ["reached", "stalled", "out_of_reach"]
    locked = Session("chain 0.2 2; type 1 slider; axis 1 x; limit 1 -3 3; lock 2").sandbox.base.rig
    assert solve(locked, [(9, 0), (9, 1)], limits=False).status.tolist() == ["reached", "stalled"]


@both_ways
def test_a_locked_joint_stays_while_other_starts_are_tried(solve):
    rig = Session("chain 1 1 1; limit 1 -170 170; limit 2 -20 20; lock 3").sandbox.base.rig
    tip = planar_points([1, 1, 1], np.radians([-150, 0, 10]))[-1]
    found = solve(rig, [(tip.real, tip.imag)], np.radians([165, 0, 10]))
    assert (found.status[0], found.q[0, 2]) == ("reached", np.radians(10))


@both_ways
def test_a_free_joint_takes_no_needless_turn_while_other_starts_are_tried(solve):
    rig = Session("chain 1 0.2; limit 1 -170 170").sandbox.base.rig
    found = solve(rig, [(-1, -0.5)], np.radians([165, 720]))
    assert found.status[0] == "reached"
    assert abs(np.degrees(found.q[0, 1]) - 720) <= 180


@both_ways
def test_with_several_goals_the_status_and_the_error_are_the_worst(solve):
    rig = ikdemo.chain([1, 1])
    near, far = (f"{joint.name}.end" for joint in rig.joints)
    many = {near: [(1, 0)], far: [(5, 0)]}
    found = solve(rig, many if solve is ikdemo.solve_many else [{near: (1, 0), far: (5, 0)}])
    assert (found.status[0], found.error[0]) == ("out_of_reach", pytest.approx(3))


@both_ways
def test_far_goals_end_with_the_chain_pointing_at_them(solve):
    goals = np.array([(0, 4.0), (-30, 40), (-6, -8)])
    found = solve(ikdemo.chain([1, 0.7, 1.3]), goals)
    assert found.error == pytest.approx(np.hypot(*goals.T) - 3, abs=3e-4)


@both_ways
def test_the_budget_and_the_damping_width_hold(solve):
    found = solve(ikdemo.chain([1]), [(0, 1)], damping=True, max_iterations=3)
    assert (found.iterations[0], np.degrees(found.q[0, 0])) == (3, pytest.approx(30))
