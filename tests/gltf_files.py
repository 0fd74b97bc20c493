"""Small glTF characters, built number by number."""

import base64
import json
import struct
from pathlib import Path

import numpy as np

_COMPONENTS = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}
_TYPES = {1: "SCALAR", 2: "VEC2", 3: "VEC3", 4: "VEC4", 16: "MAT4"}


def about(axis, angle):
    return [*(np.sin(angle / 2) * np.array(axis)), np.cos(angle / 2)]


class Built:
    """Two bones along Y, each 1 long in the world, under an armature at a hundredth scale.

    The skin is a strip. Its last vertex is the lower bone's end, (0, 2, 0), and its third is shared by both.
    """

    def __init__(self):
        self.data = b""
        self.nodes = [
            {"name": "Armature", "scale": [0.01] * 3, "children": [1]},
            {"name": "upper", "children": [2]},
            {"name": "lower", "translation": [0, 100, 0]},
            {"mesh": 0, "skin": 0, "translation": [9, 9, 9]},
        ]
        self.json = {"asset": {"version": "2.0"}, "nodes": self.nodes, "accessors": [], "bufferViews": []}
        binds = np.array([np.diag([100.0, 100, 100, 1])] * 2)
        binds[1, 3, 1] = -100
        self.attributes = {
            "POSITION": self.add([[-0.5, 0, 0], [0.5, 0, 0], [-0.5, 1, 0], [0.5, 1, 0], [0, 2, 0]]),
            "JOINTS_0": self.add([[0, 1, 0, 0]] * 5, "u1"),
            "WEIGHTS_0": self.add([[255 - w, w, 0, 0] for w in (0, 0, 51, 51, 255)], "u1", normalized=True),
        }
        self.primitive = {"attributes": self.attributes, "mode": 5, "material": 0}
        self.json |= {
            "meshes": [{"primitives": [self.primitive]}],
            "materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}}],
            "skins": [{"joints": [1, 2], "inverseBindMatrices": self.add(binds.reshape(2, 16))}],
        }

    def view(self, data, **more):
        self.json["bufferViews"].append(
            {"buffer": 0, "byteOffset": len(self.data), "byteLength": len(data), **more}
        )
        self.data += data + bytes(-len(data) % 4)
        return len(self.json["bufferViews"]) - 1

    def add(self, rows, kind="f4", **more):
        rows = np.array(rows, f"<{kind}").reshape(len(rows), -1)
        entry = {"componentType": _COMPONENTS[kind], "type": _TYPES[rows.shape[1]], "count": len(rows)}
        self.json["accessors"].append(entry | {"bufferView": self.view(rows.tobytes())} | more)
        return len(self.json["accessors"]) - 1

    def animate(self, node, path, times, values, interpolation="LINEAR"):
        clip = self.json.setdefault("animations", [{"name": "wave", "channels": [], "samplers": []}])[0]
        clip["channels"].append({"sampler": len(clip["samplers"]), "target": {"node": node, "path": path}})
        clip["samplers"].append(
            {"input": self.add(times), "output": self.add(values), "interpolation": interpolation}
        )
        return self

    def write(self, name="arm.glb", uri=None):
        path, buffer = Path(name), {"byteLength": len(self.data)}
        if path.suffix == ".gltf":
            buffer["uri"] = (
                uri or "data:application/octet-stream;base64," + base64.b64encode(self.data).decode()
            )
        text = json.dumps(self.json | {"buffers": [buffer]}).encode()
        if path.suffix != ".gltf":
            text += b" " * (-len(text) % 4)
            text = (
                struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(self.data), b"BIN\0")
            )
            text = struct.pack("<4sII", b"glTF", 2, 12 + len(text) + len(self.data)) + text + self.data
        path.write_bytes(text)
        return path
