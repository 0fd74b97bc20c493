"""A glTF file's arrays of numbers: packed or interleaved, normalised or not, dense or sparse."""

import numpy as np

from ...errors import IKDemoError
from ...kinematics.rotations import Array
from .container import AGAIN, Container, Entry

MOST_ROWS = 6_000_000
_COMPONENTS = {5120: "i1", 5121: "u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}


def read_accessor(file: Container, index: int, *widths: int) -> Array:
    """An accessor as (count, width), for one of `widths`. Integers stay so, unless they are normalised."""
    entry = file.entry("accessors", index)
    kind, width, count = np.dtype(_COMPONENTS[entry["componentType"]]), _WIDTHS[entry["type"]], entry["count"]
    if width not in widths or count < 1:
        raise IKDemoError(f"accessor {index} is empty or of the wrong type for its use. {AGAIN}")
    if count * max(1, width // 4) > MOST_ROWS:
        raise IKDemoError(f"accessor {index} is too long, at {count:,} items. Export a simpler mesh.")
    values = (
        _rows(file, entry, kind, count, width) if "bufferView" in entry else np.zeros((count, width), kind)
    )
    if sparse := entry.get("sparse"):
        rows = sparse["indices"]
        changed = _rows(file, rows, np.dtype(_COMPONENTS[rows["componentType"]]), sparse["count"], 1)
        values[changed[:, 0]] = _rows(file, sparse["values"], kind, sparse["count"], width)
    if kind.kind != "f":
        return (
            np.maximum(values / np.iinfo(kind).max, -1.0) if entry.get("normalized") else values.astype(int)
        )
    if not np.isfinite(values).all():
        raise IKDemoError(f"accessor {index} holds numbers that are not finite. {AGAIN}")
    return values.astype(float)


def _rows(file: Container, entry: Entry, kind: np.dtype[np.generic], count: int, width: int) -> Array:
    data, start, size = file.view(entry["bufferView"]), entry.get("byteOffset", 0), width * kind.itemsize
    stride = file.entry("bufferViews", entry["bufferView"]).get("byteStride") or size
    if start < 0 or count < 1 or stride < size or start + stride * (count - 1) + size > len(data):
        raise IKDemoError(f"an accessor does not fit in buffer view {entry['bufferView']}. {AGAIN}")
    return np.ndarray((count, width), kind, data, start, (stride, kind.itemsize)).copy()
