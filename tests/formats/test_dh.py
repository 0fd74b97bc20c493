"""Denavit–Hartenberg tables, against the textbooks' matrices."""

import random
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import ikdemo

TABLE = "a,alpha,d,theta,type,min,max\n0.1,90,0.4,10,R,-90,120\n0.5,-30,0.2,20,P,0,0.5\n0.3,45,0.1,0,R,,\n"
ROWS = [(0.1, 90, 0.4, 10), (0.5, -30, 0.2, 20), (0.3, 45, 0.1, 0)]


def textbook(convention, q):
    product = np.eye(4)
    for (a, alpha, d, theta), value, slides in zip(ROWS, q, (False, True, False)):
        theta, d, alpha = np.radians(theta) + value * (not slides), d + value * slides, np.radians(alpha)
        c, s, ca, sa = np.cos(theta), np.sin(theta), np.cos(alpha), np.sin(alpha)
        standard = [[c, -s * ca, s * sa, a * c], [s, c * ca, -c * sa, a * s], [0, sa, ca, d]]
        modified = [[c, -s, 0, a], [s * ca, c * ca, -sa, -sa * d], [s * sa, c * sa, ca, ca * d]]
        product = product @ [*(standard if convention == "standard" else modified), [0, 0, 0, 1]]
    return product


def load(text, **arguments):
    Path("arm.csv").write_text(text, "utf-8")
    return ikdemo.load("arm.csv", arguments=arguments)


def check(rig, convention):
    for q in rig.sample(3):
        assert rig.forward(q) == pytest.approx(textbook(convention, q), abs=1e-12)
    assert rig.upper == pytest.approx([np.radians(120), 0.5, np.inf])


@pytest.mark.parametrize("convention", ["standard", "modified"])
def test_a_file_an_argument_and_the_console(convention, session):
    check(load(f"# {convention}\n{TABLE}"), convention)
    check(load(TABLE, convention=convention), convention)
    session(f"dh {convention} 0.1 pi/2 0.4 10 -90 120, 0.5 -30 0.2 20 P 0 0.5, 0.3 45 0.1 0")
    check(session.sandbox.scene.rig, convention)


def test_a_table_as_a_book_prints_it():
    text = "i;α_{i-1};a_{i-1} (mm);d_i (mm);θ_i;min;max\n1;π/2;100;400;θ1 + 10;-90;120\n"
    check(load(text + "2;-30°;500,0;d2+200;20;0;500\n3;45;300;100;q3;;\n"), "modified")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE, "standard or modified.*first line"),
        ("# standard\na,alpha,d\n1,1.5708,0\n", "degrees or radians"),
        ("# standard\na,alpha,d\nL1,0,0\n", "line 3: 'L1' is not a number"),
        ("# standard\na,alpha,d\n1,0,0,5\n", "more cells"),
        ("# standard\na,alpha,d,type\n1,0,q,R\n", "variable belongs"),
        ("# modified\nalpha,d,theta,r\n90,1,0,2\n", "Khalil"),
        ("x,y,z\n1,2,3\n", "follow FILE"),
    ],
)
def test_what_is_in_doubt_is_asked(text, message):
    with pytest.raises(ikdemo.IKDemoError, match=message):
        load(text)


def test_a_drop_tells_it_from_a_table_of_goals(app):
    Path("arm.csv").write_text("# standard\n" + TABLE)
    app.on_file_drop(0, 0, ["arm.csv"])
    check(app.sandbox.scene.rig, "standard")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_damaged_tables_open_or_get_a_message():
    rng = random.Random(3)
    for _ in range(100):
        at = rng.randrange(len(TABLE))
        text = (
            TABLE[:at] + rng.choice([*',;"\nq-', "pi/0", "1e99", "inf", ""]) + TABLE[at + rng.randrange(4) :]
        )
        with suppress(ikdemo.IKDemoError):
            rig = load(text, convention="standard")
            assert np.isfinite(rig.forward(rig.sample(1))).all()
