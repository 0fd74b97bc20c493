"""`ikdemo solve` and `follow` on real arms: branches, whole turns and velocity limits."""

import csv
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, cli
from real_robots import robot, robot_file

import ikdemo
from ikdemo.cli import main
from ikdemo.kinematics.rotations import to_rpy

UR5 = "ur5_robot.urdf", "tool0"
SPIN = np.linspace([20, -60, 80, -100, -70, 340], [20, -60, 80, -100, -70, 380], 21)
AT_340 = "pose 20 -60 80 -100 -70 340"


def write_goals(arm, degrees, gap=None):
    frames = [robot(*arm).forward(q) for q in np.radians(degrees)]
    rows = [[*frame[:3, 3], *np.degrees(to_rpy(frame[:3, :3]))] for frame in frames]
    rows = [[*row, 5 + k * gap] for k, row in enumerate(rows)] if gap else rows
    np.savetxt("g.csv", rows, delimiter=",", header="x,y,z,roll,pitch,yaw" + ",time" * bool(gap), comments="")


def columns(name, arm=UR5):
    rows = list(csv.DictReader(Path(name).read_text().splitlines()))
    joints = np.array([[float(row[joint]) for joint in robot(*arm).dof_names] for row in rows])
    return joints, np.array([float(row.get("time", 0)) for row in rows])


def solve(capsys, *flags, arm=UR5):
    assert (
        main(["solve", robot_file(arm[0]), "--tip", arm[1], "--goals", "g.csv", "-o", "q.csv", *flags]) == 0
    )
    return *columns("q.csv", arm), capsys.readouterr().err


def follow(words=""):
    session = Session(f'load "{robot_file(UR5[0])}"; tip tool0; {AT_340}; follow g.csv {words}; export m.csv')
    return *columns("m.csv"), session


def test_a_tool_that_spins_past_its_stop_starts_on_another_branch(capsys):
    write_goals(UR5, SPIN)
    q, _, told = solve(capsys, "-c", AT_340)
    for written, asked in zip(np.radians(q), np.radians(SPIN)):
        assert robot(*UR5).forward(written) == pytest.approx(robot(*UR5).forward(asked), abs=2e-3)
    assert np.abs(np.diff(q, axis=0)).max() < 2.2 and np.abs(q).max() <= 360
    assert "differs by 180°" in told and "--keep-branch" in told and "jump" not in told
    played, _, session = follow()
    assert played[[0, -1]] == pytest.approx(q[[0, -1]], abs=1e-6)
    assert np.abs(np.diff(played, axis=0)).max() < 3
    assert session.sandbox.solved_row == 20 and session.sandbox.solved_path
    session("lock 2")
    assert session.sandbox.solved_path is None


def test_keep_branch_starts_where_the_robot_is_and_shows_the_jump(capsys):
    write_goals(UR5, SPIN, gap=0.1)
    q, _, told = solve(capsys, "-c", AT_340, "--keep-branch")
    assert q[0] == pytest.approx(SPIN[0], abs=0.1)
    assert "1 jump: at row 12 (line 13)" in told and "own branch" not in told
    played, _, _ = follow("keep-branch")
    assert played[::6] == pytest.approx(q, abs=1e-6)
    assert (np.abs(np.diff(played, axis=0)).max(axis=1) > 1).sum() == 1


@pytest.mark.parametrize("arm", [UR5, ("panda.urdf", "panda_link8"), ("z1.urdf", "link06")])
def test_a_line_in_joint_space_is_written_without_a_jump(capsys, arm):
    limits = robot(*arm).limits
    shares = np.random.default_rng(3).uniform(0.1, 0.9, (2, len(limits.lower)))
    write_goals(arm, np.degrees(np.linspace(*(limits.lower + shares * (limits.upper - limits.lower)), 100)))
    q, _, told = solve(capsys, arm=arm)
    assert "100 reached" in told and np.abs(np.diff(q, axis=0)).max() < 10


def test_rows_too_fast_are_named_and_slowed_to_fit(capsys):
    write_goals(UR5, SPIN, gap=0.005)  # 400° a second, where the URDF allows 3.2 radians
    _, _, told = solve(capsys, "-c", AT_340)
    assert "20 rows too fast" in told and "wrist_3_joint is 118% over" in told and "--slow" in told
    q, times, told = solve(capsys, "-c", AT_340, "--slow")
    speeds = np.radians(np.abs(np.diff(q, axis=0)).max(axis=1)) / np.diff(times)
    assert times[0] == 5 and "Slowed" in told and 3.19 < speeds.min() <= speeds.max() <= 3.2
    played, times, _ = follow("slow")
    assert 3.19 < np.radians(np.diff(played[:, 5])).max() * 60 <= 3.2
    assert played[-1] == pytest.approx(q[-1], abs=1e-6)


def test_what_cannot_be_checked_or_slowed_is_said():
    Path("g.csv").write_text("x,y,time\n1,1,0\n0,1.5,1\n")
    assert "no velocity limits" in Session("chain 1 1; solver auto; follow g.csv").notes[-1]
    for solver in ("auto", "dls"):
        told = Session(f"chain 1 1; solver {solver}; velocity 1 1; follow g.csv").notes[-1]
        assert "1 row too fast" in told and "no velocity limit to check: j2" in told
    Path("g.csv").write_text("x,y\n1,1\n")
    with pytest.raises(ikdemo.IKDemoError, match="needs times"):
        Session("follow g.csv slow")


def test_a_race_cannot_keep_a_branch():
    Path("my goals.csv").write_text("x,y\n1,1\n")
    session = Session("chain 1 1; solver auto")
    line = 'follow "my goals.csv" keep-branch'
    with pytest.raises(ikdemo.IKDemoError, match="compare off"):
        session(f"compare ccd dls; {line}")
    session(f"compare off; {line}")
    assert session.notes[-1] == "Followed 1 goal, and missed none."


def test_the_tip_keeps_to_the_line_between_rows_far_apart():
    Path("g.csv").write_text("x,y\n1,1\n-0.5,1\n")
    motion = Session("chain 1 1 1; solver auto; follow g.csv").sandbox.motion
    assert [motion.rig.forward(q)[1, 3] for q in motion.poses] == pytest.approx(
        [1] * len(motion.poses), abs=5e-3
    )


@pytest.mark.parametrize("text", ["2.5", "0", "-1", "", "fast", "${v}", "inf", "nan", "1e30", "1 2"])
def test_a_urdf_velocity_never_blocks_loading(text):
    Path("r.urdf").write_text(
        '<robot><link name="a"/><link name="b"/><joint name="j" type="continuous"><parent link="a"/>'
        f'<child link="b"/><limit velocity="{text}"/></joint></robot>'
    )
    assert ikdemo.load("r.urdf").joints[0].velocity == (2.5 if text == "2.5" else None)


def test_velocity_limits_are_set_shown_and_saved():
    Session("chain 3x1; type 3 slider; velocity all 90; velocity 3 0.5; velocity 2 off; save s.json")
    joints = Session("load s.json").sandbox.base.rig.joints
    assert [joint.velocity for joint in joints] == [pytest.approx(np.pi / 2), None, 0.5]
    assert Session("load s.json")("velocity") == "velocity 1 90\nvelocity 2 off\nvelocity 3 0.5"
    assert Session("load s.json; type 1 slider").sandbox.base.rig.joints[0].velocity is None


def test_a_path_that_is_solved_as_it_plays_is_shown_with_each_rows_own_goal(session, tmp_path):
    (tmp_path / "live.csv").write_text("x,y,yaw\n1,1,90\n1,1.1,0\n")
    session("chain 1 1; solver dls; follow live.csv")
    assert session.sandbox.shown_path.path.status.tolist() == ["reached", "stalled"]
    assert session.state("pathview row 2")["goals"][0]["rpy"] == [0, 0, 0]


@pytest.mark.parametrize("solver", ["auto", "dls"])
def test_rows_that_break_a_limit_while_limits_are_off_are_named(solver):
    turns = np.radians([0, 20, 40, 60, 20, 50])
    np.savetxt("turn.csv", np.column_stack([np.cos(turns), np.sin(turns)]), delimiter=",")
    line = f"chain 1; limit 1 -30 30; solver {solver}; limits {{}}; follow turn.csv"
    assert "Limits are off, and are broken by j1, in rows 3–4, 6." in Session(line.format("off")).notes[-1]
    assert "Limits" not in Session(line.format("on")).notes[-1]


def test_solve_names_the_missed_rows():
    Path("far.csv").write_text("x,y\n1,1\n5,0\n1,1\n")
    assert "Missed: row 2." in cli("solve", "arm", "--goals", "far.csv").stderr
