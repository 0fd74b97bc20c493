from pathlib import Path

import numpy as np
import pytest
from helpers import Session, optional, shift, turn

import ikdemo
from ikdemo.formats.meshes import mesh_trouble, read_mesh

LIMIT = '<limit lower="-2" upper="2"/>'


def joint(name, kind, parent, child, inside=""):
    return f'<joint name="{name}" type="{kind}"><parent link="{parent}"/><child link="{child}"/>{inside}</joint>\n'


def robot(body, links="abc", name="r.urdf", encoding="utf-8"):
    declared = "".join(f'<link name="{link}"/>' for link in links)
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(
        f'<?xml version="1.0"?>\n<robot name="r">{declared}\n{body}</robot>'.encode(encoding)
    )
    return name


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
        (GOOD + joint("two", "fixed", "b", "c", '<origin xyz="0 ${l} 0"/>'), "xacro robot.xacro"),
        ('<xacro:macro name="leg"/>', "xacro robot.xacro"),
        (GOOD + joint("two", "revolute", "b", "c"), "no <limit>"),
        (GOOD + joint("two", "revolut", "b", "c"), "Did you mean 'revolute'"),
        (GOOD + joint("two", "continuous", "b", "c", '<axis xyz="0 0 0"/>'), "axis> is zero"),
        (GOOD + joint("two", "continuous", "b", "c", '<mimic joint="two"/>'), "Remove one <mimic>"),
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
    "name",
    [
        "package://arm/meshes/part.stl",
        "package://renamed/meshes/PART.STL",
        "../meshes/part.obj",
        "..\\meshes\\part.dae",
    ],
)
def test_meshes_are_found_from_the_files_folder(name):
    solid = optional("trimesh").creation.box((1, 2, 3))
    optional("collada")
    link = f'<link name="a"><visual><geometry><mesh filename="{name}"/></geometry></visual></link>'
    path = robot(link, "", "arm/urdf/r.urdf")
    assert "skeleton" in mesh_trouble(ikdemo.load(path))
    Path("arm/meshes").mkdir()
    solid.export(f"arm/meshes/part{name[-4:].lower()}")
    rig = ikdemo.load(path)
    assert mesh_trouble(rig) == ""
    assert np.allclose(np.ptp(read_mesh(rig.base_shapes[0].file)[0].corners, axis=(0, 1)), (1, 2, 3))


@pytest.mark.parametrize(
    ("inside", "message"),
    [
        (f'<orgin xyz="1 0 0"/>{LIMIT}', "'orgin' is not read. Did you mean 'origin'"),
        ('<limit lower="-1" uper="1"/>', "'uper' in its <limit> is not read. Did you mean 'upper'"),
        ('<limit effort="1" velocity="1"/>', "cannot move"),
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
