"""Self-collision on real robots, judged by Pinocchio and coal on their collision meshes."""

import time
from pathlib import Path

import numpy as np
import pinocchio as pin

import ikdemo

from .common import robot_file, table

# The URDF, the SRDF, the tip, the clearance of the poses that the goals come from in metres, and how many goals.
ROBOTS = {
    "Panda": ("panda.urdf", "panda.srdf", "panda_hand_tcp", 0.03, 500),
    "UR5": ("ur5_robot.urdf", "ur5.srdf", "tool0", 0.01, 200),
    "Talos": ("talos_reduced.urdf", "talos.srdf", "gripper_left_base_link", 0.0, 5),
}


class Judge:
    """Checks every pair of collision shapes but those that the SRDF disables, or that one joint joins."""

    def __init__(self, urdf, srdf, rig):
        path = robot_file(urdf)
        self.model = model = pin.buildModelFromUrdf(path)
        share = next(
            str(folder.parent) for folder in Path(path).parents if folder.name == "example-robot-data"
        )
        self.shapes = shapes = pin.buildGeomFromUrdf(model, path, pin.COLLISION, package_dirs=[share])
        joints = [shape.parentJoint for shape in shapes.geometryObjects]
        for i, one in enumerate(joints):
            for j, other in enumerate(joints[:i]):
                if one != other and model.parents[max(one, other)] != min(one, other):
                    shapes.addCollisionPair(pin.CollisionPair(j, i))
        pin.removeCollisionPairs(model, shapes, robot_file(srdf))
        self.data, self.placed, self.rig = model.createData(), pin.GeometryData(shapes), rig

    def configuration(self, q):
        values = dict(zip(self.rig.dof_names, q))
        for joint in self.rig.joints:
            if joint.mimic:
                source, multiplier, offset = joint.mimic
                values[joint.name] = multiplier * values[self.rig.joints[source].name] + offset
        return np.array([values[name] for name in self.model.names[1:]])

    def collides(self, q):
        return pin.computeCollisions(
            self.model, self.data, self.shapes, self.placed, self.configuration(q), True
        )

    def clearance(self, q):
        nearest = pin.computeDistances(self.model, self.data, self.shapes, self.placed, self.configuration(q))
        return self.placed.distanceResults[nearest].min_distance

    def tip(self, q):
        pin.framesForwardKinematics(self.model, self.data, self.configuration(q))
        return self.data.oMf[self.model.getFrameId(self.rig.tip_names[0])].homogeneous


def measure(name, count, avoid_self=True):
    """How many full-pose goals are reached, how many answers collide, and the median seconds for one."""
    urdf, srdf, tip, clearance, _ = ROBOTS[name]
    rig = ikdemo.load(robot_file(urdf), tip)
    judge = Judge(urdf, srdf, rig)
    clear = (
        q
        for q in rig.sample(200 * count, seed=1)
        if not judge.collides(q) and (not clearance or judge.clearance(q) >= clearance)
    )
    reached, colliding, seconds = 0, 0, []
    for _ in range(count):
        goal, began = judge.tip(next(clear)), time.process_time()
        solution = ikdemo.solve(rig, goal, avoid_self=avoid_self)
        seconds.append(time.process_time() - began)
        reached += solution.status == "reached" and np.abs(judge.tip(solution.q) - goal).max() < 2e-3
        colliding += judge.collides(solution.q)
    return reached, colliding, float(np.median(seconds))


def run():
    row = table(
        "Robot", "Goals", "Clearance, cm", "Reached", "In collision", "Without `avoid_self`", "Median ms"
    )
    for name, (*_, clearance, count) in ROBOTS.items():
        reached, colliding, seconds = measure(name, count)
        without = measure(name, count, avoid_self=False)[1]
        row(
            name,
            count,
            f"{100 * clearance:g}",
            f"{reached / count:.1%}",
            colliding,
            without,
            f"{1e3 * seconds:.0f}",
        )
