"""MJCF models, against MuJoCo's own kinematics."""

import importlib.util
import random
import re
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from helpers import missing, optional

import ikdemo
from ikdemo.formats import mjcf_model
from ikdemo.formats.mjcf import scene_of_model
from ikdemo.formats.outline import outline_points

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # MuJoCo's, about dynamics

BALL = '<geom size=".1"/>'
ODD = f"""<mujoco><worldbody>
<body name="a" pos=".1 .2 .3" euler="10 20 30">{BALL}
 <joint name="a" pos=".1 0 .2" axis="1 2 3" ref="25" range="-90 120"/>
 <joint name="s" type="slide" axis="0 1 1" pos="0 .3 0" ref=".2"/>
 <body name="b" pos="0 0 .4" euler="0 90 0">{BALL}<joint type="ball" pos="0 .1 0"/>
  <body name="c" pos=".3 0 0">{BALL}<joint name="y" ref="10"/><joint name="z" axis="1 0 0" ref="-5"/>
   <site name="tool" pos=".1 .1 0" euler="5 6 7"/></body></body></body>
<body name="loose" pos="1 0 1" euler="0 40 0">{BALL}<freejoint/><site name="loose"/></body>
</worldbody></mujoco>"""


@pytest.fixture(autouse=True)
def mujoco(monkeypatch):
    monkeypatch.setenv("MUJOCO_GL", "disable")
    return optional("mujoco")


def opened(text, notes=None):
    Path("m.xml").write_text(text)
    return scene_of_model(
        mjcf_model.run(Path("m.xml").absolute()), "m", ([] if notes is None else notes).append
    )


def check_kinematics(mujoco, path, tie=lambda qpos: None):
    """Random values of qpos go in as keyframes, and every named body and site must land where MuJoCo has it."""
    model = mujoco.MjModel.from_xml_path(str(path))
    data, keys = mujoco.MjData(model), np.random.default_rng(0).uniform(-2, 2, (3, model.nq))
    for qpos in keys:
        mujoco.mj_normalizeQuat(model, qpos)
        tie(qpos)
    arrays = mjcf_model.run(path) | {"key_qpos": keys.tolist()}
    arrays["names"]["key"] = ["", "", ""]
    scene = scene_of_model(arrays, "m", lambda _: None)
    bodies = arrays["names"]["body"]
    for qpos, clip in zip(keys, scene.clips, strict=True):
        data.qpos = qpos
        mujoco.mj_kinematics(model, data)
        frames = [(name, data.body(name)) for name in bodies if name]
        frames += [
            (name + ".site" * (name in bodies), data.site(name)) for name in arrays["names"]["site"] if name
        ]
        for name, theirs in frames:
            ours = scene.rig.forward(clip.poses[0], name)
            assert np.abs(ours[:3] - np.c_[theirs.xmat.reshape(3, 3), theirs.xpos]).max() < 1e-9, name
    assert sum(joint.mass for joint in scene.rig.joints) == pytest.approx(model.body_mass.sum())
    return scene


@pytest.mark.parametrize(
    "name",
    ["suite/humanoid", "suite/cheetah", "suite/manipulator", "suite/fish", "third_party/kinova/jaco_arm"],
)
def test_kinematics_of_dm_control(mujoco, name):
    package = importlib.util.find_spec("dm_control") or missing("dm_control is not installed")
    check_kinematics(mujoco, Path(package.origin).parent / f"{name}.xml")


def test_anchors_references_and_chained_equalities(mujoco):
    def tie(qpos):
        qpos[6] = np.radians(10) + 0.1 - 2 * (qpos[0] - np.radians(25))
        qpos[7] = np.radians(-5) + 0.3 + 0.5 * (qpos[6] - np.radians(10))

    ties = '<joint joint1="z" joint2="y" polycoef=".3 .5 0 0 0"/><joint joint1="y" joint2="a" polycoef=".1 -2 0 0 0"/>'
    Path("m.xml").write_text(ODD.replace("</mujoco>", f"<equality>{ties}</equality></mujoco>"))
    rig = check_kinematics(mujoco, Path("m.xml").absolute(), tie).rig
    assert (rig.tree.dof, rig.tip_names) == (11, ["tool"])
    assert np.degrees([rig.lower[0], rig.upper[0]]) == pytest.approx([-90, 120])


def test_a_four_bar_opens_on_its_keyframe_and_stays_closed(session):
    Path("bar.xml").write_text(
        f"""<mujoco><worldbody><body name="crank">{BALL}<joint/><body name="rod" pos="0 1 0">{BALL}<joint/>
        <site name="tip" pos="1 0 0"/></body></body><body name="rocker" pos="2 0 0">{BALL}<joint/></body></worldbody>
        <equality><connect body1="rod" body2="rocker" anchor="2 0 0"/><weld body1="crank"/></equality>
        <keyframe><key name="lean" qpos=".3 -.3 .3"/></keyframe></mujoco>""",
        "utf-16",
    )
    session("load bar.xml")
    scene = session.sandbox.scene
    assert scene.pose == pytest.approx([0.3, -0.3, 0.3]) and scene.clips[0].name == "lean"
    for point in scene.loops[0].points:
        assert scene.position(point) == pytest.approx([2 - np.sin(0.3), np.cos(0.3), 0])
    assert any("1 weld" in note for note in session.notes)
    with pytest.raises(ikdemo.IKDemoError, match="spoil"):
        session("save bar.xml")


@pytest.mark.parametrize("more", ["", 'scale="1 -2 3" refpos=".1 .2 .3" refquat="1 1 0 0"'])
def test_a_mesh_is_where_mujoco_has_it(mujoco, more):
    Path("parts").mkdir()
    Path("parts/t.obj").write_text("v 1 1 1\nv 3 1 1\nv 1 2 1\nv 1 1 5\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n")
    text = f"""<mujoco><compiler meshdir="parts"/><asset><mesh file="t.obj" {more}/></asset><worldbody>
    <body><joint/><geom type="mesh" mesh="t" pos="1 0 0" euler="10 20 30"/></body></worldbody></mujoco>"""
    ours = outline_points(opened(text).rig.joints[0].shapes[0])
    model = mujoco.MjModel.from_xml_path("m.xml")
    mujoco.mj_kinematics(model, data := mujoco.MjData(model))
    for corner in model.mesh_vert @ data.geom_xmat[0].reshape(3, 3).T + data.geom_xpos[0]:
        assert np.linalg.norm(ours - corner, axis=1).min() < 1e-5
    Path("parts/t.obj").unlink()
    opened(text, notes := [])
    assert "Meshes are missing" in notes[0]


def test_damaged_files_open_or_get_a_message():
    rng, numbers = random.Random(2), list(re.finditer(r"[\d.]+", ODD))
    for _ in range(40):
        at = rng.choice(numbers)
        with suppress(ikdemo.IKDemoError):
            scene = opened(
                ODD[: at.start()] + rng.choice(["", "0", "nan", "1e300", "<", "-1"]) + ODD[at.end() :]
            )
            assert np.isfinite(scene.frames).all()
