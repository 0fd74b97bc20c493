"""Every command, by topic. Importing this package declares them, in the order in which help lists them."""

# ruff: noqa: I001
from . import scenes, goals, solving, joints, building, running, instruments, camera, output, scripts

__all__ = [
    "building",
    "camera",
    "goals",
    "instruments",
    "joints",
    "output",
    "running",
    "scenes",
    "scripts",
    "solving",
]
