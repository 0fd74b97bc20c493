"""What the markers and `explain` show of each goal."""

import numpy as np
import pytest

from ikdemo.render import palette

# A unit is 100 pixels, and the origin is at (400, 300). The chain ends at (1, 0), pointing down.
CHAIN = "chain 1 1 1; pose 90 -90 -90; panel off; look 0 0 0 3; goal 1 0; pause on"


@pytest.fixture
def picture(app):
    menus = round(app.screen.layout().field.y)
    app.window.size = (800, 600 + menus)
    app.on_resize()
    app.session(CHAIN)

    def after(commands):
        app.session(commands)
        return app.recorder.picture()[menus:].astype(int)

    return after


def shows(picture, x, y, colour):
    pixel = picture[round(300 - 100 * y), round(400 + 100 * x)]
    return np.abs(pixel - np.multiply(colour[:3], 255)).max() < 12


@pytest.mark.parametrize("axes, on_line", [("x", (-1.5, -1)), ("y", (-0.5, -2))])
def test_a_free_axis_is_a_line_through_the_goal(picture, axes, on_line):
    changed = np.abs(picture("goal -1.5 -2; goal axes xy") - picture(f"goal axes {axes}")).max(axis=-1) > 30
    column, row = round(400 + 100 * on_line[0]), round(300 - 100 * on_line[1])
    around = changed[row - 20 : row + 20, column - 20 : column + 20]
    assert around.any(axis=1).all() == (axes == "x")
    assert around.any(axis=0).all() == (axes == "y")


def test_two_free_axes_are_a_plane(picture):
    plain = picture("load robot; panel off; pause on")
    line, plane = ((picture(f"goal axes {axes}") != plain).any(axis=-1).sum() for axes in ("xy", "z"))
    assert plane > 5 * line > 0


def test_a_priority_after_the_first_is_numbered_beside_its_marker(picture):
    first, second, third = (picture(f"priority {n}")[274:293, 474:493] for n in (1, 2, 3))
    assert (first != second).any(axis=-1).sum() > 150
    assert 0 < (second != third).any(axis=-1).sum() < 100


def test_each_goal_shows_its_own_status(picture):
    drawn = picture("pin 2; goal select 1; goal -2.5 -2.5")
    assert shows(drawn, 0, 1, palette.GREEN)
    assert shows(drawn, -2.5, -2.5, palette.VERMILION)


def test_a_lone_orientation_has_a_status_ring(picture):
    assert shows(picture("goal add orientation; goal remove 1; solve"), 1, -0.64, palette.GREEN)
    assert shows(picture("solve"), 1.06, -0.64, palette.GREEN)


def explained(app, commands):
    """The caption, and the ends of the error arrows on the screen."""
    from ikdemo.render.explain import draw_construction
    from ikdemo.sandbox.explanation import explanation

    app.session(f"{commands}; solver dls; explain on; step")
    app.recorder.picture()
    errors = []

    class Spy:
        def arrow(self, start, end, colour, width):
            if colour == palette.GREEN:
                errors.append((end - start) * 100 / camera.zoom)

        def __getattr__(self, name):
            return lambda *_, **__: 0

    camera = app.screen.camera(app.screen.layout().panes[0])
    draw_construction(Spy(), camera, Spy(), app.sandbox.lanes[0].steps)
    return explanation(app.sandbox.lanes[0]).caption, errors


@pytest.mark.parametrize("axes, error", [("x", (50, 0)), ("y", (0, -80)), ("xy", (50, -80))])
def test_explain_draws_the_error_on_the_counted_axes_only(app, picture, axes, error):
    caption, errors = explained(app, f"goal axes {axes}; goal 1.5 0.8")
    assert "column of J" in caption
    assert errors == [pytest.approx(error, abs=0.5)]


def test_explain_promises_no_arrows_for_angular_goals(app, picture):
    caption, errors = explained(app, "align x x; goal remove 1")
    assert not errors
    assert "not drawn" in caption
