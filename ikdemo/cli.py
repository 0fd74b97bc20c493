"""The command line. Results go to standard output; errors, notes and progress to standard error."""

import argparse
import io
import os
import sys
from collections.abc import Callable, Sequence

from . import batch
from .errors import IKDemoError, did_you_mean, quoted
from .flags import VERBS, parser_for
from .formats.file_arguments import parse_arguments
from .formats.files import check_writable, read_standard_input, user_path, write_text
from .formats.loading import PRESETS, open_scene, scene_file, source_file
from .formats.readers import SUFFIXES
from .formats.table_options import OPTIONS, TableOptions
from .sandbox.commands.own_solver import check_unique, choose
from .sandbox.commands.scripts import file_job
from .sandbox.interpreter import CommandError, Job, finish, script_job
from .sandbox.recent import remember
from .sandbox.solver_file import SolverFile
from .sandbox.state import Sandbox
from .streams import complain, output
from .ui.launch import render, run_window

_NOT_CSV = (".bvh", ".xlsx", ".xls", ".ods", ".tsv", ".json", ".urdf", ".xacro", ".png", ".gif", ".py")


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs the command line, and returns its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    verb = words.pop(0) if words and words[0] in VERBS else ""
    if not verb and words and (near := _misspelt_verb(words[0])):
        complain(f"ikdemo: {quoted(words[0])} is no preset or file.{near}")
        return 2
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace")
    try:
        try:
            options = parser_for(verb).parse_args(words)
        finally:  # argparse may have left its help or its error in a buffer that cannot be flushed.
            complain("", end="")
            output("", end="")
        {"": _window, "run": _run, "render": _render, "compare": _compare, "solve": _solve}[verb](options)
    except IKDemoError as error:
        complain(f"ikdemo: {error}")
        return 2
    except KeyboardInterrupt:
        return 130
    return 0


def _misspelt_verb(word: str) -> str:
    """A suggestion, if the word names no scene and is like a verb."""
    if word.startswith("-") or word.lower() in PRESETS or any(map(os.path.exists, (word, f"{word}.json"))):
        return ""
    return did_you_mean(word, VERBS) and did_you_mean(word, [*VERBS, *PRESETS])


def _sandbox(
    options: argparse.Namespace, note: Callable[[str], None] = complain, drawn: bool = False
) -> Sandbox:
    files = _solver_files(options)  # First, since the scene may name one of them.
    scene = open_scene(options.scene, options.tip, note, drawn=drawn, arguments=parse_arguments(options.arg))
    sandbox = Sandbox(scene, note, scene_file(options.scene), source_file(options.scene))
    sandbox.solver_files = files
    for file in files.values():
        file.tell = lambda text: sandbox.warn(text)
    for name in files:
        if options.verb == "solve":  # Its table must not come from another solver.
            sandbox.set(solver=name)
        else:
            choose(sandbox, name)
    return sandbox


def _solver_files(options: argparse.Namespace) -> dict[str, SolverFile]:
    """Runs the files of --solver. Only the window can wait for a broken one to be mended."""
    files: dict[str, SolverFile] = {}
    for name in options.solver:
        file = SolverFile(user_path(name), lambda _: None)
        check_unique(file, files)
        file.load()
        if file.fault and options.verb:
            raise IKDemoError(f"{file.fault}.")
        files[file.name] = file
    return files


def _check_solvers(sandbox: Sandbox) -> None:
    if paused := [name for name, file in sandbox.solver_files.items() if file.fault]:
        raise IKDemoError(f"There are no whole results for {', '.join(paused)}. Mend the error above.")


def _commands(sandbox: Sandbox, options: argparse.Namespace) -> Job:
    """Each -c is a line."""
    return script_job(sandbox, "\n".join(options.command), "-c")


def _window(options: argparse.Namespace) -> None:
    notes: list[str] = []
    sandbox = _sandbox(options, notes.append, drawn=True)
    if path := sandbox.document.source:
        remember(path)

    def commands() -> Job:
        try:
            yield from _commands(sandbox, options)
        except CommandError as error:
            complain(f"ikdemo: {error}")
            raise

    run_window(sandbox, [commands()], notes, options.size)


def _run(options: argparse.Namespace) -> None:
    sandbox = _sandbox(options)
    if options.script == "-" or (options.script is None and not options.command):
        if sys.stdin and sys.stdin.isatty():
            complain("Type commands, then Ctrl+D (Ctrl+Z on Windows) to run them. 'help' lists them.")
        script = read_standard_input(complain)
        finish(script_job(sandbox, script, "standard input"), output)
    elif options.script:
        _run_script(sandbox, options.script)
    finish(_commands(sandbox, options), output)
    _check_solvers(sandbox)


def _run_script(sandbox: Sandbox, name: str) -> None:
    try:
        finish(file_job(sandbox, user_path(name)), output)
    except IKDemoError:
        if name.lower().endswith(SUFFIXES) or (name.lower() in PRESETS and not os.path.isfile(name)):
            raise IKDemoError(
                f"'run' takes a script of commands, and {name} is a rig. To start from it, use: -c \"load {name}\""
            ) from None
        raise


def _render(options: argparse.Namespace) -> None:
    sandbox, path = _sandbox(options, drawn=True), user_path(options.output)
    size = options.size or ((800, 600) if path.suffix.lower() == ".gif" else (1280, 800))
    render(sandbox, [_commands(sandbox, options)], path, size, output)
    _check_solvers(sandbox)


def _compare(options: argparse.Namespace) -> None:
    sandbox = _sandbox(options)
    finish(_commands(sandbox, options), complain)
    output(
        batch.compare(sandbox, options.count, options.seed, options.even, options.style, options.engine),
        end="",
    )
    _check_solvers(sandbox)


def _solve(options: argparse.Namespace) -> None:
    goals, path = (
        user_path(options.goals),
        user_path(options.output) if options.output not in (None, "-") else None,
    )
    if path:
        check_writable(path)
        if path.suffix.lower() in _NOT_CSV:
            raise IKDemoError(
                f"The table is CSV, which {path.name} is not. Use a name that ends in .csv; "
                "for BVH, use the commands 'follow' and 'export'."
            )
        if any(os.path.realpath(path) == os.path.realpath(source) for source in (goals, options.scene)):
            raise IKDemoError(f"Writing {path} would replace an input. Choose another name.")
    picture = None if options.plot is None else user_path(options.plot)
    if picture:
        from .formats.pictures import check_picture_path

        check_picture_path(picture, ".png")
    sandbox = _sandbox(options)
    if options.engine == "numba" and not options.solver:
        sandbox.set(solver="auto")
    finish(_commands(sandbox, options), complain)
    reading = TableOptions(**{name: getattr(options, name) for name in OPTIONS})
    table, solved = batch.solve_table(
        sandbox, goals, reading, options.keep_branch, options.slow, options.engine
    )
    _check_solvers(sandbox)
    if path:
        write_text(path, table)
    else:
        output(table, end="")
    if picture:
        from .render.path_picture import write_path_plot

        write_path_plot(solved, picture)
