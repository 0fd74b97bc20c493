"""Scripts, lessons and help."""

import os
from pathlib import Path

from ...errors import IKDemoError, unknown
from ...formats.files import read_text, user_path
from ...resources import ASSETS
from .. import manual
from ..grammar import topic
from ..interpreter import Job, Pause, execute, script_job
from ..state import Sandbox

form = topic("Scripts")

_DEEPEST = 16
_CLEAN_SLATE = (
    "compare off; explain off; plot off; ellipse off; trail off; map off; path off; build off; keys off"
)


def lessons() -> dict[str, Path]:
    return {path.stem.partition("-")[2]: path for path in sorted((ASSETS / "lessons").glob("*.txt"))}


def file_job(box: Sandbox, path: Path) -> Job:
    text, real = read_text(path, box.note), Path(os.path.realpath(path))
    if real in box.scripts or len(box.scripts) >= _DEEPEST:
        raise IKDemoError(
            f"{path} is already running, or scripts are nested {_DEEPEST} deep. Remove the loop."
        )
    box.scripts.append(real)
    try:
        yield from script_job(box, text, path)
    finally:
        box.scripts.remove(real)


@form(
    "exec FILE",
    "Runs a script of commands, and stops at the first bad one. Files that it reads may lie beside it.",
    "exec lesson.txt",
)
def run_script(box: Sandbox, name: str) -> Job:
    return file_job(box, user_path(box.find(name)))


@form(
    "tour [LESSON]",
    f"Plays the lessons, or one of them: {', '.join(lessons())}. Enter goes on and Esc stops.",
    "tour elbows",
)
def tour(box: Sandbox, name: str | None = None) -> Job:
    every = lessons()
    if name is not None and name.lower() not in every:
        raise unknown("lesson", name, every)
    try:
        for path in every.values() if name is None else [every[name.lower()]]:
            execute(box, _CLEAN_SLATE)
            yield from file_job(box, path)
    finally:
        execute(box, _CLEAN_SLATE + "; assist on; mode converge; say")


@form("say [TEXT]", "Shows the rest of the line as a caption; alone, clears it.", "say Watch the last joint.")
def say(box: Sandbox, text: str = "") -> None:
    box.caption = text
    if text and box.host is None:
        box.note(text)


@form("wait", "In a script, lets the user play until they press Enter. Without a window it does nothing.")
def wait(box: Sandbox) -> Job:
    yield Pause.USER


@form("help [COMMAND]", "Lists the commands, or explains one; 'help all' explains them all.", "help limit")
def show_help(box: Sandbox, name: str | None = None) -> str:
    return (
        manual.overview()
        if name is None
        else manual.everything()
        if name.lower() == "all"
        else manual.about(name)
    )


@form("clear", "Empties the console.")
def clear(box: Sandbox) -> None:
    if box.host:
        box.host.clear_console()


@form("quit", "Closes the window, or ends a script.")
def leave(box: Sandbox) -> None:
    box.finished = True
