"""Inputs that break other IK programs, for every solver that takes the rig."""

import numpy as np
import pytest
from helpers import Session, each_solver


@pytest.mark.parametrize(
    "setup",
    [
        *(f"chain 1 1 1; goal {x} 0" for x in (2, -2, 0, 1, 2.5, -3)),
        "chain 1 1; goal 0 2",
        "chain 1; goal -1 0",
        "chain 0.1 0.3; goal 0.4 0",
        "chain 1 1 1; pose 0 180 0; goal 2 0",
        "chain 1 1; limit 2 0 180; goal 1 0",
        "chain 1 1; limit 2 -180 0; goal 1 0",
        "chain 1; limit 1 -170 170; pose 160; goal -0.939693 -0.34202",
        "chain ball 1 1 1; goal 2 0 0",
        "chain ball 1 1 1; goal 0 0 0",
    ],
)
def test_degenerate_goals_are_reached(setup):
    for session in each_solver(setup):
        state = session.state("solve")
        assert state["status"] == "reached", state
        assert np.linalg.norm(np.subtract(state["points"][-1], state["goal"])) <= 1e-4 * state["reach"]


def test_no_lock_after_full_stretch():
    for session in each_solver("chain 1 1"):
        assert session.state("goal 3 0; solve; goal 1 0; solve")["status"] == "reached"


@pytest.mark.parametrize(
    ("setup", "error"),
    [
        ("chain 1 1 1; goal 10 1", 101**0.5 - 3),
        ("chain 1 1 1; goal -10 0", 7),
        ("chain 3 1; goal 0.5 0", 1.5),
        ("chain 3 1; goal 0 0", 2),
        ("chain 1 1; goal 1 1 0.25", 0.25),
        ("chain 1 1 1; goal 0 1e6", 1e6 - 3),
        ("chain ball 1 1; goal 0 3 4", 3),
    ],
)
def test_out_of_reach_ends_nearest_and_perfectly_still(setup, error):
    for session in each_solver(setup):
        state = session.state("solve")
        assert (state["status"], state["error"]) == ("out_of_reach", pytest.approx(error, abs=5e-5)), state[
            "solver"
        ]
        assert session.state("frames 200") == state


def test_both_elbows():
    setup = "chain 1 1; goal 1 1; solver analytic"
    assert Session(setup).angles("solve") == pytest.approx([0, 90])
    assert Session(setup).angles("pose 80 -10; solve") == pytest.approx([90, -90])
    assert Session(setup).angles("solve; elbow up; solve") == pytest.approx([90, -90])
    assert Session(setup).angles("pole 0 5 0; solve") == pytest.approx([90, -90])
    assert Session(setup).angles("limit 2 -180 0; elbow down; solve") == pytest.approx([90, -90])


@pytest.mark.parametrize(("limits", "angle"), [("135 225", 170), ("-225 -135", -190), ("400 1000", 530)])
def test_a_range_across_180_degrees(limits, angle):
    for session in each_solver(f"chain 1; limit 1 {limits}; goal -0.984808 0.173648"):
        state = session.state("solve")
        assert state["status"] == "reached"
        assert state["angles"][0] % 360 == pytest.approx(angle % 360, abs=0.01)


def test_a_start_outside_the_limits_is_pulled_in():
    for session in each_solver("chain 1 1; limit 1 30 90; goal 0 1.5"):
        assert session.angles()[0] == pytest.approx(30)
        state = session.state("solve")
        assert state["status"] == "reached"
        assert 30 <= state["angles"][0] <= 90
    assert Session("chain 1; limit 1 -20 20; limits off; pose 350").angles("limits on") == pytest.approx(
        [-10]
    )


def test_auto_finds_what_a_stop_hides():
    assert (
        Session("chain 1 1 1; limit 1 -10 10; goal 1.311 2.025; solver auto").state("solve")["status"]
        == "reached"
    )


@pytest.mark.parametrize("k", [1000, 0.001])
@pytest.mark.parametrize("goal", [(1, 2), (2, 0)])
def test_units_do_not_matter(k, goal):
    scaled = each_solver(f"chain {k} {k} {k}; goal {k * goal[0]} {k * goal[1]}")
    for one, other in zip(each_solver(f"chain 1 1 1; goal {goal[0]} {goal[1]}"), scaled):
        assert one.angles("solve") == pytest.approx(other.angles("solve"), abs=1e-5)


def test_straight_behind_in_3d_spins_no_link():
    for session in each_solver("chain ball 1 1; goal -2 0 0"):
        state = session.state("solve")
        assert state["error"] < 0.01
        assert state["angles"][::3] == pytest.approx([0, 0], abs=1e-6)


def test_a_refused_solver_says_why_and_the_old_one_stays(session):
    from ikdemo import IKDemoError

    with pytest.raises(IKDemoError, match=r"two bones.*'arm'"):
        session("solver dls; solver analytic")
    assert session.state()["solver"] == "dls"
