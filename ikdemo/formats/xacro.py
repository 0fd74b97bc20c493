"""xacro robots: expanded to URDF in a child process, and then read as any URDF is."""

import re
from collections.abc import Callable, Mapping
from pathlib import Path

from ..errors import IKDemoError, did_you_mean, listed, quoted
from ..kinematics.rig import Rig
from .child_process import run_in_child
from .urdf import rig_of
from .xml_tree import parse_xml

_LINE = re.compile(r"line \d+, (?=<)")  # of the expansion, which the user never sees


def read_xacro(path: Path, note: Callable[[str], None], arguments: Mapping[str, str], hints: bool) -> Rig:
    """The robot that the file expands to. With `hints`, `note` also hears which arguments it has."""
    expanded = run_in_child("xacro_expansion", path, dict(arguments))
    for text in expanded["notes"]:
        note(text)
    known = expanded["arguments"]
    for name in arguments:
        if name not in known:
            note(f"{path.name} does not use the argument {quoted(name)}.{did_you_mean(name, known)}")
    robot = parse_xml(expanded["urdf"], path, note)
    if not robot.children:
        raise IKDemoError(f"{path} only defines macros or properties. Open the file that includes it.")
    try:
        rig = rig_of(robot, path, lambda text: note(_LINE.sub("", text)))
    except IKDemoError as error:
        raise IKDemoError(f"{path}, once expanded, {_LINE.sub('', str(error))}") from None
    if hints and known and not arguments:
        values = (f"{name}:={value[:30]}" for name, value in known.items())
        note(f"Its arguments, for 'load FILE NAME:=VALUE': {listed(values, 6)}.")
    return rig
