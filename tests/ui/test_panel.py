"""The side panel, by clicks and typing."""

import math
from dataclasses import replace

import pytest
from clicks import click, enter, place, settle
from events import press
from robots import LIMIT, joint, robot

from ikdemo.problem.goals.position import Position
from ikdemo.problem.goals.table import KINDS
from ikdemo.sandbox.words import split
from ikdemo.solvers.table import SOLVERS


@pytest.fixture
def app(app):
    app.window.size = (800, 600)
    app.on_resize()
    settle(app)
    return app


def test_the_solver_and_its_settings(app):
    for name in ("solver.sdls", "damping", "limits", "mode.track", "solver.analytic"):
        click(app, name)
    click(app, "lambda", 1.01)
    click(app, "width", 0.5, 1.2)
    state = app.session.state()
    wanted = {"solver": "sdls", "damping": True, "limits": False, "mode": "track", "lambda": 100}
    assert {name: state[name] for name in wanted} == wanted
    assert app.session("damping width") == "damping width 90"
    assert "analytic cannot" in app.screen.message


def test_a_click_adds_or_removes_a_runner_and_many_solvers_scroll(app, monkeypatch):
    app.session("compare ccd dls; pause on")
    click(app, "solver.sdls")
    click(app, "solver.ccd")
    assert app.session("compare") == "compare dls sdls"
    for number in range(5):
        monkeypatch.setitem(SOLVERS, f"more{number}", replace(SOLVERS["dls"], name=f"more{number}"))
    app.session("compare off")
    app.on_mouse_scroll(*place(app, "solver.dls"), 0, -10)
    settle(app)
    click(app, "solver.more4")
    assert app.session("solver") == "solver more4"


def test_a_jogged_joint_stays_and_the_drag_is_one_step(app):
    app.session("chain 1 1 1; pose 10 20 30; goal 2 1; limit 2 -40 80; solve")
    before = app.session.angles()
    click(app, "tab.Joints")
    click(app, "joint.2.slider", 0.1, 0.9, 0.5)
    app.session("frames 5")
    assert app.session.angles() == pytest.approx([before[0], 20, before[2]], abs=1e-6)
    app.session("undo last")
    assert app.session.angles() == pytest.approx(before)
    click(app, "joint.2.lock")
    assert [each.locked for each in app.sandbox.base.rig.joints] == [False, True, False]


@pytest.mark.parametrize("scene", ["human-arm", "tentacle; rest weight 0.1", "human-arm; elbow up"])
def test_no_pole_or_rest_pose_pulls_a_jogged_joint_back(app, scene):
    app.session(f"load {scene}; select 1; frames 2")
    posture = app.session("pole; rest; elbow; goal")
    enter(app, "joint.1.1.value", "wrong")
    assert app.session("pole; rest; elbow; goal") == posture
    enter(app, "joint.1.1.value", "12")
    app.session("frames 10")
    assert app.session.angles()[1] == pytest.approx(12, abs=0.01)
    app.session("undo last")
    assert app.session("pole; rest; elbow; goal") == posture


def test_a_joint_is_edited(app):
    app.session("chain 1 1 1; pause on")
    click(app, "tab.Joints")
    click(app, "joint.2.select")
    for name, text in (("name", 'my "arm"; #2'), ("length", "2.5"), ("axis.1", "1"), ("limits.0", "-30°")):
        enter(app, f"edit.{name}", text)
    edited = app.sandbox.base.rig.joints[1]
    assert (edited.name, edited.length, edited.axis) == ('my "arm"; #2', 2.5, (0, 1, 1))
    assert edited.limits == (math.radians(-30), math.inf)
    click(app, "edit.type")
    click(app, "edit.type.ball")
    enter(app, "edit.cone", "25")
    enter(app, "edit.width", "4")
    enter(app, "joint.2.1.value", "12")
    click(app, "joint.2.0.slider", 0.75)
    edited = app.sandbox.base.rig.joints[1]
    assert (edited.cone, edited.width) == (math.radians(25), math.radians(4))
    assert app.session.angles() == pytest.approx([0, 90, 12, 0, 0], abs=3)


def test_bad_or_abandoned_text_changes_nothing(app):
    app.session("select 2")
    before = app.session.text()
    for text, error in (("1; load arm", "1; load arm"), ("-1", "must be positive"), ("1,5", "1,5")):
        app.screen.message = ""
        enter(app, "edit.length", text)
        assert error in app.screen.message
    enter(app, "edit.length", "3", "ESCAPE")
    assert app.session.text() == before


def test_leaving_a_field_applies_it_to_its_own_joint(app):
    app.session("chain 1 1 1; select 2")
    click(app, "edit.length")
    app.on_text("7")
    settle(app)
    click(app, "joint.3.select")
    assert [each.length for each in app.sandbox.base.rig.joints] == [1, 7, 1]


def test_a_long_list_draws_only_the_rows_in_view_and_finds_the_selection(app):
    app.session("chain 1000x0.1; pause on; select 700")
    app.tick()
    rows = [name for name in app.screen.controls if name.endswith(".slider")]
    assert "joint.700.slider" in rows
    assert len(rows) < 12
    click(app, "tab.Goals")
    click(app, "tip")
    app.on_text("J567.E")
    settle(app)
    click(app, "tip.j567.end")
    assert app.session("tip") == "tip j567.end"


def test_a_robots_sliders_mimics_and_fixed_joints(app):
    out = '<origin xyz="0 0 1"/>'
    body = joint("j", "fixed", "a", "b") + joint("k", "prismatic", "b", "c", LIMIT + out)
    body += joint("l", "revolute", "c", "d", LIMIT + out + '<mimic joint="k"/>')
    app.session(f"load {robot(body, 'abcd')}; select 3")
    click(app, "joint.2.slider", 0.75)
    assert app.sandbox.scene.pose == pytest.approx([1], abs=0.03)
    assert [name for name in app.screen.controls if name.endswith(".slider")] == ["joint.2.slider"]
    click(app, "joint.1.select")
    assert app.sandbox.selected.joint == 0


def test_goals_are_typed_added_and_removed(app):
    app.session("load robot; pause on; orient off; goal 0.123456789 0.2 0.3")
    click(app, "tab.Goals")
    enter(app, "goal.point.1", "0.4")
    click(app, "goal.axes.z")
    enter(app, "goal.weight", "3")
    (goal,) = app.sandbox.base.goals
    assert (goal.point.tolist(), goal.axes, goal.weight) == ([0.123456789, 0.4, 0.3], "xy", 3)
    for kind, field in (("orientation", "degrees.2"), ("axis", "direction.0"), ("look at", "point.0")):
        click(app, "add")
        click(app, f"add.{kind}")
        enter(app, f"goal.{field}", "30")
    click(app, "goal.axis")
    click(app, "goal.axis.-y")
    enter(app, "goal.priority", "2")
    _, turned, aligned, looking = app.sandbox.base.goals
    assert math.degrees(turned.rpy[2]) == pytest.approx(30)
    assert aligned.direction[0] > 0.99
    assert (looking.point[0], looking.axis.tolist(), looking.priority) == (30, [0, -1, 0], 2)
    click(app, "goal.2.remove")
    click(app, "goal.1")
    assert ([goal.kind for goal in app.sandbox.base.goals], app.sandbox.active) == (
        ["position", "axis", "look_at"],
        0,
    )


def test_a_new_kind_of_goal_appears_by_itself(app, monkeypatch):
    class Near(Position):
        kind = "near"

        def __init__(self, point, link=None, radius=1.0, weight=1.0, priority=1):
            super().__init__(point, link, "xyz", weight, priority)
            self.radius = radius

    monkeypatch.setitem(KINDS, "near", Near)
    click(app, "tab.Goals")
    click(app, "add")
    press(app, "ESCAPE")
    settle(app)
    assert not app.screen.toolkit.popup
    click(app, "add")
    click(app, "add.near")
    enter(app, "goal.point.0", "2")
    assert (app.sandbox.base.goals[1].kind, app.sandbox.base.goals[1].point[0]) == ("near", 2)
    assert "goal.radius" in app.screen.controls


@pytest.mark.parametrize(
    ("limits", "value", "ends"),
    [
        ((-30, 45), 0, (-30, 45)),
        ((-360, 360), 0, (-360, 360)),
        ((-math.inf, math.inf), 180, (-180, 180)),
        ((-math.inf, math.inf), 400, (180, 540)),
        ((10, math.inf), 200, (10, 370)),
        ((-math.inf, 20), -500, (-700, -340)),
        ((-1e9, 1e9), 1e9, (1e9 - 360, 1e9)),
    ],
)
def test_a_sliders_range(gl, limits, value, ends):
    from ikdemo.ui.panel.jogging import slider_range

    assert slider_range(*limits, value, 360) == ends


@pytest.mark.parametrize("text", ["a b", "a;b", "#1", "", "it's", '"a"', "\"a\" 'b'", "“a”", "c:\\d"])
def test_any_text_is_one_word(gl, text):
    from ikdemo.ui.toolkit.controls import word

    assert split(f"name 1 {word(text)}") == [["name", "1", text]]
