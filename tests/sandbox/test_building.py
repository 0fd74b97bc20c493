import numpy as np
import pytest
from helpers import Session


def test_bones_go_where_they_are_laid_and_branches_get_goals():
    session = Session("chain 1; turn 1 30; add to 2 2; add to 3 1; select 2; add to 0 3; add to 0 3 2")
    state = session.state()
    assert np.allclose([goal["at"] for goal in state["goals"]], [(3, 1, 0), (0, 3, 2)])
    assert np.allclose(state["points"][3], state["points"][1])
    assert [joint.kind for joint in session.sandbox.base.rig.joints] == ["hinge"] * 4 + ["ball"]
    assert state["status"] == "reached"


def test_removing_takes_the_subtree_and_keeps_the_pose():
    state = Session("chain 4x1; pose 10 20 30 40").state("remove 3")
    assert state["angles"] == pytest.approx([10, 20])
    assert (state["goals"][0]["on"], state["status"]) == ("j2.end", "reached")


def test_length_carries_the_children():
    assert Session("chain 1 1").state("length 1 3")["points"] == [[0, 0, 0], [3, 0, 0], [4, 0, 0]]


def test_every_edit_undoes_and_redoes_exactly(session):
    edits = [
        "add 2",
        "remove 4",
        "length 1 3",
        "type 2 ball",
        "axis 1 y",
        "name 1 tail",
        "limit 1 0 5",
        "pin 3",
        "lock 2",
        "load arm",
        "chain 1 1 1",
    ]
    texts = [session.text()]
    for edit in edits:
        session(edit)
        texts.append(session.text())
    assert len(set(texts)) == len(texts)
    for command, expected in (("undo", texts[-2::-1]), ("redo", texts[1:])):
        for text in expected:
            session(command)
            assert session.text() == text


def test_undo_leaves_later_settings_alone(session):
    assert session.state("add 1; solver dls; undo")["solver"] == "dls"


def test_a_solver_that_cannot_take_the_new_rig_steps_aside():
    session = Session("load arm; add 1")
    assert session.state()["solver"] == "auto"
    assert "analytic cannot take" in session.notes[-1]
    assert session.state("undo")["solver"] == "analytic"
