"""Every solution in the sandbox: carried along with the goal, and moved to."""

from dataclasses import replace

import numpy as np
import pytest

from ikdemo import IKDemoError
from ikdemo.driver.player import always
from ikdemo.formats.loading import open_scene
from ikdemo.sandbox import commands, ghosts  # noqa: F401
from ikdemo.sandbox.interpreter import execute
from ikdemo.sandbox.state import Sandbox
from ikdemo.solvers.analytic import two_bones


def opened(line, window=True):
    sandbox = Sandbox(open_scene("arm", None, print), lambda _: None)
    sandbox.frame_seconds = 10.0 if window else None
    execute(sandbox, line)
    return sandbox


def test_the_list_is_the_closed_form():
    sandbox = opened("limits off; goal 1.2 0.6; solve", window=False)
    head, *rows = execute(sandbox, "solutions").splitlines()
    assert head == "2 solutions." and rows[0].startswith("1*")
    listed = sorted([float(word) for word in row.split()[1:]] for row in rows)
    exact = sorted(np.degrees(two_bones(*sandbox.base.rig.tree.lengths, 1.2 + 0.6j)).tolist())
    assert np.allclose(listed, exact, atol=1e-3)


def test_ghosts_keep_their_numbers_round_a_circle_and_out_of_reach():
    sandbox = opened("limits off; goal 1.2 0; solve; solutions on")
    ghosts.shown(sandbox).work(always)

    def elbows():
        solutions = ghosts.shown(sandbox)
        return {number: np.sign(np.sin(solutions.pose(number)[1])) for number in solutions.numbers}

    first = elbows()
    assert sorted(first.values()) == [-1, 1]
    for angle in np.linspace(0, 2 * np.pi, 40):
        goal = (1.2 * np.cos(angle), 1.2 * np.sin(angle), 0)
        execute(sandbox, f"goal {goal[0]} {goal[1]}")
        assert elbows() == first
        assert np.allclose(sandbox.base.rig.forward(sandbox.solutions.pose(2))[:3, 3], goal, atol=1e-3)
    execute(sandbox, "goal 50 0")
    assert elbows() == {} and "out of reach" in ghosts.summary(sandbox.solutions)
    with pytest.raises(IKDemoError, match="out of reach"):
        execute(sandbox, "solution next")
    execute(sandbox, "goal 1.2 0")
    assert elbows() == first


def test_a_ghost_that_a_limit_stops_is_not_shown():
    sandbox = opened("limit 2 -100 170; goal 1.6 0; solve; solutions list; solutions on")
    assert len(ghosts.shown(sandbox).numbers) == 2
    execute(sandbox, "goal 0.8 0")
    assert len(ghosts.shown(sandbox).numbers) == 1


@pytest.mark.parametrize(
    "setup",
    [
        *(
            f"limits off; goal 1.2 0.6; solver {name}"
            for name in ("auto", "ccd", "fabrik", "dls", "transpose", "analytic")
        ),
        "limits off; goal 1.2 0.6; solver analytic; pole 0 9 0",
        "limits off; goal 1.2 0.6; solver analytic; elbow up",
        "limits off; goal 1.2 0.6; mode animate",
        "limits off; goal 1.2 0.6; solver dls; assist off",
        "load human-arm; solver analytic; pole 0 -1 0",
        "load robot",
    ],
)
def test_the_rig_glides_to_a_solution_stays_and_comes_back_on_undo(setup):
    sandbox = opened(f"{setup}; solve")
    before = sandbox.scene
    execute(sandbox, "solution 2")
    assert np.array_equal(sandbox.scene.pose, before.pose)
    wanted = ghosts.shown(sandbox).pose(2)
    execute(sandbox, "frames 90")
    there = replace(before, pose=wanted)
    assert not np.allclose(there.frames, before.frames, atol=0.01)
    assert np.allclose(sandbox.scene.frames[:, :3, 3], there.frames[:, :3, 3], atol=1e-3)
    assert sandbox.lanes[0].status == "reached" and ghosts.shown(sandbox).at(sandbox.scene.pose) == 2
    execute(sandbox, "undo last")
    assert np.array_equal(sandbox.scene.pose, before.pose)
    assert (sandbox.base.pole, sandbox.base.settings) == (before.pole, before.settings)


def test_next_counts_from_where_the_rig_is_going():
    sandbox = opened("limits off; goal 1.2 0.6; solve; solution next; solution next")
    assert sandbox.solutions.chosen == 1
    with pytest.raises(IKDemoError, match="no solution 3"):
        execute(sandbox, "solution 3")


def test_spare_freedom_gives_a_sample_and_says_so():
    assert "spare freedom" in execute(opened("load human-arm", window=False), "solutions")
    assert "spare freedom" in execute(opened("load snake; goal 4 3", window=False), "solutions")
