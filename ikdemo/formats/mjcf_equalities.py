"""An MJCF model's equalities: a joint equality becomes a mimic, and a connect becomes a loop."""

from collections.abc import Callable
from dataclasses import replace

from ..errors import counted, listed
from ..kinematics.joint import Mimic, Point
from ..problem.goals.goal import MOST_LINKS
from .mjcf_bodies import Bodies
from .mjcf_shapes import frame

_CONNECT, _WELD, _JOINT, _TENDON = range(4)
_SITE = 6  # in eq_objtype


def apply_equalities(bodies: Bodies, note: Callable[[str], None]) -> list[tuple[Point, Point]]:
    """Ties joints of `bodies` together, and returns the pairs of points that loops join."""
    model = bodies.model
    loops: list[tuple[Point, Point]] = []
    dropped: list[str] = []
    for number, kind in enumerate(model["eq_type"]):
        if not model["eq_active0"][number]:
            dropped.append("inactive equality constraint")
        elif kind == _CONNECT and len(loops) < MOST_LINKS:
            loops.append((_anchor(bodies, number, 1), _anchor(bodies, number, 2)))
        elif kind == _JOINT and any(model["eq_data"][number][2:5]):
            dropped.append("nonlinear joint coupling")
        elif kind == _JOINT:
            dropped += [] if _tie(bodies, number) else ["circular joint coupling"]
        else:
            kinds = {_CONNECT: "further connect", _WELD: "weld", _TENDON: "tendon coupling"}
            dropped.append(kinds.get(kind, "flex constraint"))
    dropped += ["tendon limit"] * sum(model["tendon_limited"])
    if dropped:
        kinds_dropped = (counted(dropped.count(what), what) for what in dict.fromkeys(dropped))
        note(f"Left out, so the joints move without them: {listed(kinds_dropped)}.")
    return loops


def _anchor(bodies: Bodies, number: int, side: int) -> Point:
    model = bodies.model
    at = model[f"eq_obj{side}id"][number]
    if model["eq_objtype"][number] == _SITE:
        return Point(bodies.of_site[at])
    place = frame(model["eq_data"][number][3 * side - 3 : 3 * side])
    return Point(bodies.add_frame(f"{model['names']['body'][at]}.connect", at, place))


def _tie(bodies: Bodies, number: int) -> bool:
    """Applies y − y₀ = a₀ + a₁ (x − x₀) to the joints that lead y and x. False if that is one joint."""
    model, joints = bodies.model, bodies.joints
    constant, slope = model["eq_data"][number][:2]

    def leader(side: int) -> Mimic:
        """A joint's travel from its `ref`, in terms of a joint that mimics none."""
        joint = model[f"eq_obj{side}id"][number]
        index = bodies.of_joint[joint]
        tie = joints[index].mimic or Mimic(index)
        return tie._replace(offset=tie.offset - model["qpos0"][model["jnt_qposadr"][joint]])

    y = leader(1)
    if model["eq_obj2id"][number] < 0 or not slope:
        value = (constant - y.offset) / y.multiplier
        joints[y.source] = replace(joints[y.source], limits=(value, value))
        return True
    x = leader(2)
    if x.source == y.source:
        return False
    multiplier = slope * x.multiplier / y.multiplier
    offset = (constant + slope * x.offset - y.offset) / y.multiplier
    for index, joint in enumerate(joints):
        old = joint.mimic or Mimic(index)
        if old.source == y.source:
            new = Mimic(x.source, old.multiplier * multiplier, old.multiplier * offset + old.offset)
            joints[index] = replace(joint, mimic=new)
    return True
