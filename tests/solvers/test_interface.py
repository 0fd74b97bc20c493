import inspect

import numpy as np
import pytest

import ikdemo

ARM = ikdemo.chain([1.0, 1.0, 0.5])


def test_the_public_names():
    assert set(ikdemo.__all__) == {
        "Axis",
        "Box",
        "CentreOfMass",
        "Floor",
        "Loop",
        "Sphere",
        "IKDemoError",
        "LookAt",
        "Orientation",
        "Position",
        "Rig",
        "Solution",
        "Solutions",
        "__version__",
        "chain",
        "load",
        "register_solver",
        "show",
        "solve",
        "solve_all",
        "solve_many",
        "solve_path",
    }
    assert ARM.dof_names == ["j1", "j2", "j3"]
    assert (ARM.lower == -np.inf).all()


def test_inputs_are_never_changed():
    goal, start = ARM.forward([0.3, 0.4, 0.5]), np.zeros(3)
    goal.flags.writeable = start.flags.writeable = False
    ARM.upper[:] = 0
    for solver in ("auto", "ccd", "analytic"):
        assert np.allclose(ARM.forward(ikdemo.solve(ARM, goal, start, solver).q), goal, atol=2e-3)
        assert ikdemo.solve_many(ARM, goal[None], start, solver).status.tolist() == ["reached"]


@pytest.mark.parametrize("solver", ["auto", "dls"])
def test_solve_many_reports_each_goal(solver):
    found = ikdemo.solve_many(ikdemo.load("triangle"), [(20, 5), (50, 0), (0, -100)], solver=solver)
    assert found.status.tolist() == ["reached", "out_of_reach", "out_of_reach"]
    assert found.error == pytest.approx([0, 10, 60], abs=4e-3)
    assert found.q.shape == (3, 5)
    assert len(ikdemo.solve_many(ARM, [], solver=solver)) == 0


def test_tolerances_and_budgets():
    assert ikdemo.solve(ARM, (1, 1), tolerance=1e-12).error < 1e-12
    spent = ikdemo.solve(ARM, (-1, 1), solver="transpose", max_iterations=2)
    assert (spent.status, spent.iterations) == ("running", 2)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ikdemo.chain([]), "from 1 to 20,000"),
        (lambda: ikdemo.chain([1, -1]), "positive"),
        (lambda: ikdemo.chain("abc"), "numbers"),
        (lambda: ikdemo.chain(3), "list"),
        (lambda: ikdemo.load("snak"), "Did you mean 'snake'"),
        (lambda: ikdemo.load("arm", tip="elbo"), "Did you mean 'elbow'"),
        (lambda: ikdemo.load(None), "preset"),
        (lambda: ARM.forward([0, 0]), "3 numbers"),
        (lambda: ikdemo.solve(ARM, (np.nan, 0)), "finite"),
        (lambda: ikdemo.solve(ARM, (1, 2, 3, 4)), "2 or 3 numbers"),
        (lambda: ikdemo.solve(ARM, ARM.forward([1, 1, 1]).T), "transposed"),
        (lambda: ikdemo.solve(ARM, (1, 1), solver="dsl"), "Did you mean 'dls'"),
        (lambda: ikdemo.solve(ARM, (1, 1), solver="analytic"), "two bones"),
        (lambda: ikdemo.solve(ARM, (1, 1), tolerance=0), "tolerance"),
        (lambda: ikdemo.solve(ARM, (1, 1), limits="off"), "limits must be True or False"),
        (lambda: ikdemo.solve_many(ARM, [(1, 1)], damping=0.1), "damping must be True or False"),
        (lambda: ikdemo.solve("arm", (1, 1)), "rig"),
        (lambda: ikdemo.solve_many(ARM, (1, 1)), r"\(n, 2\)"),
        (lambda: ikdemo.solve_many(ARM, [(1, 1)], np.zeros((2, 3))), "one for each"),
    ],
)
def test_bad_arguments_name_the_cause(call, message):
    with pytest.raises(ikdemo.IKDemoError, match=message):
        call()


def test_every_public_name_has_a_docstring():
    things = [getattr(ikdemo, name) for name in ikdemo.__all__ if name != "__version__"]
    members = [
        (thing, name) for thing in things if inspect.isclass(thing) for name in vars(thing) if name[0] != "_"
    ]
    things += [
        getattr(*member)
        for member in members
        if inspect.isroutine(getattr(*member)) or isinstance(getattr(*member), property)
    ]
    assert [thing for thing in things if not inspect.getdoc(thing)] == []
