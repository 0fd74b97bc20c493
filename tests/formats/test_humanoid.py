"""Goals, hinges and limits from the names of bones."""

from dataclasses import replace

import numpy as np
import pytest

from ikdemo.kinematics.joint import Joint, Point
from ikdemo.kinematics.rig import Rig
from ikdemo.problem.settings import Settings
from ikdemo.scene.bone_names import Limb, find_limbs
from ikdemo.scene.clip import Clip
from ikdemo.scene.humanoid import as_humanoid
from ikdemo.scene.scene import scene_of


@pytest.mark.parametrize(
    ("names", "limb"),
    [
        (
            "mixamorig:LeftShoulder mixamorig:LeftArm mixamorig:LeftForeArm mixamorig:LeftHand",
            ("arm", 1, 2, 3),
        ),
        ("Hips mixamorigLeftUpLeg mixamorigLeftLeg mixamorigLeftFoot", ("leg", 1, 2, 3)),
        ("DEF-thigh.L DEF-thigh.L.001 DEF-shin.L DEF-shin.L.001 DEF-foot.L", ("leg", 0, 2, 4)),
        ("clavicle_l upperarm_l lowerarm_l hand_l", ("arm", 1, 2, 3)),
        ("J_Bip_L_UpperLeg J_Bip_L_LowerLeg J_Bip_L_Foot", ("leg", 0, 1, 2)),
        ("LeftCollar LeftShoulder LeftElbow LeftWrist", ("arm", 1, 2, 3)),
        ("lThighBend lThighTwist lShin lFoot", ("leg", 0, 2, 3)),
        ("lhumerus lradius lwrist lhand", ("arm", 0, 1, 2)),
        ("LeftArm LeftArmRoll LeftForeArm LeftForeArmRoll LeftHand", ("arm", 0, 2, 4)),
    ],
)
def test_limbs_are_found_in_each_style(names, limb):
    assert find_limbs(names.split(), range(-1, 9)) == [Limb(limb[0], "left", *limb[1:])]


def figure(yaw=0.0):
    joints = [Joint("Hips", -1, "ball", (0, 1, 0), (0, yaw, 0)), Joint("Head", 0, "ball", (0, 0.6, 0))]
    for side, x in (("Left", 1), ("Right", -1)):
        for parts, start, step in (
            (("Arm", "ForeArm", "Hand"), (0.2 * x, 0.4, 0), (0.3 * x, 0, 0)),
            (("UpLeg", "Leg", "Foot"), (0.1 * x, 0, 0), (0, -0.45, 0)),
        ):
            for at, part in enumerate(parts):
                joints.append(Joint(side + part, len(joints) - 1 if at else 0, "ball", step if at else start))
    return scene_of(Rig(tuple(joints), (Point(4),)), Settings("auto"))


@pytest.mark.parametrize("yaw", [0.0, 2.0])
def test_knees_fold_back_and_elbows_forward(yaw):
    rig = as_humanoid(figure(yaw), print).rig
    assert rig.tip_names == ["RightHand", "LeftHand", "RightFoot", "LeftFoot", "Head"]
    for side in ("Left", "Right"):
        for middle, end, ahead in (("Leg", "Foot", -0.45), ("ForeArm", "Hand", 0.3)):
            q, at = np.zeros(rig.tree.dof), rig.dof_names.index(side + middle)
            q[at] = np.pi / 2
            assert np.degrees([rig.lower[at], rig.upper[at]]) == pytest.approx([0, 150])
            assert rig.forward(q, side + end)[:3, 3] @ (np.sin(yaw), 0, np.cos(yaw)) == pytest.approx(ahead)


def test_any_clip_is_unchanged_and_inside_the_limits():
    plain = figure()
    poses = np.random.default_rng(0).uniform(-2, 2, (20, plain.rig.tree.dof))
    scene = as_humanoid(replace(plain, clips=(Clip("wild", np.arange(20.0), poses),)), print)
    after = scene.clips[0].poses
    assert (scene.rig.lower <= after).all() and (after <= scene.rig.upper).all()
    for joint in plain.rig.joints:
        assert np.allclose(scene.rig.forward(after, joint.name), plain.rig.forward(poses, joint.name))
