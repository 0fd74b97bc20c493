"""The obstacles of a scene file. Each has a kind, and the arguments of its class."""

import inspect

from ..problem.constraints.obstacles import MOST_OBSTACLES, OBSTACLES, Obstacle
from .json_nodes import Node


def read_obstacles(node: Node) -> tuple[Obstacle, ...]:
    """The obstacles in a list."""
    if len(items := node.items()) > MOST_OBSTACLES:
        raise node.fault(f"a scene has at most {MOST_OBSTACLES} obstacles, and this has {len(items):,}.")
    return tuple(map(_obstacle, items))


def written_obstacle(obstacle: Obstacle) -> dict[str, object]:
    """An obstacle's entry."""
    return {"kind": obstacle.kind, **obstacle.arguments()}


def _obstacle(node: Node) -> Obstacle:
    kind = OBSTACLES[node["kind"].word(OBSTACLES)]
    names = inspect.signature(kind).parameters
    node.fields({}, ["kind", *names])
    with node.blamed():
        return kind(**{name: _numbers(node[name]) for name in names})


def _numbers(node: Node) -> float | list[float]:
    return [item.number() for item in node.items()] if isinstance(node.value, list) else node.number()
