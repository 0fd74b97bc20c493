"""ikdemo, ikpy and Robotics Toolbox on the same problems, from the same starts, taking turns in one process.

Those that take a tolerance are asked for 0.1 mm and 1e-4 rad, since the Toolbox has one number for both. Success
is judged outside them all: by Pinocchio for the robots (0.1 mm, 1e-3 rad, inside the limits), and by a sum of
complex numbers for the planar chains (1e-4 of the reach).
"""

import importlib.metadata
import time
import warnings

import numpy as np
import pinocchio as pin
import roboticstoolbox as rtb
from ikpy.chain import Chain
from ikpy.link import OriginLink, URDFLink

import ikdemo

from .common import table

TOLERANCE = 1e-4
RESIDUAL = TOLERANCE**2 / 2  # The Toolbox stops when ½‖e‖² is below this.
ROBOTS = (("Panda", "panda.urdf", "panda_hand", 7), ("UR5", "ur5_robot.urdf", "tool0", 6))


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
    def __init__(self, file, tip, dof):
        path = next(
            str(found.locate())
            for found in importlib.metadata.files("example-robot-data")
            if found.name == file
        )
        self.model = model = pin.buildModelFromUrdf(path)
        self.data, self.frame, self.dof = model.createData(), model.getFrameId(tip), dof
        self.limits = np.column_stack([model.lowerPositionLimit, model.upperPositionLimit])[:dof]
        placements = [
            placed.homogeneous
            for placed in (*model.jointPlacements[1 : dof + 1], model.frames[self.frame].placement)
        ]
        axes = ["XYZ".index(joint.shortname()[-1]) for joint in model.joints[1 : dof + 1]]
        self.rig = ikdemo.load(path, tip=tip)
        self.toolbox, self.ikpy = (
            toolbox_chain(placements, axes, self.limits),
            ikpy_chain(placements, axes, self.limits),
        )

    def placed(self, q):
        pin.framesForwardKinematics(
            self.model, self.data, np.pad(q[: self.dof], (0, self.model.nq - self.dof))
        )
        return self.data.oMf[self.frame].homogeneous

    def goals(self, count):
        return np.array(
            [self.placed(q) for q in np.random.default_rng(0).uniform(*self.limits.T, (count, self.dof))]
        )

    def solved(self, goal, q):
        miss, q = np.linalg.inv(goal) @ self.placed(q), q[: self.dof]
        inside = ((self.limits[:, 0] - 1e-9 <= q) & (q <= self.limits[:, 1] + 1e-9)).all()
        return (
            inside and np.linalg.norm(miss[:3, 3]) <= 1e-4 and np.linalg.norm(pin.log3(miss[:3, :3])) <= 1e-3
        )

    def solvers(self):
        start = self.limits.mean(axis=1)
        padded = np.pad(start, 1)
        return {
            "ikdemo": lambda goal: (
                ikdemo.solve(self.rig, goal, tolerance=TOLERANCE, angle_tolerance=TOLERANCE).q
            ),
            "ikpy": lambda goal: self.ikpy.inverse_kinematics_frame(goal, padded, orientation_mode="all")[
                1:-1
            ],
            "ikine_LM": lambda goal: self.toolbox.ikine_LM(goal, q0=start, tol=RESIDUAL, seed=0).q,
            "ik_LM": lambda goal: self.toolbox.ik_LM(goal, q0=start, tol=RESIDUAL)[0],
        }


def timed(call, *arguments):
    began = time.perf_counter()
    result = call(*arguments)
    return 1000 * (time.perf_counter() - began), result


def report(row, work, results):
    ours = np.median([ms for ms, _ in results["ikdemo"]])
    for name, pairs in results.items():
        times, solved = np.array(pairs).T
        row(
            work,
            name,
            f"{np.median(times):.3g}",
            f"{times.mean():.3g}",
            f"{solved.mean():.1%}",
            f"{np.median(times) / ours:.3g}×",
        )


def single_poses(row, name, robot):
    solvers, goals = robot.solvers(), robot.goals(1000)
    results = {solver: [] for solver in solvers}
    for some in np.split(goals, 20):  # In turns, so that a busy moment of the machine falls on all alike.
        for solver, solve in solvers.items():
            for goal in some:
                ms, q = timed(solve, goal)
                results[solver].append((ms, robot.solved(goal, q)))
    report(row, f"One pose, {name}", results)


def many_poses(row, name, robot):
    goals, one = robot.goals(10_000), robot.solvers()["ik_LM"]
    solvers = {
        "ikdemo solve_many": lambda: (
            ikdemo.solve_many(robot.rig, goals, tolerance=TOLERANCE, angle_tolerance=TOLERANCE).q
        ),
        "ik_LM": lambda: [one(goal) for goal in goals],
    }
    for solver, solve in solvers.items():
        runs = [timed(solve) for _ in range(3)]
        solved = np.mean([robot.solved(goal, q) for goal, q in zip(goals, runs[0][1])])
        row(name, solver, f"{np.median([ms for ms, _ in runs]) / len(goals):.3g}", f"{solved:.2%}")


def drag(row, links, with_ikpy):
    """A chain of reach 1 follows a circle, each solve starting from the last."""
    placements = [
        pin.SE3(np.eye(3), np.array([(index > 0) / links, 0, 0])).homogeneous for index in range(links + 1)
    ]
    shape = placements, [2] * links, np.tile((-np.pi, np.pi), (links, 1))
    rig, toolbox, mask = (
        ikdemo.chain([1 / links] * links),
        toolbox_chain(*shape),
        np.array([1.0, 1, 0, 0, 0, 0]),
    )
    solvers = {
        "ikdemo": lambda goal, q: ikdemo.solve(rig, goal[:2, 3], q, tolerance=TOLERANCE).q,
        "ik_LM": lambda goal, q: toolbox.ik_LM(goal, q0=q, tol=RESIDUAL, mask=mask, joint_limits=False)[0],
    }
    if with_ikpy:
        chain = ikpy_chain(*shape)
        solvers["ikpy"] = lambda goal, q: chain.inverse_kinematics_frame(goal, np.pad(q, 1))[1:-1]
    poses, results = dict.fromkeys(solvers, np.full(links, 2 / links)), {name: [] for name in solvers}
    for places in np.split(0.55 + 0.25 * np.exp(2j * np.pi * np.arange(240) / 240), 8):
        for name, solve in solvers.items():
            for place in places:
                goal = pin.SE3(np.eye(3), np.array([place.real, place.imag, 0])).homogeneous
                ms, poses[name] = timed(solve, goal, poses[name])
                results[name].append(
                    (ms, abs(np.exp(1j * np.cumsum(poses[name])).mean() - place) <= TOLERANCE)
                )
    report(row, f"Drag, {links} links", results)


def run():
    warnings.simplefilter("ignore")
    robots = {name: Robot(*rest) for name, *rest in ROBOTS}
    row = table("Work", "Solver", "Median ms", "Mean ms", "Solved", "Median over ours")
    for name, robot in robots.items():
        single_poses(row, name, robot)
    drag(row, 10, with_ikpy=True)
    drag(row, 200, with_ikpy=False)
    print()
    row = table("10,000 poses", "Solver", "ms a pose", "Solved")
    for name, robot in robots.items():
        many_poses(row, name, robot)
