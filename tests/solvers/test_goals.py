"""Orientations, several goals, poles, locks and the rest pose."""

import numpy as np
import pytest
from helpers import Session, each_solver


@pytest.mark.parametrize(
    "setup", ["load leg; goal 0.3 -0.7; orient 10", "chain ball 1 1 .3; goal 1 .5 .8; orient 20 -30 40"]
)
def test_position_and_orientation(setup):
    sessions = each_solver(setup)
    assert {session.state()["solver"] for session in sessions} == {
        "ccd",
        "analytic",
        "transpose",
        "pinv",
        "dls",
        "sdls",
        "auto",
    }
    for session in sessions:
        state = session.state("solve")
        assert state["status"] == "reached", state
        frame = session.sandbox.base.rig.forward(session.sandbox.scene.pose)
        assert np.degrees(np.arctan2(frame[1, 0], frame[0, 0])) == pytest.approx(
            state["goals"][0]["rpy"][2], abs=0.1
        )


def test_hinges_on_any_axis_and_sliders():
    setup = (
        "chain 1 1 1 1; axis 1 0 1 1; type 2 slider; axis 3 y; turn 1 40; turn 2 .7; turn 3 -50; pose 0 0 0 0"
    )
    for session in each_solver(setup):
        assert session.state()["error"] > 1
        assert session.state("solve")["status"] == "reached"
        assert 0 <= session.angles()[1] <= 1


def test_conflicting_goals_end_at_the_weighted_compromise():
    for session in each_solver(
        "chain 1; add to 2 0; select 2; add to 2 0; lock 2; lock 3; goal 0 2; weight 3; effector 2.end; goal 2 0"
    ):
        state = session.state("solve")
        assert state["status"] == "stalled"
        if state["solver"] != "fabrik":  # which weighs its proposals, not the errors
            assert state["angles"] == pytest.approx([np.degrees(np.arctan2(3, 1)), 0, 0], abs=0.1), state[
                "solver"
            ]
        assert session.state("frames 50") == state


def test_a_pin_holds_while_the_tip_moves():
    for session in each_solver("chain 6x1; pose 0 30 30 -30 -30 -30; pin 4"):
        pinned = session.state()["points"][3]
        state = session.state("goal 4 3; solve")
        assert state["status"] == "reached"
        assert state["points"][3] == pytest.approx(pinned, abs=1e-3)


@pytest.mark.parametrize("setup", ["chain ball 1 1", "chain ball 1 1; type 2 hinge; limit 2 0 150"])
@pytest.mark.parametrize("pole", [(0, 3, 0), (5, 0, -2), (0, -1, 1)])
def test_the_elbow_points_at_the_pole(setup, pole):
    state = Session(f"{setup}; solver analytic; goal 1.2 0 0; pole {' '.join(map(str, pole))}").state("solve")
    assert state["status"] == "reached"
    assert state["points"][1] == pytest.approx([0.6, *0.8 * np.divide(pole[1:], np.hypot(*pole[1:]))])


def test_the_elbow_swivels_away_from_a_pole_that_the_limits_forbid():
    import ikdemo

    rig = ikdemo.load("human-arm")
    found = ikdemo.solve_many(rig, rig.forward(rig.sample(60))[:, :3, 3], solver="analytic")
    assert (found.status == "reached").mean() > 0.95


def test_spare_freedom_drifts_to_the_pose_nearest_rest():
    session = Session("chain 1 1 1; solver dls; pose 80 -140 100; goal 2 1; solve")
    far = session.angles()
    slow = session.angles("rest weight 0.05; frames 3")
    state = session.state("solve")
    assert state["status"] == "reached"
    assert np.linalg.norm(far) > np.linalg.norm(slow) > np.linalg.norm(state["angles"])
    # At the nearest pose, what is left of the pull has no part in the null space.
    points = np.array(state["points"])[:, :2]
    spare = np.linalg.svd((points[-1] - points[:-1]).T)[2][-1]
    assert abs(spare @ state["angles"]) < 0.5
    assert session.state("frames 20") == state


def test_a_limb_with_no_goal_returns_to_rest():
    session = Session("load humanoid; pin left_hand.end off; turn left_elbow 120; solve")
    assert session.angles()[session.sandbox.base.rig.dof_names.index("left_elbow")] == pytest.approx(
        45, abs=0.5
    )


def test_locked_joints_stay_and_the_others_take_over():
    for session in each_solver("chain 5x1; pose 20 20 20 20 20; lock 1; lock 3; goal 3 2"):
        state = session.state("solve")
        assert state["status"] == "reached", state["solver"]
        assert state["angles"][:3:2] == pytest.approx([20, 20])
