"""From version 1 of the scene format to version 2. They differ only in how goals are written.

In version 1 an entry is a point's position and perhaps its orientation, whose weight is weight × turn_weight.
"""

from .json_nodes import Node
from .scene_goals import read_turn_weight


def migrated_goals(entries: list[Node]) -> list[Node]:
    """Version 2's entries for those of version 1. Errors still name the places in the old file."""
    return [Node(goal, entry.place) for entry in entries for goal in _split(entry)]


def _split(entry: Node) -> list[dict[str, object]]:
    readers = {
        "joint": Node.text,
        "end": Node.flag,
        "weight": read_turn_weight,
        "turn_weight": read_turn_weight,
    }
    shared = entry.fields(readers, ("position", "rpy"))
    turn_weight = shared.pop("turn_weight", 1.0)
    position = {"kind": "position", **shared, "point": list(entry["position"].vector())}
    if entry.get("rpy", Node.angles, None) is None:
        return [position | {"turn_weight": turn_weight}]
    weight = shared.get("weight", 1.0) * turn_weight
    return [position, {"kind": "orientation", **shared, "rpy": entry["rpy"].value, "weight": weight}]
