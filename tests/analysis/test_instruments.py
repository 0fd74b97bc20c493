import json

import numpy as np
import pytest
from helpers import Session

from ikdemo import batch
from ikdemo.analysis import maps
from ikdemo.analysis.manipulability import ellipsoid
from ikdemo.driver.player import always


@pytest.mark.parametrize("elbow", [90, 30, 1])
def test_the_ellipse_has_yoshikawas_area(elbow):
    sandbox = Session(f"chain 2 1; pose 25 {elbow}").sandbox
    shape = ellipsoid(sandbox.lanes[0].player.run.problem, sandbox.scene.pose)
    assert np.prod(np.linalg.norm(shape.half_axes, axis=1)) == pytest.approx(2 * np.sin(np.radians(elbow)))
    assert shape.near_singular == (elbow == 1)


def cell_centres(chart):
    line = ((np.arange(len(chart.cells)) + 0.5) * 2 / len(chart.cells) - 1) * chart.radius
    return line[None] + 1j * line[:, None]


def test_the_reach_map_agrees_with_the_closed_form():
    chart = Session("chain 1 1; limit 1 0 90; limit 2 0 120; map reach").sandbox.map
    chart.work(lambda: False)
    assert not chart.done
    chart.work(always)
    places = cell_centres(chart)
    elbow = 2 * np.arccos(np.minimum(np.abs(places) / 2, 1))
    shoulder = np.angle(places) - elbow / 2
    margin = np.minimum.reduce([shoulder, np.pi / 2 - shoulder, np.radians(120) - elbow])
    inside = np.abs(places) < 1.95
    assert (chart.cells[inside & (margin > 0.05)] == 0).all()
    assert (chart.cells[inside & (margin < -0.1)] == maps.MISSED).all()


def test_the_iteration_map_holds_what_solve_takes():
    session = Session("load arm; solver pinv; map iterations")
    chart = session.sandbox.map
    chart.work(always)
    place = cell_centres(chart)[40, 20]
    assert chart.cells[40, 20] == session.state(f"goal {place.real} {place.imag}; solve")["iterations"] > 1
    assert session.sandbox.map is chart  # Dragging does not start it again,
    session("solver dls")
    assert not session.sandbox.map.done  # but another solver does.


def test_the_line_goes_out_through_the_edge_of_reach():
    session = Session("chain 1 1; path line")
    assert {session.state("frames 20")["status"] for _ in range(12)} >= {"reached", "out_of_reach"}
    session("goal 1 1")
    assert session("path") == "path off"


def test_compare_measures_rotation_and_jitter():
    session = Session("chain 1; limit 1 0 90; compare ccd")
    (row,) = json.loads(batch.compare(session.sandbox, 400, 0, False, "json"))
    assert (row["success"], row["iterations"], row["jitter"]) == (1, 1, 0)
    assert row["total_rotation"] == row["largest_rotation"] == pytest.approx(45, abs=4)
    rough, safe = json.loads(
        batch.compare(Session("chain 4x1; compare pinv:assist=off pinv").sandbox, 5, 0, True, "json")
    )
    assert rough["jitter"] > 10
    assert safe["jitter"] == 0
