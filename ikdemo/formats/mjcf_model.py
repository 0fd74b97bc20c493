"""Compiling MJCF through mujoco, in a child process. The result is the model's arrays, by MuJoCo's own names."""

import os
import re
from pathlib import Path
from typing import Any

from ..errors import IKDemoError, listed
from ..kinematics.rig import MOST_JOINTS
from .child_process import one_line
from .files import read_text
from .xml_tree import mended

_ARRAYS = {
    "body": "parentid rootid pos quat mass ipos jntadr jntnum",
    "jnt": "type pos axis limited range qposadr",
    "geom": "type bodyid pos quat size aabb rgba matid dataid group contype conaffinity",
    "site": "bodyid pos quat",
    "mesh": "pos quat scale",
    "eq": "type objtype obj1id obj2id data active0",
    "mat": "rgba",
    "key": "qpos",
    "tendon": "limited",
    "exclude": "signature",
}
_SPECK = [0, 0, 0, 0.01, 0, 0, 0, 0.01, 0, 0, 0, 0.01]  # the corners of what stands in for a missing mesh


def run(path: Path) -> dict[str, Any]:
    """The arrays as lists, with `names` by kind of element, `meshes` as (file, refpos, refquat), and `notes`."""
    try:
        import mujoco
    except ImportError:
        raise IKDemoError(
            f"{path} is an MJCF model, which needs the extra 'mujoco'. Install it with: pip install mujoco"
        ) from None
    notes: list[str] = []
    mujoco.set_mju_user_warning(lambda _: None)  # Or it writes a log into the working folder.
    try:
        spec = _specification(path, notes)
        meshes = {id(mesh): (mesh, _mesh_file(spec, mesh, path.parent)) for mesh in spec.meshes}.values()
        try:
            model = spec.compile()
        except ValueError:
            lost = [mesh for mesh, file in meshes if mesh.file and not os.path.isfile(file)]
            if not lost:
                raise
            notes.append(
                f"Meshes are missing, so masses that come from them are wrong: {listed((m.file for m in lost), 3)}."
            )
            for mesh in lost:
                mesh.name, mesh.file, mesh.uservert = mesh.name or Path(mesh.file).stem, "", _SPECK
                mesh.scale, mesh.content_type = [1, 1, 1], ""
            model = spec.compile()
    except (ValueError, MemoryError, mujoco.FatalError) as error:
        raise IKDemoError(
            f"{path}: MuJoCo cannot read it: {one_line(error).removeprefix('Error: ')}. "
            "Mend that; or if it is a part, open the file that includes it."
        ) from None
    if model.nbody + model.njnt + model.nsite > MOST_JOINTS or model.ngeom > 5 * MOST_JOINTS:
        raise IKDemoError(
            f"{path} is too large: the limits are {MOST_JOINTS:,} bodies, joints and sites in all, "
            f"and {5 * MOST_JOINTS:,} geoms. Open a smaller part of it."
        )
    counts = {"body": model.nbody, "joint": model.njnt, "site": model.nsite, "key": model.nkey}
    files = {mesh.name: (file, list(mesh.refpos), list(mesh.refquat)) for mesh, file in meshes}
    arrays = ["qpos0", *(f"{kind}_{name}" for kind, names in _ARRAYS.items() for name in names.split())]
    return {name: getattr(model, name).tolist() for name in arrays} | {
        "names": {
            kind: [getattr(model, kind)(n).name for n in range(count)] for kind, count in counts.items()
        },
        "meshes": [files.get(model.mesh(n).name, ("", [], [])) for n in range(model.nmesh)],
        "title": "" if spec.modelname == "MuJoCo Model" else spec.modelname,
        "notes": notes + ["Flexible bodies are left out: their points move freely."] * bool(model.nflex),
    }


def _specification(path: Path, notes: list[str]) -> Any:
    """The parsed file, less its textures and skins, which are not drawn and so need not be there."""
    import mujoco

    text = read_text(path, notes.append)
    if path.suffix == ".xml" and text.encode() == path.read_bytes().replace(b"\r\n", b"\n"):
        spec = mujoco.MjSpec.from_file(str(path))
    else:  # MuJoCo takes only UTF-8 and goes by the suffix. From text, it seeks files in the working folder.
        os.chdir(path.parent)
        spec = mujoco.MjSpec.from_string(mended(text))
    for material in spec.materials:
        material.textures = [""] * len(material.textures)
    for light in spec.lights:
        light.texture = ""
    for element in (*spec.textures, *spec.skins):
        spec.delete(element)
    return spec


def _mesh_file(spec: Any, mesh: Any, folder: Path) -> str:
    """The absolute path of a mesh, found or not; empty if its vertices are written in the model."""
    if not mesh.file:
        return ""
    name = re.sub(r".*[/\\]", "", mesh.file) if spec.strippath else mesh.file.replace("\\", "/")
    own = getattr(mesh, "compiler", spec).meshdir  # An attached model has its own.
    paths = [os.path.abspath(folder / inside / name) for inside in (own, spec.meshdir, "")]
    return str(next(filter(os.path.isfile, paths), paths[0]))
