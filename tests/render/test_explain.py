"""The typeset rules, and where `explain` puts its labels."""

from itertools import combinations

import numpy as np
import pytest

from ikdemo.solvers.rules import RULES


@pytest.fixture
def labels(app, monkeypatch):
    """Runs commands at 800×600, and returns the cards and words of each pane's labels."""
    from ikdemo.render.explain_labels import Labels

    app.window.size = (800, 600)
    app.on_resize()
    panes, draw = [], Labels.draw
    monkeypatch.setattr(Labels, "draw", lambda self: (panes.append(self.placed), draw(self)))

    def after(commands):
        app.session(commands)
        panes.clear()
        app.screen.draw()
        return panes

    return after


def overlap(one, other):
    return min(one[0] + one[2], other[0] + other[2]) > max(one[0], other[0]) and min(
        one[1] + one[3], other[1] + other[3]
    ) > max(one[1], other[1])


@pytest.mark.parametrize(
    "setup", ["solver dls", "load arm; solver analytic", "compare ccd triangle fabrik sdls"]
)
def test_no_label_covers_another_or_the_goal_or_the_head(app, labels, setup):
    rng, count = np.random.default_rng(3), 0
    app.session(f"{setup}; explain on")
    rig = app.sandbox.base.rig
    for _ in range(8):
        pose, goal = rng.uniform(0, 35, rig.tree.dof), rng.uniform(-0.6, 0.6, 2) * rig.extent
        panes = labels(f"pose {' '.join(map(str, pose))}; goal {goal[0]} {goal[1]}; step joint")
        for placed, lane, pane in zip(panes, app.sandbox.lanes, app.screen.layout().panes, strict=True):
            camera, cards = app.screen.camera(pane), [card for card, *_ in placed]
            spots = [
                (x - 10, y - 10, 20, 20) for x, y in camera.flat([(*goal, 0), rig.forward(lane.pose)[:3, 3]])
            ]
            assert not any(overlap(*pair) for pair in combinations(cards, 2))
            assert not any(overlap(card, spot) for card in cards for spot in spots)
            assert all(camera.rect.holds(c.x, c.y) and camera.rect.holds(c.right, c.bottom) for c in cards)
            count += len(cards)
    assert count >= 14 * len(app.sandbox.lanes)


def test_pointing_at_a_joint_shows_its_column(app, labels):
    labels("chain 4x1; pose 0 0 90 0; solver dls; explain on; goal 2 2.1; step")
    x, y = app.screen.camera(app.screen.layout().panes[0]).flat((1, 0, 0))
    assert app.pointer.hover((x, y))
    assert "joint 2: (-0.5, 0.25)" in [text for _, text, _ in labels("pause on")[0]]


def test_every_rule_is_typeset_to_fit_and_finer_at_double_density(gl):
    from ikdemo.ui.typeset import coverage, plain

    for rule in RULES.values():
        single, double = coverage(rule.tex, 14), coverage(rule.tex, 28)
        assert single.max() > 200 and single.shape[1] < 548
        assert double.shape[1] == pytest.approx(2 * single.shape[1], rel=0.06)
    assert plain(RULES["triangle"].tex) == "φ=arccos (a^2+c^2-b^2)/(2ac)"
