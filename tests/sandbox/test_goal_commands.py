"""Goals of every kind, from the console. Results are checked by the plain forward kinematics of helpers.py."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, cli, plain_frames, shift

from ikdemo import IKDemoError
from ikdemo.problem.goals.goal import Goal
from ikdemo.problem.goals.table import KINDS
from ikdemo.sandbox.completion import complete

ONLY_LOOKING = "chain 1 1 1; lookat x 0 5; goal remove 1"


def tip_frame(session):
    scene = session.sandbox.scene
    joint, end = scene.effectors[0]
    return plain_frames(scene.rig, scene.pose)[joint] @ shift((scene.rig.joints[joint].length * end, 0, 0))


def kinds(session):
    return [(goal["kind"], goal["on"]) for goal in session.state()["goal_list"]]


def looks_at(session, point):
    frame = tip_frame(session)
    sight = np.subtract(point, frame[:3, 3])
    return np.allclose(frame[:3, 0], sight / np.linalg.norm(sight), atol=2e-3)


def test_align_meets_the_position_and_the_direction():
    session = Session("chain ball 1 1 1; solver fabrik; goal 1 1 .5; align y 0 3 4; solve")
    assert pytest.approx(np.array([[0, 0.6, 0.8], [1, 1, 0.5]]), abs=2e-3) == tip_frame(session)[:3, [1, 3]].T
    assert "The solver is now auto" in session.notes[0]
    assert (
        session("align; align 1 0 0; align; align -z x; align")
        == "align y 0 0.6 0.8\nalign y 1 0 0\nalign -z 1 0 0"
    )


def test_a_position_on_one_axis_leaves_the_others_free():
    session = Session("chain 1 1; solver auto; goal 50 1.5; goal axes y; solve")
    assert (session.state()["status"], tip_frame(session)[1, 3]) == ("reached", pytest.approx(1.5, abs=1e-3))


def test_a_later_priority_gives_way_and_the_list_says_so():
    session = Session("chain 1 1; goal 1 1; align x -y; goal select 2; priority 2; solve")
    assert tip_frame(session)[:2, 3] == pytest.approx([1, 1], abs=1e-3)
    assert session.state()["status"] != "reached"
    first, second = session("goals").splitlines()
    assert first == "  1 position of j2.end: point 1 1 0, axes xyz, weight 1, priority 1; reached"
    assert second.startswith("* 2 axis of j2.end: axis 1 0 0, direction 0 -1 0, weight 1, priority 2; off by")


@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "loop"])
@pytest.mark.parametrize("setup", ["load snake", "load robot", "load humanoid"])
def test_any_kind_is_added_met_and_active(setup, kind):
    state = Session(f"{setup}; goal add {kind}" + " 4" * (kind != "centre_of_mass")).state()
    added = state["goal_list"][state["active_goal"] - 1]
    assert (added["kind"], added["reached"], state["status"]) == (kind, True, "reached")


@pytest.mark.parametrize(
    "line",
    [
        "goal add axis",
        "goal remove",
        "goal axes x",
        "goal weight 3",
        "priority 2",
        "align x y",
        "lookat y 1 1",
        "lookat off",
    ],
)
def test_each_edit_can_be_undone_and_redone(line):
    session = Session("pin 5; lookat 3 3")
    before = session.text()
    session(line)
    after = session.text()
    assert after != before
    assert (session("undo"), session.text()) == ("", before)
    assert (session("redo"), session.text()) == ("", after)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("goal add pose", "Unknown kind of goal"),
        ("goal add position 1", "No joint can move"),
        ("goal remove", "only goal"),
        ("goal select 2", "numbered 1 to 1"),
        ("goal remove 0", "numbered 1 to 1"),
        ("goal axes xw", "some of x, y and z"),
        ("goal weight 0", "weight must be"),
        ("priority 0", "whole number from 1"),
        ("align x 0 0 0", "is zero"),
        ("align w 0 0 1", "Unknown axis"),
        ("lookat w 0 1", "Unknown axis"),
        ("tolerance angle 0", "angle tolerance must be.*°"),
    ],
)
def test_a_bad_command_names_the_cause_and_changes_nothing(session, line, cause):
    before = session.text()
    with pytest.raises(IKDemoError, match=cause):
        session(line)
    assert session.text() == before


def test_a_goal_too_far_out_to_be_loaded_again_is_refused():
    with pytest.raises(IKDemoError, match="within ±1e"):
        Session("chain 1e12; goal add look_at")


def test_the_active_goal_stays_active_as_others_come_and_go():
    session = Session("pin 4; pin 7; goal select 1; orient 0; goal select 4; goal remove 1; goal remove 1")
    assert session("goals").splitlines()[1].startswith("* 2 position of j7")


def test_the_turn_weight_waits_for_an_orientation():
    session = Session("weight 2 .25; save a.json; load a.json; orient 5; orient off; weight 4; orient hold")
    assert [goal["weight"] for goal in session.state()["goal_list"]] == [4, 1]


def test_the_angle_tolerance_decides_what_is_reached():
    session = Session("chain 1 1; align x 1 .1 0")
    assert session.state()["status"] != "reached"
    assert session.state("tolerance angle 6")["status"] == "reached"
    assert session("tolerance angle") == "tolerance angle 6"


def test_goal_path_and_follow_move_a_lone_look_at_goal():
    Path("g.csv").write_text("x,y\n4,4\n-4,4\n")
    session = Session(f"{ONLY_LOOKING}; goal 5 -5; solve")
    assert looks_at(session, (5, -5, 0))
    session("follow g.csv")
    assert looks_at(session, (-4, 4, 0))
    assert session.state("path circle; frames 3")["goal"] != [-4, 4, 0]
    assert kinds(session) == [("look_at", "j3.end")]


def test_tip_add_and_remove_take_the_goals_along():
    session = Session("chain 1 1 1; align x y; lookat 9 9")
    for line, point in (("add 1", "j4.end"), ("remove", "j3.end"), ("tip 2.end", "j2.end")):
        assert session.state(line)["status"] == "reached"
        assert kinds(session) == [(kind, point) for kind in ("position", "axis", "look_at")]


def test_turn_carries_every_kind_and_reset_puts_it_back():
    session = Session("chain 1 1 1; align x y; lookat 9 9; save a.json; load a.json")
    before = session.text()
    assert session.state("turn 1 40")["status"] == "reached"
    assert (session("reset"), session.text()) == ("", before)


def test_a_table_of_positions_keeps_the_axis_goal():
    Path("g.csv").write_text("x,y\n1,1\n0.5,1.5\n")
    rows = cli("solve", "-c", "chain 1 1 1; align x y", "--goals", "g.csv").stdout.splitlines()[1:]
    assert [sum(map(float, row.split(",")[:3])) % 360 for row in rows] == pytest.approx([90, 90], abs=0.1)


def test_compare_scores_the_solvers_that_take_a_look_at_goal():
    scores = json.loads(cli("compare", "-c", ONLY_LOOKING, "--count", 2, "--json").stdout)
    assert {score["solver"]: score["success"] for score in scores}["auto"] == 1


def test_kinds_and_axes_are_completed(session):
    rig = session.sandbox.base.rig
    assert complete("goal add look", rig)[0] == "goal add look_at "
    assert complete("align z -", rig)[1] == ["-x", "-y", "-z"]


class Height(Goal):
    kind, angular, rows, target_ndim = "height", False, 1, 0

    def __init__(self, height: float, link=None, weight=1.0, priority=1):
        super().__init__(np.array(height), link, weight, priority)

    @property
    def height(self):
        return self.target

    def error(self, frame, scale):
        return (self.target - frame[..., 1, 3])[..., None] / scale

    def jacobian(self, frame, motion, scale):
        return motion[..., 1:2, :]

    def held(self, frame, scale):
        return self.with_target(np.array(frame[..., 1, 3]))


def test_a_new_kind_needs_only_its_line_in_the_table(monkeypatch):
    monkeypatch.setitem(KINDS, "height", Height)
    session = Session("chain 1 1; pose 90 0; goal add height 2; priority 3; save a.json; load a.json")
    assert session("goals").splitlines()[1] == "  2 height of j2: height 1, weight 1, priority 3; reached"
