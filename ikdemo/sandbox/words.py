"""From a typed line to commands and words, and from words to values."""

import re
from collections.abc import Iterable

from ..errors import IKDemoError, did_you_mean, listed, quoted, unknown
from ..formats import numerals
from ..formats.numerals import number
from ..kinematics.joint import Point
from ..kinematics.rig import Rig, check_size
from ..problem.goals.table import KINDS

__all__ = [
    "axis",
    "choice",
    "count",
    "degrees",
    "joints",
    "kind",
    "lengths",
    "number",
    "point",
    "split",
    "switch",
]

LONGEST_LINE = 1_000_000
MOST_COUNT = 1_000_000
AXES = ("x", "y", "z", "-x", "-y", "-z")
VERBATIM = "say"  # the one command that takes the rest of its line as it stands

_WORD = re.compile(
    r"""\s*(?:(#.*)|(;)|"([^"]*)"|'([^']*)'|[“„]([^“”]*)[”“]|([^\s;#]+(?:#[^\s;]*\.\w[^\s;]*)?))""", re.S
)
_SWITCHES = dict.fromkeys(("on", "true", "yes", "1"), True) | dict.fromkeys(
    ("off", "false", "no", "0"), False
)


def split(line: str) -> list[list[str]]:
    """The commands on a line, each as its words. Quotes keep a word whole; a backslash is just a letter."""
    if len(line) > LONGEST_LINE:
        raise IKDemoError(
            f"The line is longer than {LONGEST_LINE:,} characters. 20x0.5 is short for twenty links."
        )
    commands: list[list[str]] = [[]]
    line = line.replace("\u200b", "").replace("\ufeff", "").rstrip()
    for match in _WORD.finditer(line):
        comment, semicolon, *enclosed, bare = match.groups()
        if semicolon:
            commands.append([])
        elif bare is not None:
            if bare[0] in '"“„':
                raise IKDemoError(f"A quote is left open at {quoted(bare)}. Close it.")
            commands[-1].append(bare)
            if len(commands[-1]) == 1 and bare.lower() == VERBATIM:
                commands[-1] += filter(None, [line[match.end() :].strip()])
                break
        elif not comment:
            commands[-1].append(next(word for word in enclosed if word is not None))
    return [command for command in commands if command]


def without_commas(arguments: list[str], pairs: bool) -> list[str]:
    """Arguments with the commas between them taken out.

    A comma with no space after it might be a decimal mark, so it separates only where all the arguments are
    written that way; and a lone one only if the command takes `pairs` of numbers, as in goal 1,2.
    """
    if len(arguments) == 1 and arguments[0].rstrip(",").count(",") > (0 if pairs else 1):
        arguments = arguments[0].split(",")
    return [word.rstrip(",") for word in arguments if word.rstrip(",") or not word]


def degrees(word: str) -> float:
    """A number that may carry a degree sign."""
    return number(re.sub(r"(?i)(?<=[\d.])(°|º|˚|deg|degrees)$", "", word))


def stop(word: str) -> float:
    """One end of a range: a number, or inf or -inf for no stop."""
    return float(word) if re.fullmatch(r"(?ai)[+-]?inf(inity)?", word) else degrees(word)


def count(word: str) -> int:
    """A whole number from 0."""
    value = number(word)
    if not (value.is_integer() and 0 <= value <= MOST_COUNT):
        raise IKDemoError(f"{quoted(word)} must be a whole number from 0 to {MOST_COUNT:,}.")
    return int(value)


def switch(word: str) -> bool:
    """On or off, in any of the usual words."""
    if word.lower() not in _SWITCHES:
        raise unknown("value", word, ("on", "off"))
    return _SWITCHES[word.lower()]


def choice(what: str, word: str, choices: Iterable[str]) -> str:
    """One of the choices, in any letter case. `what` names them in an error."""
    if word.lower() not in choices:
        raise unknown(what, word, choices)
    return word.lower()


def axis(word: str) -> str:
    """One of `AXES`. It may carry a plus, or a typeset minus."""
    return choice("axis", word.removeprefix("+").replace("−", "-"), AXES)


def kind(word: str) -> str:
    """A kind of goal, with or without the _ in its name."""
    bare = {name.replace("_", ""): name for name in KINDS}
    return bare.get(re.sub("[_-]", "", word.lower())) or choice("kind of goal", word, KINDS)


def lengths(word: str) -> list[float]:
    """One length, or 20x0.5 for twenty of them."""
    times, cross, length = word.lower().replace("×", "x").replace("*", "x").rpartition("x")
    if not cross or not numerals.is_number(times):
        return [number(word)]
    if not (repeats := number(times, 1e300)).is_integer() or repeats < 1:
        raise IKDemoError(f"In {quoted(word)}, the number of links must be a whole number from 1.")
    check_size(int(min(repeats, 1e15)))
    return [number(length)] * int(repeats)


def joints(word: str, rig: Rig) -> list[int]:
    """A joint's number from 1, its name, or all."""
    total = len(rig.joints)
    if word.lower() == "all":
        return list(range(total))
    names = [joint.name for joint in rig.joints]
    if numerals.is_number(word):
        if (value := number(word)).is_integer() and 1 <= value <= total:
            return [int(value) - 1]
        if word not in names:
            raise IKDemoError(f"There is no joint {word}: this rig's joints are 1 to {total}.")
    if word in names:
        return [names.index(word)]
    alike = [
        index
        for index, joint in enumerate(rig.joints)
        if word.lower() in (joint.name.lower(), joint.link.lower() or None)
    ]
    if len(alike) != 1:
        choices = f"Give a number from 1 to {total}, 'all', or one of {listed(names, 6)}."
        raise IKDemoError(f"Unknown joint {quoted(word)}.{did_you_mean(word, names)} {choices}")
    return alike


def point(word: str, rig: Rig) -> Point:
    """A joint or link, or with .end the far end of a joint's bone."""
    if word in rig.points and not numerals.is_number(word.removesuffix(".end")):
        return rig.points[word]
    end = word.lower().endswith(".end")
    name = word[:-4] if end else word
    if not numerals.is_number(name):
        return rig.point(word)
    (index,) = joints(name, rig)
    return Point(index, end and rig.joints[index].length > 0)
