import subprocess
import sys

import numpy as np
import pytest
from helpers import environment
from PIL import Image

from ikdemo import cli
from ikdemo.analysis.following import SolvedPath
from ikdemo.driver.jumps import Jump
from ikdemo.driver.paths import Path
from ikdemo.driver.speeds import TooFast
from ikdemo.kinematics.joint import Joint, Mimic, Point
from ikdemo.kinematics.rig import Rig
from ikdemo.render import palette, path_picture
from ikdemo.render.camera import Rect
from ikdemo.render.path_plot import PathPlot
from ikdemo.render.thinning import by_length, envelope


def solved(q, missed=(), jumps=(), fast=(), times=None, extra=(), **joint):
    rows, dof = q.shape
    joints = (*(Joint(f"j{i}", i - 1, length=1, **joint) for i in range(dof)), *extra)
    status, zeros = np.full(rows, "reached"), np.zeros(rows)
    status[list(missed)] = "stalled"
    path = Path(q, status, zeros, zeros, zeros, list(jumps), "")
    rig = Rig(joints, (Point(dof - 1, True),))
    return SolvedPath(rig, np.zeros((rows, 3)), path, times, list(fast), range(rows))


def plot_of(path, width=800, height=240):
    return PathPlot(path, Rect(0, 0, width, height), lambda text: 6.0 * len(text))


def test_one_bad_row_in_100000_shows_at_its_place_and_can_be_hit(tmp_path):
    path = solved(np.zeros((100_000, 2)), [25_000], [Jump(50_000, 0, 1)], [TooFast(75_000, 1, 2)])
    path_picture.write_path_plot(path, tmp_path / "p.png")
    pixels = np.asarray(Image.open(tmp_path / "p.png"))[60:-60] / 255

    def across(colour):
        return np.flatnonzero((np.abs(pixels - colour[:3]).max(axis=2) < 0.02).any(axis=0))

    left, right = across(palette.SKY)[[0, -1]]
    shares = [
        (across(colour).mean() - left) / (right - left)
        for colour in (palette.VERMILION, palette.PURPLE, palette.YELLOW)
    ]
    assert shares == pytest.approx([0.25, 0.5, 0.75], abs=0.005)
    plot = plot_of(path)
    (column,) = plot.columns
    assert plot.row_at(column.x + column.width / 4 + 1, column) == 25_000
    assert [plot.row_at(x, column) for x in (-50, 5000)] == [0, 99_999]


def test_thinning_keeps_a_spike():
    curve = np.stack([np.linspace(0, 500, 100_000), np.zeros(100_000)], axis=1)
    curve[31_416, 1], curve[77_777, 1] = 9, -4
    lines = envelope(curve)
    assert len(lines) < 1100
    assert (lines[..., 1].min(), lines[..., 1].max()) == (-4, 9)
    kept = by_length(curve, 1000)
    assert len(kept) < 1100
    assert {0, 31_415, 31_416, 31_417, 77_777, 99_999} <= {*kept}


def test_a_curve_lies_in_proportion_between_its_limits():
    plot = plot_of(solved(np.array([[-1.0], [0], [3]]), limits=(-1, 3)))
    lower, upper = (lines[0, 0, 1] for lines, colour, _ in plot.lines[:2] if colour == palette.FAINT)
    curve = next(lines for lines, colour, _ in plot.lines if colour == palette.SKY)
    assert upper < lower
    assert curve[..., 1].ravel() == pytest.approx(lower + (upper - lower) * np.array([0, 0.25, 0.25, 1]))
    assert {"172°", "−57°", "−57.3° to 171.9°"} <= {words.text for words in plot.words}


@pytest.mark.parametrize(
    ("times", "name", "share"),
    [([0, 1, 4], "time, s", 0.25), ([0, 5, 4], "row", 0.5), ([0, 0, 0], "row", 0.5)],
)
def test_times_are_the_axis_only_if_they_go_forward(times, name, share):
    plot = plot_of(solved(np.zeros((3, 1)), times=np.array(times, float)))
    assert name in {words.text for words in plot.words}
    assert plot.x_of(1, Rect(0, 0, 1, 1)) == share


def test_a_small_plot_keeps_the_joints_at_fault_and_says_what_it_leaves_out():
    mimic = Joint("copy", 39, mimic=Mimic(1))
    path = solved(np.outer([0, 1], np.arange(40)), [], [Jump(1, 0, 1)], [TooFast(1, 40, 2)], extra=[mimic])
    plot = plot_of(path, 520, 165)
    assert plot.dofs == [0, 1, 38, 39]
    assert "4 of 40 joints" in plot.heading(0)


@pytest.mark.parametrize(("rows", "dof", "kind"), [(1, 1, "hinge"), (2, 7, "slider"), (50, 40, "hinge")])
def test_the_picture_names_every_joint_even_with_no_system_font(rows, dof, kind, tmp_path, monkeypatch):
    written = []
    monkeypatch.setattr(path_picture, "_FONTS", ())
    monkeypatch.setattr(
        path_picture.ImageDraw.ImageDraw, "text", lambda _, at, text, *__: written.append(text)
    )
    path_picture.write_path_plot(solved(np.zeros((rows, dof)), kind=kind), tmp_path / "p.png")
    assert {f"j{i}" for i in range(dof)} <= {*written}
    assert "".join(written).replace("°", "").isascii()


def test_solve_writes_the_plot_with_no_opengl(tmp_path):
    (tmp_path / "goals.csv").write_text("x,y\n1,1\n1,1.1\n")
    script = (
        "import sys; sys.modules.update(pyglet=None, OpenGL=None, imgui_bundle=None); import ikdemo.cli;"
        "sys.exit(ikdemo.cli.main('solve arm --goals goals.csv --plot p.PNG'.split()))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, env=environment(), cwd=tmp_path
    )
    assert done.returncode == 0, done.stderr
    assert Image.open(tmp_path / "p.PNG").format == "PNG"


@pytest.mark.parametrize(("name", "cause"), [("no/p.png", "there is no folder"), ("p.svg", "end in .png")])
def test_a_plot_that_cannot_be_written_is_refused_before_the_solving(name, cause, tmp_path, capsys):
    (tmp_path / "goals.csv").write_text("x,y\n1,1\n")
    assert (
        cli.main(["solve", "arm", "--goals", str(tmp_path / "goals.csv"), "--plot", str(tmp_path / name)])
        == 2
    )
    out, err = capsys.readouterr()
    assert cause in err
    assert not out
    assert "reached" not in err
