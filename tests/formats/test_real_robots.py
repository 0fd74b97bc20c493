"""The robots of example-robot-data, with Pinocchio as the oracle."""

import importlib.metadata
from functools import cache

import numpy as np
import pytest
from helpers import missing, optional

import ikdemo


@cache
def robots():
    try:
        files = importlib.metadata.files("example-robot-data")
    except importlib.metadata.PackageNotFoundError:
        return missing("example-robot-data is not installed")
    return {file.name: str(file.locate()) for file in files if file.suffix == ".urdf"}, [
        str(file.locate()) for file in files if file.suffix == ".urdf"
    ]


def oracle_pose(pin, model, rig, q):
    """Our pose as Pinocchio's, which has a number for each mimic, and holds turns as cosines and quaternions."""
    values = dict(zip((joint.name for joint in rig.joints), rig.tree.values(q)))
    numbers, speeds = dict(zip(rig.dof_names, q)), np.zeros(model.nv)
    pose = pin.neutral(model)
    for name, joint in list(zip(model.names, model.joints))[1:]:
        if joint.nv == 1:
            speeds[joint.idx_v] = values[name]
        else:
            swing = pin.exp3(np.array([0, numbers[f"{name}.y"], numbers[f"{name}.z"]]))
            turn = pin.Quaternion(swing @ pin.exp3(np.array([numbers[f"{name}.twist"], 0, 0])))
            pose[joint.idx_q : joint.idx_q + 7] = (
                *(numbers[f"{name}.slide_{axis}"] for axis in "xyz"),
                *turn.coeffs(),
            )
    return pin.integrate(model, pose, speeds)


@pytest.mark.filterwarnings("error::UserWarning", "ignore:These joints mimic", "ignore:.*so it cannot move")
def test_we_open_what_pinocchio_opens_and_agree_with_it():
    pin, opened = optional("pinocchio"), 0
    for path in robots()[1]:
        try:
            model = pin.buildModelFromUrdf(path)
        except ValueError:
            continue
        rig, data, opened = ikdemo.load(path), model.createData(), opened + 1
        for q in rig.sample(2):
            pin.framesForwardKinematics(model, data, oracle_pose(pin, model, rig, q))
            for frame, placed in zip(model.frames, data.oMf):
                if frame.type == pin.FrameType.BODY:
                    assert np.abs(rig.forward(q, link=frame.name) - placed.homogeneous).max() < 1e-9, (
                        path,
                        frame.name,
                    )
    assert opened > 50


@pytest.mark.parametrize(("file", "tip"), [("panda.urdf", "panda_hand"), ("ur5_robot.urdf", "tool0")])
def test_a_thousand_full_poses(file, tip):
    pin, path = optional("pinocchio"), robots()[0][file]
    model, rig = pin.buildModelFromUrdf(path), ikdemo.load(path, tip=tip)
    data, lower, upper = model.createData(), model.lowerPositionLimit, model.upperPositionLimit

    def placed(pose):
        pin.framesForwardKinematics(model, data, pose)
        return data.oMf[model.getFrameId(tip)].copy()

    wanted = [placed(pose) for pose in np.random.default_rng(0).uniform(lower, upper, (1000, model.nq))]
    goals, start = np.array([goal.homogeneous for goal in wanted]), (rig.lower + rig.upper) / 2
    for found in (
        [ikdemo.solve(rig, goal, start).q for goal in goals],
        ikdemo.solve_many(rig, goals, start).q,
    ):
        good = 0
        for goal, q in zip(wanted, found):
            pose = oracle_pose(pin, model, rig, q)
            miss = goal.actInv(placed(pose))
            inside = ((lower <= pose) & (pose <= upper)).all()
            good += (
                inside
                and np.linalg.norm(miss.translation) <= 1e-4
                and np.linalg.norm(pin.log3(miss.rotation)) <= 1e-3
            )
        assert good >= 999
