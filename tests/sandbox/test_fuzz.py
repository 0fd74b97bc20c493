"""Whatever is typed or loaded, the outcome is success or an IKDemoError that changed nothing."""

import json
import re
from pathlib import Path

import numpy as np
import pytest
from helpers import Session, sweep
from storm import GOALS, JUNK, STORMS, pick, random_line

from ikdemo import IKDemoError
from ikdemo.sandbox.completion import complete


def attempt(session, line):
    before = session.text()
    try:
        session(line)
    except IKDemoError:
        assert ";" in line or session.text() == before, line
    json.loads(session("state"), parse_constant=lambda word: pytest.fail(f"{word} after {line}"))


@pytest.mark.parametrize("seed", sweep(range(max(STORMS, 6)), [0]))
def test_the_console(session, seed, monkeypatch):
    monkeypatch.setattr(
        "ikdemo.driver.player.SOLVE_LIMIT", 20
    )  # Or `mode animate` solves to the end in each frame.
    random = np.random.default_rng(seed)
    Path("goals.csv").write_text(GOALS)
    for _ in range(400):
        line = random_line(random)
        complete(line, session.sandbox.base.rig)
        attempt(session, line)
        session.sandbox.set(iterations=3)
        session("frames 1")
    assert (
        Session("load " + ("a.json" if session("save a.json") == "" else "")).sandbox.base.rig.joints
        == session.sandbox.base.rig.joints
    )


URDF = """<robot name="r"><material name="m"><color rgba="1 0 0 1"/></material><link name="a"/><link name="c"/>
<link name="b"><visual><geometry><mesh filename="package://p/x.stl" scale="1 1 1"/></geometry>
<material name="m"/></visual></link>
<joint name="j" type="revolute"><parent link="a"/><child link="b"/><axis xyz="0 0 1"/>
<limit lower="-1" upper="1"/></joint>
<joint name="k" type="prismatic"><parent link="b"/><child link="c"/><origin xyz="1 0 0" rpy="0 1 0"/><limit upper="1"/>
<mimic joint="j" multiplier="2"/></joint></robot>"""
VALUES = [
    "null",
    "true",
    "[]",
    "{}",
    '""',
    "0",
    "-1",
    "1e400",
    "1e17",
    "1e-320",
    '"elbow"',
    '"ball"',
    '"fixed"',
    '"b"',
    '"floating"',
    "[[]]",
    '"\\ud800"',
]


@pytest.mark.parametrize("kind", sweep(["1.json", "2.json", "urdf", "csv"], ["urdf", "csv"]))
def test_the_readers(session, kind):
    random = np.random.default_rng(0)
    kept = Path(__file__).parents[1] / "formats"
    sample = {
        **{f"{n}.json": (kept / f"version-{n}.json").read_text(encoding="utf-8") for n in (1, 2)},
        "urdf": URDF,
        "csv": 'Path\nx,y,z,yaw\n1,2,0,"5"\n1.1,2,0,6\n',
    }[kind]
    tokens = re.findall(r'"[^"]*"|[\w.-]+|\s+|.', sample)
    values = [index for index, token in enumerate(tokens) if re.match(r'["\w-]', token)]
    for _ in range(60 if kind == "csv" else 500):
        changed = list(tokens)
        changed[pick(random, values) if random.random() < 0.8 else random.integers(len(tokens))] = pick(
            random, VALUES + JUNK[:9] + tokens[::9]
        )
        Path(f"f.{kind}").write_text("".join(changed), encoding="utf-8")
        attempt(session, "follow f.csv" if kind == "csv" else f"load f.{kind}")
        attempt(session, "step")
