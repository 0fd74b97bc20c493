import math

import numpy as np
import pytest
from helpers import Session

from ikdemo import IKDemoError
from ikdemo.analysis.joint_space import SAMPLES, JointSpace


def space_of(session):
    return JointSpace(session.sandbox.scene, session.sandbox.scene.pose)


def legs(session, lane=0):
    return session.sandbox.lanes[lane].player.way.legs


@pytest.mark.parametrize("elbow", [0.7, 3, 40, 90, 140, 178])
@pytest.mark.parametrize("shoulder", [-179.9, -60, 0, 135])
def test_both_solutions_are_those_of_the_law_of_cosines(shoulder, elbow):
    a, b = math.radians(shoulder), math.radians(elbow)
    x, y = math.cos(a) + 0.8 * math.cos(a + b), math.sin(a) + 0.8 * math.sin(a + b)
    space = space_of(Session(f"load arm; goal {x!r} {y!r}"))
    mirrored = math.remainder(2 * math.atan2(y, x) - a, math.tau)
    assert space.solutions == pytest.approx(np.array([(a, b), (mirrored, -b)]), abs=1e-5)
    assert space.allowed(space.solutions).tolist() == [True, False]


def test_no_solution_one_solution_and_a_curve_of_them_are_told_apart():
    cases = {"3 0": (0, False), "0 2": (1, False), "0 0": (0, True), "1 0.5; goal axes x": (0, True)}
    for goal, expected in cases.items():
        space = space_of(Session(f"chain 1 1; goal {goal}"))
        assert (len(space.solutions), space.endless) == expected, goal


def test_a_slider_and_a_range_across_half_a_turn():
    space = space_of(
        Session("chain 1 1; type 1 slider; axis 1 1 0 0; limit 1 -2 2; limit 2 100 300; goal 1.3 0.6")
    )
    expected = [(1.1, math.pi - math.asin(0.6)), (-0.5, math.asin(0.6))]
    assert space.solutions == pytest.approx(np.array(expected), abs=1e-6)
    assert space.allowed(space.solutions).tolist() == [True, False]


@pytest.mark.parametrize("rig", ["load snake", "load robot; orient off"])
def test_the_map_of_a_locked_chain_is_the_distance_of_its_tip_from_the_goal(rig):
    session = Session(f"{rig}; turn 3 40; lock all; lock 1 off; lock 4 off")
    space, scene = space_of(session), session.sandbox.scene
    q = scene.pose.copy()
    for row, column in np.random.default_rng(0).integers(SAMPLES, size=(5, 2)):
        q[[0, 3]] = space.low + space.size * (column, row) / (SAMPLES - 1)
        distance = np.linalg.norm(scene.rig.forward(q)[:3, 3] - scene.goals[0].point)
        assert space.costs[row, column] ** 0.5 * scene.rig.scale == pytest.approx(distance)


def test_other_rigs_are_told_of_one_that_fits():
    session = Session()
    with pytest.raises(IKDemoError, match=r"10 free values.*load arm"):
        session("jointspace on")
    assert session("load arm; jointspace on; load leg; jointspace") == "jointspace off"
    assert any("Joint space has closed" in note for note in session.notes)


def test_ccd_goes_joint_by_joint_and_the_others_iteration_by_iteration_within_one_frame():
    session = Session(
        "chain 0.6 1.2; goal 1.6 0.5; compare ccd:assist=off transpose; jointspace from 165 -90; frames 1"
    )
    for index, lane in enumerate(session.sandbox.lanes):
        way = legs(session, index)
        assert {leg.iteration for leg in way} == set(range(1, lane.iterations + 1)) > {40}
        corners = np.array([np.radians([165, -90]), *(leg.end for leg in way)])
        assert np.array([leg.start for leg in way]) == pytest.approx(corners[:-1])
        assert corners[-1] == pytest.approx(lane.player.run.q)
    assert [(leg.start != leg.end).tolist() for leg in legs(session)] == [[False, True], [True, False]] * 50


def test_the_way_goes_back_with_the_steps_and_begins_again_with_a_new_pose():
    session = Session("chain 1 1; solver ccd; goal 1.6 0.5; jointspace from 90 -90; explain on; step 3")
    assert len(session.sandbox.lanes[0].steps.iterations[0].stages) == 2
    session("back 2; explain off; lambda 0.5")
    assert [leg.iteration for leg in legs(session)] == [1, 1]
    session("pose 10 10")
    assert not legs(session)


def test_a_way_that_never_ends_keeps_its_beginning():
    session = Session("chain 1 1; solver pinv; assist off; goal 3 1; jointspace from 20 30; step 900")
    way = legs(session)
    assert (way[0].iteration, way[-1].iteration) == (1, 900)
    assert len(way) < 900
