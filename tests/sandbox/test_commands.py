import numpy as np
import pytest
from helpers import ROOT, Session

from ikdemo import IKDemoError
from ikdemo.sandbox import manual
from ikdemo.sandbox.completion import complete
from ikdemo.sandbox.grammar import COMMANDS, parse
from ikdemo.sandbox.interpreter import execute
from ikdemo.sandbox.words import split


def test_commands_txt_is_not_stale():
    assert (ROOT / "commands.txt").read_text(encoding="utf-8") == manual.everything() + "\n", (
        "run: make commands"
    )


@pytest.mark.parametrize(
    "form", [form for forms in COMMANDS.values() for form in forms], ids=lambda form: form.pattern
)
def test_every_example_uses_its_form_and_runs(form, tmp_path, request):
    (tmp_path / "lesson.txt").write_text("goal 3 4\n")
    (tmp_path / "goals.csv").write_text("x,y\n3,4\n4,4\n")
    needs_screen = form.pattern in ("screenshot [FILE]", "record FILE")
    session, used = request.getfixturevalue("app").session if needs_screen else Session(), []
    for command in split(form.example):
        used.append(parse(command, session.sandbox.base.rig)[0])
        execute(session.sandbox, " ".join(command), by_user=form.user_only)
    assert form in used


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("goal nan 0", "not a finite number"),
        ("goal 1e400 0", "too large"),
        ("goal 1", "Y is missing"),
        ("goal 1 2 3 4", "too many"),
        ("goal 1,5 2,5", "decimals with a point"),
        ("goal 1_0 2", "not a finite number"),
        ("lambda 0,5", "decimals with a point"),
        ("chain 1,5", "decimals with a point"),
        ("lambda -1", "from 0"),
        ("chain 1 0 1", "positive"),
        ("chain 99999999x1", "20,000 joints"),
        ("chain 15000x1 15000x1", "20,000 joints"),
        ("chain 2.5x1", "whole number"),
        ("limit 9 0 10", "1 to 3"),
        ("limit 1 50 10", "above the maximum"),
        ("limit 1 cone 30", "Only a ball"),
        ("limit j11 0 10", "Did you mean 'j1'"),
        ("damping width 0", "above 0"),
        ("damping widht 5", "Did you mean 'width'"),
        ("pose 1 2", "3 numbers"),
        ("step -1", "whole number"),
        ("iterations 0", "from 1"),
        ("solvr ccd", "Did you mean 'solver'"),
        ("solver dsl", "Did you mean 'dls'"),
        ("dls", "Did you mean 'solver dls'"),
        ("compare ccd analytic", "cannot take"),
        ("compare dls:lamda=1", "Did you mean 'lambda'"),
        ("compare " + "ccd " * 10, "at most 9"),
        ("axis 1 0 0 0", "axis is zero"),
        ("name 1 j2", "Two joints"),
        ("remove 1", "no bone"),
        ("pin 1", "No joint can move"),
        ("pin 3.end off", "only goal"),
        ("load nothing.json", "no file"),
        ('load "open', "quote"),
        ("save no/such/folder.json", "no folder"),
        ("save robot.urdf", "JSON"),
        ("export x.txt", ".csv or .bvh"),
        ("screenshot x.png", "needs the window"),
        ("redo", "nothing to redo"),
        ("back", "no step"),
    ],
)
def test_a_bad_command_names_its_cause_and_changes_nothing(line, cause):
    session = Session("chain 1 1 1; goal 1 2; step 2")
    before = session.state(), session.text(), len(session.sandbox.history.undo)
    with pytest.raises(IKDemoError, match=cause) as error:
        session(line)
    assert (session.state(), session.text(), len(session.sandbox.history.undo)) == before
    assert "Usage: " in str(error.value) or line in ("solvr ccd", "dls", 'load "open')


@pytest.mark.parametrize(
    ("line", "query", "answer"),
    [
        ("SOLVER DLS", "solver", "solver dls"),
        ("lambda .5", "lambda", "lambda 0.5"),
        ("lambda 5e-1  # a half", "LAMBDA", "lambda 0.5"),
        ("limit 1 -45° 45°", "limit 1", "limit 1 -45 45"),
        ("limit J2 −30deg +30", "limit 2", "limit 2 -30 30"),
        ("goal 1, 2", "goal", "goal 1 2 0"),
        ("goal 1 , –2", "goal", "goal 1 -2 0"),
        ("goal 1,2,3", "goal", "goal 1 2 3"),
        ("goal\t１\u00a02", "goal", "goal 1 2 0"),
        ("damping true", "damping", "damping on"),
        ("limits NO", "limits", "limits off"),
        ("chain 2X3 1×4; damping width 7 2", "damping width", "damping width 10 7 10"),
        ("chain 3x2", "tolerance", "tolerance 0.0006"),
        ('name 2 "upper arm"; limit "Upper Arm" 0 5', "limit 2", "limit 2 0 5"),
    ],
)
def test_as_people_type(session, line, query, answer):
    assert session(line) == ""
    assert session(query) == answer


def test_ten_thousand_joints():
    state = Session("chain 10000x1; goal 5000 5000; solver auto").state("solve")
    assert (state["status"], len(state["points"])) == ("reached", 10_001)


def test_iterations_count_from_when_the_goal_moved(session):
    assert session.state("goal 2 5; step 3; solver dls; step 2")["iterations"] == 5
    assert session.state("goal 2 6")["iterations"] == 0


def test_damping_and_limits_plainly_change_the_snake():
    plain, *others = (
        Session(f"{keys}; goal -4 3").state("solve") for keys in ("limits off", "", "damping on")
    )
    for one, other in ((plain, others[0]), others):
        assert np.abs(np.subtract(one["points"], other["points"])).max() > 0.8


def test_reset_restores_the_pose_and_goal_but_keeps_settings(session):
    home = session.state()
    after = session.state("solver dls; limit 1 0 100; goal 1 5; solve; reset")
    assert (after["angles"], after["solver"], after["status"]) == (home["angles"], "dls", "reached")


@pytest.mark.parametrize(
    ("typed", "completed"),
    [
        ("lam", "lambda "),
        ("so", "sol"),
        ("solv", "solve"),
        ("solver tra", "solver transpose "),
        ("goal 1 2; damping w", "goal 1 2; damping width "),
        ("limit 1 c", "limit 1 cone "),
        ("compare ccd fa", "compare ccd fabrik "),
        ("load huma", "load human"),
        ("load my", 'load "my rig.json" '),
        ("help exp", "help exp"),
    ],
)
def test_completion(session, tmp_path, typed, completed):
    (tmp_path / "my rig.json").touch()
    assert complete(typed, session.sandbox.base.rig)[0] == completed


def test_a_script_finds_files_beside_it_and_cannot_loop(session, tmp_path):
    (tmp_path / "class").mkdir()
    session("load arm; save class/rig.json; load snake")
    (tmp_path / "class" / "a.txt").write_bytes(
        "load rig.json\r\n\r\nsay Élan; # kept\r\nexec a.txt\r\n".encode("utf-16")
    )
    with pytest.raises(IKDemoError, match=r"a\.txt, line 4: .*already running"):
        session("exec class/a.txt")
    assert (session.state()["scene"], session.sandbox.caption) == ("arm", "Élan; # kept")


def test_the_tour_runs_and_tidies_up(session):
    session("tour")
    assert len(session.notes) > 15
    assert (session.sandbox.switches, session.sandbox.racing, session.sandbox.unsaved_scenes) == (
        {"panel", "meshes"},
        False,
        (),
    )
