import csv
import json
from pathlib import Path

import numpy as np
import pytest
from helpers import cli, missing, planar_points
from PIL import Image

import ikdemo


def test_run_prints_results_only_and_the_same_ones_each_time():
    runs = [
        cli(
            "run",
            "-",
            "-c",
            "state",
            stdin="chain 1 1 1\nsolver auto\ngoal -2 0\nsolve\nsave a\n",
            DISPLAY=None,
        )
        for _ in range(2)
    ]
    assert json.loads(runs[0].stdout)["status"] == "reached"
    assert (runs[0].returncode, runs[0].stdout, runs[0].stderr) == (0, runs[1].stdout, "Saved a.json\n")


def test_run_stops_at_the_first_bad_line():
    Path("s.txt").write_text("solver\n\nsolver dsl\nstate\n")
    done = cli("run", "s.txt")
    assert (done.returncode, done.stdout) == (2, "solver ccd\n")
    assert "s.txt, line 3" in done.stderr


def test_version_and_help():
    assert cli("--version").stdout == f"ikdemo {ikdemo.__version__}\n"
    assert all(f"ikdemo {verb}" in cli("--help").stdout for verb in ("run", "render", "compare", "solve"))


def test_with_no_display_or_old_opengl_it_says_so(display, gl):
    if not display:
        missing("Xvfb is needed")
    for env in ({"DISPLAY": None}, {"DISPLAY": display, "MESA_GL_VERSION_OVERRIDE": "2.1"}):
        done = cli(**env)
        assert (done.returncode, len(done.stderr.splitlines())) == (2, 2), done.stderr
        assert "ikdemo run" in done.stderr
        assert "ikdemo render" in done.stderr


def test_render_with_and_without_a_display(display, gl):
    assert cli("render", "arm", "-o", "a.png", "--size", "640x480", DISPLAY=None).returncode == 0
    assert np.asarray(Image.open("a.png")).std() > 10
    assert cli("render", "-c", "path eight; frames 30", "-o", "a.gif", DISPLAY=display).returncode == 0
    assert Image.open("a.gif").n_frames == 10
    assert cli("render", "-c", "oops", "-o", "b.gif").returncode == 2
    assert not Path("b.gif").exists()


def test_compare_in_each_style():
    table, as_json, as_csv = (
        cli("compare", "arm", "--count", "5", *style) for style in ((), ("--json",), ("--csv",))
    )
    rows = json.loads(as_json.stdout)
    assert len(rows) == len(table.stdout.splitlines()) - 2 == 9
    assert [
        float(row["total_rotation"]) for row in csv.DictReader(as_csv.stdout.splitlines())
    ] == pytest.approx([row["total_rotation"] for row in rows])
    assert "45/45" in table.stderr


def test_solve_follows_a_path_continuously():
    path = 2 * np.exp(1j * np.radians(np.arange(0, 400, 5)))
    Path("g.csv").write_text("x,y\n" + "".join(f"{z.real},{z.imag}\n" for z in [*path, 9]))
    done = cli("solve", "snake", "-c", "chain 1 1 1; solver auto", "--goals", "g.csv", "-o", "a.csv")
    header, *rows = csv.reader(Path("a.csv").read_text().splitlines())
    angles = np.array([row[:3] for row in rows[:-1]], dtype=float)
    assert header == ["j1", "j2", "j3", "status", "error", "angle_error"]
    assert np.allclose([planar_points([1, 1, 1], np.radians(row))[-1] for row in angles], path, atol=3e-4)
    assert np.abs(np.diff(angles, axis=0)).max() < 10
    assert (rows[-1][3], float(rows[-1][4])) == ("out_of_reach", pytest.approx(6, abs=1e-3))
    assert "80 reached, 1 out_of_reach" in done.stderr
    assert cli("solve", "--goals", "g.csv", "-o", "g.csv").returncode == 2


def test_solve_takes_positions_for_a_scene_whose_solver_needs_an_orientation():
    x, y, _ = ikdemo.load("leg").forward(ikdemo.load("leg").sample(1)[0])[:3, 3]
    Path("g.csv").write_text(f"x,y\n{x},{y}\n")
    done = cli("solve", "leg", "--goals", "g.csv")
    assert "The solver is now auto" in done.stderr
    assert "1 goal: 1 reached" in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("slove arm --goals g.csv", "Did you mean 'solve'"),
        ("solve --goals g.csv -o a.bvh", "ends in .csv"),
        ("run arm -c solve", "load arm"),
    ],
)
def test_slips_on_the_command_line(words, message):
    Path("g.csv").write_text("1,1\n")
    done = cli(*words.split())
    assert (done.returncode, message in done.stderr, Path("a.bvh").exists()) == (2, True, False)
