"""A goal in a scene file: its `kind`, its point, and the arguments of that kind's constructor by name."""

import inspect
from collections.abc import Callable
from typing import Any, get_type_hints

import numpy as np

from ..errors import unknown
from ..kinematics.joint import Point
from ..kinematics.rig import Rig
from ..problem.goals.goal import Goal, Link
from ..problem.goals.orientation import Orientation
from ..problem.goals.table import KINDS
from .json_nodes import Node, written_angle


def joint_named(node: Node, index: dict[str, int]) -> int:
    """The number of the joint that a node names. `index` maps names to numbers."""
    if node.text() not in index:
        raise node.fault(str(unknown("joint", node.text(), index)))
    return index[node.text()]


def read_goal(node: Node, index: dict[str, int]) -> Goal:
    """The goal of one entry. `index` maps joints' names to their numbers."""

    def point(entry: Node) -> Point:
        joint = entry.get("joint", lambda name: joint_named(name, index), -1)
        return Point(joint, entry.get("end", Node.flag, False))

    kind = KINDS[node["kind"].word(KINDS)]
    by_type: dict[object, Callable[[Node], Any]] = {
        float: Node.number,
        int: Node.whole,
        bool: Node.flag,
        str: Node.text,
        Link: point,
    }
    types, parameters = get_type_hints(kind.__init__), inspect.signature(kind).parameters
    readers = {
        name: by_type.get(types.get(name, type(parameters[name].default)), _array)
        for name in parameters
        if name != "link"
    }
    make: Callable[..., Goal] = kind
    required = [name for name in readers if parameters[name].default is inspect.Parameter.empty]
    if kind is Orientation and not node.get("matrix", bool, False):
        del readers["matrix"]
        make, readers["rpy"], required = Orientation.from_rpy, Node.angles, ["rpy"]
    arguments = node.fields(readers, ("kind", "joint", "end", "turn_weight"))
    arguments |= {name: readers[name](node[name]) for name in required}
    with node.blamed():
        goal = make(**arguments, **({"link": point(node)} if "link" in parameters else {}))
    if len(set(goal.points)) < len(goal.points):
        raise node.fault('a loop joins two points, but these are the same. Change "other".')
    if goal.batch:
        raise node.fault("this is a list of targets, and a goal has one. Take out a pair of [ ].")
    return goal


def read_turn_weight(node: Node) -> float:
    """A weight in the range that the `weight` command takes."""
    if not 1e-6 <= node.number() <= 1e6:
        raise node.fault("a goal's weight must be from 1e-06 to 1e+06.")
    return node.number()


def _array(node: Node) -> object:
    """Numbers, rows of numbers, or a name such as "-z"."""
    if isinstance(node.value, str):
        return node.text()
    if isinstance(node.value, int | float):
        return node.number()
    return [
        [n.number() for n in item.items()] if isinstance(item.value, list) else item.number()
        for item in node.items()
    ]


def written_goal(goal: Goal, rig: Rig) -> dict[str, object]:
    """The entry that `read_goal` reads back exactly, with defaults left out."""

    def point(place: Point) -> dict[str, object]:
        return {**({"joint": rig.joints[place.joint].name} if place.joint >= 0 else {}), "end": place.end}

    parameters = inspect.signature(type(goal)).parameters
    entry: dict[str, object] = {"kind": goal.kind, **(point(goal.effector) if "link" in parameters else {})}
    for name, value in goal.arguments().items():
        plain = point(value) if isinstance(value, Point) else np.asarray(value).tolist()
        if name == "matrix" and isinstance(goal, Orientation) and _has_exact_rpy(goal):
            entry["rpy"] = [written_angle(angle) for angle in goal.rpy]
        elif name != "link" and plain != parameters[name].default:
            entry[name] = plain
    return entry


def _has_exact_rpy(goal: Orientation) -> bool:
    return np.array_equal(Orientation.from_rpy(goal.rpy).matrix, goal.matrix)
