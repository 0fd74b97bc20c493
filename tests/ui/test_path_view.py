import numpy as np
import pytest

from ikdemo import IKDemoError
from ikdemo.render import palette


@pytest.fixture
def table(tmp_path):
    rows = [(1.5 - 0.02 * row, 0.5) if row != 20 else (2.2, 0.5) for row in range(41)]
    path = tmp_path / "it's a; path.CSV"
    path.write_text("x,y\n" + "".join(f"{x},{y}\n" for x, y in rows))
    return str(path)


def drop(app, table):
    app.session("chain 1 1; solver auto; assist on; damping off")
    app.on_file_drop(0, 0, [table])
    while app.jobs.working and not app.sandbox.solved_row:
        app.tick()


def pixel(app, share):
    column = app.screen.path_plot().columns[0]
    return int(column.x + share * column.width), app.screen.size[1] - int(column.y + 10)


def test_a_drag_on_the_plot_stops_the_playing_and_holds_each_rows_pose(app, table):
    drop(app, table)
    sandbox = app.sandbox
    assert app.jobs.working
    app.on_mouse_press(*pixel(app, 0.25), 1, 0)
    for share, row in ((0.5, 20), (1.3, 40), (0.75, 30)):
        app.on_mouse_drag(*pixel(app, share), 0, 0, 1, 0)
        for _ in range(3):
            app.tick()
        assert sandbox.solved_row == row
        assert sandbox.scene.pose == pytest.approx(sandbox.solved_path.path.q[row])
        assert (sandbox.lanes[0].status == "reached") == (row != 20)
    app.on_mouse_release(0, 0, 1, 0)
    assert sandbox.base.rig.forward(sandbox.scene.pose)[:2, 3] == pytest.approx((0.9, 0.5), abs=0.01)
    assert not (app.jobs.working or sandbox.busy)


def test_the_missed_row_is_marked_in_the_scene_until_the_path_is_hidden(app, table):
    def marked():
        x, y = app.screen.camera(app.screen.layout().panes[0]).flat((2.2, 0.5, 0)).astype(int)
        near = app.recorder.picture()[y - 4 : y + 5, x - 4 : x + 5, :3] / 255
        return (np.abs(near - palette.VERMILION[:3]).max(axis=2) < 0.1).any()

    drop(app, table)
    app.issue("pathview row 41")
    assert marked()
    app.session("pathview off")
    assert not marked()
    assert app.screen.layout().field == app.screen.layout().main
    drop(app, table)
    assert app.screen.path_plot()
    with pytest.raises(IKDemoError, match="from 1 to 41"):
        app.session("pathview row 42")
    app.session("load snake")
    with pytest.raises(IKDemoError, match="no path to show"):
        app.session("pathview on")
