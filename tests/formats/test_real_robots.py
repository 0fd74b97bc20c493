"""The robots of example-robot-data, with Pinocchio as the oracle."""

import importlib.metadata
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from helpers import missing, optional

import ikdemo
from ikdemo.render.walk import walk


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


@pytest.mark.filterwarnings(
    "error::UserWarning", "ignore:These.* mimic", "ignore:.*(cannot|nothing can) move"
)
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


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("name", "tip"),
    [
        ("panda", "panda_hand_tcp"),
        ("baxter", "right_gripper"),
        ("pr2", "r_gripper_tool_frame"),
        ("kinova", "j2s6s200_end_effector"),
        ("so101", "gripper_frame_link"),
        ("z1", "gripperStator"),
        ("tiago", "hand_grasping_frame"),
        ("talos_reduced", "gripper_left_base_link"),
        ("ur5_robot", "tool0"),
        ("go2", "FL_foot"),
        ("allegro_left_hand", "link_15.0_tip"),
        ("finger_edu", "finger_tip_link"),
    ],
)
def test_the_default_tip_is_the_tool(name, tip):
    assert ikdemo.load(robots()[0][f"{name}.urdf"]).tip_names == [tip]


def test_solving_leaves_the_pandas_fingers_alone():
    rig = ikdemo.load(robots()[0]["panda.urdf"])
    start = (rig.lower + rig.upper) / 2
    found = ikdemo.solve(rig, (0.4, 0.3, 0.3), start)
    assert (found.status, found.q[7:].tolist()) == ("reached", start[7:].tolist())


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_with_no_meshes_every_link_is_joined_to_its_parent(gl):
    from ikdemo.render.figure import capsules

    checked = 0
    for path in robots()[1]:
        text = Path(path).read_text(encoding="utf-8")
        if "<mesh" not in text:
            continue
        Path("r.urdf").write_text(text.replace('filename="', 'filename="gone://'), encoding="utf-8")
        rig = ikdemo.load("r.urdf")
        shapes = [*rig.base_shapes, *(shape for joint in rig.joints for shape in joint.shapes)]
        if all(shape.kind != "mesh" for shape in shapes):
            continue
        posed, checked = walk(rig, rig.sample(1)[0]), checked + 1
        drawn, places = capsules(rig, posed)[0], np.vstack([posed.starts, np.zeros(3)])
        for joint, place in zip(rig.joints, places):
            ends = np.array([places[joint.parent], place])
            if np.ptp(ends, axis=0).max() > 1e-6 and not (joint.parent < 0 and rig.base == "world"):
                assert np.abs(drawn - ends).max(axis=(1, 2)).min() < 1e-9, (path, joint.name)
    assert checked > 50
