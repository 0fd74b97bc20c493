from dataclasses import replace

import numpy as np
import pytest
from helpers import random_tree

import ikdemo
from ikdemo.kinematics import motion
from ikdemo.kinematics.forward import world_frames
from ikdemo.kinematics.joint import Mimic, Point
from ikdemo.kinematics.linkage import Linkage


def asked_rows(motions, oriented):
    """Six rows a point, with zeros for the turning of those whose orientation does not matter."""
    rows = np.zeros((*motions.shape[:-2], 6, motions.shape[-1]))
    rows[..., : motions.shape[-2], :] = motions
    rows[..., ~np.array(oriented), 3:, :] = 0
    return rows.reshape((*rows.shape[:-3], -1, rows.shape[-1]))


def check_against_finite_differences(rig, points, oriented):
    linkage = Linkage(rig, points, oriented, whole=False)
    names, poses = [rig.point_name(point) for point in points], rig.sample(4)
    some = poses[:, linkage.dofs]
    frames = world_frames(linkage.tree, some)
    batch = asked_rows(linkage.jacobian(some, frames, linkage.effectors(frames)), oriented)
    for q, together in zip(poses, batch):
        frames = world_frames(linkage.tree, q[linkage.dofs])
        assert np.allclose(
            linkage.effectors(frames)[:, :3, 3], [rig.forward(q, name)[:3, 3] for name in names]
        )
        columns = []
        for step in np.diag(np.where(rig.tree.slides, rig.scale, 1.0)) * 1e-6:
            ahead, behind = (
                np.array([rig.forward(motion.advance(rig.tree, q, s), name) for name in names])
                for s in (step, -step)
            )
            spin = ahead[:, :3, :3] @ behind[:, :3, :3].swapaxes(1, 2)
            turns = spin[:, (2, 0, 1), (1, 2, 0)] * np.array(oriented)[:, None]
            columns.append(np.hstack([(ahead - behind)[:, :3, 3] / rig.scale, turns]).ravel() / 2e-6)
        expected = np.array(columns).T
        assert np.allclose(
            asked_rows(linkage.jacobian(q[linkage.dofs], frames, linkage.effectors(frames)), oriented),
            expected[:, linkage.dofs],
            atol=1e-5,
        )
        assert np.allclose(together, expected[:, linkage.dofs], atol=1e-5)
        assert np.allclose(
            np.delete(expected, linkage.dofs, axis=1), 0, atol=1e-5
        )  # Nothing that matters was left out.


@pytest.mark.parametrize("seed", range(25))
def test_trees_of_every_joint_kind(seed):
    rig = random_tree(np.random.default_rng(seed), chain=seed % 4 == 0)
    check_against_finite_differences(
        rig, (Point(7, True), Point(0, True), Point(5), Point(3)), (True, False, False, True)
    )


def test_a_planar_chain():
    rig = ikdemo.chain([1, 2, 0.5])
    check_against_finite_differences(rig, rig.tips, (False,))


@pytest.mark.parametrize("kind", ["hinge", "slider"])
def test_a_mimic_adds_to_its_leaders_column(kind):
    rig = ikdemo.chain([1, 2, 0.5, 1])
    follower = replace(rig.joints[2], kind=kind, axis=(1, 1, 1), mimic=Mimic(0, -1.5, 0.2))
    check_against_finite_differences(
        replace(rig, joints=(*rig.joints[:2], follower, rig.joints[3])), rig.tips, (True,)
    )
