"""Every command, by topic. Importing this package declares them, in the order in which help lists them."""

# ruff: noqa: I001
from . import (
    scenes,
    goals,
    solving,
    joints,
    building,
    running,
    instruments,
    camera,
    output,
    following,
    scripts,
)

__all__ = [
    "building",
    "camera",
    "following",
    "goals",
    "instruments",
    "joints",
    "output",
    "running",
    "scenes",
    "scripts",
    "solving",
]
