"""A URDF link's solids: those that are drawn, and those that collide."""

import os
from dataclasses import replace
from pathlib import Path

from ..errors import IKDemoError
from ..kinematics import rotations
from ..kinematics.joint import Shape
from ..kinematics.vec import Vec
from .mesh_paths import find_mesh
from .urdf_elements import fault, numbers, origin, required, vector
from .xml_tree import Element


class ShapeReader:
    """Shapes never stop a robot from loading: what cannot be read is left out, and told in `faults`."""

    def __init__(self, robot: Element, path: Path) -> None:
        self.folder = Path(os.path.abspath(path)).parent
        self.faults: dict[str, None] = {}  # in order, each once
        self.colours: dict[str, Vec] = {}
        visuals = [visual for link in robot.all("link") for visual in link.all("visual")]
        for holder in (robot, *visuals):
            for material in holder.all("material"):
                if colour := self._colour(material):
                    self.colours.setdefault(material.attributes.get("name", ""), colour)
        self.colours.pop("", None)

    def of(self, link: Element) -> tuple[Shape, ...]:
        """A link's visual shapes, or its collision shapes if it has none."""
        shapes = []
        for visual in link.all("visual") or link.all("collision"):
            geometry, material = visual.first("geometry"), visual.first("material")
            if not (geometry and geometry.children):
                continue
            try:
                solid, (offset, rpy) = self._solid(geometry.children[0]), origin(visual)
            except IKDemoError as error:
                self._leave_out(error, "This shape is not drawn.")
                continue
            colour = (
                self._colour(material) or self.colours.get(material.attributes.get("name", ""))
                if material
                else None
            )
            shapes.append(replace(solid, offset=offset, rpy=rpy, colour=colour))
        return tuple(shapes)

    def collision(self, link: Element) -> tuple[Shape, ...]:
        """A link's collision shapes. If one cannot be read, the visual shapes are added in its place."""
        shapes: list[Shape] = []
        for element in link.all("collision"):
            geometry = element.first("geometry")
            if not (geometry and geometry.children):
                continue
            try:
                solid, (offset, rpy) = self._solid(geometry.children[0]), origin(element)
            except IKDemoError as error:
                if link.first("visual"):  # Otherwise `of` has told of it.
                    self._leave_out(error, "The link's visual shapes stand in for this collision shape.")
                    shapes += self.of(link)
                continue
            shapes.append(replace(solid, offset=offset, rpy=rpy))
            if geometry.children[0].tag == "capsule":
                width, _, length = solid.size
                for side in (-0.5, 0.5):
                    x, y, z = (rotations.from_rpy(rpy)[:, 2] * side * length + offset).tolist()
                    shapes.append(Shape("sphere", (width, width, width), (x, y, z)))
        return tuple(shapes)

    def _leave_out(self, error: IKDemoError, outcome: str) -> None:
        self.faults[f"{str(error).rstrip('.')}. {outcome}"] = None

    def _solid(self, element: Element) -> Shape:
        if element.tag == "box":
            return Shape("box", vector(element, "size", (0.0, 0.0, 0.0)))
        if element.tag == "mesh":
            file = find_mesh(required(element, "filename"), self.folder)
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
        raise fault(element, "it is not a box, cylinder, capsule, sphere or mesh.")

    def _colour(self, material: Element) -> Vec | None:
        colour = material.first("color")
        if colour is None or not colour.attributes.get("rgba", "").strip():
            return None
        try:
            red, green, blue, _ = (min(1.0, max(0.0, part)) for part in numbers(colour, "rgba", (0.0,) * 4))
        except IKDemoError as error:
            self._leave_out(error, "This colour is not used.")
            return None
        return red, green, blue
