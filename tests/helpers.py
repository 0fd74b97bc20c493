"""What many tests share, and the independent kinematics that they check against."""

import importlib
import json
import math
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ikdemo
from ikdemo.formats.loading import open_scene
from ikdemo.formats.scene_writer import scene_text
from ikdemo.kinematics.joint import Joint, Point
from ikdemo.sandbox import commands  # noqa: F401
from ikdemo.sandbox.interpreter import execute
from ikdemo.sandbox.state import Sandbox
from ikdemo.solvers.table import takers

ROOT = Path(__file__).resolve().parent.parent


def missing(what):
    (pytest.fail if os.getenv("IKDEMO_NO_SKIPS") else pytest.skip)(what)


def sweep(cases, quick):
    """The cases of a long test. `make test` runs those in `quick`, and CI all of them."""
    return [case if case in quick else pytest.param(case, marks=pytest.mark.thorough) for case in cases]


def optional(module):
    try:
        return importlib.import_module(module)
    except ImportError:
        return missing(f"{module} is not installed")


def environment(**changes):
    """For a child process. It may keep its bytecode, or each would compile the package again."""
    unset = dict.fromkeys(["PYOPENGL_PLATFORM", "PYTHONDONTWRITEBYTECODE"])
    merged = {**os.environ, "PYTHONPATH": str(ROOT), **unset, **changes}
    return {name: value for name, value in merged.items() if value is not None}


def cli(*arguments, stdin="", **env):
    command = [sys.executable, "-m", "ikdemo", *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, capture_output=True, encoding="utf-8", env=environment(**env), timeout=120
    )


class Session:
    """A sandbox, driven by typed lines."""

    def __init__(self, line=""):
        self.notes = []
        self.sandbox = Sandbox(open_scene("snake", None, self.notes.append), self.notes.append)
        self(line)

    def __call__(self, line):
        return execute(self.sandbox, line)

    def state(self, line=""):
        self(line)
        return json.loads(self("state"))

    def angles(self, line=""):
        return np.array(self.state(line)["angles"])

    def text(self):
        return scene_text(self.sandbox.scene)

    def solvers(self):
        return takers(self.sandbox.scene)


def each_solver(setup):
    """A fresh session for every solver that takes the rig."""
    return [Session(f"{setup}; solver {name}") for name in Session(setup).solvers()]


def turn(axis, angle):
    """A 4×4 turn, by the power series of the matrix exponential."""
    x, y, z = np.asarray(axis, dtype=float) / np.linalg.norm(axis) * math.remainder(angle, math.tau)
    k = np.array([[0, -z, y, 0], [z, 0, -x, 0], [-y, x, 0, 0], [0, 0, 0, 0]])
    total = term = np.eye(4)
    for power in range(1, 30):
        term = term @ k / power
        total = total + term
    return total


def shift(offset):
    matrix = np.eye(4)
    matrix[:3, 3] = offset
    return matrix


def plain_frames(rig, q):
    """Forward kinematics, one joint at a time."""
    frames, numbers = [], list(q)
    for joint in rig.joints:
        frame = (frames[joint.parent] if joint.parent >= 0 else np.eye(4)) @ shift(joint.offset)
        frame = (
            frame
            @ turn((0, 0, 1), joint.rpy[2])
            @ turn((0, 1, 0), joint.rpy[1])
            @ turn((1, 0, 0), joint.rpy[0])
        )
        if joint.kind == "hinge":
            frame = frame @ turn(joint.axis, numbers.pop(0))
        elif joint.kind == "slider":
            frame = frame @ shift(np.divide(joint.axis, np.linalg.norm(joint.axis)) * numbers.pop(0))
        elif joint.kind == "ball":
            twist, y, z = (numbers.pop(0) for _ in range(3))
            frame = frame @ turn((0, y, z or 1e-100), math.hypot(y, z)) @ turn((1, 0, 0), twist)
        frames.append(frame)
    return np.array(frames)


def random_tree(random, count=8, chain=False):
    """Joints of every kind, placed anyhow."""
    joints = [
        Joint(
            f"j{index}",
            index - 1 if chain else int(random.integers(-1, index)),
            str(random.choice(["hinge", "hinge", "ball", "slider", "fixed"][: 5 if index else 4])),
            *(tuple(random.uniform(-1, 1, 3).tolist()) for _ in range(3)),
            length=float(random.uniform(0.1, 1)),
        )
        for index in range(count)
    ]
    return ikdemo.Rig(tuple(joints), (Point(count - 1, True),))


def with_limits(rig, limits):
    return replace(
        rig, joints=tuple(replace(joint, limits=tuple(pair)) for joint, pair in zip(rig.joints, limits))
    )


def planar_points(lengths, q):
    """The joints and the tip of a planar chain, as complex numbers."""
    return np.concatenate([[0], np.cumsum(np.asarray(lengths) * np.exp(1j * np.cumsum(q)))])
