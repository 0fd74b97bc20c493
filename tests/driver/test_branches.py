"""An arm keeps its branch: through full stretch, and when its tool spins."""

import numpy as np
import pytest
from helpers import Session
from real_robots import robot

import ikdemo
from ikdemo.solvers.table import SOLVERS


def there_and_back(rig, q, goals, solver="auto"):
    first = q = ikdemo.solve(rig, goals[0], q, solver).q
    statuses = set()
    for goal in [*goals, *goals[::-1]]:
        found = ikdemo.solve(rig, goal, q, solver)
        q = found.q
        statuses.add(found.status)
    assert statuses > {"reached"}
    return first, q


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize(("y", "side"), [(0, -1), (0.4, 1), (0.4, -1), (-0.8, 1)])
def test_the_elbow_returns_as_it_left(solver, y, side):
    goals = [(x, y) for x in np.arange(1.6, 2.16, 0.05)]
    first, last = there_and_back(ikdemo.chain([1, 1]), [-0.5 * side, side], goals, solver)
    assert last == pytest.approx(first, abs=2e-3)


@pytest.mark.parametrize("mode", ["converge", "track"])
@pytest.mark.parametrize("side", [1, -1])
def test_the_elbow_returns_in_the_window(mode, side):
    for solver in ("ccd", "analytic", "fabrik", "dls", "auto"):
        session = Session(f"chain 1 .8; pose {-30 * side} {60 * side}; solver {solver}; mode {mode}")
        for x in [*np.arange(1.4, 2.1, 0.03), *np.arange(2.1, 1.3, -0.03)]:
            session(f"goal {x} .3; frames 1")
        assert side * session.angles("frames 60")[1] > 45, solver


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("degrees", [(20, 40, -55, 80, -35, 10), (-50, -30, 50, -40, 45, 0)])
def test_a_spatial_arm_and_its_wrist_return_as_they_left(whole, degrees):
    rig, q = ikdemo.load("robot"), np.radians(degrees)
    goals = np.tile(rig.forward(q), (10, 1, 1))
    out = goals[0, :3, 3] - rig.forward(q, rig.dof_names[1])[:3, 3]
    goals[:, :3, 3] += np.outer(np.linspace(0, 0.22, 10), out)
    first, last = there_and_back(rig, q, goals if whole else goals[:, :3, 3])
    assert last == pytest.approx(first, abs=0.01 if whole else 0.35)


@pytest.mark.parametrize("arm", [(0, -90, 90, -90, -90), (30, -60, 70, 20, 50)])
@pytest.mark.parametrize(("start", "end"), [(-200, -20), (200, 20), (300, 100), (340, 20)])
def test_spinning_the_tool_moves_only_the_last_joint(arm, start, end):
    rig = robot("ur5_robot.urdf", "tool0")
    q, wanted = np.radians([[*arm, start], [*arm, end]])
    goal = rig.forward(wanted)
    assert ikdemo.solve(rig, goal, q).q == pytest.approx(wanted, abs=2e-3)
    assert ikdemo.solve_many(rig, [goal], q).q[0] == pytest.approx(wanted, abs=2e-3)
