"""Random console lines, made from the declared forms with ordinary and awkward values."""

import os

from ikdemo.formats.loading import PRESETS
from ikdemo.problem.goals.table import KINDS
from ikdemo.sandbox.grammar import COMMANDS
from ikdemo.solvers.table import SOLVERS

STORMS = int(os.getenv("IKDEMO_STORMS", "4"))  # how many seeds
FORMS = [
    form
    for forms in COMMANDS.values()
    for form in forms
    if form.name not in ("quit", "tour", "screenshot", "record")
]
NUMBERS = ["0", "1", "1", "2", "0.5", "-1", "3", "45", "180", "-90", "1e-9", "1e12", "-1e12"]
WORDS = {
    "N": ["0", "1", "2", "5"],
    "LENGTH": ["1", "3x1", "0.001", "1e9", "2"],
    "JOINT": ["1", "2", "3", "all"],
    "BONE": ["1", "2", "3"],
    "POINT": ["1", "2", "3", "1.end", "2.end"],
    "SCENE": [*PRESETS, "a.json", "a.bvh", "a.glb"],
    "FILE": ["a.json", "a.csv", "a.bvh", "a.glb", "goals.csv", "."],
    "OPTION": ["30", "upright", "skeleton", "slow", "keep-branch", "mm", "a:=1"],
    "SECONDS": ["0", "0.5", "1", "2", "-1", "1e12"],
    "TEXT": ["0 90 0.4 0,", "1 0 0 0 R -90 90,", "0 0 1 0 P,", "x"],
    "SOLVER": list(SOLVERS),
    "RUNNER": [*SOLVERS, "pinv:assist=off", "ccd:mode=animate", "auto:damping=on:limits=off"],
    "KIND": list(KINDS),
    "AXIS": ["x", "y", "-z"],
    "AXES": ["x", "z", "xy", "xyz"],
    "NAME": ["a", "j2", "é"],
}
JUNK = [
    "",
    '"',
    "'",
    ";",
    "#",
    ",",
    "nan",
    "inf",
    "x",
    "1x",
    "x1",
    "°",
    "-",
    ".",
    "\0",
    "٣",
    "²",
    "9" * 400,
    "\ud800",
    "all.end",
    "~",
]


GOALS = "time,x,y,z\n0,0.4,0.3,0\n0.1,0.5,0.3,0\n0.2,3,2,0\n"  # for goals.csv


def pick(random, choices):
    return choices[random.integers(len(choices))]


def random_line(random):
    form = pick(random, FORMS)
    words = [form.name]
    for slot in form.slots:
        if slot.optional and random.random() < 0.25 and form.name != "solve":
            break
        words += [
            pick(random, slot.literals or WORDS.get(slot.text, NUMBERS))
            for _ in range(random.integers(1, 4) if slot.repeated else 1)
        ]
    if random.random() < 0.15:
        words[random.integers(len(words))] = pick(random, JUNK)
    return " ".join(words)
