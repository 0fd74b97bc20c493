"""The numbers and remarks of `explain`, against a planar chain worked out by hand."""

import math

import numpy as np
import pytest
from helpers import Session

from ikdemo.sandbox.explanation import explanation

JACOBIAN = ("transpose", "pinv", "dls", "sdls", "auto")


def posed(seed, solver, settings, count=4):
    """A session that is ready to step, with J and e of its chain of unit bones."""
    rng = np.random.default_rng(seed)
    pose, goal = rng.uniform(-50, 50, count).round(), rng.uniform(-0.6 * count, 0.6 * count, 2).round(2)
    session = Session(
        f"chain {count}x1; solver {solver}; damping off; explain on; pose {' '.join(map(str, pose))};"
        f"goal {goal[0]} {goal[1]}; {settings}"
    )
    levers = np.exp(1j * np.radians(pose).cumsum())[::-1].cumsum()[::-1]
    return (
        session,
        np.array([-levers.imag, levers.real]) / count,
        (goal - (levers[0].real, levers[0].imag)) / count,
    )


def stepped(session):
    lane = session.sandbox.lanes[0]
    before = lane.pose.copy()
    session("step")
    return explanation(lane), lane.pose - before


@pytest.mark.parametrize("solver", JACOBIAN)
@pytest.mark.parametrize("seed", range(4))
def test_the_gains_shown_make_the_step_that_was_taken(solver, seed):
    session, J, e = posed(seed, solver, "assist off; limits off; lambda 0.03; gain 0.5")
    told, step = stepped(session)
    U, sigma, Vt = np.linalg.svd(J, full_matrices=False)
    assert told.gains.sigma == pytest.approx(sigma)
    assert np.exp(1j * (told.gains.gains * (e @ U)) @ Vt) == pytest.approx(np.exp(1j * step))
    assert all(f"{value:.3g}" in told.tex for value in (*sigma, *told.gains.gains))
    assert not told.departures


def test_the_gains_follow_lambda_before_any_step():
    session, J, _ = posed(1, "dls", "step; back")
    sigma = np.linalg.svd(J)[1]
    for lam in (0, 0.002, 3):
        session(f"lambda {lam}")
        assert explanation(session.sandbox.lanes[0]).gains.gains == pytest.approx(sigma / (sigma**2 + lam))


@pytest.mark.parametrize("solver", [*JACOBIAN, "ccd", "triangle", "fabrik", "analytic"])
@pytest.mark.parametrize(
    "cause, setting",
    [
        ("Assist", "assist on"),
        ("Damping", "damping on; damping width 35"),
        ("A limit", "limit all -70 70; limits on"),
    ],
)
def test_a_cause_is_named_exactly_when_it_changed_the_step(solver, cause, setting):
    for seed in range(6):
        count, plain = 2 if solver == "analytic" else 4, "assist off; limits off"
        _, printed = stepped(posed(seed, solver, plain, count)[0])
        told, step = stepped(posed(seed, solver, f"{plain}; {setting}", count)[0])
        changed = not np.allclose(np.exp(1j * printed), np.exp(1j * step), atol=1e-6)
        assert {each.startswith(cause) for each in told.departures} == ({True} if changed else set()), seed


def test_the_geometric_rules_are_filled_with_their_own_numbers():
    def tex(commands):
        return explanation(Session(f"explain on; limits off; damping off; {commands}").sandbox.lanes[0]).tex

    assert r"{atan2}(2,\ 1)=63.4" in tex("chain 1 1; pose 0 0; solver ccd; goal 2 2; step joint")
    angle = math.degrees(math.acos(3 / 5))
    assert rf"{{3^2+5^2-4^2}}{{2\cdot 3\cdot 5}}={angle:.1f}" in tex(
        "chain 3 4; solver triangle; goal 0 5; step joint"
    )
    assert r"{6^2-3^2-4^2}{2\cdot 3\cdot 4}=0.458" in tex("chain 3 4; solver analytic; goal 0 6; step")
    assert r"\Vert=3\to" in tex("chain 1 1; pose 0 0; assist off; solver fabrik; goal 5 0; step")
