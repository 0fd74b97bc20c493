"""Finding a skeleton's limbs and head by the names that Mixamo, Rigify, Unreal, VRM and motion capture use."""

import re
from collections.abc import Sequence
from typing import NamedTuple

# For each kind of limb, the names of its end and of the bone below its knee or elbow, likeliest first.
_LIMBS = {
    "arm": (("wrist", "hand"), ("forearm", "lowerarm", "lowarm", "armlower", "elbow", "radius")),
    "leg": (("ankle", "foot"), ("shin", "calf", "lowerleg", "lowleg", "leglower", "knee", "tibia", "leg")),
}
_SIDES = {"l": "left", "left": "left", "r": "right", "right": "right"}
_FILLERS = {"def", "org", "j", "b", "c", "bip", "cc", "base", "bone", "joint", "jnt", "bind", "mixamorig"}
_RUN_TOGETHER = re.compile(
    r"(left|right|l|r)(hand|wrist|foot|ankle|radius|tibia|forearm|leg|knee|elbow|shin)"
)


class Limb(NamedTuple):
    """An arm or a leg, by the numbers of its joints."""

    kind: str  # "arm" or "leg"
    side: str  # "left" or "right"
    upper: int  # the shoulder or hip
    middle: int  # the elbow or knee
    end: int  # the wrist or ankle


def parsed(name: str) -> tuple[str, str]:
    """A bone's side, if it has one, and what it is: "mixamorig:LeftForeArm" gives ("left", "forearm")."""
    own = re.split("[:|]", name)[-1]
    words = [word.lower() for word in re.findall("[A-Z]?[a-z]+|[A-Z]+(?![a-z])", own)]
    side = next((_SIDES[word] for word in words if word in _SIDES), "")
    part = "".join(word for word in words if word not in _SIDES and word not in _FILLERS)
    if not side and (match := _RUN_TOGETHER.fullmatch(part)):
        return _SIDES[match[1]], match[2]
    return side, part


def find_limbs(names: Sequence[str], parents: Sequence[int]) -> list[Limb]:
    """The right arm, left arm, right leg and left leg, of those that are found. Parents come first."""
    parts, limbs = [parsed(name) for name in names], []
    for kind, (ends, middles) in _LIMBS.items():
        for side in ("right", "left"):
            for end in _called(names, parts, side, ends):
                above = ancestors(parents, end)
                middle = next((i for word in middles for i in above[::-1] if parts[i] == (side, word)), -1)
                if middle >= 0 and (upper := _upper(parts, ancestors(parents, middle))) >= 0:
                    limbs.append(Limb(kind, side, upper, middle, end))
                    break
    return limbs


def find_head(names: Sequence[str], parents: Sequence[int]) -> int | None:
    """The head's joint. In Rigify's human that is the last bone of the spine."""
    spine = [i for i, name in enumerate(names) if name in ("spine.006", "DEF-spine.006")]
    found = spine + _called(names, [parsed(name) for name in names], "", ("head",))
    return next((index for index in found if parents[index] >= 0), None)


def ancestors(parents: Sequence[int], index: int) -> list[int]:
    """The joints above one, the nearest first."""
    above = []
    while (index := parents[index]) >= 0:
        above.append(index)
    return above


def _called(names: Sequence[str], parts: list[tuple[str, str]], side: str, words: Sequence[str]) -> list[int]:
    """Rigify's deforming bones come first: the others of the same name move no skin."""
    found = [index for word in words for index, part in enumerate(parts) if part == (side, word)]
    return sorted(found, key=lambda index: not names[index].startswith("DEF-"))


def _upper(parts: list[tuple[str, str]], above: list[int]) -> int:
    """The first of the bones that make a thigh or an upper arm, which may be split to spread its twist."""
    above = [index for index in above if not re.search("twist|roll|slide|stretch", parts[index][1])] or above
    while len(above) > 1 and parts[above[0]] == parts[above[1]]:
        above = above[1:]
    return above[0] if above else -1
