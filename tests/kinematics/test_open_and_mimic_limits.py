"""Ranges with one open end, and the ranges of mimic joints."""

import math
from dataclasses import replace

import numpy as np
import pytest
from helpers import with_limits

import ikdemo
from ikdemo.kinematics.joint import Joint, Mimic, Point


@pytest.mark.parametrize("solver", ["auto", "ccd", "dls"])
@pytest.mark.parametrize("side", [1, -1])
def test_the_one_stop_of_a_slider_holds(solver, side):
    limits = tuple(sorted((0.0, side * math.inf)))
    rig = ikdemo.Rig((Joint("rail", kind="slider", axis=(1, 0, 0), limits=limits),), (Point(0),))
    behind = ikdemo.solve(rig, (-1.1 * side, 0), solver=solver)
    assert behind.status != "reached"
    assert behind.q == [0]
    assert ikdemo.solve(rig, (7 * side, 0), solver=solver).q == pytest.approx([7 * side], abs=1e-3)
    assert (side * rig.sample(50) > 0).all()


@pytest.mark.parametrize("solver", ["auto", "ccd", "dls", "analytic", "fabrik", "triangle"])
def test_hinges_with_one_stop_reach_all_round(solver):
    rig = with_limits(ikdemo.chain([1, 0.7]), [(0.5, math.inf), (-math.inf, -0.2)])
    found = ikdemo.solve_many(rig, rig.forward(rig.sample(20))[:, :3, 3], [7, -7], solver)
    assert (found.status == "reached").all()
    assert ((rig.lower <= found.q) & (found.q <= rig.upper)).all()


@pytest.mark.parametrize("tip", [Point(0, True), Point(1, True)])
def test_a_mimic_keeps_its_own_tighter_limits(tip):
    leader, follower = with_limits(ikdemo.chain([1, 0.2]), [(-2, 2), (-0.5, 0.3)]).joints
    rig = ikdemo.Rig((leader, replace(follower, mimic=Mimic(0, -2, 0.1))), (tip,))
    assert (*rig.lower, *rig.upper) == pytest.approx((-0.1, 0.3))
    beyond = rig.forward([[0.4], [-0.2]])[:, :3, 3]
    assert ikdemo.solve(rig, beyond[0]).q == pytest.approx([0.3])
    assert np.allclose(ikdemo.solve_many(rig, beyond).q, [[0.3], [-0.1]])
