"""Closed loops against their closed forms."""

import cmath

import numpy as np
import pytest

import ikdemo
from ikdemo import Loop, Position
from ikdemo.driver.run import Run
from ikdemo.kinematics.joint import Joint, Point
from ikdemo.problem.settings import Settings
from ikdemo.problem.task import Task

FOUR_BAR = ikdemo.Rig(
    (
        Joint("crank", length=1.0),
        Joint("coupler", 0, offset=(1.0, 0, 0), length=3.0),
        Joint("rocker", offset=(3.0, 0, 0), length=2.0),
    ),
    (Point(0, True),),
)
SHUT = Loop("coupler.end", "rocker.end")


def pin(crank, side):
    """Where the circles round the crank's end and the rocker's pivot meet."""
    a, way = cmath.rect(1, crank), 3 - cmath.rect(1, crank)
    along = (abs(way) ** 2 + 9 - 4) / (2 * abs(way))
    return a + way / abs(way) * complex(along, side * (9 - along**2) ** 0.5)


def assembled(side):
    place = pin(0, side)
    return np.array([0, cmath.phase(place - 1), cmath.phase(place - 3)])


@pytest.mark.parametrize("solver", ["transpose", "pinv", "dls", "sdls", "auto"])
@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("radius", [1, 4])
def test_a_four_bar_keeps_its_assembly_round_a_turn_of_the_crank(solver, side, radius):
    q = assembled(side)
    for crank in np.linspace(0, 2 * np.pi, 13):
        goal = radius * np.array([np.cos(crank), np.sin(crank)])
        found = ikdemo.solve(FOUR_BAR, [Position(goal), SHUT], q, solver)
        q = found.q
        assert found.status == ("reached" if radius == 1 else "out_of_reach")
        assert q[0] == pytest.approx(crank, abs=2e-3)
        assert complex(*FOUR_BAR.forward(q, "rocker.end")[:2, 3]) == pytest.approx(pin(q[0], side), abs=1e-3)


@pytest.mark.parametrize("damping", [False, True])
def test_the_loop_is_shut_after_every_iteration(damping):
    goals = Position((-30, 9), "coupler.end").on(FOUR_BAR), SHUT.on(FOUR_BAR)
    run = Run(Task(FOUR_BAR, goals, Settings("auto", damping=damping), continuous=True), assembled(1))
    while not run.settled:
        run.iterate()
        assert (
            np.abs(FOUR_BAR.forward(run.q, "coupler.end") - FOUR_BAR.forward(run.q, "rocker.end"))[
                :3, 3
            ].max()
            < 1e-5
        )
    assert (run.status, run.iterations > 3) == ("out_of_reach", True)


def test_an_open_loop_is_shut_and_each_assembly_is_a_solution():
    assert ikdemo.solve(FOUR_BAR, SHUT).status == "reached"
    found = ikdemo.solve_all(FOUR_BAR, [Position((0, 1)), SHUT])
    pins = FOUR_BAR.forward(found.q, "rocker.end")[:, :2, 3] @ (1, 1j)
    assert sorted(pins, key=np.imag) == pytest.approx([pin(np.pi / 2, -1), pin(np.pi / 2, 1)])


def test_bad_loops():
    with pytest.raises(ikdemo.IKDemoError, match="both are"):
        ikdemo.solve(FOUR_BAR, Loop("rocker.end", "rocker.end"))
    with pytest.raises(ikdemo.IKDemoError, match="no loop goal"):
        ikdemo.solve(FOUR_BAR, SHUT, solver="ccd")


@pytest.mark.parametrize("radius", [0.2, 2.5])
def test_an_obstacle_pushes_a_linkage_but_never_opens_it(radius):
    start = assembled(1)
    post = ikdemo.Sphere(FOUR_BAR.forward(start, "rocker.end")[:3, 3] + (0.15, 0, 0), radius)
    goals = Position((1, 0)).on(FOUR_BAR), SHUT.on(FOUR_BAR)
    run = Run(Task(FOUR_BAR, goals, Settings("auto"), obstacles=(post,), continuous=True), start)
    run.finish()
    ends = [FOUR_BAR.forward(run.q, name)[:3, 3] for name in ("coupler.end", "rocker.end")]
    assert ends[0] == pytest.approx(ends[1], abs=1e-5)
    assert ("collides" in run.reason, np.linalg.norm(ends[0] - post.centre) < radius) == (radius > 1,) * 2
