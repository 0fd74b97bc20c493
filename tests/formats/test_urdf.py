from pathlib import Path

import numpy as np
import pytest
from helpers import Session, shift, turn
from robots import LIMIT, joint, robot, visual

import ikdemo


def test_the_formats_defaults():
    body = (
        joint("tool", "fixed", "c", "d", '<axis xyz="0 0 0"/><origin xyz="0 1 0"/>')
        + '<transmission name="t"><joint name="roll"/></transmission><gazebo><joint name="x" type="odd"/></gazebo>'
        + joint("lift", "prismatic", "b", "c", f'<axis xyz="0 0 2"/><origin rpy="0.1 0.2 0.3"/>{LIMIT}')
        + joint("roll", "continuous", "a", "b", LIMIT)
    )
    rig = ikdemo.load(robot(body, "abcd"))
    assert (rig.dof_names, rig.tip_names, rig.upper.tolist()) == (["roll", "lift"], ["d"], [np.inf, 2])
    rpy = turn((0, 0, 1), 0.3) @ turn((0, 1, 0), 0.2) @ turn((1, 0, 0), 0.1)
    assert np.allclose(rig.forward([0.7, 1]), turn((1, 0, 0), 0.7) @ rpy @ shift((0, 1, 1)))
    assert np.array_equal(rig.forward([0.7, 1], link="a"), np.eye(4))


def test_mimics_follow_through_a_chain_and_are_solved_for():
    arm = f'<axis xyz="0 0 1"/><origin xyz="1 0 0"/>{LIMIT}'
    body = (
        joint("one", "revolute", "a", "b", arm)
        + joint("two", "revolute", "b", "c", arm + '<mimic joint="three" multiplier="2" offset="0.1"/>')
        + joint("three", "revolute", "c", "d", arm + '<mimic joint="one" multiplier="-0.25" offset="0.2"/>')
    )
    rig = ikdemo.load(robot(body, "abcd"))
    goal = np.linalg.multi_dot([shift((1, 0, 0)) @ turn((0, 0, 1), angle) for angle in (0.4, 0.3, 0.1)])
    assert np.allclose(rig.forward([0.4]), goal)
    assert ikdemo.solve(rig, goal).q == pytest.approx([0.4], abs=1e-3)


def test_floating_and_planar_joints():
    rig = ikdemo.load(
        robot(joint("table", "planar", "a", "b", '<axis xyz="0 0 1"/>') + joint("free", "floating", "b", "c"))
    )
    assert len(rig.dof_names) == 9
    assert np.allclose(rig.forward([1, 2, 0.5] + [0] * 6), shift((1, 2, 0)) @ turn((0, 0, 1), 0.5))
    goal = shift((3, -4, 5)) @ turn((1, 2, 3), 2.5)
    assert np.allclose(rig.forward(ikdemo.solve(rig, goal).q), goal, atol=1e-3)


def test_the_default_tip_and_the_others():
    body = (
        joint("short", "continuous", "a", "d")
        + joint("one", "continuous", "a", "b")
        + joint("two", "continuous", "b", "c")
    )
    session = Session(f"load {robot(body, 'abcd')}")
    assert session("tip") == "tip c"
    assert session.notes[0].endswith(": d.")
    assert session("load r.urdf d; tip") == "tip d"


def test_a_robot_that_cannot_move_still_opens():
    assert Session(f"load {robot('', 'a')}").state("goal 1 0; solve")["status"] == "out_of_reach"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_letter_case(encoding):
    name = robot(joint("Épaule", "CONTINUOUS", "a", "b"), "ab", "ARM.URDF", encoding)
    assert ikdemo.load(name).dof_names == ["Épaule"]


GOOD = joint("one", "continuous", "a", "b")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (GOOD, "<link name='c'>: it is a second root.*fixed joint"),
        (
            GOOD + joint("two", "fixed", "b", "cc"),
            "<joint name='two'>: its child link 'cc' is missing. Did you mean 'c'",
        ),
        (joint("one", "fixed", "b", "c") + joint("two", "fixed", "c", "b"), "cycle.*remove one"),
        (GOOD + joint("two", "fixed", "b", "c") + joint("three", "fixed", "c", "a"), "cycle"),
        (
            GOOD + joint("two", "fixed", "b", "c", '<origin xyz="0 0,5 0"/>'),
            "line 4, <origin>: in xyz.*point",
        ),
        (GOOD + joint("two", "fixed", "b", "c", '<origin xyz="0 nan 0"/>'), "not a finite number"),
        (GOOD + joint("two", "fixed", "b", "c", '<origin xyz="0 1"/>'), "3 number"),
        (GOOD + joint("two", "fixed", "b", "c", '<origin xyz="0 ${l} 0"/>'), "name in .xacro"),
        ('<xacro:macro name="leg"/>', "name in .xacro"),
        (GOOD + joint("two", "revolute", "b", "c"), "no <limit>"),
        (GOOD + joint("two", "revolut", "b", "c"), "Did you mean 'revolute'"),
        (GOOD + joint("two", "continuous", "b", "c", '<axis xyz="0 0 0"/>'), "axis> is zero"),
        (GOOD + joint("two", "continuous", "b", "c", '<mimic joint="two"/>'), "Remove one <mimic>"),
        (GOOD + joint("two", "fixed", "b", "c", '<origin quat_xyzw="0 0 0 0"/>'), "quat_xyzw is zero"),
        (GOOD + joint("two", "fixed", "b", "c", '<origin rpy="0 0 1" quat_xyzw="0 0 0 1"/>'), "Remove one"),
        (GOOD + joint("two", "fixed", "b", "c", '<origin xyz="0 inf 0"/>'), "not a finite number"),
        (GOOD + joint("two", "revolute", "b", "c", '<limit lower="1"/>'), "no upper"),
        ("<!-- never closed", "not well-formed"),
        (GOOD + GOOD, "Rename"),
        ("<link>", "not well-formed"),
        ("<a>" * 500, "too large"),
    ],
)
def test_a_broken_robot_names_the_element_and_the_fix(body, message):
    with pytest.raises(ikdemo.IKDemoError, match=message):
        ikdemo.load(robot(body))


def test_entities_and_huge_files_are_refused():
    Path("entity.urdf").write_text('<!DOCTYPE r [<!ENTITY a "x"><!ENTITY b "&a;&a;">]><robot name="&b;"/>')
    with Path("huge.urdf").open("wb") as file:
        file.truncate(40 * 2**20)
    for name, message in (("entity.urdf", "entities"), ("huge.urdf", "larger than 32 MB")):
        with pytest.raises(ikdemo.IKDemoError, match=message):
            ikdemo.load(name)


@pytest.mark.parametrize(
    ("inside", "message"),
    [
        (f'<orgin xyz="1 0 0"/>{LIMIT}', "'orgin' is not read. Did you mean 'origin'"),
        ('<limit lower="-1" uper="1"/>', "'uper' in its <limit> is not read. Did you mean 'upper'"),
        ('<limit effort="1" velocity="1"/>', "cannot move"),
        ('<limit lower="0" upper="0"/>', "nothing can move. Give it a range"),
        ('<limit lower="-90" upper="90"/>', "look like degrees"),
    ],
)
def test_a_likely_slip_loads_with_a_warning(inside, message):
    with pytest.warns(UserWarning, match=f"line 3, <joint name='j'>: .*{message}"):
        assert ikdemo.load(robot(joint("j", "revolute", "a", "b", inside), "ab")).dof_names == ["j"]


def test_length_refuses_a_link_that_has_no_bone():
    body = joint("j", "continuous", "a", "b") + joint("k", "fixed", "b", "c", '<origin xyz="0 1 0"/>')
    with pytest.raises(ikdemo.IKDemoError, match="'j' has no bone"):
        Session(f"load {robot(body)}; length j 2")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("origin", "axis", "angle"),
    [
        ('quat_xyzw="0 0 .7071 .7071"', (0, 0, 1), np.pi / 2),
        ('quat_xyzw="0 -3 0 -3"', (0, 1, 0), np.pi / 2),
        ('quat_xyzw="1 2 3 4"', (1, 2, 3), 2 * np.arctan2(14**0.5, 4)),
        ('quat_xyzw="1 0 0 0" rpy="3.14159 0 0"', (1, 0, 0), np.pi),
    ],
)
def test_an_origin_may_be_a_quaternion(origin, axis, angle):
    rig = ikdemo.load(robot(joint("j", "continuous", "a", "b", f'<origin xyz="1 2 3" {origin}/>'), "ab"))
    assert np.allclose(rig.forward([0]), shift((1, 2, 3)) @ turn(axis, angle))


BALL = '<sphere radius="1"/>'


@pytest.mark.parametrize(
    ("geometry", "inside", "message", "left"),
    [
        ('<mesh filename="m.stl" scale="1 1 1 1"/>', "", "scale=.*not drawn", 0),
        ('<box size="1 nan 1"/>', "", "in size", 0),
        ('<cylinder radius="${r}" length="1"/>', "", "xacro", 0),
        ("<mesh/>", "", "no filename", 0),
        ("<torus/>", "", "not a box", 0),
        (BALL, '<origin xyz="0 0"/>', "xyz=", 0),
        (BALL, '<material name="m"><color rgba="1, 0, 0, 1"/></material>', "commas.*colour is not used", 1),
        (BALL, '<material name="m"><color rgba="red"/></material>', "colour is not used", 1),
    ],
)
def test_looks_never_block_kinematics(geometry, inside, message, left):
    with pytest.warns(UserWarning, match=f"line 4, .*{message}") as notes:
        rig = ikdemo.load(robot(visual("b", BALL) + visual("a", geometry, inside) + GOOD, ""))
    assert (rig.dof_names, len(rig.base_shapes), len(rig.joints[0].shapes)) == (["one"], left, 1)
    assert str(notes[0].message).count("line 4") == 1


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "loose",
    [
        "<!------ arm ------>",
        "<!-- don't run it with --fast\n<link name='old'/> --->",
        '<gazebo note="R&D &nbsp; a<b">this & that \x0c</gazebo>',
        '<gazebo a="1"b="2"><![CDATA[ <!-- & ]]></gazebo>',
        '<?xml version="1.0"?>',
    ],
)
def test_xml_that_only_ros_lets_pass(loose):
    body = loose + joint("a&b &amp; <!--c&#33;", "continuous", "a", "b")
    assert ikdemo.load(robot(body, "ab")).dof_names == ["a&b & <!--c!"]
    with pytest.raises(ikdemo.IKDemoError, match=f"line {4 + loose.count(chr(10))}, <link>"):
        ikdemo.load(robot(body + "<link/>", "ab"))


def test_text_before_and_after_the_robot():
    path = Path(robot(GOOD, "ab"))
    path.write_text(f"\n<!-- <licence> -->\n{path.read_text()}\n<link name='late'/>")
    with pytest.warns(UserWarning, match="line 7.*follows </robot>"):
        assert ikdemo.load(path).dof_names == ["one"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("m.sdf", '<?xml version="1.0"?><sdf version="1.6"><model/></sdf>', "an SDF model.*convert it"),
        ("m.urdf", "<!-- <robot> --><mujoco/>", "an MJCF model.*name in .xml"),
        ("m.dae", "<COLLADA/>", "a COLLADA mesh.*<mesh filename"),
        ("m.urdf", "<!DOCTYPE html>\n<html lang=en><br>", "web page.*raw file"),
        ("m.srdf", '<robot name="r"><group name="arm"/></robot>', "SRDF.*Open the robot's URDF"),
        ("m.xml", "<recipe/>", "'recipe', but URDF starts with <robot>"),
        ("m.urdf", "", "no XML element"),
    ],
)
def test_other_kinds_of_xml_are_named(name, text, message):
    Path(name).write_text(text)
    with pytest.raises(ikdemo.IKDemoError, match=message):
        ikdemo.load(name)


def arm(count):
    """Links l0 to l`count`, 0.3 apart."""
    inside = '<origin xyz="0.3 0 0"/><axis xyz="0 0 1"/>'
    return "".join(joint(f"j{n}", "continuous", f"l{n}", f"l{n + 1}", inside) for n in range(count))


def twig(name, parent, length, kind="continuous", inside=""):
    return joint(name, kind, parent, name, f'<origin xyz="{length} 0 0"/>{inside}')


@pytest.mark.parametrize(
    ("count", "twigs", "tip"),
    [
        (4, [("p", "l4", 0.1), ("q", "l4", 0.1)], "l4"),
        (4, [("p", "l4", 0.1), ("q", "l4", 0.1), ("camera", "l4", 0.3, "fixed")], "l4"),
        (4, [("p", "l4", 0.1), ("q", "l4", 0.1), ("graspTarget", "l4", 0.1, "fixed")], "graspTarget"),
        (1, [("p", "l1", 0.1, "prismatic", LIMIT), ("q", "l1", 0, "prismatic", '<mimic joint="p"/>')], "l1"),
        (2, [("palm", "l2", 0.1, "fixed"), ("MovingJaw", "palm", 0.1)], "palm"),
        (2, [("gripper_roll", "l2", 0.1)], "gripper_roll"),
        (4, [("p", "l4", 0.1), ("q", "l4", 0.1), ("hand", "q", 1)], "hand"),
        (0, [("finger_1", "l0", 0.1), ("finger_2", "finger_1", 0.1)], "finger_2"),
    ],
)
def test_the_default_tip_is_not_a_finger(count, twigs, tip):
    links = [f"l{n}" for n in range(count + 1)] + [each[0] for each in twigs]
    assert ikdemo.load(robot(arm(count) + "".join(twig(*each) for each in twigs), links)).tip_names == [tip]
