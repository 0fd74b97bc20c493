"""The bodies, joints and sites of a compiled MJCF model, as a list of joints whose values are MuJoCo's."""

import math
from dataclasses import replace
from itertools import chain, count

import numpy as np

from ..kinematics import ball, rotations, vec
from ..kinematics.joint import LARGEST, Joint
from ..kinematics.rig import Rig
from ..kinematics.rotations import Array
from .mjcf_shapes import Model, Shapes, frame, placement

FREE, BALL, SLIDE, HINGE = range(4)


class Bodies:
    """`of_body`, `of_joint` and `of_site` lead from MuJoCo's numbers to indices in `joints`.

    A free joint is three sliders and then a ball, which is the one that `of_joint` gives.
    """

    def __init__(self, model: Model, shown: Shapes, colliding: Shapes) -> None:
        self.model = model
        self.joints: list[Joint] = []
        self.of_body: list[int] = [-1]
        self.of_joint: dict[int, int] = {}
        self.of_site: dict[int, int] = {}
        names = model["names"]
        self._joint_names, self._links = set(names["joint"]), set(names["body"])
        for body in range(1, len(names["body"])):
            self._add_body(body)
            x, y, z = model["body_ipos"][body]
            self.joints[-1] = replace(
                self.joints[-1],
                shapes=shown[body],
                collision=colliding[body],
                mass=model["body_mass"][body],
                centre=(x, y, z),
            )
            self.of_body.append(len(self.joints) - 1)
        for site, name in enumerate(names["site"]):
            if name:
                place = frame(model["site_pos"][site], model["site_quat"][site])
                name += ".site" * (name in self._links)
                self.of_site[site] = self.add_frame(name, model["site_bodyid"][site], place)

    def add_frame(self, name: str, body: int, place: Array) -> int:
        """Adds a fixed joint at a 4×4 place on a body, and returns its index."""
        link = _unused(name, self._links)
        name = _unused(link, self._joint_names)
        self.joints.append(Joint(name, self.of_body[body], "fixed", *placement(place), link=link))
        return len(self.joints) - 1

    def _add_body(self, body: int) -> None:
        """The last joint added has the body's frame: a fixed one, unless a moving one is at its origin."""
        model, joints = self.model, self.joints
        link = model["names"]["body"][body] or _unused(f"body{body}", self._links)
        parent = self.of_body[model["body_parentid"][body]]
        place: Array | None = frame(model["body_pos"][body], model["body_quat"][body])
        for number in range(
            model["body_jntadr"][body], model["body_jntadr"][body] + model["body_jntnum"][body]
        ):
            name = model["names"]["joint"][number] or _unused(f"{link}_joint", self._joint_names)
            anchor = np.array(model["jnt_pos"][number])
            self._add_joint(number, name, parent, (np.eye(4) if place is None else place) @ frame(anchor))
            parent = self.of_joint[number] = len(joints) - 1
            place = frame(-anchor) if anchor.any() else None
        if place is not None:
            joints.append(Joint(_unused(link, self._joint_names), parent, "fixed", *placement(place)))
        joints[-1] = replace(joints[-1], link=link)

    def _add_joint(self, number: int, name: str, parent: int, place: Array) -> None:
        model, joints = self.model, self.joints
        kind, (lower, upper) = model["jnt_type"][number], model["jnt_range"][number]
        limited = model["jnt_limited"][number]
        if kind == FREE:  # Its values are the body's pose in the world.
            for letter, axis in zip("xyz", (vec.X, vec.Y, vec.Z)):
                slider = _unused(f"{name}.slide_{letter}", self._joint_names)
                joints.append(Joint(slider, parent, "slider", axis=axis))
                parent = len(joints) - 1
            joints.append(Joint(name, parent, "ball"))
        elif kind == BALL:
            cone = upper if limited and upper < math.pi else None
            twist = None if cone is None else (-cone, cone)
            joints.append(Joint(name, parent, "ball", *placement(place), limits=twist, cone=cone))
        else:  # The model is drawn up with the joint at its `ref`, not at zero.
            x, y, z = model["jnt_axis"][number]
            back = -model["qpos0"][model["jnt_qposadr"][number]] * np.array([x, y, z])
            place = place @ (frame(back) if kind == SLIDE else frame(vec.ZERO, rotations.quaternion(back)))
            ends = -math.inf if lower < -LARGEST else lower, math.inf if upper > LARGEST else upper
            joint = Joint(name, parent, "slider" if kind == SLIDE else "hinge", *placement(place), (x, y, z))
            joints.append(replace(joint, limits=ends) if limited else joint)

    def pose(self, rig: Rig, qpos: list[float]) -> Array:
        """MuJoCo's `qpos` as a pose, (dof,), of the rig that these joints became."""
        q = np.zeros(rig.tree.dof)
        for number, index in self.of_joint.items():
            kind, at, first = (
                self.model["jnt_type"][number],
                self.model["jnt_qposadr"][number],
                rig.tree.first[index],
            )
            if kind == FREE:
                q[first - 3 : first] = qpos[at : at + 3]
                at += 3
            if kind in (FREE, BALL):
                q[first : first + 3] = ball.from_quaternion(np.array(qpos[at : at + 4]), np.zeros(3))
            elif rig.joints[index].freedom:
                q[first] = qpos[at]
        return q


def _unused(name: str, taken: set[str]) -> str:
    """The name, with a number after it if it is taken. It is then taken too."""
    name = next(each for each in chain([name], (f"{name}_{n}" for n in count(2))) if each not in taken)
    taken.add(name)
    return name
