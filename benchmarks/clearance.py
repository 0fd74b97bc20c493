"""Chains among random spheres: how many goals that have a clear pose are reached, and how many answers collide."""

import time

import numpy as np

import ikdemo

from .common import table

CHAINS, GOALS = 50, 10  # goals for each chain


def least_gap(rig, q, centres, radii):
    """From any bone to any sphere, for each pose, by plain geometry."""
    names = [*(joint.name for joint in rig.joints), None]
    places = np.stack([rig.forward(q, name)[:, :3, 3] for name in names], axis=1)[:, :, None]
    along, to_centre = np.diff(places, axis=1), centres - places[:, :-1]
    share = np.clip((to_centre * along).sum(axis=-1) / (along**2).sum(axis=-1), 0, 1)
    return (np.linalg.norm(to_centre - share[..., None] * along, axis=-1) - radii).min(axis=(1, 2))


def cluttered(seed, ball):
    """A chain, the centres and radii of five spheres away from its root, and the tips of poses that are clear."""
    random = np.random.default_rng(seed)
    rig = ikdemo.chain(random.uniform(0.6, 1.2, random.integers(4, 9)), ball=ball)
    ways = random.normal(size=(5, 3)) * (1, 1, ball)
    centres = ways / np.linalg.norm(ways, axis=1)[:, None] * random.uniform(1.2, 0.8 * rig.reach, (5, 1))
    radii = random.uniform(0.3, 0.7, 5)
    poses = rig.sample(1000, seed) * random.uniform(0.2, 1, (1000, 1))
    clear = poses[least_gap(rig, poses, centres, radii) > 1e-3][:GOALS]
    return rig, centres, radii, rig.forward(clear)[:, :3, 3]


def run():
    row = table("Chains", "Goals", "Reached", "Answers that collide", "Median ms", "Mean ms")
    for name, ball in (("planar", False), ("ball", True)):
        results = []
        for seed in range(1000, 1000 + CHAINS):
            rig, centres, radii, goals = cluttered(seed, ball)
            spheres = list(map(ikdemo.Sphere, centres, radii))
            for goal in goals:
                began = time.process_time()
                found = ikdemo.solve(rig, goal, avoid=spheres)
                milliseconds = 1000 * (time.process_time() - began)
                near = np.linalg.norm(rig.forward(found.q)[:3, 3] - goal) <= 1e-4 * rig.reach
                collides = least_gap(rig, found.q[None], centres, radii)[0] < 0
                results.append((found.status == "reached" and near, collides, milliseconds))
        reached, collides, times = np.array(results).T
        row(
            name,
            len(times),
            f"{reached.mean():.1%}",
            int(collides.sum()),
            f"{np.median(times):.1f}",
            f"{times.mean():.1f}",
        )
