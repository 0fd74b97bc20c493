"""A small glTF player, written from the specification, that shares no code with the reader or the writer."""

import json
import struct
from pathlib import Path

import numpy as np
from trimesh.transformations import quaternion_matrix

WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
TYPES = {5121: "u1", 5123: "<u2", 5125: "<u4", 5126: "<f4"}


class Played:
    """A GLB file and its first animation."""

    def __init__(self, name):
        data = Path(name).read_bytes()
        magic, version, total, size, kind = struct.unpack_from("<4sIII4s", data)
        assert (magic, version, total, size % 4, kind) == (b"glTF", 2, len(data), 0, b"JSON")
        self.json, self.binary = json.loads(data[20 : 20 + size]), data[28 + size :]
        assert self.json["buffers"] == [{"byteLength": len(self.binary)}]
        self.names = [node.get("name") for node in self.json["nodes"]]
        self.tracks = {}
        for animation in self.json.get("animations", [])[:1]:
            for channel in animation["channels"]:
                sampler, target = animation["samplers"][channel["sampler"]], channel["target"]
                assert "matrix" not in self.json["nodes"][target["node"]]
                self.times = self.values(sampler["input"])[:, 0]
                self.tracks[target["node"], target["path"]] = self.values(sampler["output"])

    def view(self, index):
        view = self.json["bufferViews"][index]
        assert view["buffer"] == 0
        return self.binary[view["byteOffset"] :][: view["byteLength"]]

    def values(self, index):
        accessor = self.json["accessors"][index]
        kind, width = TYPES[accessor["componentType"]], WIDTHS[accessor["type"]]
        data = self.view(accessor["bufferView"])[accessor.get("byteOffset", 0) :]
        return np.frombuffer(data, kind, accessor["count"] * width).reshape(-1, width)

    def world(self, frame=None):
        """Each node's world transform in a frame, or at rest."""
        world = np.zeros((len(self.names), 4, 4))
        waiting = [(root, np.eye(4)) for root in self.json["scenes"][0]["nodes"]]
        for index, above in waiting:
            node = self.json["nodes"][index]
            if frame is not None:
                node = node | {path: keys[frame] for (at, path), keys in self.tracks.items() if at == index}
            local = quaternion_matrix(np.roll(node.get("rotation", (0, 0, 0, 1)), 1))
            local[:3, :3] *= node.get("scale", 1)
            local[:3, 3] = node.get("translation", 0)
            world[index] = above @ (np.reshape(node["matrix"], (4, 4)).T if "matrix" in node else local)
            waiting += [(child, world[index]) for child in node.get("children", ())]
        return world

    def triangles(self, frame=None):
        """For each primitive of the first mesh, its skinned triangles, (n, 3, 3)."""
        skin, found = self.json["skins"][0], []
        binds = self.values(skin["inverseBindMatrices"]).reshape(-1, 4, 4).swapaxes(1, 2)
        matrices = self.world(frame)[skin["joints"]] @ binds
        for primitive in self.json["meshes"][0]["primitives"]:
            points, joints, weights = (
                self.values(primitive["attributes"][name]) for name in ("POSITION", "JOINTS_0", "WEIGHTS_0")
            )
            blend = np.einsum("nk,nkij->nij", weights, matrices[joints])
            moved = np.einsum("nij,nj->ni", blend[:, :3, :3], points) + blend[:, :3, 3]
            found.append(moved[self.values(primitive["indices"]).reshape(-1, 3)])
        return found
