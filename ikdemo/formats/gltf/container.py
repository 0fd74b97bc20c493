"""A glTF or GLB file as its JSON and its bytes. Nothing is ever fetched."""

import base64
import json
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import unquote, unquote_to_bytes

import numpy as np

from ...errors import IKDemoError, quoted
from ..encoding import decode
from ..file_kinds import refuse_other_kinds
from ..files import read_bytes
from ..mesh_paths import in_any_case

MOST_BYTES = 256 * 2**20  # of a file together with its side files
AGAIN = "Export it again as glTF 2.0."
Entry = dict[str, Any]
_COMPRESSION = {
    "KHR_draco_mesh_compression": "Draco",
    "EXT_meshopt_compression": "meshopt",
    "KHR_meshopt_compression": "meshopt",
}


class Container:
    """`json` is the whole document. Buffers are read when first asked for; errors do not name the file."""

    def __init__(self, path: Path) -> None:
        self.path, data = path, read_bytes(path, MOST_BYTES, any_kind=True)
        self._room = MOST_BYTES - len(data)
        self._buffers: dict[int, bytes] = {}
        if not data.startswith(b"glTF"):
            refuse_other_kinds(data, path)
        with blamed(path):
            text, self._binary = _chunks(data) if data.startswith(b"glTF") else (data, None)
        source = decode(text, path, lambda _: None).rstrip("\0")
        with blamed(path):
            self.json = _document(source)

    def all(self, kind: str) -> list[Entry]:
        """One of the document's lists, such as "nodes"."""
        return list(self.json.get(kind) or ())

    def entry(self, kind: str, index: object) -> Entry:
        """One item of such a list."""
        entries = self.json.get(kind) or ()
        if type(index) is not int or not 0 <= index < len(entries):
            raise IKDemoError(f"it refers to {kind}[{quoted(index)}], which it does not have. {AGAIN}")
        entry: Entry = entries[index]
        return entry

    def buffer(self, index: int) -> bytes:
        """A whole buffer: the GLB's own, a data URI or a side file."""
        entry = self.entry("buffers", index)
        if index not in self._buffers:
            if "uri" in entry:
                self._buffers[index] = self.resource(entry["uri"])
            elif index == 0 and self._binary is not None:
                self._buffers[index] = self._binary
            else:
                raise IKDemoError(f"buffer {index} has no data. {AGAIN}")
        return self._buffers[index]

    def view(self, index: int) -> memoryview:
        """The bytes of a buffer view."""
        entry = self.entry("bufferViews", index)
        data, start = self.buffer(entry["buffer"]), entry.get("byteOffset", 0)
        if not 0 <= start <= start + entry["byteLength"] <= len(data):
            raise IKDemoError(f"buffer {entry['buffer']} is cut short. Copy or export the character again.")
        return memoryview(data)[start : start + entry["byteLength"]]

    def image(self, index: int) -> bytes:
        """An image as it is stored, such as a PNG."""
        entry = self.entry("images", index)
        return self.resource(entry["uri"]) if "uri" in entry else bytes(self.view(entry["bufferView"]))

    def resource(self, uri: str) -> bytes:
        """The bytes of a data URI, or of a file that is named from this one's folder."""
        if uri[:5].lower() == "data:":
            head, _, body = uri.partition(",")
            return (
                base64.b64decode(unquote(body) + "==") if head.endswith("base64") else unquote_to_bytes(body)
            )
        name = unquote(uri).replace("\\", "/")
        if re.match(r"[A-Za-z][A-Za-z0-9+.-]*:|/", name):
            raise IKDemoError(
                f"it names {quoted(uri)}, and only files named from its own folder are read. "
                "Export it as one .glb file."
            )
        named = (self.path.parent / name, self.path.parent / uri)
        file = next((each for each in named if each.is_file()), None) or in_any_case(named[0])
        if file is None:
            raise IKDemoError(f"its side file {quoted(name)} is missing. Put that in {self.path.parent}.")
        if file.stat().st_size > self._room:
            raise IKDemoError(
                f"with its side files it is over {MOST_BYTES >> 20} MB. Export it with smaller textures."
            )
        self._room -= file.stat().st_size
        return read_bytes(file, MOST_BYTES, any_kind=True)


@contextmanager
def blamed(path: Path) -> Iterator[None]:
    """Names the file in errors, and reports as damage whatever a document of the wrong shape raises."""
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            yield
    except IKDemoError as error:
        raise IKDemoError(f"Cannot use {path}: {error}") from None
    except KeyError as error:
        raise IKDemoError(
            f"Cannot use {path}: it lacks or misuses {quoted(error.args[0])}. {AGAIN}"
        ) from None
    except (
        ArithmeticError,
        AttributeError,
        IndexError,
        OSError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise IKDemoError(
            f"Cannot use {path}: a value in it has the wrong type or size ({str(error)[:80]}). {AGAIN}"
        ) from None


def _chunks(data: bytes) -> tuple[bytes, bytes | None]:
    """A GLB's JSON, and its binary chunk if it has one."""
    if len(data) < 20 or int.from_bytes(data[8:12], "little") > len(data):
        raise IKDemoError("it is cut short. Copy or export it again.")
    version, end = struct.unpack_from("<II", data, 4)
    if version != 2:
        raise IKDemoError(f"it is GLB version {version}. {AGAIN}")
    chunks: list[tuple[bytes, bytes]] = []
    at = 12
    while at + 8 <= end and len(chunks) < 2:  # Any after the second belong to extensions.
        size, kind = struct.unpack_from("<I4s", data, at)
        chunks.append((kind, data[at + 8 : at + 8 + size]))
        at += 8 + size
    if not chunks or chunks[0][0] != b"JSON":
        raise IKDemoError(f"it does not start with its JSON. {AGAIN}")
    return chunks[0][1], dict(chunks).get(b"BIN\0")


def _document(text: str) -> Entry:
    if text.startswith("version https://git-lfs"):
        raise IKDemoError("it is a Git LFS pointer. Run 'git lfs pull' to get the file itself.")
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        fault = f"its JSON is broken at line {error.lineno}" if text.strip() else "it is empty"
        raise IKDemoError(f"{fault}. {AGAIN}") from None
    if not isinstance(document, dict) or "asset" not in document:
        raise IKDemoError(f'it is not glTF, which has an "asset". {AGAIN}')
    if not (version := str(document["asset"]["version"])).startswith("2."):
        raise IKDemoError(f"it is glTF version {quoted(version)}. {AGAIN}")
    for name in document.get("extensionsRequired") or ():
        if name in _COMPRESSION:
            raise IKDemoError(
                f"it is compressed with {_COMPRESSION[name]}. Export it without compression, "
                "or unpack it with 'gltf-transform copy IN.glb OUT.glb'."
            )
        if not re.match(r"(KHR|EXT)_(materials_|texture_|lights_|mesh_quantization)|VRM", name):
            raise IKDemoError(f"it needs the extension {quoted(name)}. Export it without that.")
    return document
