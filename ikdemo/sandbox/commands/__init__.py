"""Every command, by topic. Importing this package declares them, in the order in which help lists them."""

# ruff: noqa: I001
from . import (
    scenes,
    goals,
    goal_list,
    aiming,
    posture,
    solving,
    own_solver,
    joints,
    building,
    undoing,
    running,
    racing,
    instruments,
    joint_space,
    camera,
    output,
    following,
    scripts,
)

__all__ = [
    "aiming",
    "building",
    "camera",
    "following",
    "goal_list",
    "goals",
    "instruments",
    "joint_space",
    "joints",
    "output",
    "own_solver",
    "posture",
    "racing",
    "running",
    "scenes",
    "scripts",
    "solving",
    "undoing",
]
