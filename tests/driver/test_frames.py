"""Modes, budgets and the feel of a drag."""

import numpy as np
import pytest
from helpers import Session, each_solver, sweep

from ikdemo.kinematics import motion


def largest_turns(session, frames):
    sandbox, turns = session.sandbox, []
    for _ in range(frames):
        before = sandbox.scene.pose
        sandbox.frame()
        turns.append(np.degrees(motion.turns(sandbox.base.rig.tree, before, sandbox.scene.pose).max()))
    return np.array(turns)


@pytest.mark.parametrize("preset", sweep(["snake", "arm", "triangle", "human-arm"], ["snake"]))
@pytest.mark.parametrize("path", ["circle", "line"])
def test_a_smooth_path_gives_smooth_motion_and_then_stillness(preset, path):
    for session in each_solver(f"load {preset}"):
        session(f"path {path}; frames 40")
        turns = largest_turns(session, 240)
        assert 0 < turns.max() < 19, session.state()["solver"]
        assert session.state("path off; frames 100")["status"] == "reached"
        assert not largest_turns(session, 5).any()


def test_the_elbow_does_not_flip_on_the_way_round():
    for session in each_solver("chain 1 1; pose 0 60; path eight"):
        assert len({session.angles("frames 6")[1] > 0 for _ in range(40)}) == 1


def test_track_is_one_iteration_a_frame_and_converge_has_a_budget():
    setup = "chain 5x1; solver dls; lambda 5; goal 1 3"
    assert Session(setup).state("mode track; frames 7")["angles"] == Session(setup).state("step 7")["angles"]
    assert Session(setup).state("iterations 4; frames 2")["iterations"] == 8
    assert Session("chain 1 1; goal 1 1; solve").state("goal 1 1; step 9")["iterations"] == 9


def test_a_spent_clock_ends_the_frame_and_the_next_goes_on(session):
    player = Session("chain 30x1; goal 5 20").sandbox.lanes[0].player
    for frame in range(1, 4):
        player.frame(lambda: False)
        assert player.iterations == frame


def test_animate_glides_to_the_answer_inside_the_limits():
    session = Session("chain 1 1; limit 1 -170 170; pose 160 20; mode animate; goal -1.5 -1.2; solver auto")
    angles = np.array([session.angles("frames 1") for _ in range(40)])
    assert np.abs(np.diff(angles, axis=0)).max() < 25
    assert (np.abs(angles[:, 0]) <= 170).all()
    assert (np.diff(angles[:30, 0]) < 0).all()
    assert session.state()["status"] == "reached"


def test_auto_travels_to_a_far_solution():
    session = Session("chain 1; limit 1 -170 170; pose 170; solver auto; goal -0.939693 -0.34202")
    assert largest_turns(session, 90).max() <= 6.001
    assert session.angles() == pytest.approx([-160], abs=0.01)


def test_no_twist_creeps_in_while_the_goal_circles():
    for session in each_solver("chain ball 1 1 1"):
        for angle in np.linspace(0, 4 * np.pi, 50):
            state = session.state(f"goal 1.5 {np.cos(angle)} {np.sin(angle)}; solve")
        assert state["status"] == "reached"
        assert state["angles"][::3] == pytest.approx([0, 0, 0], abs=1e-6)
