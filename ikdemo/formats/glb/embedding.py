"""Copying a glTF file, with its side files, into one GLB. Every list keeps its numbering."""

from copy import deepcopy

from ...errors import IKDemoError
from ..gltf.container import Container
from .packing import Glb

_IMAGES = {
    b"\x89PNG": "image/png",
    b"\xff\xd8\xff": "image/jpeg",
    b"RIFF": "image/webp",
    b"\xabKTX 20": "image/ktx2",
    b"DDS ": "image/vnd-ms.dds",
}
_MESHOPT = ("EXT_meshopt_compression", "KHR_meshopt_compression")


def embedded(source: Container) -> Glb:
    """The source with all its buffers and images inside, byte for byte."""
    file = Glb(deepcopy(source.json))
    starts = [file.store(source.buffer(index)) for index in range(len(source.all("buffers")))]
    for index, view in enumerate(file.tree.get("bufferViews", ())):
        source.view(index)  # which refuses one that runs past its buffer
        for part in (view, *(data for name, data in view.get("extensions", {}).items() if name in _MESHOPT)):
            part.update(buffer=0, byteOffset=starts[part["buffer"]] + part.get("byteOffset", 0))
    for index, image in enumerate(file.tree.get("images", ())):
        if "uri" in image:
            data = source.image(index)
            kind = next(
                (kind for start, kind in _IMAGES.items() if data.startswith(start)), image.get("mimeType")
            )
            if not kind:
                raise IKDemoError(f"its image {index} is not a PNG or a JPEG. Export it as one .glb file.")
            del image["uri"]
            image.update(bufferView=file.view(data), mimeType=kind)
    return file
