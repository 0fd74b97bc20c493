"""Floating bases and masses, against Pinocchio."""

import numpy as np
import pytest
from helpers import missing
from real_robots import robot_file

import ikdemo
from ikdemo.kinematics.floating import floated
from ikdemo.kinematics.forward import world_frames
from ikdemo.kinematics.masses import centre_of_mass


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("floating", [False, True])
@pytest.mark.parametrize("name", ["go2", "solo12", "anymal", "talos_reduced", "ur5_robot", "panda"])
def test_the_centre_of_mass_is_pinocchios(name, floating):
    try:
        import pinocchio as pin
    except ImportError:
        missing("pinocchio is not installed")
    path = robot_file(f"{name}.urdf")
    rig = ikdemo.load(path, floating=floating)
    model = pin.buildModelFromUrdf(path, *[pin.JointModelFreeFlyer()] * floating)
    for q in rig.sample(5):
        theirs, values = pin.neutral(model), rig.tree.values(q)
        for joint, value in zip(rig.joints, values):
            if model.existJointName(joint.name):
                theirs[model.joints[model.getJointId(joint.name)].idx_q] = value
        if floating:
            turn = pin.exp3(np.array([0, q[4], q[5]])) @ pin.exp3(np.array([q[3], 0, 0]))
            theirs[:7] = *q[:3], *pin.Quaternion(turn).coeffs()
        expected = pin.centerOfMass(model, model.createData(), theirs)
        assert np.abs(centre_of_mass(rig, world_frames(rig.tree, q)) - expected).max() < 1e-9


@pytest.mark.parametrize(("name", "added"), [("snake", 3), ("humanoid", 6), ("robot", 6)])
def test_a_rig_floats_from_where_it_was_and_only_once(name, added):
    fixed, free = ikdemo.load(name), ikdemo.load(name, floating=True)
    q = fixed.sample(1)[0]
    assert free.dof_names[added:] == fixed.dof_names and free.tree.planar == fixed.tree.planar
    assert np.allclose(free.forward(np.r_[np.zeros(added), q]), fixed.forward(q))
    assert floated(free) is free
    assert ikdemo.solve(free, [50, 20, 0], np.zeros(free.tree.dof)).status == "reached"


@pytest.mark.parametrize("value", ["-1", "heavy", "nan", "${m}"])
def test_a_bad_mass_is_told_and_left_out(tmp_path, value):
    (path := tmp_path / "r.urdf").write_text(
        f'<robot name="r"><link name="a"/><link name="b"><inertial><mass value="{value}"/></inertial></link>'
        '<joint name="j" type="floating"><parent link="a"/><child link="b"/></joint></robot>'
    )
    with pytest.warns(UserWarning, match="no mass"):
        assert len(ikdemo.load(path, floating=True).dof_names) == 6
