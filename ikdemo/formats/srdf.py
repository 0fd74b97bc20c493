"""SRDF, the file that MoveIt keeps beside a URDF. Its named poses are read, and the links that may touch."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from difflib import SequenceMatcher
from pathlib import Path

from ..errors import IKDemoError
from ..kinematics.rig import Rig
from .urdf_elements import numbers
from .xml_tree import Element, read_xml

_LIKED = ("half_sitting", "standing", "stand", "ready", "home", "homing", "default", "neutral", "nominal")
_PUT_AWAY = re.compile("tuck|fold|stow|park|sleep|transport", re.IGNORECASE)
_MOST_FILES = 40


def find_srdf(urdf: Path, rig: Rig, note: Callable[[str], None]) -> Element | None:
    """The <robot> element of the robot's SRDF: one named like the URDF, or else one that has the robot's name.

    It is sought beside the URDF, and in `srdf` and `config` folders there and one level up.
    """
    folder, stem = Path(os.path.abspath(urdf)).parent, urdf.stem.lower()
    paths: list[Path] = []
    for place in (folder, *(root / name for root in (folder, folder.parent) for name in ("srdf", "config"))):
        with suppress(OSError):
            paths += sorted(
                path for path in place.iterdir() if path.suffix.lower() == ".srdf" and path.is_file()
            )
    paths.sort(key=lambda path: -SequenceMatcher(None, path.stem.lower(), stem).ratio())
    for path in paths[:_MOST_FILES]:
        own = path.stem.lower()
        alike = any(a.startswith(b) and not a[len(b) :][:1].isalpha() for a, b in ((stem, own), (own, stem)))
        try:
            robot = read_xml(path, lambda _: None)
        except IKDemoError as error:
            if alike:
                note(f"The poses and collision pairs in {path.name} are not used. {error}")
            continue
        if alike or robot.attributes.get("name", "").strip().lower() == rig.name.lower():
            return robot
    return None


def pairs_that_may_touch(robot: Element, rig: Rig) -> tuple[tuple[str, str], ...]:
    """The pairs of the rig's links, by name, whose collisions the SRDF disables."""
    links = {rig.base, *(joint.link for joint in rig.joints)} - {""}

    def pairs(tag: str) -> set[frozenset[str]]:
        return {
            frozenset(element.attributes.get(key, "").strip() for key in ("link1", "link2"))
            for element in robot.all(tag)
        }

    exempt = {each.attributes.get("link", "").strip() for each in robot.all("disable_default_collisions")}
    by_default = {frozenset((one, other)) for one in exempt & links for other in links}
    disabled = (by_default - pairs("enable_collisions")) | pairs("disable_collisions")
    return tuple(sorted((min(pair), max(pair)) for pair in disabled if len(pair & links) == 2))


def named_pose(robot: Element, rig: Rig, note: Callable[[str], None]) -> dict[int, float]:
    """The values to open with, in radians or metres, by index in a pose.

    A state is for one group of joints, so the best is taken for each: by its name. One that is all zeros, or is
    named for putting the robot away, is passed over.
    """
    dofs = {joint.name: int(first) for joint, first in zip(rig.joints, rig.tree.first) if joint.freedom == 1}
    states = []
    for state in robot.all("group_state"):
        name = state.attributes.get("name", "").strip()
        joints = [(dofs.get(joint.attributes.get("name", "").strip()), joint) for joint in state.all("joint")]
        try:
            values = {dof: numbers(joint, "value", (0.0,))[0] for dof, joint in joints if dof is not None}
        except IKDemoError as error:
            note(f"A pose in the SRDF is not used: {error}")
            continue
        if any(values.values()) and not _PUT_AWAY.search(name):
            states.append((name, values))
    pose: dict[int, float] = {}
    for _, values in sorted(states, key=lambda state: (_rank(state[0]), -len(state[1]))):
        if not values.keys() & pose.keys():
            pose |= values
    return pose


def _rank(name: str) -> tuple[int, bool]:
    name = name.lower().replace("-", "_").replace(" ", "_")
    return next((i for i, liked in enumerate(_LIKED) if liked in name), len(_LIKED)), name not in _LIKED
