"""Running lines and scripts.

Work that takes time is a job: an iterator that pauses now and then. Without a window a job is run to its end;
the window takes a slice of it in each frame, so that nothing freezes and Esc can stop it.
"""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from enum import Enum, auto

from ..errors import IKDemoError
from . import actions, grammar, words
from .state import Sandbox


class Pause(Enum):
    """When a job would like to continue."""

    WORK = auto()  # go on as soon as there is time
    FRAME = auto()  # go on in the next frame
    USER = auto()  # go on when the user is ready


@dataclass(frozen=True)
class Output:
    """Text that a command prints."""

    text: str


Job = Generator[Pause | Output, None, None]


class CommandError(IKDemoError):
    """An error whose message is complete: it has its usage, or its place in a script."""


def line_job(sandbox: Sandbox, line: str, by_user: bool = False) -> Job:
    """Runs the commands of one line, as far as the first error. `by_user`: it was typed, or chosen from a menu."""
    for command in words.split(line):
        if sandbox.finished:
            return
        grammar.forms_of(command[0])
        try:
            form, values = grammar.parse(command, sandbox.base.rig)
            if form.user_only and not by_user:
                raise CommandError(
                    f"'{form.pattern}' runs a Python program, which a script or -c may not do. If you trust the "
                    "file, type the command in the window's console, or start ikdemo with --solver FILE."
                )
            with actions.recorded(sandbox):
                result = form.handler(sandbox, *values)
                if isinstance(result, Iterator):
                    yield from result
            if isinstance(result, str):
                yield Output(result)
        except CommandError:
            raise
        except IKDemoError as error:
            raise CommandError(f"{error}\n{grammar.usage(command[0])}") from None


def script_job(sandbox: Sandbox, text: str, source: object) -> Job:
    """Runs a script. An error names `source` and the line."""
    for number, line in enumerate(text.split("\n"), 1):
        try:
            yield from line_job(sandbox, line)
        except IKDemoError as error:
            raise CommandError(f"{source}, line {number}: {error}") from None
        yield Pause.WORK


def finish(job: Job, output: Callable[[str], None]) -> None:
    """Runs a job to its end, passing on what it prints."""
    for event in job:
        if isinstance(event, Output):
            output(event.text)


def execute(sandbox: Sandbox, line: str, by_user: bool = False) -> str:
    """Runs a line to its end, and returns what it printed."""
    printed: list[str] = []
    finish(line_job(sandbox, line, by_user), printed.append)
    return "\n".join(printed)
