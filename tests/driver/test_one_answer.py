"""A goal has one answer: alone, in any batch, and in the window."""

import numpy as np
import pytest
from helpers import Session
from real_robots import robot

import ikdemo
from ikdemo.solvers.linear import linear
from ikdemo.solvers.solver import Solver
from ikdemo.solvers.table import SOLVERS


@pytest.mark.parametrize("name", ["robot", "snake", "human-arm", "double-y", "ur5_robot.urdf"])
@pytest.mark.parametrize("starts", ["middle", "random", "near"])
def test_alone_and_in_any_batch(name, starts):
    rig = robot(name) if "." in name else ikdemo.load(name)
    poses = rig.sample(30)
    start = {"middle": rig.limits.middle() + 0 * poses, "random": rig.sample(30, 1), "near": 0.9 * poses}[
        starts
    ]
    goals = {tip: rig.forward(poses, tip) for tip in rig.tip_names}
    for frames in goals.values():
        frames[:5, :3, 3] *= 1.4  # Some are out of reach.
    if "robot" not in name:
        goals = {tip: frames[:, :3, 3] for tip, frames in goals.items()}
    together = ikdemo.solve_many(rig, goals, start)
    backwards = ikdemo.solve_many(rig, {tip: rows[::-1] for tip, rows in goals.items()}, start[::-1])
    alone = [ikdemo.solve(rig, {tip: rows[i] for tip, rows in goals.items()}, start[i]) for i in range(30)]
    assert together.status.tolist() == backwards.status.tolist()[::-1] == [one.status for one in alone]
    # A miss ends in a flat minimum, where rounding decides the last step.
    slack = np.where(together.status == "reached", 1e-6, 5e-3)
    assert (np.abs(together.q - backwards.q[::-1]).max(axis=1) < slack).all()
    assert (np.abs(together.q - [one.q for one in alone]).max(axis=1) < slack).all()


def test_the_console_gives_the_librarys_answer():
    rig = ikdemo.load("triangle")
    for x, y, _ in rig.forward(rig.sample(10))[:, :3, 3].tolist():
        angles = Session("load triangle; pose 10 100 80 0 0; solver auto").angles(f"goal {x!r} {y!r}; solve")
        assert np.radians(angles) == pytest.approx(
            ikdemo.solve(rig, (x, y), np.radians([10, 100, 80, 0, 0])).q
        )


def test_a_solver_that_restarts_is_not_swapped_for_auto(monkeypatch):
    monkeypatch.setitem(SOLVERS, "idle", Solver("idle", "", linear(lambda J, e, _: 0 * J[0]), restarts=True))
    assert (
        ikdemo.solve_many(ikdemo.chain([1, 1]), [(1, 0.3), (0.2, 1)], solver="idle").status.tolist()
        == ["stalled"] * 2
    )


def test_solve_many_takes_lists_of_goals_of_any_form():
    rig = ikdemo.chain([1.0, 1.0, 0.5])
    problems = [
        [ikdemo.Position((1, 1)), ikdemo.Axis("x", "y")],
        ikdemo.Position((0, 1), axes="y"),
        (9, 0),
        [ikdemo.Position((1, -1)), ikdemo.Axis("x", "x")],
    ]
    found = ikdemo.solve_many(rig, problems, [0.1, 0.2, 0.3])
    assert np.allclose(
        found.q, [ikdemo.solve(rig, goals, [0.1, 0.2, 0.3]).q for goals in problems], atol=1e-6
    )
    assert found.status.tolist() == ["reached", "reached", "out_of_reach", "reached"]
