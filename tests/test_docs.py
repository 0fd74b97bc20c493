"""The manual's examples and tables are true."""

import json
import math
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
from helpers import ROOT, Session, cli, sweep

import ikdemo
from ikdemo.solvers.table import SOLVERS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def blocks(page, language):
    found = re.findall(rf"^```{language}\n(.*?)^```", text(page), re.M | re.S)
    assert found
    return found


def test_the_python_examples_run():
    Path("examples.py").write_text("\n".join(blocks("python.md", "python")), encoding="utf-8")
    assert "solutions" in runpy.run_path("examples.py")


def test_the_python_page_names_every_export():
    assert [name for name in ikdemo.__all__ if name not in text("python.md")] == []


@pytest.mark.parametrize("line", "".join(blocks("solvers.md", "ikdemo")).splitlines())
def test_each_failure_ends_as_the_page_says(line):
    assert Session(line).state()["status"] == re.search(r"# (\w+):", line)[1]


def test_the_console_examples_run(session):
    for line in "".join(blocks("using.md", "ikdemo")).splitlines():
        session(line)
    assert len(session.state()["race"]) == 3


@pytest.mark.parametrize(
    "page", sweep(["students.md", "games.md", "robot-builders.md", "solutions.md"], ["robot-builders.md"])
)
def test_a_page_can_be_followed_from_top_to_bottom(page, session, gl):
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", text(page), re.M | re.S):
        if language == "csv":
            Path("path.csv").write_text(block)
        elif language == "python":
            Path("example.py").write_text(block, encoding="utf-8")
            runpy.run_path("example.py")
        for line in block.splitlines():
            if language == "ikdemo":
                session(f"{line}; frames 2")
            elif language == "sh":
                done = cli(*shlex.split(line)[1:])
                assert done.returncode == 0, done.stderr
    if Path("angles.csv").exists():
        assert Path("angles.csv").read_text().count("reached") == 3


def test_the_table_of_which_solver_takes_what():
    section = text("solvers.md").split("## Which solver takes what")[1].split("##")[0]
    header, _, *rows = [
        line.strip("| ").split(" | ") for line in section.splitlines() if line.startswith("|")
    ]
    columns = [cell.split(", ") for cell in header[2:]]
    assert [name for names in columns for name in names] == list(SOLVERS)
    assert len(rows) > 10
    for kind, example, *cells in rows:
        listed = [name for names, cell in zip(columns, cells) if cell == "yes" for name in names]
        assert (
            Session(f"solver auto; {example.strip('`').replace('; ', '; solver auto; ')}").solvers() == listed
        ), kind


def test_the_sample_scene_and_table():
    Path("scene.json").write_text(blocks("scenes.md", "json")[0])
    assert Session("load scene.json; solve").state()["points"][-1] == pytest.approx([1, 1, 0], abs=1e-3)
    Path("path.csv").write_text(blocks("tables.md", "csv")[0])
    assert cli("solve", "robot", "--goals", "path.csv").stdout.count("reached") == 2


def test_adding_a_solver_as_the_page_says():
    shutil.copytree(ROOT / "ikdemo", "ikdemo")
    shutil.copytree(ROOT / "assets", "assets")
    Path("ikdemo/solvers/gradient.py").write_text(blocks("architecture.md", "python")[0], encoding="utf-8")
    table = Path("ikdemo/solvers/table.py")
    source = table.read_text(encoding="utf-8").replace("from . import ", "from . import gradient, ")
    table.write_text(source.replace("auto.SOLVER,", "auto.SOLVER, gradient.SOLVER,"), encoding="utf-8")
    state = json.loads(cli("run", "-c", "solver gradient; goal 5 5; solve; state", PYTHONPATH=".").stdout)
    assert (state["solver"], state["status"]) == ("gradient", "reached")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (page.parent / target).exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", (page.parent / target).read_text(encoding="utf-8"), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_the_readme_picture_is_small():
    assert (ROOT / "docs" / "pictures" / "snake.gif").stat().st_size < 2_000_000


def test_adding_a_goal_as_the_page_says():
    shutil.copytree(ROOT / "ikdemo", "ikdemo")
    shutil.copytree(ROOT / "assets", "assets")
    folder = Path("ikdemo/problem/goals")
    (folder / "distance.py").write_text(blocks("architecture.md", "python")[1], encoding="utf-8")
    table = (folder / "table.py").read_text(encoding="utf-8").replace("(Position,", "(Distance, Position,")
    (folder / "table.py").write_text(
        table.replace("from .goal", "from .distance import Distance\nfrom .goal")
    )
    line = "goal add distance; goal 3 4; goal remove 1; save s.json; load arm; load s.json; solve; state"
    state = json.loads(cli("run", "-c", line, PYTHONPATH=".").stdout)
    assert state["status"] == "reached"
    assert math.dist(state["points"][-1], (3, 4, 0)) == pytest.approx(1, abs=2e-3)
