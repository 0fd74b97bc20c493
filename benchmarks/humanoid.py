"""Four pose goals on the G1 humanoid, built for ikdemo, mink and pink, and judged by Pinocchio."""

from xml.etree import ElementTree

import mink
import mujoco
import numpy as np
import pink
import pinocchio as pin

import ikdemo

from .common import robot_file

DISTANCE, ANGLE = 1e-4, 1e-3
LINKS = [f"{side}_{link}_link" for side in ("left", "right") for link in ("wrist_yaw", "ankle_roll")]
MOST_STEPS = 20


class Humanoid:
    """The pelvis is fixed, and each solve starts from the last. A goal maps each of `LINKS` to a transform."""

    follows = True

    def __init__(self):
        self.path = robot_file("g1_29dof_rev_1_0.urdf")
        self.model, self.rig = pin.buildModelFromUrdf(self.path), ikdemo.load(self.path)
        self.data = self.model.createData()
        self.lower, self.upper = self.model.lowerPositionLimit, self.model.upperPositionLimit
        self.start = (self.lower + self.upper) / 4  # A crouch: mid-range is near a hip's gimbal lock.
        assert list(self.rig.dof_names) == list(self.model.names)[1:]

    def placed(self, q):
        pin.framesForwardKinematics(self.model, self.data, q)
        return {link: self.data.oMf[self.model.getFrameId(link)].homogeneous for link in LINKS}

    def goals(self, count, seed):
        """Sixty a second, while each joint swings through a quarter of its range every 3 to 6 s."""
        rates = 2 * np.pi / np.random.default_rng(seed).uniform(3, 6, len(self.start))
        swings = np.sin(np.arange(1, count + 1)[:, None] / 60 * rates) * (self.upper - self.lower) / 8
        return [self.placed(q) for q in self.start + swings]

    def solved(self, goal, q):
        misses = [np.linalg.inv(goal[link]) @ placed for link, placed in self.placed(q).items()]
        return ((self.lower - 1e-6 <= q) & (q <= self.upper + 1e-6)).all() and all(
            np.linalg.norm(miss[:3, 3]) <= DISTANCE and np.linalg.norm(pin.log3(miss[:3, :3])) <= ANGLE
            for miss in misses
        )

    def ours(self, engine):
        return lambda goal, start: (
            ikdemo.solve(self.rig, goal, start, "auto", DISTANCE, ANGLE, engine=engine).q
        )

    def mink(self, damping, lm_damping, turn_cost, steps=MOST_STEPS):
        robot = ElementTree.parse(self.path).getroot()
        for parent in (robot, *robot.findall("link")):
            for child in [child for child in parent if child.tag in ("visual", "collision", "mujoco")]:
                parent.remove(child)
        model = mujoco.MjModel.from_xml_string(ElementTree.tostring(robot, encoding="unicode"))
        assert [model.joint(index).name for index in range(model.njnt)] == list(self.rig.dof_names)
        tasks = [mink.FrameTask(link, "body", 1.0, turn_cost, lm_damping=lm_damping) for link in LINKS]
        state, limits = mink.Configuration(model, self.start), [mink.ConfigurationLimit(model, gain=1.0)]
        return _stepper(mink.solve_ik, mink.SE3.from_matrix, state, tasks, limits, damping, steps)

    def pink(self, damping, lm_damping, turn_cost, steps=MOST_STEPS):
        tasks = [pink.FrameTask(link, 1.0, turn_cost, lm_damping=lm_damping) for link in LINKS]
        state = pink.Configuration(self.model, self.model.createData(), self.start)
        limits = [pink.limits.ConfigurationLimit(self.model, 1.0)]
        return _stepper(pink.solve_ik, pin.SE3, state, tasks, limits, damping, steps)


def _stepper(solve_ik, transform, state, tasks, limits, damping, steps):
    """mink and pink take one step a call, so this repeats it until the goals are met. `state` keeps the last pose."""

    def met(task):
        error = task.compute_error(state)
        return error[:3] @ error[:3] <= DISTANCE**2 and error[3:] @ error[3:] <= ANGLE**2

    def solve(goal, _):
        for task, target in zip(tasks, goal.values()):
            task.set_target(transform(target))
        for _ in range(steps):
            velocity = solve_ik(state, tasks, 1.0, "daqp", damping, limits=limits, safety_break=False)
            state.integrate_inplace(velocity, 1.0)
            if steps == 1 or all(map(met, tasks)):
                break
        return state.q.copy()

    return solve
