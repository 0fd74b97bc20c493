"""Commands, declared once. Parsing, help, completion and commands.txt all come from the declarations.

A form is a pattern such as "limit JOINT cone DEG". Lower-case words are typed as they stand, with | between
alternatives; capitals are values, read as `VALUES` says; [X] may be left out, and X... may be repeated.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Protocol, TypeVar

from ..errors import IKDemoError, did_you_mean, quoted, unknown
from ..kinematics.rig import MOST_JOINTS, Rig
from ..solvers.table import SOLVERS
from . import words
from .lanes import Entry

Handler = TypeVar("Handler", bound=Callable[..., Any])
SWITCH = "on|off|toggle"


def _one_joint(word: str, rig: Rig) -> int:
    if word.lower() == "all":
        raise IKDemoError("This takes one joint, not 'all'.")
    return words.joints(word, rig)[0]


def _any_rig(read: Callable[[str], Any]) -> Callable[[str, Rig], Any]:
    return lambda word, _: read(word)


VALUES: dict[str, Callable[[str, Rig], Any]] = {
    **dict.fromkeys(("X", "Y", "Z", "L", "W", "TURN", "SPAN", "SECONDS"), _any_rig(words.number)),
    **dict.fromkeys(("DEG", "A", "ROLL", "PITCH", "YAW"), _any_rig(words.degrees)),
    **dict.fromkeys(("MIN", "MAX"), _any_rig(words.stop)),
    **dict.fromkeys(("FILE", "SCENE", "TIP", "NAME", "TEXT", "COMMAND", "LESSON", "OPTION"), _any_rig(str)),
    "N": _any_rig(words.count),
    "AXIS": _any_rig(words.axis),
    "AXES": _any_rig(str),
    "KIND": _any_rig(words.kind),
    "LENGTH": _any_rig(words.lengths),
    "SOLVER": _any_rig(lambda word: words.choice("solver", word, SOLVERS)),
    "RUNNER": _any_rig(Entry.parse),
    "JOINT": words.joints,
    "BONE": _one_joint,
    "POINT": words.point,
    SWITCH: _any_rig(lambda word: None if word.lower() == "toggle" else words.switch(word)),
}


@dataclass(frozen=True)
class Slot:
    """One word of a pattern, after the command's name."""

    text: str
    optional: bool
    repeated: bool

    @cached_property
    def literals(self) -> list[str]:
        """The fixed words that may stand here; none for a value."""
        return self.text.split("|") if self.text.islower() else []


@dataclass(frozen=True)
class Form:
    """One way to write a command, with its help and its handler."""

    pattern: str
    summary: str
    example: str
    handler: Callable[..., Any]
    topic: str
    user_only: bool = False  # it runs a program, so no script may use it

    @property
    def name(self) -> str:
        """The command's first word."""
        return self.pattern.split()[0]

    @cached_property
    def slots(self) -> list[Slot]:
        """The rest of its pattern."""
        return [
            Slot(part.strip("[]").rstrip("."), part[0] == "[", "..." in part)
            for part in self.pattern.split()[1:]
        ]

    @cached_property
    def fixed_words(self) -> int:
        """How many of its slots take only fixed words."""
        return sum(bool(slot.literals) for slot in self.slots)


class Mismatch(IKDemoError):
    """A form did not fit. `depth` is how far it got; `expected` holds the words that would have fitted there."""

    def __init__(self, message: str, depth: float, expected: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.depth, self.expected = depth, list(expected)


class Declare(Protocol):
    """The decorator that `topic` returns."""

    def __call__(
        self, pattern: str, summary: str, example: str = "", user_only: bool = False
    ) -> Callable[[Handler], Handler]: ...


COMMANDS: dict[str, list[Form]] = {}


def topic(title: str) -> Declare:
    """A decorator that declares forms under one heading. A handler gets the sandbox, then the values."""

    def form(
        pattern: str, summary: str, example: str = "", user_only: bool = False
    ) -> Callable[[Handler], Handler]:
        def declare(handler: Handler) -> Handler:
            declared = Form(pattern, summary, example or pattern, handler, title, user_only)
            COMMANDS.setdefault(declared.name, []).append(declared)
            return handler

        return declare

    return form


def forms_of(name: str) -> list[Form]:
    """A command's forms, or an error with a suggestion."""
    if name.lower() not in COMMANDS:
        hint = did_you_mean(name, COMMANDS)
        hint = f" Did you mean 'solver {name.lower()}'?" if name.lower() in SOLVERS else hint
        raise IKDemoError(f"Unknown command {quoted(name)}.{hint} 'help' lists them all.")
    return COMMANDS[name.lower()]


def usage(name: str) -> str:
    """A command's patterns, to follow an error."""
    return "Usage: " + "\n       ".join(form.pattern for form in forms_of(name))


def parse(command: list[str], rig: Rig) -> tuple[Form, list[Any]]:
    """The form that fits a command's words, and its values."""
    name, *arguments = command
    forms, failures = forms_of(name), []
    slots = [slot.text for form in forms for slot in form.slots]
    if not {"FILE", "SCENE", "TEXT"} & set(slots):
        arguments = words.without_commas(arguments, pairs=bool({"Y", "RUNNER"} & set(slots)))
    # Forms with fixed words come first, so that "record off" is not taken for a file name.
    for form in sorted(forms, key=lambda form: -form.fixed_words):
        try:
            return form, _match(form, arguments, rig)
        except Mismatch as failure:
            failures.append(failure)
    raise _best_complaint(failures, arguments)


def _match(form: Form, arguments: list[str], rig: Rig) -> list[Any]:
    values: list[Any] = []
    at = 0
    for slot in form.slots:
        if at == len(arguments):
            if slot.optional:
                break
            raise Mismatch(f"{slot.text} is missing.", at)
        if slot.repeated and len(arguments) - at > 3 * MOST_JOINTS:
            raise Mismatch(f"Too many values: a rig has at most {MOST_JOINTS:,} joints.", at + 1)
        last = len(arguments) if slot.repeated else at + 1
        read = [_read(slot, arguments[index], index, rig) for index in range(at, last)]
        if len(slot.literals) != 1:
            values.append(read if slot.repeated else read[0])
        at = last
    if at < len(arguments):
        hint = (
            " Put quotes round a name with spaces."
            if {"FILE", "SCENE", "NAME"} & {slot.text for slot in form.slots}
            else ""
        )
        raise Mismatch(f"{quoted(arguments[at])} is one word too many.{hint}", at - 0.5)
    return values


def _read(slot: Slot, word: str, depth: int, rig: Rig) -> Any:
    if slot.text in VALUES:
        try:
            return VALUES[slot.text](word, rig)
        except IKDemoError as error:
            raise Mismatch("" if slot.literals else str(error), depth, slot.literals) from None
    if word.lower() in slot.literals:
        return word.lower()
    if slot.literals == ["off"] and word.lower() in ("false", "no"):
        return "off"
    raise Mismatch("", depth, slot.literals)


def _best_complaint(failures: list[Mismatch], arguments: list[str]) -> IKDemoError:
    depth = max(failure.depth for failure in failures)
    nearest = [failure for failure in failures if failure.depth == depth]
    expected = list(dict.fromkeys(word for failure in nearest for word in failure.expected))
    told = next((failure for failure in reversed(nearest) if str(failure)), None)
    if told and not (expected and did_you_mean(arguments[int(depth)], expected)):
        return IKDemoError(str(told))
    return unknown("value", arguments[int(depth)], expected)
