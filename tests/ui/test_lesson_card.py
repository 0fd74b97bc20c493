"""The course in the window: its buttons, its keys and its strip."""

from clicks import choose, click, settle
from events import press

from ikdemo.sandbox import lessons


def place(app):
    settle(app)
    course = app.sandbox.course
    return course and (course.lesson.name, course.page)


def test_buttons_keys_and_the_list(app):
    app.window.size = (800, 600)
    app.on_resize()
    app.session("load leg")
    press(app, "RIGHT")
    assert place(app) is None and not app.screen.message
    press(app, "F2")
    press(app, "RIGHT")
    press(app, "F2")
    assert place(app) == ("kinematics", 1)
    choose(app, "Lesson list/3. CCD: one joint at a time")
    assert place(app) == ("ccd", 0)
    layout = app.screen.layout()
    assert layout.main.bottom <= layout.lesson.y < app.screen.controls["Next"].y
    click(app, "Back")
    assert place(app)[0] == "elbows"
    press(app, "RETURN")
    assert place(app) == ("ccd", 0)
    press(app, "ESCAPE")
    assert (place(app), app.sandbox.base.rig.name, app.jobs.waiting) == (None, "leg", False)


def test_more_lessons_are_listed_and_a_script_goes_on_after_one(app, tmp_path, monkeypatch):
    monkeypatch.setattr(lessons, "FOLDER", tmp_path)
    (tmp_path / "1-first.txt").write_text("say One\nwait\n")
    (tmp_path / "more-loops.txt").write_text("# Loops.\nsay Two\nwait\n")
    app.issue("tour; load arm")
    choose(app, "Lessons/More/Loops")
    assert (app.sandbox.caption, app.sandbox.course.count) == ("Two", "More · page 1 of 1")
    click(app, "Next")
    assert (place(app), app.sandbox.base.rig.name, app.jobs.waiting) == (None, "arm", False)
