import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import Session

from ikdemo import IKDemoError, chain
from ikdemo.formats.goal_table import read_goals
from ikdemo.formats.table_options import TableOptions

ROBOT = replace(chain([1, 1]), base="base")


def goals(text, encoding="utf-8", notes=None):
    Path("goals.csv").write_bytes(text.encode(encoding))
    return read_goals(
        Path("goals.csv"), ROBOT, TableOptions(), ([] if notes is None else notes).append
    ).targets


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "1.5,-2\n0.25,3",
        "Chemin numéro 1, 2026\r\n\r\nX , Y\r\n1.5, -2\r\n,\r\n0.25, 3\r\n\r\n",
        "sep=;\nMy path;;\nY;time;X\n-2;0;1,5\n3;0,1;0,25\n",
        "My path\n1,5;-2\n0,25;3",
        '"x","y","z"\r"1,5","–2","0"\r"0,25","3","0"\r',
        "x\ty\n1,5\t-2\n0,25\t3\n",
        "# x y\n 1.5   -2.0e0\n 0.25  3\n",
        "x (mm),y [cm],\n1500,-200,\n250,300,\n",
    ],
)
def test_goals_as_people_save_them(text, encoding):
    assert goals(text, encoding) == [((1.5, -2, 0), None), ((0.25, 3, 0), None)]


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3,0,0,90",
        "x,y,z,yaw\n1,2,3,90°",
        "x,y,z,Yaw (rad)\n1,2,3,1.5707963",
        "x,y,z,qx,qy,qz,qw\n1,2,3,0,0,.7071,.7071",
    ],
)
def test_orientations(text):
    assert goals(text)[0].rpy == pytest.approx((0, 0, np.pi / 2))


def test_an_unused_column_is_mentioned():
    goals("x,y,height\n1,2,3", notes=(notes := []))
    assert "'height'" in notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no rows"),
        ("x,y\n", "no goals"),
        ("x,y\n1,5,2,5", "line 2: more than 2 cells"),
        ("1,5,2,5", "ambiguous"),
        ("1,2,3,0,0,0,1", "ambiguous"),
        ("1,2\n3,4,5", "line 2: more than 2"),
        ("1,2,3\n4,5", "line 2, column z: it is empty"),
        ("1,oops\n3,4", "line 1, column y"),
        ("x,y\n1,2\nnan,2", "line 3, column x"),
        ("x;y\n1,5;2.5", "mixes points and commas"),
        ("x;y\n1.234;2", "decimal or thousands"),
        ('x,y\n"1,234",2', "decimal or thousands"),
        ("east,north\n1,2", "no x and y"),
        ("x,y,x\n1,2,3", "two columns"),
        ("x,y,z (ft)\n1,2,3", "unknown unit"),
        ("x,y,z,rx,ry,rz\n1,2,3,0,0,0", "rotation vector"),
        ("x,y,qw\n1,2,1", "incomplete"),
        ("x,y,qx,qy,qz,qw\n1,2,0,0,0,0", "length 0"),
    ],
)
def test_doubtful_tables_are_refused(text, message):
    with pytest.raises(IKDemoError, match=message):
        goals(text)


def exported(name):
    return list(csv.reader(Path(name).read_text(encoding="utf-8-sig").splitlines()))


@pytest.mark.parametrize("solver", ["ccd", "triangle", "fabrik", "auto"])
def test_exported_angles_do_not_jump_at_180(solver):
    session = Session(f"chain 1; turn 1 170; solver {solver}; record on")
    for angle in np.radians([175, 180, 185, 190]):
        session(f"goal {np.cos(angle)} {np.sin(angle)}; frames 1")
    session("turn 1 -165; frames 1; export m.csv")
    header, *rows = exported("m.csv")
    assert header == ["time", "j1"]
    assert np.array(rows, dtype=float)[:, 1] == pytest.approx([170, 175, 180, 185, 190, 195], abs=0.01)


def test_joint_names_stay_text_in_a_spreadsheet():
    Session("chain 4x1; name 1 =1+1; name 2 @x; name 3 3-4; name 4 Knöchel; export p.csv")
    assert exported("p.csv")[0] == ["time", "'=1+1", "'@x", "'3-4", "Knöchel"]
    assert Path("p.csv").read_bytes().startswith(b"\xef\xbb\xbf")


def test_follow_plays_a_table_and_records_it():
    Path("path.csv").write_text("x,y\n1,1\n0,1.5\n-1,1\n")
    state = Session("chain 1 1 1; solver auto; follow path.csv; export m.csv").state()
    assert state["points"][-1] == pytest.approx([-1, 1, 0], abs=1e-3)
    assert np.abs(np.diff(np.array(exported("m.csv")[1:], dtype=float), axis=0)).max() < 5


@pytest.mark.parametrize("cell", ["#N/A", "#DIV/0!", "#WERT!", "####"])
@pytest.mark.parametrize("header", ["x,y\n", ""])
def test_a_spreadsheets_error_is_not_taken_for_a_comment(cell, header):
    with pytest.raises(IKDemoError, match="column x"):
        goals(f"{header}1,2\n{cell},3\n4,5")
    assert len(goals(f"{header}1,2\n#7,3\n# NOTE, 1\n####\n4,5")) == 2


def test_follow_tells_of_misses_and_its_table_is_not_exported_over():
    Path("path.csv").write_text(table := "x,y\n1,1\n0,5\n-4,0\n-1,1\n")
    session = Session("chain 1 1 1; solver auto; follow path.csv")
    assert session.notes[-1] == "Followed 4 goals, and missed 2. The worst is number 2, off by 2."
    with pytest.raises(IKDemoError, match="would replace the goals"):
        session("export ./path.csv")
    assert Path("path.csv").read_text() == table


def test_a_robots_table_without_z_gets_a_note():
    goals("x,y\n1,2\n", notes=(notes := []))
    assert notes == ["goals.csv has no z column, so every goal is at z = 0."]
