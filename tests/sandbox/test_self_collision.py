"""Self-collision in the sandbox."""

from itertools import combinations, pairwise

import numpy as np
import pytest
from helpers import Session
from robots import joint, robot, visual

from ikdemo.errors import IKDemoError


def crossings(session):
    """How many pairs of a flat chain's bones cross, by the sides that their ends lie on."""
    scene = session.sandbox.scene
    points = np.append(0, np.cumsum(scene.rig.tree.lengths * np.exp(1j * np.cumsum(scene.pose))))

    def parts(a, b, c, d):
        return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < -1e-12

    bones = list(pairwise(points))
    return sum(parts(*one, *other) and parts(*other, *one) for one, other in combinations(bones, 2))


@pytest.mark.parametrize("on", [True, False])
def test_the_tip_crosses_the_body_only_without_avoidance(on):
    session, crossed = Session(f"load coil; avoid self {'on' if on else 'off'}"), 0
    for y in np.linspace(0.8, -0.8, 12):
        session(f"goal 1.2 {y}")
        for _ in range(3):
            session.sandbox.frame()
            crossed += crossings(session)
    assert bool(crossed) != on


def test_contacts_are_listed_while_avoidance_is_off():
    session = Session("chain 2 1 1 2; pause on")
    assert session("contacts") == "No links touch."
    assert session("pose 0 90 90 90; contacts").endswith("j1 overlaps j4")


def test_the_switch_is_saved_and_undone():
    session = Session("avoid self toggle; save kept.json")
    assert Session("load kept.json")("avoid self") == "avoid self on"
    assert session("undo; avoid self").endswith("avoid self off")
    assert session.sandbox.modified


def test_a_solver_that_cannot_avoid_steps_aside():
    session = Session("solver ccd; avoid self on")
    assert session.sandbox.base.settings.solver == "auto"
    assert "ccd cannot take this" in session.notes[-1]


def test_too_many_links_change_nothing():
    session = Session(f"chain {'1 ' * 700}")
    with pytest.raises(IKDemoError, match="pairs of links"):
        session("avoid self on")
    assert not session.sandbox.base.avoid_self


@pytest.mark.parametrize("line", ["avoid self on; solver dls", "capsules on", "obstacle add floor"])
def test_a_missing_mesh_is_told_once(line):
    joints = joint("j", "continuous", "a", "b") + joint("k", "fixed", "b", "c", '<origin xyz="0 1 0"/>')
    name = robot(visual("b", '<mesh filename="gone.stl"/>') + joints, "ac")
    assert sum("Collisions may be missed" in note for note in Session(f"load {name}; {line}").notes) == 1


@pytest.mark.parametrize("preset", ["four-bar", "five-bar", "delta"])
def test_links_that_a_loop_joins_may_touch_there(preset):
    session = Session(f"load {preset}; avoid self on; solve")
    assert (session.state()["status"], session("contacts")) == ("reached", "No links touch.")


def test_the_other_links_of_a_loop_still_collide():
    assert "left_motor overlaps right_elbow" in Session()(
        "load five-bar; limits off; pose 30 100 150 -100; contacts"
    )
