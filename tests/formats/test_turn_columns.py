import numpy as np
import pytest

import ikdemo
from ikdemo.formats.tables import motion_csv
from ikdemo.kinematics import ball, rotations


@pytest.mark.parametrize("tilt", [0, 0.05])
def test_a_ball_yawing_through_180(tilt):
    rig, notes, poses = ikdemo.chain([1], ball=True), [], [np.zeros(3)]
    for yaw in np.radians(np.arange(151, 210, 4)):
        turn = rotations.compose(*rotations.quaternion(np.array([[0, 0, yaw], [0, tilt, 0]])))
        poses.append(ball.from_quaternion(turn, poses[-1]))
    lines = motion_csv(rig, np.array(poses[1:]), 1.0, True, notes.append).splitlines()
    rows = np.loadtxt(lines[1:], delimiter=",")
    assert np.allclose(rig.forward(np.radians(rows[:, 1:4])), rig.forward(poses[1:]))
    assert np.abs(np.diff(rows[:, 4:], axis=0)).max() < 0.04
    assert notes if tilt else np.abs(np.diff(rows[:, 1:4], axis=0)).max() < 4.1
