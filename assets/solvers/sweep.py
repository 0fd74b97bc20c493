"""A joint-by-joint method of your own. Run it with `ikdemo --solver FILE`, then edit and save: the window reloads it.

This one is CCD in which each joint takes only part of its best move, which spreads the bend along the chain.

    chain.joints                          the joints' numbers, from the base to the tip
    chain.kind(j)                         "hinge", "ball" or "slider"
    chain.position(j), chain.axis(j)      where joint j is, and what it turns about or slides along
    chain.direction(j), chain.length(j)   its link
    chain.effector, chain.goal            where the tip is, and where it should be
    chain.pairs(j)                        for several goals: (joint to effector, joint to goal, weight) for each
    chain.turn(j, angle, axis), chain.slide(j, distance), chain.point(j, direction)

Vectors are numpy arrays (x, y, z) in the world, and angles are radians. Moves stop at the joints' limits, and
whatever you read after a move is up to date.
"""

import numpy as np

SHARE = 0.5  # of its best move that each joint takes; 1 is plain CCD


def sweep(chain):
    """One iteration: moves the joints, and returns nothing."""
    for j in reversed(chain.joints):  # Try it from the base: for j in chain.joints
        r = chain.effector - chain.position(j)  # from the joint to the tip
        t = chain.goal - chain.position(j)  # from the joint to the goal

        if chain.kind(j) == "slider":
            chain.slide(j, SHARE * chain.axis(j) @ (t - r))
            continue

        # A hinge has its own axis. A ball turns about the one that takes r straight to t.
        n = chain.axis(j) if chain.kind(j) == "hinge" else np.cross(r, t)
        if np.linalg.norm(n) > 1e-12:
            n = n / np.linalg.norm(n)
            angle = np.arctan2(n @ np.cross(r, t), r @ t - (n @ r) * (n @ t))  # from r to t, seen along n
            chain.turn(j, SHARE * angle, n)
