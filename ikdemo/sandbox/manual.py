"""Help, and commands.txt, from the declared commands."""

import textwrap

from .grammar import COMMANDS, Form, forms_of

_PREFACE = """\
ikdemo commands

Type them in the console (~ or F1), pass them with -c, or put them in a script for 'exec' and 'ikdemo run'.
Case does not matter. # starts a comment and ; separates commands. Put quotes round a name with spaces.
A setting with no value prints its value. Angles are degrees; lengths are in the rig's own units.

[X] may be left out, X... may be repeated, and a|b means one of those words.
JOINT   a number from 1, a name, or all
BONE    one joint, by number or name
POINT   a joint or link; with .end after it (3.end, elbow.end), the far end of that joint's bone
AXIS    x, y, z, -x, -y or -z
LENGTH  a length; 20x0.5 means twenty links of 0.5
RUNNER  a solver, with any of :lambda= :gain= :damping= :limits= :assist= :iterations= :mode= :elbow=

This file is made by 'ikdemo run -c "help all"'. Each example works on the preset 'snake'."""


def _topics() -> dict[str, list[Form]]:
    topics: dict[str, list[Form]] = {}
    for forms in COMMANDS.values():
        for form in forms:
            topics.setdefault(form.topic, []).append(form)
    return topics


def _entry(form: Form) -> str:
    summary = textwrap.fill(form.summary, 108, initial_indent="    ", subsequent_indent="    ")
    return f"{form.pattern}\n{summary}\n    > {form.example}"


def overview() -> str:
    """The commands' names, by topic."""
    lines = [
        f"{title + ':':13}{' '.join(dict.fromkeys(form.name for form in forms))}"
        for title, forms in _topics().items()
    ]
    return "\n".join(
        [*lines, "'help COMMAND' tells more, and 'help all' everything. Tab completes. Try: tour"]
    )


def about(name: str) -> str:
    """The help for one command."""
    return "\n".join(map(_entry, forms_of(name)))


def everything() -> str:
    """The text of commands.txt."""
    sections = ["\n\n".join([f"== {title} ==", *map(_entry, forms)]) for title, forms in _topics().items()]
    return "\n\n\n".join([_PREFACE, *sections])
