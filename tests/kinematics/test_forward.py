import numpy as np
import pytest
from helpers import plain_frames, random_tree, turn

import ikdemo
from ikdemo.kinematics import ball, motion, rotations
from ikdemo.kinematics.forward import world_frames


@pytest.mark.parametrize(
    ("count", "chain"), [(1, True), (7, True), (9, False), (40, False), (101, True), (130, True)]
)
def test_every_scan_agrees_with_one_joint_at_a_time(count, chain):
    rig = random_tree(np.random.default_rng(count), count, chain)
    poses = rig.sample(14)
    expected = np.stack([plain_frames(rig, q) for q in poses[:3]], axis=1)
    assert np.allclose(world_frames(rig.tree, poses[0]), expected[:, 0], atol=1e-9)
    assert np.allclose(world_frames(rig.tree, poses[:3]), expected, atol=1e-9)
    assert np.allclose(world_frames(rig.tree, poses)[:, :3], expected, atol=1e-9)


def test_forward_takes_any_batch_shape_and_names_any_point():
    rig = random_tree(np.random.default_rng(3))
    poses = rig.sample(6).reshape(2, 3, -1)
    assert np.allclose(rig.forward(poses, link="J4")[1, 2], plain_frames(rig, poses[1, 2])[4])
    assert rig.forward(poses[:0]).shape == (0, 3, 4, 4)
    assert np.allclose(ikdemo.chain([2, 1]).forward([np.pi / 2, 0], "j1.end")[:3, 3], (0, 2, 0))


@pytest.mark.parametrize("angle", [0, 1e-9, 1, np.pi - 1e-5, np.pi - 1e-9, np.pi])
def test_log_undoes_exp_up_to_a_half_turn(angle):
    matrices = np.array([turn(axis, angle)[:3, :3] for axis in np.random.default_rng(0).normal(size=(20, 3))])
    for some in (matrices, matrices[0]):
        assert np.allclose(rotations.length(rotations.log(some)), angle, atol=1e-7)
        assert np.allclose(rotations.exp(rotations.log(some)), some, atol=1e-6)


@pytest.mark.parametrize("pitch", [0.3, np.pi / 2, -np.pi / 2, np.pi / 2 - 1e-9])
def test_roll_pitch_yaw_come_back_even_in_gimbal_lock(pitch):
    matrix = (turn((0, 0, 1), 2.0) @ turn((0, 1, 0), pitch) @ turn((1, 0, 0), -0.7))[:3, :3]
    assert np.allclose(rotations.from_rpy(rotations.to_rpy(matrix)), matrix, atol=1e-12)


def test_a_balls_turning_axes_are_perpendicular_everywhere():
    values = np.vstack([np.random.default_rng(0).uniform(-2, 2, (50, 3)), [(0, 0, 0), (1, np.pi, 0)]])
    axes = ball.turning_axes(values)
    assert np.allclose(axes @ axes.swapaxes(1, 2), np.eye(3))


def test_a_free_ball_blends_by_slerp():
    rig = ikdemo.chain([1], ball=True)
    start, end = rig.sample(2, seed=4)
    first, half, last = (
        rig.forward(q)[:3, :3] for q in (start, motion.blend(rig.limits, start, end, 0.5), end)
    )
    assert np.allclose(first.T @ half, half.T @ last)
    assert np.trace(first.T @ half) >= 1  # the short way round


def test_untwisting_moves_no_joint():
    rig = ikdemo.chain([1, 0.5, 2, 1], ball=True)
    q, before = rig.sample(2)
    untwisted = motion.untwisted(rig.tree, q, before, np.ones(4, dtype=bool))
    assert np.array_equal(untwisted[::3], before[::3])
    assert np.allclose(plain_frames(rig, untwisted)[:, :3, ::3], plain_frames(rig, q)[:, :3, ::3])
