"""The arguments that a xacro file or a Denavit–Hartenberg table is opened with."""

import re
from collections.abc import Iterable

from ..errors import IKDemoError, quoted

_ARGUMENT = re.compile(r"([\w.-]+):?=(.*)", re.DOTALL)


def is_argument(word: str) -> bool:
    """Whether a word is NAME:=VALUE, as ROS writes it, or NAME=VALUE."""
    return _ARGUMENT.fullmatch(word) is not None


def parse_arguments(words: Iterable[str]) -> dict[str, str]:
    """Values by name, from such words."""
    arguments = {}
    for word in words:
        if not (found := _ARGUMENT.fullmatch(word)):
            raise IKDemoError(f"{quoted(word)} is not an argument. Write NAME:=VALUE.")
        arguments[found[1]] = found[2]
    return arguments
