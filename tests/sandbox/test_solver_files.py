import io
import json
from pathlib import Path

import pytest
from events import typed
from helpers import Session

from ikdemo import IKDemoError
from ikdemo.cli import main
from ikdemo.sandbox.completion import complete
from ikdemo.sandbox.interpreter import execute
from ikdemo.solvers.table import SOLVERS

GOOD = "import numpy as np\ndef update(J, e):\n    print('hello')\n    return np.linalg.pinv(J) @ e\n"
BAD = "def update(J, e):\n    raise SystemExit(3)\n"
MARKS = "open('ran', 'w').close()\n" + GOOD


def loaded(source, setup="chain 3x1; pose 10 20 30", encoding="utf-8"):
    Path("mine.py").write_text(source, encoding=encoding)
    session = Session(setup)
    execute(session.sandbox, "solver load mine.py", by_user=True)
    return session


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_it_solves_races_and_completes(encoding):
    session = loaded(GOOD, encoding=encoding)
    assert session.state("goal 1 2; solve")["status"] == "reached"
    session("race")
    assert [lane.label for lane in session.sandbox.lanes] == ["ccd", "dls", "triangle", "mine"]
    assert complete("compare dls mi", session.sandbox.base.rig)[0] == "compare dls mine "


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (BAD, "mine.py, line 2: SystemExit"),
        ("\n\ndef update(J, e)\n", "mine.py, line 3: SyntaxError"),
        ("import sys\nsys.exit()", "mine.py, line 2: SystemExit"),
        ("def update(J, e):\n    x = 1\n    return x", "mine.py, line 3: update returned shape ()"),
        ("\ndef sweep(): pass", "mine.py, line 2: the function must take"),
        ("x = 1", "has neither"),
    ],
)
def test_a_fault_is_told_once_and_the_pose_stays(source, message):
    session = loaded(source)
    assert session.angles("goal 1 2; frames 3; lambda 1; goal 2 1; frames 3") == pytest.approx([10, 20, 30])
    assert [message in note for note in session.notes if "paused" in note] == [True]


def test_a_scene_opens_without_the_solver_and_never_runs_it():
    session = loaded(MARKS)
    assert session.state("save s.json; load arm; load s.json")["solver"] == "mine"
    del SOLVERS["mine"]
    Path("ran").unlink()
    other = Session("load s.json")
    assert other.state()["solver"] == "auto" and "'mine'" in other.notes[0]
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    "words", [["run", "s.txt"], ["run", "-"], ["run", "-c", "exec s.txt"], ["compare", "mine.py"]]
)
def test_only_the_flag_runs_a_file(words, monkeypatch, capsys):
    Path("mine.py").write_text(MARKS)
    Path("s.txt").write_text("solver load mine.py")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"solver load mine.py")))
    assert main(words) == 2
    assert "--solver" in capsys.readouterr().err and not Path("ran").exists()


def test_a_lesson_cannot_run_a_file(monkeypatch):
    Path("mine.py").write_text(MARKS)
    Path("1-first.txt").write_text("solver load mine.py\nwait\n")
    monkeypatch.setattr("ikdemo.sandbox.lessons.FOLDER", Path.cwd())
    with pytest.raises(IKDemoError, match="runs a Python program"):
        execute(Session().sandbox, "tour", by_user=True)
    assert not Path("ran").exists()


def test_no_command_writes_over_a_solver():
    session = loaded(GOOD)
    for line in ("solver example sweep mine.py", "save mine.py", "export mine.py"):
        with pytest.raises(IKDemoError):
            session(line)
    assert Path("mine.py").read_text() == GOOD


def test_compare_and_solve(capsys):
    Path("good.py").write_text(GOOD)
    Path("bad.py").write_text(BAD)
    Path("g.csv").write_text("x,y\n1,1\n")
    both = ["--solver", "good.py", "--solver", "bad.py", "-c", "compare good bad"]
    assert main(["compare", "arm", "--count", "1", "--json", *both]) == 2
    out, err = capsys.readouterr()
    assert [row["solver"] for row in json.loads(out)] == ["good"] and err.count("bad.py, line 2") == 1
    assert main(["solve", "arm", "--goals", "g.csv", "-o", "out.csv", "--solver", "bad.py"]) == 2
    assert not Path("out.csv").exists()
    assert main(["solve", "arm", "--goals", "g.csv", "-o", "out.csv", "--solver", "good.py"]) == 0


def test_in_the_window_only_the_user_runs_a_file(app):
    Path("mine.py").write_text(MARKS)
    Path("s.txt").write_text("solver load mine.py")
    app.issue("CONSOLE")
    typed(app, "exec s.txt")
    app.issue("exec s.txt")
    app.on_file_drop(0, 0, ["mine.py"])
    app.on_file_drop(0, 0, ["s.txt"])
    app.tick()
    assert not Path("ran").exists() and not app.solver_watch.watching
    typed(app, "solver load mine.py")
    Path("ran").unlink()
    app.issue("solver load FILE")
    app.screen.chooser.choice.name = "mine.py"
    app.issue(app.screen.chooser.choice.accept())
    assert Path("ran").exists()


def test_saving_by_rename_resumes_a_paused_solver(app):
    Path("mine.py").write_text(BAD)
    app.issue("solver load mine.py; goal 3 4; frames 2")
    app.tick()
    assert app.solver_watch.watching and app.session.state()["status"] == "stalled"
    Path("mine.py").rename("mine.py~")
    app._sleep()
    for _ in range(3):
        app.solver_watch.look()
    assert not app._awake
    Path("new").write_text(GOOD)
    Path("new").rename("mine.py")
    for _ in range(2):
        app.solver_watch.look()
    assert app._awake and app.session.state("frames 60")["status"] == "reached"


def test_saving_runs_the_race_again(app):
    Path("mine.py").write_text(GOOD)
    app.issue("solver load mine.py; goal 3 4; race; solve")
    assert app.sandbox.lanes[-1].status == "reached"
    Path("mine.py").write_text("def update(J, e):\n    return 0.01 * J.T @ e\n")
    for _ in range(3):
        app.solver_watch.look()
    assert (app.sandbox.lanes[-1].status, app.sandbox.lanes[-1].iterations) == ("running", 0)
