"""Writing to standard output and standard error, either of which may be closed or full."""

import errno
import os
import sys
from contextlib import suppress
from typing import TextIO

from .errors import IKDemoError

_CLOSED_PIPE = (errno.EPIPE, errno.ESHUTDOWN, errno.EINVAL)  # Windows raises the last.


def complain(text: str, end: str = "\n") -> None:
    """Writes an error, a note or progress to standard error. If nobody can read it, the work goes on."""
    if sys.stderr is not None:
        with suppress(OSError):
            _write(sys.stderr, text + end)


def output(text: str, end: str = "\n") -> None:
    """Writes a result to standard output. A reader that has had enough, as `head` does, is no error."""
    if sys.stdout is None:
        if text:
            raise IKDemoError("Cannot write to standard output: it is closed. Send it to a file.")
        return
    try:
        _write(sys.stdout, text + end)
    except OSError as error:
        if error.errno not in _CLOSED_PIPE:
            raise IKDemoError(
                f"Cannot write to standard output: {error.strerror or error}. "
                "The output is incomplete; send it somewhere else."
            ) from None


def _write(stream: TextIO, text: str) -> None:
    try:
        if text:
            stream.write(text)
        stream.flush()
    except OSError:
        # Python flushes once more as it exits, and would fail again on what is left in the buffer.
        with suppress(OSError), open(os.devnull, "wb") as null:
            os.dup2(null.fileno(), stream.fileno())
        raise
