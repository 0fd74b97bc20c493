import numpy as np
import pytest
from helpers import Session, plain_frames, random_tree

from ikdemo.formats.loading import PRESETS
from ikdemo.kinematics.joint import Point
from ikdemo.problem.settings import Settings
from ikdemo.scene.scene import scene_of


def places(scene):
    frames = plain_frames(scene.rig, scene.pose)
    return np.array([[f[:3, 3], f[:3, 3] + j.length * f[:3, 0]] for f, j in zip(frames, scene.rig.joints)])


@pytest.mark.parametrize("name", ["arm", "robot", "double-y", "random"])
def test_moving_a_point_leaves_the_others_where_they_are(name, session):
    if name == "random":
        rig = random_tree(np.random.default_rng(3))
        session.sandbox.open(scene_of(rig, Settings("auto"), rig.sample(1)[0]))
    else:
        session(f"load {name}")
    scene = session.sandbox.scene
    before, flat = places(scene), scene.rig.tree.planar
    step = np.array([0.11, -0.07, 0 if flat else 0.05])
    for index, end in np.ndindex(len(before), 2):
        there = before[index, end]
        session(f"move {scene.rig.point_name(Point(index, bool(end)))} {' '.join(map(str, there + step))}")
        same = np.linalg.norm(before - there, axis=-1, keepdims=True) < 1e-9
        assert places(session.sandbox.scene) == pytest.approx(before + same * step, abs=1e-8)
        assert session.sandbox.base.rig.tree.planar == flat
        session("undo last")


@pytest.mark.parametrize("name", PRESETS)
def test_a_race_has_a_way_to_go(name):
    session = Session(f"load {name}; solve; race")
    assert all(lane.error[0] > 0.02 * session.sandbox.base.rig.scale for lane in session.sandbox.lanes)
    session("solver auto; solve")
    assert session.sandbox.lanes[0].status == "reached"


def test_a_race_keeps_the_users_goal_and_runners_come_and_go():
    session = Session("chain 1 1 1; solver ccd; goal 1 1; solve; compare add dls")
    assert session("compare; goal; pose") == "compare ccd dls\ngoal 1 1 0\npose 0 0 0"
    assert session("compare flip ccd; compare flip sdls; compare add dls; compare") == "compare dls sdls"
    assert session("compare remove dls; compare remove sdls; compare") == "compare off"


@pytest.mark.parametrize("end", ["race toggle", "solver ccd", "undo last"])
def test_a_race_fits_its_panes_and_gives_the_view_back(end, session):
    view = session("goal 4 4; solve; view")
    assert session("race; view") != view
    assert session(f"{end}; view") == view
