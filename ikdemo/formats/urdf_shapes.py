"""What a URDF link looks like: its <visual> solids, or its <collision> ones if it has no others."""

import os
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

from ..kinematics.joint import Shape
from ..kinematics.vec import Vec
from .urdf_elements import numbers, origin, vector
from .xml_tree import Element


class ShapeReader:
    def __init__(self, robot: Element, path: Path) -> None:
        self.folder = Path(os.path.abspath(path)).parent
        self.colours: dict[str, Vec] = {}
        visuals = [visual for link in robot.all("link") for visual in link.all("visual")]
        for holder in (robot, *visuals):
            for material in holder.all("material"):
                if colour := _colour(material):
                    self.colours.setdefault(material.attributes.get("name", ""), colour)
        self.colours.pop("", None)

    def of(self, link: Element) -> tuple[Shape, ...]:
        shapes = []
        for visual in link.all("visual") or link.all("collision"):
            geometry, material = visual.first("geometry"), visual.first("material")
            if geometry and geometry.children and (solid := self._solid(geometry.children[0])):
                colour = (
                    _colour(material) or self.colours.get(material.attributes.get("name", ""))
                    if material
                    else None
                )
                offset, rpy = origin(visual)
                shapes.append(replace(solid, offset=offset, rpy=rpy, colour=colour))
        return tuple(shapes)

    def _solid(self, element: Element) -> Shape | None:
        if element.tag == "box":
            return Shape("box", vector(element, "size", (0.0, 0.0, 0.0)))
        if element.tag == "mesh":
            file = find_mesh(element.attributes.get("filename", "").strip(), self.folder)
            single = len(element.attributes.get("scale", "").split()) == 1
            x, y, z = (
                numbers(element, "scale", (1.0,)) * 3 if single else vector(element, "scale", (1.0, 1.0, 1.0))
            )
            return Shape("mesh", (x, y, z), file=file)
        width = 2 * numbers(element, "radius", (0.0,))[0]
        if element.tag == "sphere":
            return Shape("sphere", (width, width, width))
        if element.tag in ("cylinder", "capsule"):
            return Shape("cylinder", (width, width, numbers(element, "length", (0.0,))[0]))
        return None


def _colour(material: Element) -> Vec | None:
    colour = material.first("color")
    if colour is None or len(colour.attributes.get("rgba", "").split()) != 4:
        return None
    red, green, blue, _ = (min(1.0, max(0.0, part)) for part in numbers(colour, "rgba", (0.0,) * 4))
    return red, green, blue


def find_mesh(name: str, folder: Path) -> str:
    """The absolute path of a mesh that a URDF in `folder` names; or the name as given, if it is not found.

    package://PACKAGE/rest is sought in the folder and each one above it, with and without PACKAGE, and then
    along ROS_PACKAGE_PATH. Nothing is ever fetched.
    """
    scheme, _, rest = name.replace("\\", "/").rpartition("://")
    if scheme in ("package", "model"):
        parts = rest.strip("/").split("/")
        roots = [
            folder,
            *folder.parents,
            *map(Path, filter(None, os.getenv("ROS_PACKAGE_PATH", "").split(os.pathsep))),
        ]
        candidates = [root.joinpath(*parts[skip:]) for root in roots for skip in (0, 1)]
    elif scheme == "file":
        candidates = [folder / unquote(rest), Path(unquote(rest).lstrip("/"))]  # The second is for /C:/...
    elif not scheme:
        candidates = [folder / rest, folder.parent / rest]
    else:
        return name
    candidates += [root / "meshes" / rest.rpartition("/")[2] for root in (folder, folder.parent)]
    found = next((path for path in candidates if os.path.isfile(path)), None)
    found = found or next(filter(None, map(_in_any_case, candidates)), None)
    return os.path.abspath(found) if found else name


def _in_any_case(path: Path) -> Path | None:
    """A file whose name differs only in case, as when a robot was made on Windows."""
    try:
        return next((file for file in path.parent.iterdir() if file.name.lower() == path.name.lower()), None)
    except (OSError, ValueError):
        return None
