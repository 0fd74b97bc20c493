import json
import os
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, Session

from ikdemo import IKDemoError
from ikdemo.formats.loading import PRESETS

EVERYTHING = (
    "load humanoid; type 3 slider; axis left_elbow .1 .2 .3; lock 2; name 1 Rücken; limit 3 -0.1 0.2; "
    "goal .1 1 .3; orient 10 20 30; "
    "weight 2 .5; pin right_knee; pole 1 2 3; solver dls; lambda .3; gain .9; tolerance 1e-3; damping "
    "on; damping width 7 5; "
    "align -y 1 2 3; lookat z 3 2 1; goal add orientation 5; priority 2; goal add position; goal axes xz; "
    "mode track; iterations 9; elbow up; step 5; rest here; step 2; orbit 12 34"
)


def test_save_then_load_brings_back_everything_exactly():
    session = Session(EVERYTHING + "; save all.json")
    before, after = session.sandbox.scene, Session("load all.json").sandbox.scene
    for part in ("goals", "settings", "pole", "view"):
        assert getattr(before, part) == getattr(after, part)
    assert before.rig.joints == after.rig.joints
    assert np.array_equal(before.pose, after.pose)
    assert np.array_equal(before.rest, after.rest)


def test_a_version_1_scene_opens_whole():
    """The file is kept as it was saved. It must open in every later release."""
    kept = Path(__file__).with_name("version-1.json")
    session = Session(f'load "{kept}"')
    old, new = json.loads(kept.read_text(encoding="utf-8")), json.loads(session.text())
    tip, elbow = {"joint": "j5", "end": True}, {"joint": "elbow", "end": False}
    goals = [
        {"kind": "position", **tip, "point": [3, 1, 1], "weight": 2},
        {"kind": "orientation", **tip, "rpy": [10, 20, 30]},
        {"kind": "position", **elbow, "point": old["goals"][1]["position"]},
    ]
    assert new == old | {"version": 2, "goals": goals}
    assert session("weight") == "weight 2 0.5"
    assert session.angles()[:2] == pytest.approx([20, 0.25])


def test_a_version_2_scene_opens_whole():
    """The file is kept as it was saved. It must open in every later release."""
    kept = Path(__file__).with_name("version-2.json")
    session = Session(f'load "{kept}"')
    assert json.loads(session.text()) | {"saved_in": "/scenes"} == json.loads(
        kept.read_text(encoding="utf-8")
    )
    assert {goal.kind for goal in session.sandbox.scene.goals} == {
        "position",
        "orientation",
        "axis",
        "look_at",
    }


def test_version_1_keeps_a_turn_weight_that_has_no_orientation_yet():
    text = Path(__file__).with_name("version-1.json").read_text(encoding="utf-8")
    Path("a.json").write_text(
        text.replace('"rpy": [10.0, 20.0, 30.0], "weight"', '"weight"'), encoding="utf-8"
    )
    assert Session("load a.json; save b.json; load b.json")("orient; weight") == "orient off\nweight 2 0.5"


@pytest.mark.parametrize(
    ("version", "old", "new", "message"),
    [
        (1, '"position": [2.1', '"point": [2.1', r"goals\[1\]: unknown key 'point'"),
        (1, "[3.0, 1.0, 1.0]", "[3.0]", r"goals\[0\]\.position: expected 3"),
        (2, '"look_at"', '"stare"', r"\.kind: expected one of position"),
        (2, '"axis": [0.0, 0.0, -1.0], ', "", '"axis" is missing'),
        (2, '"priority": 2', '"priority": 1.5', r"\.priority: expected a whole number"),
        (2, "[3.0, 1.0, 1.0]", "[[3.0, 1.0, 1.0]]", "a goal has one"),
        (2, "[3.0, 1.0, 1.0]", "[3.0, true, 1.0]", r"point\[1\]: expected a finite number"),
    ],
)
def test_a_broken_goal_names_its_place(session, version, old, new, message):
    text = Path(__file__).with_name(f"version-{version}.json").read_text(encoding="utf-8")
    Path("bad.json").write_text(text.replace(old, new), encoding="utf-8")
    with pytest.raises(IKDemoError, match=message):
        session("load bad.json")


@pytest.mark.parametrize("preset", PRESETS)
def test_presets_are_what_save_writes_and_begin_at_their_goals(preset):
    session = Session(f"load {preset}")
    assert session.text() == (ROOT / "assets" / "scenes" / f"{preset}.json").read_text(encoding="utf-8")
    assert session.state()["status"] == "reached"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
def test_scenes_load_however_they_were_saved(encoding):
    text = Session("load arm; name 1 Épaule").text()
    Path("ARM.JSON").write_bytes(
        text.replace("\n", "\r\n").replace('"solver": "analytic"', '"Solver": "ANALYTIC"').encode(encoding)
    )
    assert Session("load ARM.JSON").text() == text


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"version": 2', '"version": 3', "version 3.*Update ikdemo"),
        ('"ikdemo scene"', '"other"', "not a scene"),
        ('"up": "y",', '"up": "y"', "line 7, column 5"),
        ('"length": 0.8', '"length": "long"', r"rig\.joints\[1\]\.length: expected a finite number"),
        ('"length": 0.8', '"length": NaN', r"rig\.joints\[1\]\.length"),
        ('"length": 0.8', '"lenght": 0.8', "Did you mean 'length'"),
        ('"length": 0.8', '"length": 0.8, "length": 1', "twice"),
        ('"parent": "shoulder"', '"parent": "elbow"', "after its parent"),
        ('"parent": "shoulder"', '"parent": "hip"', r"joints\[1\]\.parent: Unknown joint"),
        ("[0.0, 180.0]", "[180.0, 0.0]", r"joints\[1\]: .*minimum"),
        ("[15.0, 75.0]", "[15.0]", "pose: expected 2 numbers"),
        ('"lambda": 0.01', '"lambda": -1', "settings: Lambda"),
        ('"end": true', '"end": false', "settings.solver: analytic cannot"),
    ],
)
def test_a_broken_scene_names_the_place_and_changes_nothing(session, old, new, message):
    text, before = Session("load arm").text(), session.text()
    assert old in text
    Path("bad.json").write_text(text.replace(old, new))
    with pytest.raises(IKDemoError, match=f"bad.json.*{message}"):
        session("load bad.json")
    assert session.text() == before


def test_a_failed_save_leaves_the_old_file_whole(session, monkeypatch):
    session("save keep.json; load arm")
    before = Path("keep.json").read_bytes()

    def full_disk(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(IKDemoError, match="No space"):
        session("save keep.json")
    assert (os.listdir(), Path("keep.json").read_bytes()) == (["keep.json"], before)


@pytest.mark.parametrize(
    ("name", "text", "kind"),
    [("m.OBJ", "v 0 0 0", "an OBJ mesh"), ("m.json", "\n", "empty"), ("m.dat", "1 2", "not a scene")],
)
def test_other_text_is_named_for_what_it_is(session, name, text, kind):
    Path(name).write_text(text)
    with pytest.raises(IKDemoError, match=f"is {kind}.*Open a saved scene"):
        session(f"load {name}")


def test_a_slider_that_a_solver_took_past_the_greatest_length_opens_again():
    session = Session("chain 1 1; type 1 slider; axis 1 x; limit 1 off; pose 0 180; solver auto; lock 2")
    session("goal 1e12 0; length 2 5; solve; save far.json")
    assert session.sandbox.scene.pose[0] > 1e12
    assert Session("load far.json").text() == session.text()
