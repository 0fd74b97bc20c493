import random
import re
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, optional, plain_frames

from ikdemo import IKDemoError, load
from ikdemo.formats.bvh import motion_bvh
from ikdemo.formats.loading import open_scene
from ikdemo.kinematics.floating import floated, floating_joints

ARM = """HIERARCHY
ROOT upper arm
{
  OFFSET 0 0 0
  CHANNELS 2 Xposition Zrotation
  JOINT lower arm
  {
    OFFSET 0 2 0
    CHANNELS 2 Yrotation Xrotation
    End Site
    {
      OFFSET 0 1 0
    }
  }
}
MOTION
Frames: 2
Frame Time: 0.5
0 0 0 0
5 90 90 90
"""

ROBOT = """<robot name="r"><link name="world"/><link name="foot"/><link name="a"/><link name="b"/>
<link name="c"/><link name="d"/><link name="flange"/><link name="tool"/>
<joint name="mount" type="fixed"><parent link="world"/><child link="foot"/></joint>
<joint name="pan" type="continuous"><parent link="foot"/><child link="a"/><origin xyz="0 0 .3"/>
<axis xyz="0 0 1"/></joint>
<joint name="bolt" type="fixed"><parent link="a"/><child link="b"/><origin xyz=".1 0 .2" rpy="1 .5 0"/></joint>
<joint name="slide" type="prismatic"><parent link="b"/><child link="c"/><origin xyz="0 .2 0"/>
<limit lower="0" upper=".5"/></joint>
<joint name="wrist" type="continuous"><parent link="c"/><child link="d"/><origin xyz=".3 0 0"/>
<axis xyz="0 1 0"/></joint>
<joint name="plate" type="fixed"><parent link="d"/><child link="flange"/></joint>
<joint name="grip" type="fixed"><parent link="flange"/><child link="tool"/><origin xyz="0 0 .1"/></joint></robot>"""


def opened(text, notes=None, encoding="utf-8"):
    Path("m.bvh").write_bytes(text.encode(encoding))
    return open_scene("m.bvh", None, ([] if notes is None else notes).append)


def places_by_bvhio(frames):
    root = optional("bvhio").readAsHierarchy("m.bvh")
    for frame in range(frames):
        root.loadPose(frame)
        yield {joint.Name: tuple(joint.PositionWorld) for joint, _, _ in root.layout()}


def place(rig, pose, name):
    return plain_frames(rig, pose)[[joint.name for joint in rig.joints].index(name), :3, 3]


def figure(order, frames=3):
    """A figure whose every joint has six channels, with random motion."""

    def limb(names, offsets, inner="End Site\n{\nOFFSET 0 4 3\n}\n"):
        for name, offset in reversed(list(zip(names, offsets))):
            channels = f"{' '.join(axis + 'rotation' for axis in order)} Zposition Xposition Yposition"
            inner = f"JOINT {name}\n{{\nOFFSET {offset}\nCHANNELS 6 {channels}\n{inner}}}\n"
        return inner

    legs, arms = "", limb(["Neck", "Head"], ["0 30 0", "0 10 0"])
    for side, x in (("Left", ""), ("Right", "-")):
        legs += limb([side + n for n in ("UpLeg", "Leg", "Foot")], [f"{x}9 0 0", "0 -45 0", "0 -42 0"])
        arms += limb([side + n for n in ("Arm", "ForeArm", "Hand")], [f"{x}18 25 0", *[f"{x}27 0 0"] * 2])
    text = limb(["Hips"], ["0 90 0"], legs + limb(["Spine"], ["0 15 0"], arms)).replace("JOINT", "ROOT", 1)
    offsets = [line.split("\n")[0].split() for line in text.split("OFFSET ")[1:] if "CHANNELS" in line]
    rows = np.random.default_rng(1).uniform(-60, 60, (frames, len(offsets), 6))
    rows[:, :, 3:] *= np.isin(np.arange(len(offsets)), (0, 7))[:, None] / 10  # The hips and the spine slide.
    rows[:, :, 3:] += np.array(offsets, dtype=float)[:, [2, 0, 1]]
    lines = "".join(" ".join(map(str, row.ravel())) + "\n" for row in rows)
    return f"HIERARCHY\n{text}MOTION\nFrames: {frames}\nFrame Time: 0.04\n{lines}"


@pytest.mark.parametrize("order", ["".join(order) for order in permutations("XYZ")])
def test_a_figure_moves_as_bvhio_has_it_in_any_channel_order(order):
    scene = opened(figure(order))
    assert scene.clip.times == pytest.approx([0, 0.04, 0.08])
    for pose, places in zip(scene.clip.poses, places_by_bvhio(3), strict=True):
        for name, expected in places.items():
            assert place(scene.rig, pose, name) == pytest.approx(expected, abs=2e-3)


@pytest.mark.parametrize("frames", [0, 1, 3])
def test_a_figure_floats_and_has_goals_on_its_hands_feet_and_head(frames):
    scene = opened(figure("ZXY", frames))
    assert set(scene.rig.tip_names) == {"LeftHand", "RightHand", "LeftFoot", "RightFoot", "Head.end"}
    assert floating_joints(scene.rig) and len(scene.clips) == (frames > 1)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (ARM, "utf-8"),
        (ARM.replace("\n", "\r\n"), "utf-16"),
        (ARM.lower().replace("\n", "\r"), "utf-8-sig"),
        (ARM.replace("0.5", "0,5").replace("5 90", "5,0\t90"), "cp1252"),
        (" ".join(ARM.split()), "utf-8"),
    ],
)
def test_fewer_rotations_are_hinges_and_the_end_site_is_the_tip(text, encoding):
    scene = opened(text, encoding=encoding)
    assert [joint.kind for joint in scene.rig.joints] == ["slider", "hinge", "hinge", "hinge"]
    assert (scene.rig.tip_names, scene.clip.seconds) == (["lower_arm.end"], 0.5)
    assert np.allclose(scene.rig.forward(scene.clip.poses)[:, :3, 3], [(0, 3, 0), (3, 1, 0)])


def test_several_roots_with_the_same_names():
    tree = ARM[ARM.index("ROOT") : ARM.index("MOTION")]
    scene = opened(f"HIERARCHY\n{tree}{tree}MOTION\nFrames: 1\nFrame Time: 1\n0 0 0 0 5 90 90 90")
    assert np.allclose([scene.position(tip) for tip in scene.rig.tips][::-1], [(0, 3, 0), (3, 1, 0)])


@pytest.mark.parametrize(
    ("text", "told"),
    [
        (ARM.replace("Frames: 2", "Frames: 7"), "has 7 frames, but holds 2"),
        (ARM.replace("Frames: 2", "Frames: 1"), "but holds 2"),
        (ARM + "1 2", "line 21, is cut short"),
        (ARM.replace("0.5", "0"), "30 frames a second"),
        (ARM.replace("Yrotation", "Yscale"), "scale channels of lower arm"),
    ],
)
def test_what_is_guessed_or_left_out_is_told(text, told):
    notes = []
    assert len(opened(text, notes).clip.poses) == 2
    assert any(told in note for note in notes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "HIERARCHY|empty"),
        (ARM[: ARM.index("End")], "the end of the file"),
        (ARM.replace("Yrotation", "Wrotation"), "line 9: expected a channel"),
        (ARM.replace("5 90", "nan 90"), "line 20: 'nan'"),
        (ARM.replace("0 0 0 0", "0 0 0"), "line 19: the frame has 3 numbers"),
    ],
)
def test_a_broken_file_is_refused_with_its_line(text, message):
    with pytest.raises(IKDemoError, match=message):
        opened(text)


def test_damaged_files_open_or_are_refused():
    rng, outcomes = random.Random(0), set()
    for _ in range(80):
        words = ARM.split(" ")
        for _ in range(rng.randint(1, 2)):
            words[rng.randrange(len(words))] = rng.choice([*words, "1e12", "-1", "1e-300", "{", "}", "é"])
        try:
            outcomes.add(bool(np.isfinite(opened(" ".join(words)).frames).all()))
        except IKDemoError:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_a_figure_that_stands_along_z_has_z_up():
    rig = load("humanoid")
    rest = np.zeros((1, rig.tree.dof))
    y_up = motion_bvh(rig, rest, 1)
    z_up = re.sub(r"OFFSET (\S+) (\S+) (\S+)", r"OFFSET \1 \3 \2", y_up)
    assert (opened(y_up).rig.up, opened(z_up).rig.up, opened(ARM).rig.up) == ("y", "z", "y")


def robot():
    Path("r.urdf").write_text(ROBOT)
    return load("r.urdf")


RIGS = {
    "robot": robot,
    "floating": lambda: floated(robot()),
    "humanoid": lambda: load("humanoid"),
    "figure": lambda: load("figure"),
    "snake": lambda: replace(load("snake"), base="a b}"),
}


@pytest.mark.parametrize("upright", [False, True])
@pytest.mark.parametrize("name", RIGS)
def test_what_we_write_has_the_joints_where_we_had_them_for_bvhio_and_for_us(name, upright):
    rig = RIGS[name]()
    poses = rig.sample(3)
    scene = opened(motion_bvh(rig, poses, 0.1, upright))
    for pose, again, places in zip(poses, scene.clip.poses, places_by_bvhio(3), strict=True):
        ours, read = plain_frames(rig, pose)[:, :3, 3], plain_frames(scene.rig, again)[:, :3, 3]
        ours = ours[:, [0, 2, 1]] * (1, 1, -1) if upright and rig.up == "z" else ours
        numbers = {joint.name: index for index, joint in enumerate(scene.rig.joints)}
        for joint, expected in zip(rig.joints, ours):
            if joint.length or not upright or (joint.link and joint.kind != "fixed"):
                assert places[joint.name] == pytest.approx(expected, abs=2e-4 * rig.reach)
                assert read[numbers[joint.name]] == pytest.approx(expected, abs=1e-6)


def test_upright_has_no_stubs_and_ends_at_the_tool():
    rig = floated(robot())
    poses = rig.sample(2)
    scene = opened(motion_bvh(rig, poses, 0.1, upright=True))
    assert list(next(places_by_bvhio(1))) == ["floating_base", "pan", "slide", "wrist"]
    tips = scene.rig.forward(scene.clip.poses)[:, :3, 3]
    assert np.allclose(tips[:, [0, 2, 1]] * (1, -1, 1), rig.forward(poses)[:, :3, 3], atol=1e-6)


def test_a_bare_export_keeps_the_rigs_axes_and_every_joint():
    robot()
    session = Session("load r.urdf; export a.bvh; export b.bvh 25 upright")
    bare, upright = Path("a.bvh").read_text(), Path("b.bvh").read_text()
    assert "JOINT mount" in bare and "OFFSET 0 0 0.3" in bare
    assert "mount" not in upright and "OFFSET 0 0.3 0" in upright and "Frame Time: 0.04" in upright
    assert sum("on its side" in note for note in session.notes) == 1


@pytest.mark.parametrize("name", ["take.bvh", "arm.csv"])
def test_export_does_not_replace_the_file_that_was_opened(name):
    Path("arm.csv").write_text("# standard\na,alpha,d\n1,0,0\n1,90,0\n")
    Session("export take.bvh")
    session, before = Session(f"load {name}"), Path(name).read_bytes()
    with pytest.raises(IKDemoError, match="would replace"):
        session(f"export ./{name}")
    assert Path(name).read_bytes() == before
    session(f"load leg; export {name}")
    assert Path(name).read_bytes() != before
