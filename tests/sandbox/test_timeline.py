"""Keys, clips, goals laid over a clip, and what `export` makes of them."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, turn

from ikdemo import IKDemoError
from ikdemo.kinematics.joint import Point
from ikdemo.problem.goals.axis import Axis
from ikdemo.problem.goals.orientation import Orientation
from ikdemo.scene.timeline import Key, Timeline, goal_ids

KEYED = "chain 1 1 1; solver auto; pose 20 30 30; goal 2 1; key 0; goal 0 2; key 2"
RECORDED = "chain 1 1 1; solver auto; pose 20 30 30; record on; path circle; frames 12; clip recording"


def tip(session, line=""):
    session(line)
    scene = session.sandbox.scene
    return np.array(scene.position(scene.effectors[0]))


def table(name):
    return np.loadtxt(name, delimiter=",", skiprows=1, ndmin=2)


def test_the_tip_goes_straight_between_keys_and_waits_outside_them():
    session = Session(KEYED)
    for time, point in ((0.5, (1.5, 1.25)), (1, (1, 1.5)), (9, (0, 2)), (0, (2, 1))):
        assert tip(session, f"time {time}")[:2] == pytest.approx(point, abs=1e-3)
        assert not session.sandbox.busy


def test_orientations_and_directions_turn_at_a_steady_rate():
    start = turn((1, 2, 3), 1.0)[:3, :3]
    ends = [turn((0, 0, 1), angle)[:3, :3] for angle in (2.8, 0.7)]
    for goal in (Orientation(start, Point(0)), Axis("x", (0, 1, 0), Point(0))):
        (name,) = goal_ids([goal])
        keys = Key(1, {name: goal.target}, None), Key(5, {name: ends[0] @ goal.target}, None)
        assert Timeline(keys).goal_at(name, goal, 2).target == pytest.approx(ends[1] @ goal.target)


def test_opposite_directions_go_round_by_the_side():
    goal = Axis("x", (0, 1, 0), Point(0))
    (name,) = goal_ids([goal])
    keys = Key(0, {name: goal.target}, None), Key(2, {name: -goal.target}, None)
    assert Timeline(keys).goal_at(name, goal, 1).target @ goal.target == pytest.approx(0, abs=1e-6)


def test_scrubbing_playing_and_exporting_agree():
    session = Session(KEYED)
    scrubbed = session.angles("time 2; time 0.1; time 0.5")
    assert session.angles("time 0; play; frames 30") == pytest.approx(scrubbed, abs=1e-6)
    session("export a.csv 4")
    assert table("a.csv")[:, 0] == pytest.approx(np.arange(9) / 4)
    assert table("a.csv")[2, 1:4] == pytest.approx(scrubbed, abs=1e-3)


def test_planted_feet_stay_planted():
    session = Session("load figure; key 0; goal -0.3 0.6 0.4; key 1")
    scene = session.sandbox.scene
    feet = [goal for goal in scene.goals if goal.kind == "position" and goal.priority == 1]
    assert len(feet) == 2
    for time in (0.3, 0.6):
        session(f"time {time}")
        for foot in feet:
            assert session.sandbox.scene.position(foot.effector) == pytest.approx(foot.point, abs=5e-4)


def test_playing_stops_at_the_end_or_loops():
    session = Session(f"{KEYED}; time 1.95; play; frames 6")
    assert (session("time"), session.sandbox.busy) == ("time 2", False)
    assert session("play loop on; time 1.95; play; frames 6; time") == "time 0.05"


@pytest.mark.parametrize("undo", ["undo", "undo last"])
def test_keys_are_moved_deleted_and_undone_but_scrubbing_is_no_change(undo):
    session = Session(f"{KEYED}; key move 2 3; key delete 0; save a.json; time 1; play; frames 2")
    assert session("key list") == "3 s: 1 goal" and not session.sandbox.modified
    assert session(f"{undo}; {undo}; key list") == "0 s: 1 goal\n2 s: 1 goal"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("key move 0 2", "already"),
        ("key delete 1", "no key"),
        ("time -1", "from 0"),
        ("overlay on", "No clip"),
        ("clip next", "no clips"),
        ("export a.csv 0", "frame rate"),
        ("export a.csv fast", "no option"),
    ],
)
def test_a_refusal_changes_nothing(line, cause):
    session = Session(KEYED)
    before = session.text()
    with pytest.raises(IKDemoError, match=cause):
        session(line)
    assert session.text() == before


def test_export_tells_of_missed_goals():
    assert (
        "missed in 1 frame, the first at 3 s"
        in Session(f"{KEYED}; goal 0 4; key 3; export a.csv 1").notes[-2]
    )


def test_export_tells_of_a_jump_between_keys_that_bend_opposite_ways():
    start = "chain 1 1; solver auto; goal 1.414 0; pose 45 -90; key 0"
    assert "jump" in Session(f"{start}; pose -45 90; key 1; export a.csv 9").notes[-2]
    assert len(Session(f"{start}; goal 1 1; key 1; export a.csv 9").notes) == 1


def test_a_recording_plays_as_it_was_made():
    session = Session(RECORDED.replace("clip recording", "export a.csv; clip recording; export b.csv"))
    assert len(table("a.csv")) == 13 and table("b.csv") == pytest.approx(table("a.csv"))
    assert session.angles("time 0.1") == pytest.approx(table("a.csv")[6, 1:4], abs=1e-3)
    assert tip(session) == pytest.approx(session.sandbox.scene.goals[0].point)


def test_a_hand_holds_its_point_while_the_rest_follows_the_clip():
    session = Session("load figure; record on; goal -0.25 1 0.25; frames 3; clip recording; time 0.05")
    clip, rig = session.sandbox.scene.clip, session.sandbox.scene.rig
    held = tip(session) + np.array([0, 0.05, 0])
    session("overlay on; goal {} {} {}".format(*held))
    dragged = session.sandbox.scene.pose
    for frame in (1, 2, 3):
        assert tip(session, f"time {frame / 60}") == pytest.approx(held, abs=5e-4)
        moved = rig.tree.owner[np.abs(session.sandbox.scene.pose - clip.poses[frame]) > 1e-9]
        assert set(moved) <= set(rig.tree.ancestry(session.sandbox.effector.joint)[4:])
    assert session.sandbox.scene.pose == pytest.approx(dragged)


def test_keys_and_clips_are_saved_exactly():
    session = Session(f"{RECORDED}; orient 0 0 30; key 0; goal 1 2; key 1; play loop on; save a.json")
    other = Session("load a.json")
    assert other.text() == session.text() and "timeline" in other.sandbox.switches
    assert other.angles("time 0.13") == pytest.approx(session.angles("time 0.13"), abs=1e-12)


@pytest.mark.parametrize("value", [None, -1, 7, "AAAA", "é", [], [[1]], {}, 1e300])
def test_a_damaged_timeline_is_refused_or_plays(value):
    text = Session(f"{RECORDED}; key 0").text()
    for part in (
        lambda top: top["timeline"],
        lambda top: top["timeline"]["keys"][0],
        lambda top: top["clips"][0],
    ):
        for name in part(json.loads(text)):
            top = json.loads(text)
            part(top)[name] = value
            Path("a.json").write_text(json.dumps(top))
            try:
                assert np.isfinite(Session("load a.json").angles("time 0.1")).all()
            except IKDemoError as error:
                assert "timeline" in str(error) or "clips" in str(error)


def test_clips_and_keys_follow_an_edit_of_the_rig():
    session = Session(f"{RECORDED}; key 0.1; overlay off")
    before = tip(session, "time 0.15")
    assert tip(session, "name 2 elbow; float; time 0.15") == pytest.approx(before)
    assert session("key list") == "0.1 s: 1 goal"
    session("remove 6")
    assert "no longer move j3" in session.notes[-2] and "Dropped the keys" in session.notes[-1]
    assert session.sandbox.scene.clip.poses.shape == (13, 5)
    assert tip(session, "undo; undo; time 0.15") == pytest.approx(before)
    assert session("key list") == "0.1 s: 1 goal"


def test_keys_stay_with_their_goal_when_another_comes_first():
    session = Session(f"{KEYED}; pin 3; tip 3")
    session("time 0.5")
    assert session.sandbox.scene.goals[1].point[:2] == pytest.approx((1.5, 1.25))


def test_a_goal_bends_a_clip_that_is_straight_along_its_line():
    session = Session("chain 1 1 1; record on; frames 1; clip recording; overlay on")
    assert tip(session, "goal 2 0; time 0.01") == pytest.approx((2, 0, 0), abs=1e-3)
