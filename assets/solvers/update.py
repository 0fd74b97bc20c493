"""A Jacobian method of your own. Run it with `ikdemo --solver FILE`, then edit and save: the window reloads it.

This one is damped least squares whose damping shrinks with the error (Levenberg-Marquardt): it is cautious far
from the goal, and quick near it.
"""

import numpy as np


def update(J, e):
    """One iteration: how far to move each joint.

    J is (rows, dof). Column j says how the effector moves when joint j turns by one radian.
    e is (rows,): the goal minus the effector. Lengths are divided by the rig's size, so any rig looks alike.
    The result is (dof,), in radians. ikdemo keeps it within the joints' limits.
    """
    damping = 0.5 * (e @ e) + 1e-4  # Try a constant: 1 crawls, and 1e-9 thrashes once assist is off.

    # Or try the Jacobian transpose, and race it:  return 0.5 * J.T @ e
    return J.T @ np.linalg.solve(J @ J.T + damping * np.eye(len(e)), e)
