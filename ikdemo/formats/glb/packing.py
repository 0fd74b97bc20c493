"""A GLB file being put together: its JSON, and the one buffer that the JSON points into."""

import json
import struct

from ...errors import IKDemoError
from ...kinematics.rotations import Array
from ..gltf.container import Entry

VERTICES, INDICES = 34962, 34963  # what a buffer view is for
_COMPONENTS = {"<u2": 5123, "<u4": 5125, "<f4": 5126}
_TYPES = {1: "SCALAR", 3: "VEC3", 4: "VEC4", 16: "MAT4"}


class Glb:
    """The JSON is `tree`. Its buffer views all point into buffer 0, which `store` fills."""

    def __init__(self, tree: Entry) -> None:
        self.tree = tree
        self._buffer = bytearray()

    def add(self, kind: str, entry: Entry) -> int:
        """Appends to one of the JSON's lists, such as "nodes", and gives the index."""
        self.tree.setdefault(kind, []).append(entry)
        return len(self.tree[kind]) - 1

    def store(self, data: bytes) -> int:
        """Appends to the buffer, and gives the offset in bytes, a multiple of four."""
        offset = len(self._buffer)
        self._buffer += data + bytes(-len(data) % 4)
        return offset

    def view(self, data: bytes, target: int | None = None) -> int:
        """The index of a new buffer view that holds `data`."""
        view = {"buffer": 0, "byteOffset": self.store(data), "byteLength": len(data)}
        return self.add("bufferViews", view | ({"target": target} if target else {}))

    def accessor(
        self, values: Array, kind: str = "<f4", target: int | None = None, bounds: bool = False
    ) -> int:
        """The index of a new accessor of `values`, (count, ...), stored as the numpy type `kind`."""
        rows = values.reshape(len(values), -1).astype(kind)
        accessor = {
            "bufferView": self.view(rows.tobytes(), target),
            "componentType": _COMPONENTS[kind],
            "count": len(rows),
            "type": _TYPES[rows.shape[1]],
        }
        if bounds:
            accessor |= {"min": rows.min(axis=0).tolist(), "max": rows.max(axis=0).tolist()}
        return self.add("accessors", accessor)

    def packed(self) -> bytes:
        """The whole file."""
        tree = self.tree | {"buffers": [{"byteLength": len(self._buffer)}]}
        text = json.dumps(tree, separators=(",", ":"), ensure_ascii=False).encode("utf-8", "replace")
        text += b" " * (-len(text) % 4)
        size = 28 + len(text) + len(self._buffer)
        if size >= 2**32:
            raise IKDemoError(
                "A .glb file holds 4 GB at most. Export a shorter motion, or a lower frame rate."
            )
        head = struct.pack("<4sIII4s", b"glTF", 2, size, len(text), b"JSON")
        return b"".join([head, text, struct.pack("<I4s", len(self._buffer), b"BIN"), self._buffer])


def distinct(names: list[str]) -> list[str]:
    """The names, with a number after each repeat. Engines find bones and clips by name."""
    given, taken = set(names), dict[str, None]()
    for name in names:
        word, number = name, 1
        while word in taken or (number > 1 and word in given):
            number += 1
            word = f"{name}_{number}"
        taken[word] = None
    return list(taken)
