"""Obstacles in the sandbox, judged by plain geometry."""

import json

import numpy as np
import pytest

from ikdemo import Box, Floor, IKDemoError, Sphere
from ikdemo.analysis.maps import MISSED
from ikdemo.formats.loading import open_scene
from ikdemo.sandbox import commands  # noqa: F401
from ikdemo.sandbox.departures import departures
from ikdemo.sandbox.interpreter import execute
from ikdemo.sandbox.state import Sandbox
from ikdemo.scene.thickness import Thickness


def opened(line):
    notes = []
    sandbox = Sandbox(open_scene("obstacles", None, print), notes.append)
    sandbox.notes = notes
    execute(sandbox, line)
    return sandbox


def state(sandbox):
    return json.loads(execute(sandbox, "state"))


def spine(lane):
    """A planar chain's joints and tip, as complex numbers."""
    return np.cumsum([0, *lane.player.run.task.rig.tree.lengths * np.exp(1j * np.cumsum(lane.pose))])


def swept(lane, obstacle):
    """The angle from root to tip as the obstacle sees it. It changes by a whole turn if the chain goes through."""
    seen = spine(lane) - complex(*obstacle.centre[:2])
    return np.angle(seen[1:] / seen[:-1]).sum()


@pytest.mark.parametrize("solver", ["auto", "dls"])
def test_the_snake_never_goes_through_when_the_goal_jumps(solver):
    sandbox = opened(f"solver {solver}; obstacle size 1 0.1")
    obstacles, radii = sandbox.base.obstacles, Thickness(sandbox.base.rig).radii[:-1]
    before = [swept(sandbox.lanes[0], each) for each in obstacles]
    for x, y in np.random.default_rng(1).uniform(-9, 9, (8, 2)):
        execute(sandbox, f"goal {x} {y}")
        for _ in range(15):
            sandbox.frame()
            now, points = [swept(sandbox.lanes[0], each) for each in obstacles], spine(sandbox.lanes[0])
            assert np.abs(np.subtract(now, before)).max() < np.pi
            before, along = now, np.linspace(points[:-2], points[1:-1])
            for each in obstacles[:3]:
                assert (np.abs(along - complex(*each.centre[:2])) - np.linspace(*radii.T)).min() > each.radius


def test_an_obstacle_that_jumps_pushes_every_runner_before_it():
    sandbox = opened("obstacle clear; obstacle add sphere 4 5 0.2; compare dls auto; obstacle move 1 4 -2")
    for lane in sandbox.lanes:
        assert swept(lane, sandbox.base.obstacles[0]) > 0  # It still passes below.
    execute(sandbox, "undo last")
    assert sandbox.base.obstacles == (Sphere((4, 5), 0.2),)
    assert np.allclose(sandbox.scene.pose, sandbox.home.pose)


def test_a_dragged_obstacle_stops_short_of_crushing_the_snake():
    sandbox = opened("")
    sandbox.history.gesture = object()
    execute(sandbox, "obstacle move 1 3.5 0")
    first, second = sandbox.base.obstacles[:2]
    assert 2.5 < np.linalg.norm(first.centre - second.centre) < 3.5  # Their radii add up to 2.
    assert swept(sandbox.lanes[0], first) > 0 > swept(sandbox.lanes[0], second)


def test_the_lesson_catches_the_snake_though_a_clear_pose_exists():
    sandbox = opened("goal 4 -6; solve")
    assert state(sandbox)["status"] == "stalled" and state(sandbox)["error"] > 0.3
    execute(sandbox, "pose -60 0 0 0 0 0 0 0 0 0; solve")
    assert state(sandbox)["status"] == "reached"


def test_a_blocked_goal_ends_still_with_the_reason():
    sandbox = opened("goal 7.5 5.5")
    for _ in range(60):
        sandbox.frame()
    assert not sandbox.busy
    assert (state(sandbox)["status"], state(sandbox)["reason"]) == ("stalled", "j10 is blocked by sphere 3")


@pytest.mark.parametrize("preset", ["snake", "leg", "robot", "humanoid"])
def test_new_obstacles_touch_nothing(preset):
    sandbox = opened(f"load {preset}; obstacle add sphere; obstacle add box; obstacle add floor")
    run = sandbox.lanes[0].player.run
    assert run.problem.clear.clearance.contacts(run.now.frames) == []


def test_edits_are_saved_and_undone(tmp_path):
    sandbox = opened(
        "load snake; obstacle add sphere 1 -5 2; obstacle add box -4 0 1 2; obstacle add floor -8"
    )
    execute(sandbox, "obstacle move 1 2 -6; obstacle size 2 3; obstacle move 3 -9")
    wanted = (Sphere((2, -6, 0), 2), Box((-4, 0, 0), 3), Floor(-9))
    assert sandbox.modified
    execute(sandbox, f'save "{tmp_path / "a.json"}"; load arm; load "{tmp_path / "a.json"}"')
    assert (sandbox.base.obstacles, sandbox.modified) == (wanted, False)
    execute(sandbox, "obstacle remove 2; obstacle remove")
    assert (execute(sandbox, "obstacle"), sandbox.modified) == ("1 sphere  centre 2 -6 0  radius 2", True)
    execute(sandbox, "undo; undo")
    assert sandbox.base.obstacles == wanted


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("obstacle add box 1 2 3", "4 or 6 numbers"),
        ("obstacle move 1 2", "2 or 3 numbers"),
        ("obstacle size 1 0", "above 0"),
        ("obstacle size 1 1 1", "one number"),
        ("obstacle remove 0", "no obstacle 0"),
        ("obstacle remove 6", "the scene has 5"),
    ],
)
def test_a_bad_command_changes_nothing(line, message):
    sandbox = opened("")
    with pytest.raises(IKDemoError, match=message):
        execute(sandbox, line)
    assert sandbox.base.obstacles == sandbox.home.obstacles


def test_solutions_are_the_clear_ones():
    sandbox = opened("chain 1 1; goal 1 1; solve; solutions; obstacle add sphere 1 0 0.2")
    head, row = execute(sandbox, "solutions").splitlines()
    assert head == "1 solution."
    assert [float(word) % 360 for word in row.split()[1:]] == pytest.approx([90, 270], abs=0.01)


def test_the_reach_map_leaves_out_what_is_under_the_floor():
    sandbox = opened("chain 1 1; map reach; obstacle add floor -0.5")
    while sandbox.map.progress < 1 / 64:
        sandbox.map.work(lambda: False)
    assert (sandbox.map.cells[24, 64], sandbox.map.cells[104, 64]) == (MISSED, 0)


def test_explain_says_when_an_obstacle_changed_the_step():
    def told(goal):
        sandbox = opened(f"explain on; goal {goal}; step")
        steps = sandbox.lanes[0].steps
        return "Keeping clear changed this step." in departures(steps, *steps.shown)

    assert told("7 -4") and not told("7.7 3")


def test_a_table_says_what_blocks_its_rows(tmp_path):
    from ikdemo.batch import solve_table
    from ikdemo.formats.table_options import TableOptions

    (tmp_path / "goals.csv").write_text("x,y\n7.5,3.5\n7.5,5.5\n")
    sandbox = opened("")
    solve_table(sandbox, tmp_path / "goals.csv", TableOptions())
    assert "1 row blocked; in the first, row 2 (line 3), j10 is blocked by sphere 3." in sandbox.notes[-1]
