"""A character going back out as GLB, and reading what we write."""

import io
from pathlib import Path

import numpy as np
import pytest
from glb_player import Played
from gltf_files import Built, about
from PIL import Image

import ikdemo
from ikdemo.errors import IKDemoError
from ikdemo.formats.glb.writer import write_glb
from ikdemo.formats.gltf.reader import read_gltf
from ikdemo.kinematics.forward import world_frames
from ikdemo.scene.clip import Clip


def exported(source, poses=None, name="out.glb"):
    notes, rig = [], read_gltf(Path(source), lambda _: None).rig
    poses = rig.sample(3) if poses is None else poses
    write_glb(Path(name), rig, Clip("wave", np.arange(3) / 10, poses), notes.append)
    return Played(name), rig, poses, notes


@pytest.mark.parametrize("scale", [(0.01, 0.01, 0.01), (-0.01, 0.01, 0.01)])
def test_bones_follow_the_joints_under_a_scaled_armature_and_a_matrix(scale):
    built = Built()
    built.nodes[0] |= {"scale": scale, "rotation": about((1, 0, 0), 1.0)}
    built.nodes[2] = {"name": "lower", "matrix": [0, 0, -2, 0, 0, 2, 0, 0, 2, 0, 0, 0, 0, 100, 0, 1]}
    built.json["scenes"] = [{"nodes": [0, 3]}]
    file, rig, poses, notes = exported(built.write())
    assert file.world()[:3] == pytest.approx(Played("arm.glb").world()[:3]) and not notes
    for frame, pose in enumerate(poses):
        lower = file.world(frame)[2]
        assert lower[:3, 3] == pytest.approx(rig.forward(pose, "lower")[:3, 3], abs=1e-6)
        assert lower[:3, 1] == pytest.approx(0.02 * rig.forward(pose, "lower")[:3, 0], abs=1e-6)


def test_everything_else_is_kept_and_side_files_are_packed():
    built, picture = Built().animate(2, "rotation", [0, 1], [[0, 0, 0, 1], about((0, 0, 1), 1)]), io.BytesIO()
    Image.new("RGB", (2, 2), "red").save(picture, "PNG")
    Path("a b.png").write_bytes(picture.getvalue())
    Path("arm.bin").write_bytes(built.data)
    built.json |= {"images": [{"uri": "a%20b.png"}], "textures": [{"source": 0}], "extras": {"by": "é"}}
    file, *_ = exported(built.write("arm.gltf", "arm.bin"))
    assert file.json["nodes"][:3] == built.nodes[:3]
    for kind in ("meshes", "skins", "materials", "textures", "extras"):
        assert file.json[kind] == built.json[kind]
    for index, view in enumerate(built.json["bufferViews"]):
        assert file.view(index) == built.data[view["byteOffset"] :][: view["byteLength"]]
    (image,) = file.json["images"]
    assert file.view(image.pop("bufferView")) == picture.getvalue() and image == {"mimeType": "image/png"}
    assert file.json["animations"][0]["name"] == "wave_2"
    assert file.json["animations"][1:] == built.json["animations"]


def test_a_skinned_mesh_goes_to_the_root_of_its_scene():
    built = Built()
    built.nodes[0]["children"].append(3)
    built.json["scenes"] = [{"nodes": [0]}, {}]
    file, *_ = exported(built.write())
    assert file.json["scenes"] == [{"nodes": [0, 3]}, {}]
    assert file.json["nodes"][0]["children"] == [1] and file.json["nodes"][3] == {"mesh": 0, "skin": 0}


def test_uneven_scale_is_named():
    built = Built()
    built.nodes[0]["scale"] = [0.01, 0.02, 0.01]
    assert "upper, lower will not move" in exported(built.write())[3][0]


def test_a_source_that_is_changed_or_gone_is_named_and_never_replaced(session):
    source = Built().write()
    before = source.read_bytes()
    session.sandbox.open(read_gltf(source, print), None)
    with pytest.raises(IKDemoError, match="would replace"):
        session("export ./arm.glb")
    assert source.read_bytes() == before
    other = Built()
    other.nodes[2]["translation"] = [0, 50, 0]
    other.write()
    with pytest.raises(IKDemoError, match="not as they were"):
        session("export out.glb")
    source.unlink()
    with pytest.raises(IKDemoError, match=r"arm\.glb, which is gone.*'skeleton'"):
        session("export out.glb")
    assert not Path("out.glb").exists()
    session("export out.glb skeleton")
    assert {"upper", "lower", "lower.end"} <= set(Played("out.glb").names)


@pytest.mark.parametrize(
    ("edit", "said"),
    [("length upper 2", "moved"), ("remove lower", "removed"), ("add 1", "added"), ("goal 1 1 0; solve", "")],
)
def test_edits_to_the_rig_are_named(session, edit, said):
    session.sandbox.open(read_gltf(Built().write(), print), None)
    session(f"{edit}; export out.glb")
    assert [said in note for note in session.notes if "was edited" in note] == [True] * bool(said)


def test_our_reader_opens_an_armature_of_ours():
    rig = ikdemo.load("humanoid")
    poses = rig.sample(3)
    write_glb(Path("out.glb"), rig, Clip("wave", np.arange(3) / 10, poses), pytest.fail)
    back = read_gltf(Path("out.glb"), print)
    theirs = world_frames(back.rig.tree, back.clips[0].poses[[0, -1]])[
        [back.rig.point(j.name).joint for j in rig.joints]
    ]
    assert theirs[..., 3] == pytest.approx(world_frames(rig.tree, poses[[0, -1]])[..., 3], abs=1e-5)
