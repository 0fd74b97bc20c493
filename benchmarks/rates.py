"""How often each solver reaches a reachable goal, with assist on, starting from the straight pose."""

from dataclasses import replace

import numpy as np

import ikdemo
from ikdemo.solvers.table import SOLVERS

from .common import table


def share_reached(solver, problems):
    reached = []
    for rig, goals in problems:
        q = ikdemo.solve_many(
            rig, np.column_stack([goals.real, goals.imag]), np.zeros(len(rig.joints)), solver
        ).q
        reached += list(np.abs(tips(rig, q) - goals) <= 1e-4 * rig.reach)
    return f"{np.mean(reached):.1%}"


def tips(rig, q):
    return np.exp(1j * np.cumsum(q, axis=1)) @ rig.tree.lengths


def families(most_links):
    """Each has 1,000 goals."""
    random = np.random.default_rng(0)

    def limited(ranges):
        for _ in range(50):
            rig = ikdemo.chain(random.uniform(0.3, 1.5, random.integers(2, most_links + 1)))
            rig = replace(rig, joints=tuple(replace(joint, limits=tuple(ranges())) for joint in rig.joints))
            yield rig, tips(rig, rig.sample(20))

    disc = most_links * np.sqrt(random.random(1000)) * np.exp(2j * np.pi * random.random(1000))
    return (
        [(ikdemo.chain([1.0] * most_links), disc)],
        list(limited(lambda: random.uniform(0.2, 2.5, 2) * (-1, 1))),
        list(limited(lambda: np.sort(random.uniform(-2.5, 2.5, 2)))),
    )


def run():
    row = table("Solver", "No limits", "Ranges that hold 0°", "Any ranges")
    for solver in SOLVERS:
        row(
            solver, *(share_reached(solver, family) for family in families(2 if solver == "analytic" else 10))
        )
