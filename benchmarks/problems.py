"""The work that the peers are given, built for each library, with a judge that is none of them."""

import numpy as np
import pinocchio as pin
import roboticstoolbox as rtb
from ikpy.chain import Chain
from ikpy.link import OriginLink, URDFLink

import ikdemo

from .common import robot_file

TOLERANCE = 1e-4


def toolbox_chain(placements, axes, limits):
    turns = [(rtb.ET.Rx, rtb.ET.Ry, rtb.ET.Rz)[axis](qlim=pair) for axis, pair in zip(axes, limits)]
    steps = [step for placed, turn in zip(placements, turns) for step in (rtb.ET.SE3(placed), turn)]
    return rtb.ETS([*steps, rtb.ET.SE3(placements[-1])])


def ikpy_chain(placements, axes, limits):
    def link(index, placed, **more):
        return URDFLink(str(index), placed[:3, 3], pin.rpy.matrixToRpy(placed[:3, :3]), **more)

    links = [
        link(i, placements[i], rotation=np.eye(3)[axis], bounds=tuple(limits[i]))
        for i, axis in enumerate(axes)
    ]
    tip = link("tip", placements[-1], joint_type="fixed")
    return Chain([OriginLink(), *links, tip], active_links_mask=[False, *[True] * len(links), False])


class Robot:
    """Full poses, each solved from mid-range."""

    follows = False

    def __init__(self, file, tip, dof):
        path = robot_file(file)
        self.model = model = pin.buildModelFromUrdf(path)
        self.data, self.frame, self.dof = model.createData(), model.getFrameId(tip), dof
        self.limits = np.column_stack([model.lowerPositionLimit, model.upperPositionLimit])[:dof]
        placements = [
            placed.homogeneous
            for placed in (*model.jointPlacements[1 : dof + 1], model.frames[self.frame].placement)
        ]
        axes = ["XYZ".index(joint.shortname()[-1]) for joint in model.joints[1 : dof + 1]]
        self.rig, self.start = ikdemo.load(path, tip=tip), self.limits.mean(axis=1)
        self.toolbox_options, self.ikpy_options = {}, {"orientation_mode": "all"}
        self.toolbox, self.ikpy = (
            toolbox_chain(placements, axes, self.limits),
            ikpy_chain(placements, axes, self.limits),
        )

    def placed(self, q):
        pin.framesForwardKinematics(
            self.model, self.data, np.pad(q[: self.dof], (0, self.model.nq - self.dof))
        )
        return self.data.oMf[self.frame].homogeneous

    def goals(self, count, seed):
        return np.array(
            [self.placed(q) for q in np.random.default_rng(seed).uniform(*self.limits.T, (count, self.dof))]
        )

    def solved(self, goal, q):
        miss, q = np.linalg.inv(goal) @ self.placed(q), q[: self.dof]
        inside = ((self.limits[:, 0] - 1e-9 <= q) & (q <= self.limits[:, 1] + 1e-9)).all()
        return (
            inside and np.linalg.norm(miss[:3, 3]) <= 1e-4 and np.linalg.norm(pin.log3(miss[:3, :3])) <= 1e-3
        )

    def ours(self, goal, _):
        return ikdemo.solve(self.rig, goal, tolerance=TOLERANCE, angle_tolerance=TOLERANCE).q


class Drag:
    """A planar chain of reach 1, with no limits, follows a circle. Each solve starts from the last."""

    follows = True

    def __init__(self, links):
        placements = [shifted((index > 0) / links, 0) for index in range(links + 1)]
        self.rig, self.start = ikdemo.chain([1 / links] * links), np.full(links, 2 / links)
        self.toolbox = toolbox_chain(placements, [2] * links, np.tile((-np.pi, np.pi), (links, 1)))
        self.ikpy = ikpy_chain(placements, [2] * links, np.tile((-np.inf, np.inf), (links, 1)))
        self.toolbox_options = {"mask": np.array([1.0, 1, 0, 0, 0, 0]), "joint_limits": False}
        self.ikpy_options = {}

    def goals(self, count, seed):
        """Steps of a 240th of the circle; the seed says where on it they begin."""
        places = 0.55 + 0.25 * np.exp(1j * (seed + 2 * np.pi * np.arange(count) / 240))
        return [shifted(place.real, place.imag) for place in places]

    def solved(self, goal, q):
        return abs(np.exp(1j * np.cumsum(q)).mean() - complex(*goal[:2, 3])) <= TOLERANCE

    def ours(self, goal, start):
        return ikdemo.solve(self.rig, goal[:2, 3], start, tolerance=TOLERANCE).q


def shifted(x, y):
    return pin.SE3(np.eye(3), np.array([x, y, 0.0])).homogeneous
