import json
import os
import shutil
from pathlib import Path

import numpy as np
import pytest
import trimesh
from helpers import Session
from robots import robot, visual

import ikdemo
from ikdemo.formats.meshes import mesh_trouble, read_mesh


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
    solid = trimesh.creation.box((1, 2, 3))
    link = f'<link name="a"><visual><geometry><mesh filename="{name}"/></geometry></visual></link>'
    path = robot(link, "", "arm/urdf/r.urdf")
    assert "skeleton" in mesh_trouble(ikdemo.load(path))
    Path("arm/meshes").mkdir()
    solid.export(f"arm/meshes/part{name[-4:].lower()}")
    rig = ikdemo.load(path)
    assert mesh_trouble(rig) == ""
    assert np.allclose(np.ptp(read_mesh(rig.base_shapes[0].file)[0].corners, axis=(0, 1)), (1, 2, 3))


OBJ = """# pièce
mtllib {}
o Gehäuse
v 0 0 0
v 1 0 0
v 0 1 0
vt 0 0
usemtl grün matt
f 1 2 3
usemtl red
f 1/1 3/1 2/1
usemtl unknown
f 2/1 1/1 3/1
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
@pytest.mark.parametrize("library", ["Träger 1.mtl", ".\\TRÄGER 1.MTL"])
def test_an_obj_has_its_materials_colours(encoding, library):
    Path("m.obj").write_text(OBJ.format(library), encoding)
    Path("Träger 1.mtl").write_text(
        "newmtl grün matt\nKd 0 1 0\nnewmtl red\nKa 1 1 1\n\tKd 1.0 0 0\n", encoding
    )
    assert {part.colour for part in read_mesh(os.path.abspath("m.obj"))} == {(0, 1, 0), (1, 0, 0), None}


@pytest.mark.parametrize("kind", ["stl", "stl_ascii", "dae"])
def test_a_windows_name_inside_a_mesh(kind):
    data, name = trimesh.creation.box((1, 2, 3)).export(file_type=kind), "solid Gehäuse".encode("cp1252")
    if kind == "stl":
        data = name.ljust(80) + data[80:] + b"\n"
    elif kind == "dae":
        data = data.replace(b"<asset>", b"<asset><title>" + name + b"</title>")
    else:
        data = data.encode().replace(b"solid", name)
    assert name in data
    path = Path(f"m.{kind[:3].upper()}").absolute()
    path.write_bytes(data)
    assert np.allclose(np.ptp(read_mesh(str(path))[0].corners, axis=(0, 1)), (1, 2, 3))


def saved(scene):
    Path("old/arm/meshes").mkdir(parents=True)
    Path("old/arm/meshes/part.stl").touch()
    Path(scene).parent.mkdir(exist_ok=True)
    urdf = robot(visual("a", '<mesh filename="../meshes/part.stl"/>'), "", "old/arm/urdf/r.urdf")
    return Session(f"load {urdf}; save {scene}")


def mesh_of(scene):
    return Path(ikdemo.load(scene).base_shapes[0].file).relative_to(Path.cwd()).as_posix()


PLACES = ["s.json", "arm/s.json", "arm/urdf/s.json", "arm/meshes/s.json", "scenes/s.json"]


@pytest.mark.parametrize("place", PLACES)
def test_a_scene_copied_with_its_robot_uses_the_copy(place):
    saved(f"old/{place}")
    shutil.copytree("old", "new")
    assert mesh_of(f"new/{place}") == "new/arm/meshes/part.stl"


def test_a_scene_moved_alone_finds_the_robot_where_it_was():
    saved("old/arm/s.json")
    os.rename("old/arm/s.json", "s.json")
    assert mesh_of("s.json") == "old/arm/meshes/part.stl"


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("was", ["/gone/arm/meshes/part.stl", "Q:\\gone\\arm\\meshes\\part.stl"])
def test_a_moved_scene_with_absolute_paths_finds_its_meshes(place, was):
    scene = json.loads(saved(f"old/{place}").text())
    scene["rig"]["base_shapes"][0]["file"] = was
    Path("old", place).write_text(json.dumps(scene))
    os.rename("old", "new")
    assert mesh_of(f"new/{place}") == "new/arm/meshes/part.stl"
