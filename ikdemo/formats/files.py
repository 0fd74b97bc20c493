"""The one place where users' files are read and written."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import IKDemoError, did_you_mean, quoted
from .encoding import decode
from .file_kinds import refuse_other_kinds

MOST_BYTES = 32 * 2**20


def user_path(name: str | os.PathLike[str]) -> Path:
    """A path as a person types it, with ~ for the home folder."""
    text = os.fspath(name)
    with suppress(UnicodeError):
        if (
            0 < len(os.fsencode(text)) < 4000
            and "\0" not in text
            and all(len(os.fsencode(part)) < 250 for part in Path(text).parts)
        ):
            return Path(os.path.expanduser(text))
    raise IKDemoError(
        f"{quoted(text)} cannot be a file name: it is empty, too long, or has characters that names cannot."
    )


def read_bytes(path: Path, most: int = MOST_BYTES, any_kind: bool = False) -> bytes:
    """A file's contents, or an error that says why it cannot be read. Images and the like need `any_kind`."""
    try:
        if path.exists() and not path.is_file() and not path.is_fifo():
            raise IKDemoError(f"Cannot read {path}: it is a folder or a device, not a file.")
        with path.open("rb") as file:
            data = file.read(most + 1)
    except FileNotFoundError:
        near = did_you_mean(path.name, os.listdir(path.parent)) if os.access(path.parent, os.R_OK) else ""
        raise IKDemoError(f"There is no file {path}.{near or ' Check the name and the folder.'}") from None
    except OSError as error:
        raise IKDemoError(f"Cannot read {quoted(path)}: {error.strerror}.") from None
    return _whole(data, path, most, any_kind)


def _whole(data: bytes, source: object, most: int = MOST_BYTES, any_kind: bool = False) -> bytes:
    if not any_kind:
        refuse_other_kinds(data, source)
    if len(data) > most:
        raise IKDemoError(f"{source} is larger than {most >> 20} MB, the most that is read. Split it up.")
    return data


def read_standard_input(note: Callable[[str], None]) -> str:
    """All of standard input, as text, under the rules for a file."""
    try:
        data = sys.stdin.buffer.read(MOST_BYTES + 1) if sys.stdin else b""
    except OSError as error:
        raise IKDemoError(f"Cannot read standard input: {error.strerror}.") from None
    return decode(_whole(data, "Standard input"), "Standard input", note)


def read_text(path: Path, note: Callable[[str], None]) -> str:
    """A file's text, in whatever encoding it was saved. `note` hears of a guess."""
    return decode(read_bytes(path), path, note)


def check_writable(path: Path) -> None:
    """Refuses now, before any long work, a place where `replacing` is bound to fail."""
    if os.path.isdir(path):
        raise IKDemoError(f"Cannot write {path}: it is a folder. Give a file name.")
    if not os.path.isdir(path.parent):
        raise IKDemoError(f"Cannot write {path}: there is no folder {path.parent}.")
    if os.path.exists(path) and not (os.path.isfile(path) and os.access(path, os.W_OK)):
        raise IKDemoError(
            f"Cannot write {path}: it is read-only or not an ordinary file. Choose another name."
        )
    draft = _draft(path)
    try:  # Only trying tells: os.access knows nothing of Windows' access lists, nor of some network drives.
        draft.open("xb").close()
        draft.unlink()
    except OSError as error:
        raise IKDemoError(
            f"Cannot write {path}: no file can be made in {draft.parent} ({error.strerror}). Choose another folder."
        ) from None


def _draft(path: Path) -> Path:
    return Path(os.path.realpath(path)).with_name(f".ikdemo-{os.urandom(4).hex()}.part")


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once it is whole. If anything fails, `path` stays as it was."""
    check_writable(path)
    target, draft = Path(os.path.realpath(path)), _draft(path)
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise IKDemoError(f"Cannot write {quoted(path)}: {error.strerror or error}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def write_text(path: Path, text: str) -> None:
    """Writes a whole file as UTF-8, or leaves the old one as it was."""
    with replacing(path) as file:
        file.write(text.encode("utf-8", "replace"))
