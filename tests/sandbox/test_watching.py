"""Races and stepping."""

import numpy as np
import pytest
from helpers import Session

SETUP = "chain 4x1; pose 10 20 30 10; goal 1 2.5"


def test_each_lane_runs_as_it_would_alone():
    race = Session(f"{SETUP}; compare ccd ccd:damping=on dls:lambda=2:assist=off").state(
        "frames 1; goal 2 1; step 3"
    )["race"]
    alone = ["", "damping on", "solver dls; lambda 2; assist off"]
    assert [lane["angles"] for lane in race] == [
        Session(f"{SETUP}; {line}").state("frames 1; goal 2 1; step 3")["angles"] for line in alone
    ]


def test_ccd_joint_by_joint_forwards_and_back():
    session = Session(SETUP)
    poses = [session.angles()] + [session.angles("step joint") for _ in range(8)]
    assert [np.flatnonzero(change).tolist() for change in np.diff(poses, axis=0)] == [[3], [2], [1], [0]] * 2
    assert poses[-1] == pytest.approx(Session(SETUP).angles("step 2"))
    for pose in poses[-2::-1]:
        assert session.angles("back joint") == pytest.approx(pose)
    assert session.angles("step; step; back") == pytest.approx(poses[4])
    assert session.state()["iterations"] == 1


def test_the_recorded_triangle_is_the_one_that_was_used():
    session = Session("load triangle; limits off; goal 20 20; step joint 2")
    iteration, done = session.sandbox.lanes[0].steps.shown
    triangle = iteration.stages[done - 1]
    assert np.linalg.norm(np.subtract(triangle.apex, triangle.goal)) == pytest.approx(triangle.b)
    assert session.state()["points"][2] == pytest.approx(triangle.apex)


@pytest.mark.parametrize("solver", ["ccd", "triangle", "fabrik", "sdls", "auto"])
def test_watching_changes_nothing_and_keeps_nothing_when_off(solver):
    plain, watched = (Session(f"{SETUP}; solver {solver}; {line}; step 4") for line in ("", "explain on"))
    assert plain.state()["angles"] == watched.state()["angles"]
    assert plain.sandbox.lanes[0].steps is None
    assert plain.sandbox.lanes[0].player.run.problem.trace is None
