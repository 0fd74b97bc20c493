"""Keeping clear of obstacles and of oneself, judged by points sampled along the bones."""

from dataclasses import replace

import numpy as np
import pytest

import ikdemo
from ikdemo import Box, Floor, Sphere
from ikdemo.driver.player import Player
from ikdemo.problem.settings import Settings
from ikdemo.problem.task import Task

JACOBIAN = ["transpose", "pinv", "dls", "sdls", "auto"]


def joints_of(rig, q):
    return np.stack(
        [rig.forward(q, name)[..., :3, 3] for name in [*(joint.name for joint in rig.joints), None]], axis=-2
    )


def gap(rig, q, obstacles):
    """The least distance from any of 200 points a bone to any obstacle."""
    places = joints_of(rig, q)
    points = np.linspace(places[..., :-1, :], places[..., 1:, :], 200, axis=-2).reshape(
        (*places.shape[:-2], -1, 3)
    )

    def distance(thing):
        if isinstance(thing, Floor):
            return points[..., 1] - thing.height
        if isinstance(thing, Sphere):
            return np.linalg.norm(points - thing.centre, axis=-1) - thing.radius
        beyond = np.abs(points - thing.centre) - thing.size / 2
        return np.linalg.norm(np.maximum(beyond, 0), axis=-1) + np.minimum(beyond.max(axis=-1), 0)

    return np.min([distance(thing).min(axis=-1) for thing in obstacles], axis=0)


def cluttered(seed, ball, make=lambda centre, size: Sphere(centre, size)):
    """A chain, five obstacles away from its root, and a pose that is clear of them."""
    random = np.random.default_rng(seed)
    rig = ikdemo.chain(random.uniform(0.6, 1.2, random.integers(4, 9)), ball=ball)
    ways = random.normal(size=(5, 3)) * (1, 1, ball)
    centres = ways / np.linalg.norm(ways, axis=1)[:, None] * random.uniform(1.2, 0.8 * rig.reach, (5, 1))
    obstacles = [make(centre, random.uniform(0.3, 0.7)) for centre in centres]
    poses = rig.sample(100, seed) * random.uniform(0.2, 1, (100, 1))
    return rig, obstacles, poses[gap(rig, poses, obstacles) > 1e-3]


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("ball", [False, True])
@pytest.mark.parametrize("make", [Sphere, lambda centre, size: Box(centre, (2 * size, size, 1))])
def test_goals_that_have_a_clear_pose_are_reached_in_one(seed, ball, make):
    rig, obstacles, poses = cluttered(seed, ball, make)
    found = ikdemo.solve_many(rig, rig.forward(poses[:6])[:, :3, 3], avoid=obstacles)
    assert (found.status == "reached").all()
    assert gap(rig, found.q, obstacles).min() >= 0


def test_the_distance_to_a_box_is_exact():
    random, box = np.random.default_rng(0), Box((0.2, -0.1, 0.3), (1, 2, 0.5))
    ends = random.normal(size=(300, 2, 3))
    beyond = np.abs(np.linspace(ends[:, 0], ends[:, 1], 4000) - box.centre) - box.size / 2
    sampled, found = np.linalg.norm(np.maximum(beyond, 0), axis=-1).min(axis=0), box.gaps(ends, 1)
    assert np.maximum(found.distance, 0) == pytest.approx(sampled, abs=1e-3)
    pushed = ends - 1.001 * (found.distance[:, None] * found.normal)[:, None]
    assert (box.gaps(pushed[found.distance < 0], 1).distance >= 0).all()


@pytest.mark.parametrize("solver", JACOBIAN)
def test_a_start_inside_works_its_way_out(solver):
    rig, obstacles = ikdemo.chain([1.0] * 5), [Sphere((2.5, 0), 0.6), Floor(0)]
    found = ikdemo.solve(rig, (3, 2), solver=solver, avoid=obstacles)
    assert found.status == "reached"
    assert gap(rig, found.q, obstacles) >= -1e-9


@pytest.mark.parametrize("solver", JACOBIAN)
def test_a_blocked_goal_ends_against_the_obstacle_with_the_reason(solver):
    found = ikdemo.solve(
        ikdemo.chain([1.0] * 4), (0, 2.9), [1.2, 0.1, 0.1, 0.1], solver, avoid=[Sphere((0, 3), 0.5)]
    )
    assert (found.status, found.reason) == ("stalled", "j4 is blocked by sphere 1")
    assert 0.4 < found.error < 0.61


def test_a_pose_that_must_collide_is_never_reached():
    rig = ikdemo.chain([2.0])
    found = ikdemo.solve(rig, (2, 0), avoid=[Sphere((1, 0), 0.1)], locked=["j1"])
    assert (found.status, found.error, found.reason) == ("stalled", 0, "j1 collides with sphere 1")


@pytest.mark.parametrize("solver", ["dls", "auto"])
@pytest.mark.parametrize("post", [Sphere((3, 2), 0.15), Box((3, 2), (0.1, 0.3, 1))])
def test_a_dragged_snake_wraps_round_a_post_and_never_goes_through(solver, post):
    rig = ikdemo.chain([1.0] * 8)
    task = Task(rig, (ikdemo.Position((8, 0)).on(rig),), Settings(solver), obstacles=(post,), continuous=True)
    player = Player(task, np.zeros(8))
    for angle in np.linspace(0, 1.5, 12):
        player.aim(replace(task, goals=(ikdemo.Position((6 * np.cos(angle), 6 * np.sin(angle))).on(rig),)))
        for _ in range(3):
            player.frame()
            assert gap(rig, player.q, [post]) >= 0
    # Seen from the post, the body still sweeps anticlockwise from the root to the tip.
    seen = (joints_of(rig, player.q) - post.centre) @ (1, 1j, 0)
    assert np.angle(seen[1:] / seen[:-1]).sum() > np.pi
    assert player.error_of(player.q)[0] < 0.9  # The way round the post is 8.6 long.


def test_a_moving_obstacle_pushes_the_snake_aside():
    rig, q = ikdemo.chain([1.0] * 8), np.array([0.6, 0, 0, -0.6, -0.6, 0, 0, 0.3])
    goal = rig.forward(q)[:3, 3]
    for y in np.linspace(3, 0.5, 20):
        found = ikdemo.solve(rig, goal, q, avoid=[Sphere((3.5, y), 0.5)])
        assert found.status == "reached"
        assert np.abs(found.q - q).max() < 0.5
        q = found.q
    assert joints_of(rig, q)[4, 1] < 0.2


def test_a_chain_keeps_clear_of_itself():
    def crossed(q):
        points = joints_of(rig, q) @ (1, 1j, 0)
        a, b = points[:-1, None], points[1:, None]
        sides = ((a.T - a) / (b - a)).imag * ((b.T - a) / (b - a)).imag < -1e-12
        return (sides & sides.T).any()

    rig = ikdemo.chain([1.0] * 7)
    goals, start = np.random.default_rng(0).uniform(-1.5, 1.5, (15, 2)), np.full(7, 0.7)
    assert any(map(crossed, ikdemo.solve_many(rig, goals, start).q))
    found = ikdemo.solve_many(rig, goals, start, avoid_self=True)
    assert (found.status == "reached").all()
    assert not any(map(crossed, found.q))


def test_all_solutions_and_paths_keep_clear():
    rig, post = ikdemo.chain([1, 1]), [Sphere((1, 0), 0.2)]
    assert np.degrees(ikdemo.solve_all(rig, (1, 1), avoid=post).q) == pytest.approx(np.array([[90, -90]]))
    found = ikdemo.solve_path(rig, np.linspace((0.2, 1.5), (1.2, 0.8), 30), [0.6, 1.5], avoid=post)
    assert (set(found.status), found.jumps.size) == ({"reached"}, 0)
    assert gap(rig, found.q, post).min() >= 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Sphere((0, 0), 0), "above 0"),
        (lambda: Box((0, 0), (1, -1)), "above 0"),
        (lambda: Floor("low"), "real numbers"),
        (lambda: ikdemo.solve(ikdemo.chain([1]), (1, 0), avoid=[(0, 0, 1)]), "Sphere, Box and Floor"),
        (lambda: ikdemo.solve(ikdemo.chain([1]), (1, 0), solver="ccd", avoid=[Floor(-1)]), "no Jacobian"),
    ],
)
def test_bad_obstacles_name_the_cause(call, message):
    with pytest.raises(ikdemo.IKDemoError, match=message):
        call()
