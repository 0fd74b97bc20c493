"""Scripts, captions and help."""

import os
from pathlib import Path

from ...errors import IKDemoError
from ...formats.files import read_text, user_path
from .. import manual
from ..grammar import topic
from ..interpreter import Job, Pause, script_job
from ..state import Sandbox

form = topic("Scripts")

_DEEPEST = 16


def file_job(sandbox: Sandbox, path: Path) -> Job:
    """Runs a script file."""
    text, real = read_text(path, sandbox.note), Path(os.path.realpath(path))
    if real in sandbox.scripts or len(sandbox.scripts) >= _DEEPEST:
        raise IKDemoError(
            f"{path} is already running, or scripts are nested {_DEEPEST} deep. Remove the loop."
        )
    sandbox.scripts.append(real)
    try:
        yield from script_job(sandbox, text, path)
    finally:
        sandbox.scripts.remove(real)


@form(
    "exec FILE",
    "Runs a script of commands, and stops at the first bad one. Files that it reads may lie beside it.",
    "exec lesson.txt",
)
def run_script(sandbox: Sandbox, name: str) -> Job:
    return file_job(sandbox, user_path(sandbox.find(name)))


@form("say [TEXT]", "Shows the rest of the line as a caption; alone, clears it.", "say Watch the last joint.")
def say(sandbox: Sandbox, text: str = "") -> None:
    sandbox.caption = text
    if text and sandbox.host is None:
        sandbox.note(text)


@form("wait", "In a script, lets the user play until they press Enter. Without a window it does nothing.")
def wait(sandbox: Sandbox) -> Job:
    yield Pause.USER


@form("help [COMMAND]", "Lists the commands, or explains one; 'help all' explains them all.", "help limit")
def show_help(sandbox: Sandbox, name: str | None = None) -> str:
    return (
        manual.overview()
        if name is None
        else manual.everything()
        if name.lower() == "all"
        else manual.about(name)
    )


@form("clear", "Empties the console.")
def clear(sandbox: Sandbox) -> None:
    if sandbox.host:
        sandbox.host.clear_console()


@form("quit", "Closes the window, or ends a script.")
def leave(sandbox: Sandbox) -> None:
    sandbox.finished = True
