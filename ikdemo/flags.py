"""The command line's verbs and flags."""

import argparse
import re
from collections.abc import Callable

from .driver.compiled import ENGINES
from .errors import quoted
from .formats.loading import PRESETS
from .formats.table_options import OPTIONS, flag, option_value
from .version import VERSION

VERBS = {
    "run": "the same commands with no window and no OpenGL",
    "render": "draw offscreen, to PNG or GIF",
    "compare": "every solver on the same seeded goals",
    "solve": "a CSV table of goals to a table of joint values",
}


def parser_for(verb: str) -> argparse.ArgumentParser:
    """The parser of one verb's flags; the window's verb is empty."""
    others = "\n".join(f"  ikdemo {name:9}{meaning}" for name, meaning in VERBS.items())
    parser = argparse.ArgumentParser(
        prog=f"ikdemo {verb}".strip(),
        description=VERBS.get(
            verb, "A sandbox for inverse kinematics. Opens a window: drag, and the rig reaches."
        ),
        epilog=None
        if verb
        else f"also, each with its own --help:\n{others}\n\nikdemo run -c help   lists the commands",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    if verb == "run":
        add("script", nargs="?", metavar="SCRIPT", help="a file of commands, or - for standard input")
        parser.set_defaults(scene="snake", tip=None, arg=[])
    else:
        add(
            "scene",
            nargs="?",
            default="snake",
            metavar="SCENE",
            help=f"a scene, robot or character file, or a preset: {', '.join(PRESETS)}",
        )
        add("--tip", metavar="LINK", help="the link that the goal belongs to")
        add(
            "--arg",
            action="append",
            default=[],
            metavar="NAME:=VALUE",
            help="an argument of a xacro file, or a Denavit-Hartenberg table's convention; may be repeated",
        )
    add("-c", "--command", action="append", default=[], help="a console command; may be repeated")
    add(
        "--solver",
        action="append",
        default=[],
        metavar="FILE.py",
        help="run a solver of your own, with update(J, e) or sweep(chain); may be repeated",
    )
    parser.set_defaults(verb=verb)
    if verb in ("", "render"):
        add("--size", type=_size, metavar="WxH", help="in pixels (1280x800; 800x600 for a GIF)")
    if verb in ("compare", "solve"):
        use = "adds a row for" if verb == "compare" else "solves with"
        add(
            "--engine",
            choices=ENGINES,
            default="numpy",
            help=f"numba {use} auto, compiled; it needs the extra named fast (numpy)",
        )
    if verb == "":
        add("--version", action="version", version=f"ikdemo {VERSION}")
    elif verb == "render":
        add(
            "-o",
            "--output",
            required=True,
            metavar="FILE",
            help="a .png of the end, or a .gif of the frames run",
        )
    elif verb == "compare":
        add("--count", type=_whole(1, 100_000), default=100, metavar="N", help="how many goals (100)")
        add("--seed", type=_whole(0, 2**32), default=0, metavar="N", help="the seed of the goals (0)")
        add("--even", action="store_true", help="spread goals evenly over the reach, not by random poses")
        styles = parser.add_mutually_exclusive_group()
        for style in ("json", "csv"):
            styles.add_argument(
                f"--{style}", dest="style", action="store_const", const=style, help=f"print {style.upper()}"
            )
    elif verb == "solve":
        add("--goals", required=True, metavar="FILE", help="a CSV table of points or poses")
        add("-o", "--output", metavar="FILE", help="where to write the CSV table (standard output)")
        add(
            "--keep-branch",
            action="store_true",
            help='begin on the branch and turns of the start pose, which -c "pose A B ..." sets',
        )
        add("--plot", metavar="FILE.png", help="also draw each joint along the path, against its limits")
        add("--slow", action="store_true", help="write times that fit the joints' velocity limits")
        for option, (values, meaning) in OPTIONS.items():
            add(flag(option), type=option_value, choices=values, help=meaning)
    return parser


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{3,4})[x×X]([0-9]{3,4})", text)
    if not match or not (400 <= int(match[1]) <= 8192 and 300 <= int(match[2]) <= 8192):
        raise argparse.ArgumentTypeError(f"{quoted(text)} must be like 1280x800, from 400x300 to 8192x8192")
    return int(match[1]), int(match[2])


def _whole(least: int, most: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if not (re.fullmatch("[0-9]{1,12}", text) and least <= int(text) <= most):
            raise argparse.ArgumentTypeError(
                f"{quoted(text)} must be a whole number from {least:,} to {most:,}"
            )
        return int(text)

    return read
