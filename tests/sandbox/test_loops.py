"""Loops in the sandbox: the presets against their closed forms, and joining, parting and driving."""

import cmath
import math
from pathlib import Path

import numpy as np
import pytest
from helpers import Session

from ikdemo import IKDemoError
from ikdemo.analysis.coupler import CouplerCurve

BUILT = "chain 1 3; pose 90 -70; anchor 3 0; bridge 2.end; solve"


def at(session, name):
    scene = session.sandbox.scene
    return np.array(scene.position(scene.rig.point(name)))


def flat(session, name):
    return complex(*at(session, name)[:2])


def gap(session):
    scene = session.sandbox.scene
    return max(math.dist(*map(scene.position, loop.points)) for loop in scene.loops) / scene.tolerance


def pen(crank):
    """The four-bar's pen, by the law of cosines."""
    a = cmath.rect(1, crank)
    d = abs(3 - a)
    return a + cmath.rect(1.5, cmath.phase(3 - a) + math.acos((9 + d * d - 2.2**2) / (6 * d)) + math.pi / 3)


def test_the_four_bar_matches_its_closed_form_by_hand_and_by_goal():
    turned, dragged = Session("load four-bar"), Session("load four-bar")
    for crank in range(120, 500, 20):
        wanted = pen(math.radians(crank))
        turned(f"turn crank {crank}")
        assert flat(turned, "pen.end") == pytest.approx(wanted, abs=1e-5)
        assert turned.state()["status"] == "reached"
        assert dragged.angles(f"goal {wanted.real} {wanted.imag}; solve")[0] == pytest.approx(crank, abs=0.2)


def test_the_coupler_curve_is_the_closed_form_all_the_way_round():
    scene = Session("load four-bar").sandbox.scene
    curve = CouplerCurve(scene, scene.effectors[0], scene.pose)
    exact = np.array([pen(crank) for crank in np.linspace(0, math.tau, 4000)])
    apart = np.abs((curve.points[:, :2] @ (1, 1j))[:, None] - exact)
    assert apart.min(axis=1).max() < 2e-3 and apart.min(axis=0).max() < 0.1
    for line, same in (
        ("turn crank 250", True),
        ("pose 108 -146 -156; goal remove 2; join 3.end 7.end", False),
    ):
        assert (
            curve.holds_for(scene, scene.effectors[0], Session(f"load four-bar; {line}").sandbox.scene.pose)
            == same
        )
    scene = Session("load five-bar").sandbox.scene
    assert not len(CouplerCurve(scene, scene.effectors[0], scene.pose).points)


@pytest.mark.parametrize("goal", [(0.2, 0.1, 0.4), (-0.3, 0.2, 0.55), (0.0, -0.25, 0.3)])
def test_the_delta_matches_its_closed_form(goal):
    session = Session("load delta; tolerance 1e-6; goal {} {} {}; solve".format(*goal))
    for arm, motor in enumerate(session.angles()[::3]):
        out = complex(*goal[:2]) * cmath.rect(1, -arm * math.tau / 3) + 0.1 - 0.3
        x, y, drop = out.real, out.imag, 1.4 - 0.1 - goal[2]
        cosine = (x * x + y * y + drop * drop + 0.4**2 - 0.9**2) / (2 * 0.4 * math.hypot(x, drop))
        assert math.radians(motor) == pytest.approx(math.atan2(drop, x) - math.acos(cosine), abs=1e-4)
    scene = session.sandbox.scene
    assert scene.rig.forward(scene.pose, "platform")[:3, :3] == pytest.approx(np.eye(3), abs=1e-9)


def bends(session, preset):
    """The signs that tell the ways of assembly, and the elbows, apart."""
    if preset == "delta":
        a, b, c = (at(session, f"motor_{arm}.end") for arm in "abc")
        return [
            np.cross(b - a, c - a) @ (at(session, "platform") - a) > 0,
            *(np.sin(np.radians(session.angles()[1::3])) > 0),
        ]
    corners = {
        "four-bar": ["coupler", "coupler.end", "rocker"],
        "five-bar": ["left", "left_elbow", "left_elbow.end", "right_elbow", "right"],
    }[preset]
    sides = np.diff([flat(session, name) for name in corners])
    return list((sides[1:] / sides[:-1]).imag > 0)


@pytest.mark.parametrize(
    "setting, far",
    [
        ("mode converge", (5, 1, -1)),
        ("mode track", (-4, -3, 1)),
        ("mode animate", (3, 4, 2)),
        ("damping on", (1, -5, 3)),
    ],
)
@pytest.mark.parametrize("preset", ["four-bar", "five-bar", "delta"])
def test_a_drag_out_of_reach_and_back_keeps_the_loops_the_assembly_and_the_elbows(preset, setting, far):
    session = Session(f"load {preset}; {setting}")
    home, before, start = np.array(session.state()["goal"]), bends(session, preset), session.angles()
    away, moved = np.array(far) * (1, 1, preset == "delta"), 0
    for share in (0.05, 0.2, 0.5, 1, 1, 0.5, 0.2, 0.05, 0):
        session("goal {} {} {}".format(*(home + share * away)))
        for _ in range(2):
            session("frames 1")
            assert gap(session) <= 1 and bends(session, preset) == before
        moved = max(moved, np.abs(session.angles() - start).max())
        assert share < 1 or session.state()["status"] != "reached"
    assert moved > 10 and session.state("solve")["status"] == "reached"
    assert np.abs(np.sin(np.radians(session.angles() - start) / 2)).max() < 2e-3


def test_a_rocker_stops_at_its_dead_point_and_other_motors_stay_still():
    session = Session("load four-bar; turn rocker 0")
    assert math.radians(session.angles()[2]) == pytest.approx(
        math.acos((16 - 9 - 2.2**2) / (6 * 2.2)), abs=5e-3
    )
    assert gap(session) <= 1 and "no further" in session.notes[-1]
    assert session.angles("turn rocker 110")[2] == pytest.approx(110)
    for preset, motors in (("five-bar", [0, 2]), ("delta", [0, 3, 6])):
        before = session.angles(f"load {preset}")[motors]
        assert session.angles(f"turn 2 {before[0] + 25}")[motors] == pytest.approx(
            [before[0] + 25, *before[1:]]
        )
        assert gap(session) <= 1


def test_a_built_loop_is_saved_reshaped_renumbered_and_undone():
    session = Session(f"{BUILT}; save a.json")
    assert Session("load a.json").text() == session.text()
    assert session("goals").splitlines()[1:] == ["  2 loop of j4.end and j2.end; shut"]
    session("move 2.end 2.5 2")
    assert at(session, "j4.end") == pytest.approx([2.5, 2, 0]) and gap(session) <= 1
    session("tip 2; weight 2; pin 2.end; pin 2.end off; reset; add 1 j4")
    assert [goal["kind"] for goal in session.state()["goal_list"]] == ["position", "position", "loop"]
    assert "loop" not in session("remove j4; goals") and "loop" in session("undo; goals")
    assert "loop" not in session("part 2.end; goals") and "loop" in session("undo last; goals")
    session("chain 1; anchor 0 2; add to 1 2; add to 1 3; anchor 2 3; bridge j4.end; remove 1")
    assert "loop of j6.end and j4.end; shut" in session("goals")


def test_a_tip_joined_to_the_ground_hands_its_goal_on():
    session = Session("chain 1 2 2; pose 80 -60 -90; anchor 3 0; join 3.end anchor1")
    assert session("tip") == "tip j3" and session.state()["status"] == "reached"
    assert at(session, "j3.end") == pytest.approx([3, 0, 0], abs=1e-3)


def test_a_loop_that_cannot_shut_says_so():
    session = Session("chain 1 1; anchor 5 0; join 2.end anchor1; solve")
    assert "do not meet" in session.notes[0] and "open by 3" in session("goals")
    assert session.state()["status"] != "reached"


@pytest.mark.parametrize(
    "line, words",
    [
        ("join 2 2.end", "one rigid link"),
        ("join 1 anchor1", "one rigid link"),
        ("join 2.end 4.end", "already"),
        ("part 1", "no loop at j1"),
        ("goal select 2", "nothing to set"),
        ("goal remove 1", "only goal"),
        ("bridge 4.end", "one point"),
    ],
)
def test_refusals_change_nothing(line, words):
    session = Session(BUILT)
    before = session.text()
    with pytest.raises(IKDemoError, match=words):
        session(line)
    assert session.text() == before


def test_a_file_that_joins_a_point_to_itself_is_refused():
    Path("a.json").write_text(
        Session(BUILT).text().replace('"other": {"joint": "j2"', '"other": {"joint": "j4"')
    )
    with pytest.raises(IKDemoError, match="these are the same"):
        Session("load a.json")


def test_the_other_assembly_is_a_solution_and_maps_are_refused():
    session = Session("load four-bar; tip crank.end; solutions on; solution next")
    assert bends(session, "four-bar") != bends(Session("load four-bar"), "four-bar")
    session.sandbox.lanes[0].glide_from(session.sandbox.home.pose)
    session("frames 1")
    assert gap(session) <= 1 and not session.sandbox.busy
    with pytest.raises(IKDemoError, match="no closed loops"):
        session("map reach")
