"""Running a library on a user's file in a process of its own, which can be stopped on any system."""

import importlib
import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import IKDemoError

MOST_SECONDS = 30.0
_MOST_MEMORY = 2 * 2**30  # Only Linux enforces it.
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def run_in_child(module: str, path: Path, *values: object) -> Any:
    """What `run(path, *values)` of a module in this folder returns. The values and the result travel as JSON."""
    folders = [*map(os.path.abspath, sys.path), str(Path(__file__).parents[2])]
    try:
        done = subprocess.run(
            [sys.executable, "-c", _START, *folders],
            input=json.dumps([module, os.path.abspath(path), values]).encode(),
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            timeout=MOST_SECONDS,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "MUJOCO_GL": "disable", "PYTHONUTF8": "1"},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        result, error = json.loads(done.stdout)
    except subprocess.TimeoutExpired:
        raise IKDemoError(
            f"{path} was still being expanded after {MOST_SECONDS:g} s, which is the limit. "
            "Look for something that repeats without end, or open a smaller part of it."
        ) from None
    except OSError as failure:
        raise IKDemoError(f"Cannot start Python to read {path}: {failure.strerror}.") from None
    except ValueError:
        raise IKDemoError(
            f"The library that reads {path} crashed or ran out of memory. Open a smaller part of the file."
        ) from None
    if error:
        raise IKDemoError(error)
    return result


def serve() -> None:
    """The child's side. Whatever a library prints is kept out of the answer."""
    answer = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    module, path, values = json.load(sys.stdin)
    if sys.platform == "linux":
        import resource

        with suppress(ValueError):  # It is lower already.
            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY, _MOST_MEMORY))
    try:
        reply = [importlib.import_module(f".{module}", __package__).run(Path(path), *values), ""]
    except IKDemoError as error:
        reply = [None, str(error)]
    with answer:
        json.dump(reply, answer)


def one_line(error: object) -> str:
    """A library's message, printable and of bounded length, with no full stop."""
    text = " ".join(str(error).split())[:400]
    return "".join(letter if letter.isprintable() else "?" for letter in text).rstrip(". ")
