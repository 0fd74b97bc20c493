"""Every command, by topic. Importing this package declares them, in the order in which help lists them."""

# ruff: noqa: I001
from . import (
    scenes,
    goals,
    goal_list,
    aiming,
    posture,
    solving,
    joints,
    building,
    undoing,
    running,
    racing,
    instruments,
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
    "joints",
    "output",
    "posture",
    "racing",
    "running",
    "scenes",
    "scripts",
    "solving",
    "undoing",
]
