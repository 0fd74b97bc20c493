import random

import pytest
from helpers import Session

from ikdemo import IKDemoError
from ikdemo.sandbox.recent import recent_files
from ikdemo.sandbox.recovery import folder

ACTIONS = [
    "goal 1 2", "turn 1 30", "pose 10 20 30", "solver dls", "damping on", "orient 20", "add 1", "lock 2", "pin 2",
    "limit 1 -5 5", "load arm", "new", "compare ccd dls", "race", "move 2 1 1", "undo", "reset", "pole 0 1 0",
    "rest here", "goal add look_at", "follow goals.csv",
]  # fmt: skip


def standing(session):
    box = session.sandbox
    return session.text(), session("compare"), box.modified, len(box.history.undo), "build" in box.switches


@pytest.mark.parametrize("line", ACTIONS)
def test_any_action_is_taken_back_with_the_solving_that_followed(line, tmp_path):
    (tmp_path / "goals.csv").write_text("x,y\n1,2\n1.1,2\n")
    session = Session("chain 1 1 1; goal 2 1; solve")
    before = standing(session)
    session(f"{line}; frames 2")
    after = standing(session)
    assert after != before
    session("undo last")
    assert standing(session) == before
    session("redo last")
    assert standing(session) == after


def test_a_drag_is_one_step_and_the_camera_is_none(session):
    pose, goal = session("pose"), session("goal")
    session.sandbox.history.gesture = object()
    session("goal 1 2; frames 2; goal 2 3; frames 2; goal 3 3")
    session.sandbox.history.gesture = None
    view = session("orbit 30 10; plot on; select 2; solve; solver; view")
    session("undo last")
    assert (session("pose"), session("goal"), session("solver; view")) == (pose, goal, view)
    with pytest.raises(IKDemoError, match="nothing to undo"):
        session("undo last")


def test_plain_undo_never_sees_what_was_taken_back():
    lines = ["add 1", "undo", "redo", "goal 1 1", "lock 1 toggle", "load arm", "damping toggle"]
    choose, plain, mixed = random.Random(1).choice, Session(), Session()

    def worked(session, line):
        try:
            session(line)
        except IKDemoError:
            return False
        return True

    for _ in range(60):
        line = choose(lines)
        assert worked(plain, line) == worked(mixed, line)
        if worked(mixed, choose(lines)):
            mixed("undo last")
        assert mixed.text() == plain.text()


def test_the_unsaved_mark_and_the_file_follow_undo(session, tmp_path):
    def after(line):
        session(line)
        return session.sandbox.file, session.sandbox.modified

    mine = tmp_path / "mine.json"
    assert after("goal 1 2; frames 3; solver dls") == (None, False)
    with pytest.raises(IKDemoError, match="no file yet"):
        session("save")
    assert after("add 1") == (None, True)
    assert after("save mine; orbit 10 10; frames 2") == (mine, False)
    assert after("undo last") == (mine, True)
    assert after("redo last") == (mine, False)
    assert after("goal 2 2") == (mine, True)
    assert after("save; load arm") == (None, False)
    assert after("undo") == (mine, False)
    assert after("load leg; load mine") == (mine, False)
    assert session("goal") == "goal 2 2 0"


def test_recent_files_are_the_windows_newest_first(session, tmp_path):
    session("save script.json")
    assert recent_files() == []
    session.sandbox.frame_seconds = 0.01
    session("save a; load arm; save b; save c; load a.json; recent 3")
    (tmp_path / "c.json").unlink()
    assert [path.name for path in recent_files()] == ["b.json", "a.json"]
    (folder() / "recent.json").write_text("{broken")
    assert session("recent") == "There are no recent files."
