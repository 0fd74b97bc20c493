from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, cli

import ikdemo
from ikdemo.formats.goal_table import read_goals
from ikdemo.formats.table_options import TableOptions

ROBOT = replace(ikdemo.chain([1, 1]), base="base")
Q = ".5,.5,.5,.5"  # a third of a turn about (1, 1, 1): roll 90°, yaw 90°


def read(text, words=""):
    Path("g.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    notes = []
    return read_goals(Path("g.csv"), ROBOT, TableOptions.from_words(words.split()), notes.append), " ".join(
        notes
    )


def names(prefix, letters):
    return ",".join(prefix + letter for letter in letters)


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        (names("field.pose.orientation.", "xyzw"), Q, ""),
        (names("transform.rotation.", "xyzw"), Q, ""),
        ("q1,q2,q3,q4", Q, ""),
        (names("gripper_q", "xyzw"), Q, ""),
        ("A,B,C", "90,0,90", ""),
        ("Tx,Ty,Tz", "90,0,90", "rpy"),
        ("W,P,R", "90,0,90", ""),
        ("O,A,T", "0,90,90", ""),
        ("Rx,Ry,Rz", "90,0,90", "rpy"),
        ("Rx,Ry,Rz", "90,90,0", "--rotation xyz"),
        ("rx,ry,rz", "1.2092,1.2092,1.2092", "vector"),
        ("roll,pitch,yaw", "1.5708,0,1.5708", "radians"),
        ("r11,r12,r13,r21,r22,r23,r31,r32,r33", "0,0,1,1,0,0,0,1,0", ""),
    ],
)
def test_each_spelling_of_one_orientation(header, row, words):
    ((position, rpy),) = read(f"x,y,z,{header}\n1,2,3,{row}", words)[0].targets
    assert [*position, *rpy] == pytest.approx([1, 2, 3, np.pi / 2, 0, np.pi / 2], abs=1e-4)


@pytest.mark.parametrize(
    "header", ["rx,ry,rz", "Rollen,Nicken,Gieren", "qx,qy,qz", "heading,id,n", "e1,e2,e3", "ax,ay,az"]
)
def test_what_may_be_an_orientation_is_not_dropped_unasked(header):
    with pytest.raises(ikdemo.IKDemoError, match="'none'"):
        read(text := f"x,y,z,{header}\n1,2,3,4,5,6")
    assert read(text, "none")[0].targets == [((1, 2, 3), None)]


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("```\nx,y,z\n-,-,-\n1.5,2,3\n```", ""),
        ("#p_RS_R_x [m],p_RS_R_y [m],p_RS_R_z [m]\n1.5,2,3", ""),
        ("x,y,z,r,g,b\n1.5,2,3,9,9,9", "not used"),
        ("0,1,2\n1.5,2,3", "left out"),
        (",0,1,2\n0,1.5,2,3", "left out"),
        ("name,x,y,z\na,1.5,2,3\nSum:,1.5,2,3", "left out"),
        ("x,y,z\nmm,mm,mm\n1500,2000,3000", ""),
        ("x (millimetres),y in centimeters,z_m\n1500,200,3", ""),
        ("x,y,z,x_vel,y_vel,z_vel,xtra\n1.5,2,3,0,0,0,0", "not used"),
        ("# a log\n# z y x\n3,2,1.5", ""),
        ("# z [mm] y [mm] x [mm]\n3000 2000 1500", ""),
    ],
)
def test_layouts(text, note):
    table, notes = read(text)
    assert (table.targets, note in notes) == ([((1.5, 2, 3), None)], True)


def test_kukas_turn_bits_are_not_a_time():
    assert read("X,Y,Z,A,B,C,S,T\n1,2,3,0,0,0,6,35")[0].times is None


def test_doubtful_units_get_a_note():
    assert "look like millimetres" in read("x,y\n700,900")[1]
    assert read("x,y\n500,250", "mm")[0].targets == [((0.5, 0.25, 0), None)]
    assert "look like radians" in read("x,y,yaw\n1,1,1.57")[1]


@pytest.mark.parametrize(
    ("data", "kind"),
    [(b"PK\3\4\0xl/workbook.xml", "xlsx"), (b"%PDF-1.7", "PDF"), (b"#ROSBAG V2.0", "ROS bag")],
)
@pytest.mark.parametrize("command", ["follow", "exec", "load"])
def test_other_kinds_are_named(data, kind, command):
    Path("f.dat").write_bytes(data)
    with pytest.raises(ikdemo.IKDemoError, match=kind):
        Session(f"{command} f.dat")


def test_times_are_copied_and_played():
    read("%time,x,y\n1700000000000000001,1,1\n1700000001500000001,1,1.2")
    assert cli("solve", "--goals", "g.csv").stdout.endswith(",1700000001.500000001\n")
    assert len(Session("chain 1 1; solver auto; follow g.csv").sandbox.motion.poses) == 91


def test_solve_and_follow_name_a_jump():
    read("x,y\n" + "".join(f"{np.cos(a)},{np.sin(a)}\n" for a in np.radians([150, 160, 200, 210])))
    setup = "chain 1; limit 1 -170 170; turn 1 150; solver auto"
    told = "1 jump: at row 3 (line 4), j1 turns 320°."
    assert told in cli("solve", "-c", setup, "--goals", "g.csv").stderr
    assert told in Session(f"{setup}; follow g.csv").notes[-1]
