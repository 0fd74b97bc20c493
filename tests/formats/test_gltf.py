"""glTF characters in, against closed forms."""

import copy
import io
import random
from pathlib import Path

import numpy as np
import pytest
from gltf_files import Built, about
from PIL import Image

from ikdemo import load
from ikdemo.errors import IKDemoError
from ikdemo.formats.gltf.reader import read_gltf
from ikdemo.formats.scene_reader import read_scene
from ikdemo.formats.scene_writer import write_scene
from ikdemo.kinematics.character import node_frames, node_transforms
from ikdemo.kinematics.floating import floated
from ikdemo.kinematics.forward import world_frames

Z = (0, 0, 1)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def opened(built, *how):
    notes = []
    return read_gltf(built.write(*how), notes.append), " ".join(notes)


def skin(rig, pose, surface=0):
    return rig.character.surfaces[surface].skinned(node_frames(rig, world_frames(rig.tree, pose)))


def bending():
    return Built().animate(2, "rotation", [0, 1], [about(Z, 0), about(Z, np.pi / 2)])


BENT = np.array([[-0.5, 0, 0], [0.5, 0, 0], [-0.4, 0.9, 0], [0.4, 1.1, 0], [-1, 1, 0]])


@pytest.mark.parametrize("how", [("a.glb",), ("a.gltf",), ("a.gltf", "my%20data.bin")])
def test_the_skin_bends_with_a_scaled_armature(how):
    built = bending()
    Path("my data.bin").write_bytes(built.data)
    scene, _ = opened(built, *how)
    assert scene.rig.joints[0].length == pytest.approx(1)
    assert scene.rig.forward(scene.pose, "upper.end")[:3, 3] == pytest.approx([0, 1, 0])
    assert skin(scene.rig, scene.clips[0].poses[-1]) == pytest.approx(BENT, abs=1e-6)
    assert skin(floated(scene.rig), np.append(np.zeros(6), scene.clips[0].poses[-1])) == pytest.approx(
        BENT, abs=1e-6
    )


@pytest.mark.parametrize("mirror", [1, -1])
def test_a_matrix_may_turn_and_mirror_the_armature(mirror):
    built = bending()
    turn = np.array([[0, 0, mirror], [1, 0, 0], [0, 1, 0]])
    matrix = np.block([[0.01 * turn, np.c_[[1, 2, 3]]], [np.zeros(3), 1]])
    built.nodes[0] = {"matrix": matrix.T.ravel().tolist(), "children": [1]}
    scene, _ = opened(built)
    pose = scene.clips[0].poses[-1]
    assert skin(scene.rig, pose) == pytest.approx(BENT @ turn.T + (1, 2, 3), abs=1e-6)
    assert np.concatenate(node_transforms(scene.rig, pose)[2]) == pytest.approx(
        [0, 100, 0, *about(Z, np.pi / 2)], abs=1e-6
    )


def test_linear_keys_turn_evenly_the_short_way():
    scene, _ = opened(Built().animate(1, "rotation", [0, 1], [about(Z, 0), np.negative(about(Z, 3))]))
    times, poses = scene.clips[0].times, scene.clips[0].poses
    assert len(times) == 31
    assert scene.rig.forward(poses, "lower")[:, 0, 3] == pytest.approx(-np.sin(3 * times), abs=1e-6)


@pytest.mark.parametrize("node", [0, 1, 2])
def test_cubic_translation_of_the_armature_the_root_or_a_bone(node):
    unit, y = (1 if node == 0 else 100), 100 * (node == 2)  # x = t³, from t = 0 to 2
    keys = [[7, 7, 7], [0, y, 0], [0, 0, 0], [12 * unit, 0, 0], [8 * unit, y, 0], [7, 7, 7]]
    scene, _ = opened(Built().animate(node, "translation", [0, 2], keys, "CUBICSPLINE"))
    clip = scene.clips[0]
    assert scene.rig.forward(clip.poses, "lower")[:, 0, 3] == pytest.approx(clip.times**3, abs=1e-6)
    assert [joint.locked for joint in scene.rig.joints if joint.kind == "slider"] == [True] * 3


def test_cubic_keys_that_change_sign_do_not_spin_the_bone():
    keys = np.zeros((6, 4))
    keys[1], keys[4] = about(Z, 0), np.negative(about(Z, 0.5))
    scene, notes = opened(Built().animate(1, "rotation", [0, 1], keys, "CUBICSPLINE"))
    assert np.abs(scene.clips[0].poses).max() == pytest.approx(0.5)
    assert "change sign" in notes


def test_a_step_holds_until_its_next_key():
    scene, _ = opened(Built().animate(1, "translation", [0.5, 1], [[100, 0, 0], [300, 0, 0]], "STEP"))
    x = scene.rig.forward(scene.clips[0].poses, "lower")[:, 0, 3]
    assert np.interp([0, 0.999, 1], scene.clips[0].times, x) == pytest.approx([1, 1, 3])


def test_what_is_dropped_is_said():
    built = Built().animate(1, "scale", [0, 1], [[1] * 3, [2] * 3]).animate(3, "weights", [0], [1])
    built.nodes[0]["scale"] = [0.01, 0.02, 0.01]
    notes = opened(built)[1]
    assert all(
        words in notes for words in ("of scale is left out of 'wave'", "morph targets", "Uneven scale")
    )
    assert "left out" not in opened(Built().animate(1, "scale", [0], [[1] * 3]))[1]


def test_a_rigid_mesh_rides_on_its_bone():
    built = bending()
    built.nodes.append({"mesh": 0, "translation": [0, 50, 0], "scale": [10] * 3})
    built.nodes[2]["children"] = [4]
    scene, _ = opened(built)
    assert skin(scene.rig, scene.clips[0].poses[-1])[-1] == pytest.approx([-0.7, 1, 0], abs=1e-6)


def test_interleaved_and_sparse_accessors():
    built = Built()
    rows = np.arange(25, dtype="<f4").reshape(5, 5)
    indices = {"bufferView": built.view(b"\3"), "componentType": 5121}
    built.json["accessors"][0] |= {
        "bufferView": built.view(rows.tobytes(), byteStride=20),
        "byteOffset": 8,
        "sparse": {"count": 1, "indices": indices, "values": {"bufferView": built.view(bytes(12))}},
    }
    rows[3] = 0
    assert (opened(built)[0].rig.character.surfaces[0].positions == rows[:, 2:]).all()


def test_a_texture_is_read_and_a_missing_one_is_named():
    built, png = Built(), io.BytesIO()
    Image.new("RGB", (2, 1), (1, 2, 3)).save(png, "png")
    built.json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"] = {"index": 0}
    built.json |= {"textures": [{"source": 0}], "images": [{"bufferView": built.view(png.getvalue())}]}
    assert opened(built)[0].rig.character.surfaces[0].texture.tolist() == [[[1, 2, 3, 255]] * 2]
    built.json["images"] = [{"uri": "gone.png"}]
    assert "'gone.png' is missing" in opened(built)[1]


def test_rigify_limbs_follow_the_spine_and_its_clips_do_not_change():
    built = Built().animate(1, "rotation", [0, 1], [about(Z, 0), about(Z, np.pi / 2)])
    built.nodes[0]["children"] = [2, 1]
    built.nodes[1:3] = {"name": "DEF-spine"}, {"name": "DEF-thigh.L", "translation": [0, 100, 0]}
    scene, _ = opened(built)
    rig, turned = scene.rig, scene.pose.copy()
    assert rig.forward(scene.clips[0].poses[-1], "DEF-thigh.L") == pytest.approx(
        rig.forward(turned, "DEF-thigh.L")
    )
    turned[0] = 1.0
    assert rig.forward(turned, "DEF-thigh.L")[:3, :3] != pytest.approx(scene.frames[-1, :3, :3], abs=0.1)


def test_a_character_opens_by_name():
    with pytest.warns(UserWarning, match="No hands or feet"):
        assert load(Built().write("ARM.GLB")).tip_names == ["lower.end"]


def test_bones_of_one_name_are_told_apart():
    built = Built()
    built.nodes[1]["name"] = built.nodes[2]["name"] = "a bone"
    assert [joint.name for joint in opened(built)[0].rig.joints] == ["a_bone", "a_bone_2"]


@pytest.mark.parametrize(
    ("change", "uri", "words"),
    [
        ({"extensionsRequired": ["KHR_draco_mesh_compression"]}, None, "Draco. Export it without"),
        ({"extensionsRequired": ["EXT_meshopt_compression"]}, None, "meshopt. Export it without"),
        ({"nodes": [{"mesh": 0}], "skins": []}, None, "no skeleton. Rig it"),
        ({"asset": {"version": "1.0"}}, None, "version '1.0'"),
        ({"nodes": [{"children": [0]}]}, None, "its own ancestor"),
        ({}, "https://example.invalid/a.bin", "only files named from its own folder"),
        ({}, "gone.bin", "'gone.bin' is missing"),
        ({}, "data:;base64,AAAA", "cut short"),
    ],
)
def test_a_file_that_cannot_be_used_says_why(change, uri, words):
    built = Built()
    built.json |= change
    with pytest.raises(IKDemoError, match=words):
        opened(built, "a.gltf", uri)


def test_a_saved_scene_keeps_its_skin_when_its_folder_moves():
    Path("old").mkdir()
    scene, _ = opened(bending(), "old/arm.glb")
    write_scene(scene, Path("old/scene.json"))
    Path("old").rename("new")
    again = read_scene(Path("new/scene.json"), pytest.fail)
    assert skin(again.rig, scene.clips[0].poses[-1]) == pytest.approx(BENT, abs=1e-6)
    Path("new/arm.glb").unlink()
    notes = []
    write_scene(read_scene(Path("new/scene.json"), notes.append), Path("new/scene.json"))
    assert "'arm.glb' is missing" in notes[0]
    assert '"character": "arm.glb"' in Path("new/scene.json").read_text()


def test_renamed_joints_keep_their_skin_through_a_save(session):
    pose = opened(bending())[0].clips[0].poses[-1]
    session("load arm.glb; name lower spare; name upper lower; name spare upper; save named.json")
    assert skin(read_scene(Path("named.json"), pytest.fail).rig, pose) == pytest.approx(BENT, abs=1e-6)


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def test_damaged_files_open_or_are_refused():
    rng, whole, refused, rounds = random.Random(0), bending(), 0, 150
    for _ in range(rounds):
        built = copy.deepcopy(whole)
        holder, key = rng.choice(list(places(built.json)))
        holder[key] = rng.choice([None, -1, 0, 1, 2, 10**12, 1e300, float("nan"), "x", [], {}, [0], True])
        data = bytearray(built.write().read_bytes())
        if rng.random() < 0.3:
            data = bytearray(whole.write().read_bytes())
            data[rng.randrange(len(data))] = rng.randrange(256)
        Path("arm.glb").write_bytes(data)
        try:
            scene = read_gltf(Path("arm.glb"), lambda _: None)
        except IKDemoError:
            refused += 1
        else:
            assert np.isfinite(scene.frames).all()
    assert 0 < refused < rounds
