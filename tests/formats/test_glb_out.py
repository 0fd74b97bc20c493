"""Built rigs and robots as GLB."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import trimesh
from glb_player import Played
from helpers import plain_frames, random_tree
from robots import LIMIT, joint, robot, visual

import ikdemo
from ikdemo.formats.glb.writer import write_glb
from ikdemo.kinematics.joint import Joint, Point
from ikdemo.scene.clip import Clip


def written(rig, poses, notes=None):
    clip = Clip("wave", np.arange(len(poses)) / 30, np.array(poses, dtype=float))
    write_glb(Path("out.glb"), rig, clip, pytest.fail if notes is None else notes.append)
    return Played("out.glb")


def volume(triangles):
    return np.linalg.det(triangles).sum() / 6


@pytest.mark.parametrize("seed", range(6))
def test_joints_of_every_kind_are_where_we_had_them_with_y_up(seed):
    rig = replace(random_tree(np.random.default_rng(seed)), up="yz"[seed % 2])
    upright = np.eye(3) if rig.up == "y" else np.array([(1, 0, 0), (0, 0, 1), (0, -1, 0)])
    poses = rig.sample(4, seed)
    file = written(rig, poses)
    assert file.times == pytest.approx(np.arange(4) / 30)
    for frame, pose in [*enumerate(poses), (None, 0 * poses[0])]:
        ours, theirs = upright @ plain_frames(rig, pose)[:, :3], file.world(frame)[:, :3]
        bones = theirs[[file.names.index(each.name) for each in rig.joints]]
        assert bones[..., 1:] == pytest.approx(ours[..., [0, 2, 3]], abs=1e-5)  # A bone lies along its Y.
        tip = ours[-1] @ (rig.joints[-1].length, 0, 0, 1)
        assert theirs[file.names.index("j7.end"), :, 3] == pytest.approx(tip, abs=1e-5)


def test_quaternions_keep_their_sign_through_whole_turns():
    (keys,) = written(ikdemo.chain([1]), np.linspace(0, 20, 60)[:, None]).tracks.values()
    assert (keys[1:] * keys[:-1]).sum(axis=1) == pytest.approx(np.cos(10 / 59), abs=1e-6)


def test_plain_bones_are_closed_and_follow_their_joints():
    rig = ikdemo.Rig((Joint("a", length=2.0, radius=0.1),), (Point(0, True),))
    (bone,) = written(rig, [[np.pi / 2]]).triangles(0)
    assert bone.min(axis=(0, 1)) == pytest.approx([-0.1, -0.1, -0.1], abs=1e-6)
    assert bone.max(axis=(0, 1)) == pytest.approx([0.1, 2.1, 0.1], abs=1e-6)
    assert volume(bone) == pytest.approx(np.pi * 0.01 * (2 + 0.4 / 3), rel=0.07)
    assert all(mesh.is_watertight for mesh in trimesh.load("out.glb").geometry.values())


def test_a_robot_has_its_shapes_colours_and_mimics():
    trimesh.creation.box((1, 2, 3)).export("part.stl")
    slide = f'<axis xyz="0 0 1"/>{LIMIT}'
    body = (
        visual("a", '<box size="1 2 4"/>', '<material name="m"><color rgba="1 0.5 0 1"/></material>')
        + visual("c", '<mesh filename="part.stl" scale="-1 1 1"/>', '<origin xyz="5 0 0"/>')
        + joint("lift", "prismatic", "a", "b", slide)
        + joint("twice", "prismatic", "b", "c", slide + '<mimic joint="lift" multiplier="2"/>')
    )
    file = written(ikdemo.load(robot(body, links="b")), [[0], [1]])
    box, part = file.triangles(1)
    assert np.ptp(box, axis=(0, 1)) == pytest.approx([1, 4, 2])
    assert part.mean(axis=(0, 1)) == pytest.approx([5, 3, 0], abs=0.5)
    assert part.max(axis=(0, 1)) == pytest.approx([5.5, 4.5, 1])
    assert (volume(box), volume(part)) == pytest.approx((8, 6))
    colour = file.json["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"]
    assert colour == pytest.approx([1, 0.214, 0, 1], abs=1e-3)  # in linear light
    normals = file.values(file.json["meshes"][0]["primitives"][0]["attributes"]["NORMAL"])
    assert np.abs(normals).max(axis=1) == pytest.approx(1)


def test_a_missing_mesh_is_named_and_a_bone_stands_in():
    body = visual("b", '<mesh filename="gone.stl"/>') + joint("j", "continuous", "a", "b")
    body += joint("k", "fixed", "b", "c", '<origin xyz="1 0 0"/>')
    notes = []
    (bone,) = written(ikdemo.load(robot(body, links="ac")), [[0]], notes).triangles()
    assert "gone.stl" in notes[0] and bone[..., 0].max() > 1


def test_names_differ_and_a_rig_that_cannot_move_has_no_animation():
    joints = (Joint("base", kind="fixed", length=1.0), Joint("base_2", 0, "fixed"), Joint("é", 0, "fixed"))
    file = written(ikdemo.Rig(joints, (Point(0, True),), "base"), [[]])
    assert file.names[1:4] == ["base", "base_2", "é"] and len(set(file.names)) == len(file.names)
    assert "animations" not in file.json


def test_export_writes_the_recording_at_the_rate_asked_for(session):
    session("load humanoid; record on; goal 0.3 1.2 0.3; frames 30; record off; export Wave.GLB 20")
    file, scene = Played("Wave.GLB"), session.sandbox.scene
    assert len(file.times) > 2 and np.diff(file.times) == pytest.approx(0.05, abs=1e-6)
    bones = [file.names.index(each.name) for each in scene.rig.joints]
    assert file.world(-1)[bones, :3, 3] == pytest.approx(scene.frames[:, :3, 3], abs=1e-5)
    assert not np.allclose(file.world(0), file.world(-1), atol=0.01)
