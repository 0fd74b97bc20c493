import runpy
from pathlib import Path

import numpy as np
import pytest
from helpers import ROOT, Session

import ikdemo

ARM, START = ikdemo.chain([1.0, 1.0, 0.5]), [0.1, 0.2, 0.3]


def test_an_update_is_the_step_and_cannot_spoil_its_arguments():
    def update(J, e):
        step = np.linalg.pinv(J) @ e
        J[:], e[:] = np.nan, np.nan
        return step.tolist()

    ikdemo.register_solver("Mine", update)
    mine, pinv = (ikdemo.solve_many(ARM, [(1, 1), (-1, 0.5)], START, name) for name in ("mine", "pinv"))
    assert mine.q == pytest.approx(pinv.q, abs=1e-6)


@pytest.mark.parametrize("kind", ["update", "sweep"])
@pytest.mark.parametrize("rig", ["load snake", "load tentacle", "chain 3x1; type 2 slider"])
def test_the_examples_reach(kind, rig):
    ikdemo.register_solver("mine", **{kind: runpy.run_path(ROOT / f"assets/solvers/{kind}.py")[kind]})
    assert Session(f"{rig}; solver mine; goal 1 2").state("solve")["status"] == "reached"


def test_an_axis_may_have_any_length():
    poses = []
    for size in (1, 7, 1e-9):
        ikdemo.register_solver("mine", sweep=lambda c, size=size: c.turn(np.int64(0), 0.5, [0, 0, size]))
        poses.append(Session("load tentacle; assist off; damping off; solver mine").angles("step"))
    assert poses[1] == pytest.approx(poses[0]) and poses[2] == pytest.approx(poses[0])
    assert poses[0] != pytest.approx(Session("load tentacle").angles())


@pytest.mark.parametrize(
    ("kind", "function", "cause"),
    [
        ("update", lambda J, e: 1 / 0, "ZeroDivisionError"),
        ("update", lambda J, e: J.T, r"shape \(3, \d\), but must return \(3,\)"),
        ("update", lambda J, e: None, "not None"),
        ("update", lambda J, e: ["1", "2", "3"], "real numbers"),
        ("update", lambda J, e: J[0] * 1j, "real numbers"),
        ("update", lambda J, e: [1, [2, 3]], "different lengths"),
        ("update", lambda J, e: J[0] * 0 / 0, "NaN"),
        ("update", lambda J, e: J[0] * 1e300, "too large"),
        ("sweep", lambda c: c.turn(3, 1), "from 0 to 2"),
        ("sweep", lambda c: c.position(-1), "no joint '-1'"),
        ("sweep", lambda c: c.axis(1.0), "no joint"),
        ("sweep", lambda c: (c.turn(0, 1), c.turn(1, np.nan)), "the angle holds NaN"),
        ("sweep", lambda c: c.turn(0, 1, (0, 0, 0)), "no direction"),
        ("sweep", lambda c: c.point(0, (1, 2)), r"\(x, y, z\)"),
        ("sweep", lambda c: c.slide(0, np.inf), "infinity"),
    ],
)
def test_a_fault_names_its_line_and_leaves_the_pose(kind, function, cause):
    ikdemo.register_solver("mine", **{kind: function})
    with pytest.warns(UserWarning, match=f"test_own.py, line {function.__code__.co_firstlineno}: .*{cause}"):
        found = ikdemo.solve(ARM, (1, 1), START, "mine")
    assert (found.status, found.q.tolist()) == ("stalled", START)


@pytest.mark.parametrize(
    ("name", "function", "cause"),
    [
        ("DLS", lambda J, e: e, "built-in"),
        ("off", lambda J, e: e, "commands use"),
        ("a:b", lambda J, e: e, "cannot name"),
        ("mine", lambda chain: None, r"update\(J, e\)"),
        ("mine", 3, "must be a function"),
        ("mine", None, "Give one function"),
    ],
)
def test_what_cannot_be_registered(name, function, cause):
    with pytest.raises(ikdemo.IKDemoError, match=cause):
        ikdemo.register_solver(name, function)


def test_a_sweep_refuses_what_a_chain_cannot_show():
    ikdemo.register_solver("mine", sweep=lambda chain: None)
    with pytest.raises(ikdemo.IKDemoError, match="mine cannot take"):
        ikdemo.solve(ARM, ikdemo.LookAt("x", (1, 1, 0)), solver="mine")
    joint = '<joint name="{}" type="continuous"><parent link="{}"/><child link="{}"/><origin xyz="0 1 0"/>{}</joint>'
    joints = joint.format("j", "a", "b", "") + joint.format("k", "b", "c", '<mimic joint="j"/>')
    joints += joint.format("m", "c", "d", "")
    Path("r.urdf").write_text(
        f'<robot name="r"><link name="a"/><link name="b"/><link name="c"/><link name="d"/>{joints}</robot>'
    )
    with pytest.raises(ikdemo.IKDemoError, match="mimic"):
        ikdemo.solve(ikdemo.load("r.urdf", "d"), (0, 1, 1), solver="mine")
