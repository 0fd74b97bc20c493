"""--engine, of `ikdemo solve` and `ikdemo compare`."""

import json
from pathlib import Path

import numpy as np
import pytest
from helpers import optional

import ikdemo
from ikdemo.cli import main
from ikdemo.driver import compiled

SOLVE = ["solve", "--goals", "goals.csv", "--engine", "numba"]
POINTS = np.linspace((1.0, 0.5), (2.0, 1.0), 30)


@pytest.fixture(autouse=True)
def goals():
    np.savetxt("goals.csv", POINTS, delimiter=",", header="x,y", comments="")


@pytest.fixture
def runs(monkeypatch):
    """A list that grows with each run of the kernel."""
    optional("numba")
    calls, run = [], compiled.run
    monkeypatch.setattr(compiled, "run", lambda *given: calls.append(given) or run(*given))
    return calls


def test_solve_chooses_auto_and_runs_the_kernel(runs):
    assert main([*SOLVE, "-c", "chain 1 1 1", "-o", "out.csv"]) == 0
    q = np.radians(np.loadtxt("out.csv", delimiter=",", skiprows=1, usecols=range(3)))
    assert ikdemo.chain([1, 1, 1]).forward(q)[:, :2, 3] == pytest.approx(POINTS, abs=1e-3)
    assert runs


def test_compare_adds_a_row_that_agrees_with_auto(runs, capsys):
    assert (
        main(["compare", "robot", "--count", "5", "--json", "--engine", "numba", "-c", "compare auto dls"])
        == 0
    )
    plain, _, fast = json.loads(capsys.readouterr().out)
    assert (fast["solver"], fast["success"], len(runs)) == ("auto (numba)", 1, 5)
    assert fast["total_rotation"] == pytest.approx(plain["total_rotation"], rel=0.01)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        ([*SOLVE, "-o", "out.csv", "-c", "solver ccd"], "auto alone, and not ccd"),
        ([*SOLVE, "-o", "out.csv", "-c", "chain ball 3x1"], "no ball"),
        (["compare", "--engine", "numba", "-c", "assist off"], "always has assist"),
    ],
)
def test_what_it_cannot_take_is_refused(words, reason, capsys):
    assert main(words) == 2
    assert reason in capsys.readouterr().err
    assert not Path("out.csv").exists()
