"""Capsules round a robot's shapes: they enclose them, they are tight, and what is missing is told."""

from pathlib import Path

import numpy as np
import pytest
from helpers import Session, optional
from real_robots import robot as real_robot
from robots import joint, robot, visual

import ikdemo
from ikdemo.formats.bodies import body_of
from ikdemo.formats.surfaces import surface
from ikdemo.kinematics.capsule_fit import fit_capsules
from ikdemo.kinematics.forward import world_frames
from ikdemo.kinematics.joint import Shape
from ikdemo.kinematics.segments import nearest_between
from ikdemo.problem.constraints import self_collision
from ikdemo.problem.constraints.clearance import smallest

ROD = '<box size="1 0.1 0.1"/>'
ALONG = '<origin xyz="0.5 0 0"/>'
HINGES = "".join(
    joint(f"j{n}", "continuous", parent, child, f'<origin xyz="{int(n > 0)} 0 0"/><axis xyz="0 0 1"/>')
    for n, (parent, child) in enumerate(["ab", "bc", "cd", "de"])
)


def solid(link, geometry=ROD, inside=ALONG):
    return visual(link, geometry, inside).replace("visual>", "collision>")


def arm(first=None):
    return robot((first or solid("b")) + solid("c") + solid("d") + HINGES, "ae")


def outside(points, capsules):
    """How far each point lies outside all the capsules, by plain geometry."""
    gaps = []
    for (a, b), radius in capsules:
        t = np.clip((points - a) @ (b - a) / max((b - a) @ (b - a), 1e-30), 0, 1)
        gaps.append(np.linalg.norm(points - a - t[:, None] * (b - a), axis=1) - radius)
    return np.min(gaps, axis=0)


def on(triangles):
    weights = np.random.default_rng(0).dirichlet([0.3] * 3, 60)
    return (weights @ triangles).reshape(-1, 3)


def capsules_of(rig, link):
    body = body_of(rig, False)
    own = body.joints == rig.point(link).joint
    return list(zip(body.ends[own], body.radii[own]))


def linked_pairs(rig):
    body = body_of(rig, True)
    return {"".join(rig.joints[index].link for index in pair) for pair in body.joints[body.pairs]}


@pytest.mark.parametrize("seed", range(4))
def test_capsules_hold_every_point_of_any_triangles(seed):
    triangles = np.random.default_rng(seed).normal(size=(1 + 7 * seed, 3, 3)) * (3, 1, 0.2)
    assert outside(on(triangles), fit_capsules(triangles, 0.01)).max() < 1e-9


def test_a_bent_link_gets_several_capsules_that_leave_its_hollow_free():
    legs = Shape("box", (1, 0.1, 0.1), (0.5, 0, 0)), Shape("box", (0.1, 1, 0.1), (0, 0.5, 0))
    triangles = np.concatenate([surface(leg) for leg in legs])
    capsules = fit_capsules(triangles, 0.01)
    assert outside(on(triangles), capsules).max() < 1e-9
    assert outside(np.array([[0.35, 0.35, 0]]), capsules) > 0.1


def test_a_capsule_in_the_file_is_held_with_its_caps():
    rig = ikdemo.load(arm(solid("b", '<capsule radius="0.1" length="0.6"/>', "")))
    ways = np.random.default_rng(0).normal(size=(2000, 3))
    ways /= np.linalg.norm(ways, axis=1, keepdims=True)
    middles = np.sign(ways[:, 2:]) * (0, 0, 0.3)
    assert outside(middles + 0.1 * ways, capsules_of(rig, "b")).max() < 1e-9
    assert outside(middles + 0.125 * ways, capsules_of(rig, "b")).min() > 0


def test_collision_shapes_come_before_visuals_and_a_bad_one_is_told():
    both = visual("b", '<sphere radius="0.5"/>').replace(
        "</link>", '<collision><geometry><sphere radius="0.2"/></geometry></collision></link>'
    )
    assert max(radius for _, radius in capsules_of(ikdemo.load(arm(both)), "b")) < 0.23
    with pytest.warns(UserWarning, match="visual shapes stand in"):
        rig = ikdemo.load(arm(both.replace("0.2", "wide")))
    assert outside(0.5 * np.eye(3), capsules_of(rig, "b")).max() < 1e-9


@pytest.mark.parametrize(
    ("srdf", "pairs"),
    [
        ('<disable_collisions link1="b" link2="gone"/>', {"bd"}),
        ('<disable_collisions link1="d" link2="b"/>', set()),
        ('<disable_default_collisions link="d"/>', set()),
        ('<disable_default_collisions link="d"/><enable_collisions link1="b" link2="d"/>', {"bd"}),
    ],
)
def test_pairs_leave_out_neighbours_and_what_the_srdf_disables(srdf, pairs):
    Path("r.srdf").write_text(f'<robot name="r">{srdf}</robot>')
    assert linked_pairs(ikdemo.load(arm())) == pairs
    Session("load r.urdf; save kept.json")
    assert linked_pairs(ikdemo.load("kept.json")) == pairs
    assert ikdemo.load("kept.json").joints == ikdemo.load("r.urdf").joints


def test_obstacles_meet_the_shapes_and_not_the_skeleton():
    rig, beside = ikdemo.load(arm()), ikdemo.Sphere((0.5, 0.14, 0), 0.1)
    assert "b collides" in ikdemo.solve(rig, (3, 0), avoid=[beside], locked=["j0"]).reason


def test_a_missing_mesh_is_told_and_the_skeleton_stands_in():
    rig = ikdemo.load(arm(solid("b", '<mesh filename="gone.stl"/>')))
    with pytest.warns(UserWarning, match=r"gone\.stl"):
        ikdemo.solve(rig, (2, 1), avoid_self=True)
    assert outside(np.array([[0.5, 0, 0]]), capsules_of(rig, "b")) <= 0


def test_the_pandas_capsules_hold_its_meshes():
    rig = real_robot("panda.urdf", "panda_hand_tcp")
    for each in rig.joints:
        for shape in each.collision:
            assert outside(on(surface(shape)), capsules_of(rig, each.link)).max() < 1e-9


def test_the_panda_keeps_clear_of_itself_by_coal():
    optional("pinocchio")
    from benchmarks.collision import Judge, measure

    assert measure("Panda", 8)[:2] == (8, 0)
    rig = real_robot("panda.urdf", "panda_hand_tcp")
    judge = Judge("panda.urdf", "panda.srdf", rig)
    for q in [q for q in rig.sample(150) if judge.collides(q)][:3] or [None]:
        solution = ikdemo.solve(rig, judge.tip(q)[:3, 3], q, avoid_self=True)
        assert not (solution.status == "reached" and judge.collides(solution.q))


def test_among_many_pairs_near_gaps_are_exact_and_far_ones_are_never_overstated():
    rig = ikdemo.chain([1.0] * 80, ball=True)
    body = body_of(rig, True, drawn=True)
    ends = body.placed(world_frames(rig.tree, rig.sample(3)))
    here, there = nearest_between(ends[:, body.pairs[:, 0]], ends[:, body.pairs[:, 1]])
    exact, found = np.linalg.norm(here - there, axis=-1), self_collision.gaps(body, ends).distance
    near = exact < 1.5 * self_collision.widths(body)
    assert near.any() and np.allclose(found[near], exact[near])
    assert (found <= exact + 1e-9).all() and (found < exact - 0.1).any()
    assert np.array_equal(np.take_along_axis(found, smallest(found, 6), axis=1), np.sort(found)[:, :6])
