import json
from math import inf
from pathlib import Path

import numpy as np
import pytest
from helpers import Session
from robots import joint, robot

import ikdemo


def limit(lower, upper):
    return f'<limit lower="{lower}" upper="{upper}"/>'


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", ["prismatic", "revolute"])
@pytest.mark.parametrize(
    ("lower", "upper", "expected"),
    [
        (0, "1e16", (0, inf)),
        ("-1.79769e+308", 0.5, (-inf, 0.5)),
        (-1, "inf", (-1, inf)),
        ("-Infinity", 0, (-inf, 0)),
        ("-INF", "1e999", (-inf, inf)),
    ],
)
def test_an_end_with_no_stop_is_read_saved_and_typed_back(kind, lower, upper, expected):
    session = Session(f"load {robot(joint('j', kind, 'a', 'b', limit(lower, upper)), 'ab')}; save s.json")
    saved = json.loads(Path("s.json").read_text(), parse_constant=pytest.fail)
    assert [stop is None for stop in saved["rig"]["joints"][0].get("limits", [None] * 2)] == list(
        np.isinf(expected)
    )
    json.loads(session("state"), parse_constant=pytest.fail)
    session(f"{session('limit 1')}; save typed.json")
    for file in ("r.urdf", "s.json", "typed.json"):
        rig = ikdemo.load(file)
        assert (rig.lower[0], rig.upper[0]) == pytest.approx(expected, abs=1e-5)


def test_the_one_stop_holds():
    session = Session(f"load {robot(joint('j', 'prismatic', 'a', 'b', limit(0, '1e16')), 'ab')}")
    behind = session.state("goal -1.1 0 0; solve")
    assert behind["status"] != "reached"
    assert behind["angles"] == [0]
    assert session.angles("goal 50 0 0; solve") == pytest.approx([50], abs=1e-3)


@pytest.mark.parametrize("ends", [(1, -1), (0, -1)])
def test_lower_above_upper_means_free(ends):
    with pytest.warns(UserWarning, match="read as no limits"):
        rig = ikdemo.load(robot(joint("j", "revolute", "a", "b", limit(*ends)), "ab"))
    assert (rig.lower[0], rig.upper[0]) == (-inf, inf)


def test_a_robot_with_every_range_zero_says_so_once_and_its_fix_works():
    inside = '<origin xyz="0 1 0"/>' + limit(0, "0.0")
    body = joint("j", "revolute", "a", "b", inside) + joint("k", "prismatic", "b", "c", inside)
    session = Session(f"load {robot(body)}")
    (note,) = session.notes
    assert "nothing can move" in note
    assert "'limit all off'" in note
    assert session.state("limit all off; goal 1 1 1; solve")["status"] == "reached"


def pair(own, mimic=""):
    """A leader that slides ±1 along X, carrying its mimic."""
    follower = joint("k", "prismatic", "b", "c", f'{own}<mimic joint="j" {mimic}/>')
    return robot(joint("j", "prismatic", "a", "b", limit(-1, 1)) + follower)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("own", "mimic", "expected"),
    [
        (limit(-0.1, 0.5), 'multiplier="-2" offset="0.1"', (-0.2, 0.1)),
        (limit(0, "inf"), "", (0, 1)),
        (limit(0, 0), "", (-1, 1)),
        ('<limit effort="1"/>', "", (-1, 1)),
        ("", "", (-1, 1)),
    ],
)
def test_a_mimics_limits_hold_unless_they_are_a_placeholder(own, mimic, expected):
    rig = ikdemo.load(pair(own, mimic))
    assert sorted(ikdemo.solve(rig, (x, 0, 0)).q[0] for x in (-9, 9)) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("own", "mimic"), [(limit(2, 3), ""), (limit(1, 3), ""), (limit(2, 3), 'multiplier="0"')]
)
def test_a_mimics_limits_that_leave_no_room_are_dropped(own, mimic):
    with pytest.warns(UserWarning, match="cannot hold.*: k"):
        rig = ikdemo.load(pair(own, mimic))
    assert (rig.lower[0], rig.upper[0]) == (-1, 1)


def test_limit_tells_when_a_mimic_leaves_less_room():
    session = Session(f"load {pair(limit(0, 0.5))}; limit j 0.1 0.2")
    assert not session.notes
    assert "within 0 0.5" in Session("load r.urdf; limit j -2 2").notes[0]


@pytest.mark.parametrize(("lower", "upper", "start"), [("-1e9", "1e9", 0), (2, "1e9", 2), (0.2, 0.4, 0.3)])
def test_an_arm_on_a_rail_opens_near_home_and_fills_the_view(lower, upper, start):
    body = (
        joint("rail", "prismatic", "a", "b", limit(lower, upper))
        + joint("arm", "continuous", "b", "c")
        + joint("tool", "fixed", "c", "d", '<origin xyz="0 0.7 0"/>')
    )
    scene = Session(f"load {robot(body, 'abcd')}").sandbox.scene
    assert scene.pose[0] == pytest.approx(start)
    assert 0.3 < scene.view.span < 5
