"""Ranges and cones, as `Rig` and `solve` show them."""

import math
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, with_limits

import ikdemo


def test_the_default_start_is_the_middle_of_each_range():
    rig = Session("chain 1 1 1; limit 1 10 50; limit 2 150 250").sandbox.base.rig
    assert np.degrees(ikdemo.solve(rig, (9, 9), max_iterations=0).q) == pytest.approx([30, 200, 0])


def test_samples_fill_a_range_and_a_cone_evenly():
    rig = Session("chain ball 1; limit 1 20 60; limit 1 cone 40").sandbox.base.rig
    twist, y, z = np.degrees(rig.sample(4000)).T
    quarters = [0, 0.25, 0.5, 0.75, 1]
    assert np.quantile(twist, quarters) == pytest.approx([20, 30, 40, 50, 60], abs=1)
    assert np.quantile((y**2 + z**2) / 40**2, quarters) == pytest.approx(quarters, abs=0.03)
    assert np.quantile(np.arctan2(z, y) / math.tau + 0.5, quarters) == pytest.approx(quarters, abs=0.03)


def test_a_swing_outside_the_cone_is_pulled_straight_in():
    rig = Session("chain ball 1; limit 1 cone 25").sandbox.base.rig
    pulled = ikdemo.solve(rig, (9, 9, 9), np.radians([5, 30, -40]), max_iterations=0).q
    assert np.degrees(pulled) == pytest.approx([5, 15, -20])


def test_a_slider_is_never_wrapped_like_an_angle():
    rig = Session("chain 1; type 1 slider; axis 1 x; limit 1 0 1").sandbox.base.rig
    assert ikdemo.solve(rig, (9, 9), [6.5], max_iterations=0).q == pytest.approx([1])


@pytest.mark.parametrize("solver", ["ccd", "fabrik", "pinv", "auto"])
def test_a_ball_stops_on_its_cone_toward_the_goal(solver):
    rig = Session("chain ball 1; limit 1 cone 30").sandbox.base.rig
    tip = rig.forward(ikdemo.solve(rig, (0, 0.6, 0.8), solver=solver).q)[:3, 3]
    assert tip == pytest.approx([math.sqrt(3) / 2, 0.3, 0.4], abs=5e-3)


@pytest.mark.parametrize(("bearing", "stop"), [(160, 100), (-150, -60)])
@pytest.mark.parametrize("start", [-55, 95])
def test_a_bone_aimed_into_the_gap_takes_the_stop_that_points_nearer(bearing, stop, start):
    rig, angle = with_limits(ikdemo.chain([1]), np.radians([(-60, 100)])), math.radians(bearing)
    goal = math.cos(angle), math.sin(angle)
    found = ikdemo.solve(rig, goal, np.radians([start]), "fabrik", assist=False, max_iterations=1)
    assert np.degrees(found.q) == pytest.approx([stop])


def test_a_joint_with_a_geared_follower_is_never_wrapped():
    """A whole turn of the leader is half a turn of its follower, so it is another pose."""
    Path("gears.urdf").write_text(
        """<robot name="gears"><link name="a"/><link name="b"/><link name="c"/>
        <joint name="leader" type="revolute"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/>
          <limit lower="-1" upper="1"/></joint>
        <joint name="follower" type="continuous"><parent link="b"/><child link="c"/><axis xyz="0 0 1"/>
          <origin xyz="1 0 0"/><mimic joint="leader" multiplier="0.5"/></joint></robot>"""
    )
    rig = ikdemo.load("gears.urdf", tip="c")
    assert ikdemo.solve(rig, (9, 9), [math.tau], max_iterations=0).q == pytest.approx([1])
