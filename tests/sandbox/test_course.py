"""Turning pages, and getting one's own work back."""

import pytest
from helpers import Session

from ikdemo import IKDemoError
from ikdemo.sandbox import lessons
from ikdemo.sandbox.interpreter import Pause, execute, line_job
from ikdemo.solvers.table import SOLVERS

OWN = (
    "chain 1 2; save mine; add 1; add 2; undo; goal 1 2; lambda 0.5; look 1 1 0 7; select 2; race; step 2; "
    "plot on; panel off; trail on; map reach; record on; path circle; say Mine."
)


def opened(session, line):
    job = line_job(session.sandbox, line)
    assert Pause.USER in job
    return job


def seen(session):
    box = session.sandbox
    return session.text(), session.state(), set(box.switches), box.caption, box.modified, box.file


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(lessons, "FOLDER", tmp_path)
    (tmp_path / "10-last.txt").write_text("# Last.\nsay Three\nwait\n")
    (tmp_path / "9-first.txt").write_text("# First.\nlimit 2 -9 9; say One\nwait # here\nsay Two\nwait\n")
    (tmp_path / "more-extra.txt").write_text("say Fine\nwait\nload arm\nnonsense\n")


@pytest.mark.parametrize("ending", ["finish", "tour stop", "close", "error"])
def test_the_users_work_comes_back_whole(folder, ending):
    session, untouched = Session(), Session(OWN)
    session(OWN)
    job = opened(session, "tour extra" if ending == "error" else "tour")
    assert session.sandbox.file is None and not session.sandbox.racing
    session("load robot; solver dls; ellipse on; undo last")
    if ending == "close":
        job.close()
    elif ending == "error":
        with pytest.raises(IKDemoError, match=r"more-extra\.txt, line 4"):
            list(job)
    else:
        session("" if ending == "finish" else ending)
        list(job)
    assert session.sandbox.course is None and session.sandbox.scripts == []
    for line in ("", "frames 2", "race off", *["undo last"] * 4, "redo", "undo", "undo", "reset"):
        assert session(line) == untouched(line)
        assert seen(session) == seen(untouched)


def test_back_gives_every_page_as_it_first_was(session):
    job, pages = opened(session, "tour"), [seen(session)]
    while session.sandbox.course.neighbour(1):
        session("goal 1 1; damping on; trail on; tour next")
        pages.append(seen(session))
    for page in reversed(pages[:-1]):
        session("load leg; solver auto; frames 1; plot toggle; tour back")
        assert seen(session) == page
    assert session.sandbox.course.count.startswith("Lesson 1 of 10 · page 1 of")
    with pytest.raises(IKDemoError, match="nothing to undo"):
        session("tour back; undo last")
    job.close()


def test_unsaved_rigs_stay_kept_and_a_lessons_own_edits_are_not(folder):
    session = Session("chain 1; add 1")
    job = opened(session, "tour")
    assert [scene.rig.reach for scene in session.sandbox.unsaved_scenes] == [2]
    session("chain 3; add 4; tour next; tour again")
    job.close()
    assert [scene.rig.reach for scene in session.sandbox.unsaved_scenes] == [7, 2]
    assert session.sandbox.modified


def test_a_lesson_is_a_file(folder):
    assert Session("tour").notes == ["One", "Two", "Three"]
    assert Session("tour first").notes == ["One", "Two"]
    assert Session("tour from last").notes == ["Three"]
    assert [lesson.title for lesson in lessons.lessons().values()] == ["First", "Last", "Extra"]
    with pytest.raises(IKDemoError, match="No lesson is open"):
        Session("tour back")


def test_a_solver_of_ones_own_lasts_through_the_course_and_is_reloaded(session, tmp_path):
    file = tmp_path / "lasting.py"
    file.write_text("def update(J, e):\n    return 0 * J.T @ e\n")
    try:
        execute(session.sandbox, "solver load lasting.py; assist off; goal 5 5", by_user=True)
        before, job = session.angles(), opened(session, "tour")
        assert list(session.sandbox.solver_files) == ["lasting"]
        file.write_text("def update(J, e):\n    return J.T @ e\n")
        execute(session.sandbox, "solver load lasting.py", by_user=True)
        job.close()
        assert (session.angles() == before).all() and (session.angles("step") != before).any()
    finally:
        SOLVERS.pop("lasting", None)
