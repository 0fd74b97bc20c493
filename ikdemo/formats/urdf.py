"""URDF robots. Only <link> and <joint> elements directly inside <robot> count, in any order."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from ..errors import IKDemoError, did_you_mean, listed, quoted, unknown
from ..kinematics import vec
from ..kinematics.joint import FREEDOM, SHORTEST, Joint, Mimic, Point
from ..kinematics.rig import Rig, check_size
from .urdf_doubts import doubts
from .urdf_elements import XACRO_FIX, fault, numbers, origin, required, vector
from .urdf_limits import read_limits, read_velocity, without_clashes
from .urdf_masses import read_mass
from .urdf_shapes import ShapeReader
from .urdf_tips import chain_ends
from .xml_tree import Element, read_xml

_TYPES = ("revolute", "continuous", "prismatic", "fixed", "floating", "planar")


def read_urdf(path: Path, note: Callable[[str], None]) -> Rig:
    """The whole robot, Z up, with the first of `chain_ends` as the tip."""
    robot = read_xml(path, note)
    try:
        return rig_of(robot, path, note)
    except IKDemoError as error:
        raise IKDemoError(f"{path}, {error}") from None


def rig_of(robot: Element, path: Path, note: Callable[[str], None]) -> Rig:
    """The same, from the <robot> element. An error names the line but not the file."""
    for element in robot.children:
        if element.tag.startswith("xacro:") and element.tag != "xacro:property":
            raise fault(element, f"this is a xacro file. {XACRO_FIX}")
    links, elements = _by_name(robot.all("link")), _by_name(robot.all("joint"))
    if not links and any(map(robot.first, ("group", "disable_collisions", "virtual_joint", "group_state"))):
        raise fault(robot, "this is an SRDF file, which MoveIt keeps beside a robot. Open the robot's URDF.")
    if not links:
        raise fault(robot, "it has no <link>. A robot needs at least one.")
    check_size(max(1, len(elements)))
    root, order = _ordered(links, elements)
    shapes = ShapeReader(robot, path)
    joints: list[Joint] = []
    bad_masses: list[str] = []
    index_of_link, index_of_joint = {root: -1}, {}
    for element, parent, child in order:
        above = index_of_link[parent]
        for joint in _joints(element):
            joints.append(replace(joint, parent=above))
            above = len(joints) - 1
        joints[-1] = replace(
            joints[-1], link=child, shapes=shapes.of(links[child]), collision=shapes.collision(links[child])
        )
        mass, centre = read_mass(links[child], bad_masses)
        joints[-1] = replace(joints[-1], mass=mass, centre=centre)
        index_of_link[child] = index_of_joint[element.attributes["name"].strip()] = above
    base_shapes, base_collision = shapes.of(links[root]), shapes.collision(links[root])
    base_mass, base_centre = read_mass(links[root], bad_masses)
    for found in (list(doubts(list(elements.values()))), list(shapes.faults), bad_masses):
        if found:
            more = [f"... and {len(found) - 4:,} more."] * (len(found) > 4)
            note("\n".join([f"{path.name}, {doubt}" for doubt in found[:4]] + more))
    scalars = {name: index for name, index in index_of_joint.items() if FREEDOM[joints[index].kind] == 1}
    strays = []
    for name, index in scalars.items():
        if elements[name].first("mimic"):
            joints[index] = replace(joints[index], mimic=_mimic(name, elements, scalars))
            strays += [] if joints[index].mimic else [name]
    if strays:
        note(f"These joints mimic one that is missing or fixed, so they move freely: {listed(strays, 4)}.")
    rig = Rig(
        tuple(without_clashes(joints, note) or [Joint(root, kind="fixed")]),
        (Point(0),),
        robot.attributes.get("name", "").strip() or path.stem,
        "z",
        root,
        base_shapes,
        base_collision,
    )
    return replace(rig, base_mass=base_mass, base_centre=base_centre, tips=(chain_ends(rig)[0],))


def _by_name(elements: list[Element]) -> dict[str, Element]:
    named: dict[str, Element] = {}
    for element in elements:
        name = required(element, "name")
        if name in named:
            raise fault(element, f"line {named[name].line} has this name too. Rename one of them.")
        named[name] = element
    return named


def _ordered(
    links: dict[str, Element], joints: dict[str, Element]
) -> tuple[str, list[tuple[Element, str, str]]]:
    """The root link, and each joint with its parent and child links, depth first."""
    below: dict[str, list[tuple[Element, str, str]]] = {name: [] for name in links}
    above: dict[str, tuple[Element, str]] = {}
    for joint in joints.values():
        parent, child = _link(joint, "parent", links), _link(joint, "child", links)
        if child in above:
            other = quoted(above[child][0].attributes["name"])
            raise fault(
                joint,
                f"link {quoted(child)} is already the child of {other}, which makes a cycle. Remove one.",
            )
        above[child] = joint, parent
        below[parent].append((joint, parent, child))
    roots = [name for name in links if name not in above]
    if len(roots) > 1:
        raise fault(
            links[roots[1]], f"it is a second root, beside {quoted(roots[0])}. Join them with a fixed joint."
        )
    order, waiting = [], below[roots[0]][::-1] if roots else []
    while waiting:
        order.append(waiting.pop())
        waiting += below[order[-1][2]][::-1]
    if len(order) < len(joints):
        placed = {child for _, _, child in order}
        link = next(child for child in above if child not in placed)
        for _ in joints:  # Going up from anywhere below a cycle ends on it.
            link = above[link][1]
        raise fault(above[link][0], "it is part of a cycle. URDF is a tree: remove one joint of the loop.")
    return roots[0], order


def _link(joint: Element, role: str, links: dict[str, Element]) -> str:
    element = joint.first(role)
    if element is None:
        raise fault(joint, f'it has no <{role}>. Add <{role} link="..."/>.')
    name = required(element, "link")
    if name not in links:
        fix = did_you_mean(name, links) or " Add that <link>, or correct the name."
        raise fault(joint, f"its {role} link {quoted(name)} is missing.{fix}")
    return name


def _joints(element: Element) -> Iterator[Joint]:
    """One joint; or for a floating or planar one, the sliders and the turn that make it up."""
    name, kind = required(element, "name"), required(element, "type").lower()
    if kind not in _TYPES:
        raise fault(element, str(unknown("type", kind, _TYPES)))
    offset, rpy = origin(element)
    if kind == "fixed":
        yield Joint(name, kind="fixed", offset=offset, rpy=rpy)
        return
    axis = vec.X if kind == "floating" else vector(element.first("axis"), "xyz", vec.X)
    if vec.norm(axis) < SHORTEST:
        raise fault(element, 'its <axis> is zero. Give it a direction, such as xyz="0 0 1".')
    axis = vec.unit(axis, vec.X)
    if kind in ("floating", "planar"):
        across = vec.unit(vec.across(vec.X, axis), vec.Y, 1e-6)
        slides = (vec.X, vec.Y, vec.Z) if kind == "floating" else (across, vec.cross(axis, across))
        for letter, slide in zip("xyz", slides):
            yield Joint(f"{name}.slide_{letter}", kind="slider", offset=offset, rpy=rpy, axis=slide)
            offset = rpy = vec.ZERO
        yield Joint(name, kind="ball" if kind == "floating" else "hinge", axis=axis)
        return
    limits = None if kind == "continuous" else read_limits(element)
    yield Joint(
        name,
        kind="slider" if kind == "prismatic" else "hinge",
        offset=offset,
        rpy=rpy,
        axis=axis,
        limits=limits,
        velocity=read_velocity(element),
    )


def _mimic(name: str, elements: dict[str, Element], scalars: dict[str, int]) -> Mimic | None:
    """Follows a chain of mimics back to the hinge or slider that leads them all."""
    multiplier, offset, seen = 1.0, 0.0, {name}
    while (mimic := elements[name].first("mimic")) and required(mimic, "joint") in scalars:
        follower, name = elements[name], required(mimic, "joint")
        if name in seen:
            raise fault(follower, f"it mimics {quoted(name)}, which follows it in turn. Remove one <mimic>.")
        seen.add(name)
        offset += multiplier * numbers(mimic, "offset", (0.0,))[0]
        multiplier *= numbers(mimic, "multiplier", (1.0,))[0]
    return Mimic(scalars[name], multiplier, offset) if len(seen) > 1 else None
