"""A glTF material's base colour and its texture."""

import io
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...errors import IKDemoError
from ...kinematics.rotations import Array
from .container import Container, Entry

_REPEAT, _WRAPS = 10497, (10497, 33071, 33648)
_LARGEST_SIDE = 1024  # pixels: larger textures are drawn at this size
_MOST_PIXELS, _MOST_TEXTURES = 8192**2, 100
_PLAIN = (0.45, 0.5, 0.58, 1.0)


class Material(NamedTuple):
    """What is drawn of a material. `uv_transform`, (2, 3), acts on the texture coordinates named `uv_set`."""

    colour: Array  # (4,), linear
    cutoff: float
    texture: Array | None
    wrap: tuple[int, int]
    uv_set: str
    uv_transform: Array


class Materials:
    """Reads a file's materials, decoding each image once. `note` hears of any that cannot be drawn."""

    def __init__(self, file: Container, note: Callable[[str], None]) -> None:
        self._file, self._note = file, note
        self._images: dict[int | None, Array | None] = {}

    def of(self, primitive: Entry) -> Material:
        """A primitive's material; a plain grey if it has none."""
        file = self._file
        entry = file.entry("materials", primitive["material"]) if "material" in primitive else {}
        metal = entry.get("pbrMetallicRoughness", {})
        gloss = entry.get("extensions", {}).get("KHR_materials_pbrSpecularGlossiness", {})
        plain = (1.0,) * 4 if entry or "COLOR_0" in primitive["attributes"] else _PLAIN
        colour = np.array(gloss.get("diffuseFactor", metal.get("baseColorFactor", plain)), float).reshape(4)
        cutoff = {"MASK": entry.get("alphaCutoff", 0.5), "BLEND": 0.25}.get(entry.get("alphaMode", ""), 0.0)
        use = gloss.get("diffuseTexture", metal.get("baseColorTexture", {}))
        texture = file.entry("textures", use["index"]) if use else {}
        sampler = file.entry("samplers", texture["sampler"]) if "sampler" in texture else {}
        across, down = (
            int(sampler[key]) if sampler.get(key) in _WRAPS else _REPEAT for key in ("wrapS", "wrapT")
        )
        moved = use.get("extensions", {}).get("KHR_texture_transform", {})
        cosine, sine = np.cos(float(moved.get("rotation", 0))), np.sin(float(moved.get("rotation", 0)))
        turn = np.array([[cosine, sine], [-sine, cosine]]) * moved.get("scale", (1, 1))
        source = texture.get("extensions", {}).get("EXT_texture_webp", texture).get("source")
        return Material(
            colour.clip(0, 1),
            float(cutoff),
            self._image(source) if use else None,
            (across, down),
            f"TEXCOORD_{moved.get('texCoord', use.get('texCoord', 0))}",
            np.column_stack([turn, moved.get("offset", (0, 0))]),
        )

    def _image(self, index: int | None) -> Array | None:
        if index not in self._images:
            try:
                if index is None:
                    raise IKDemoError("it is KTX2, or has no image. Export it as PNG or JPEG.")
                if len(self._images) >= _MOST_TEXTURES:
                    raise IKDemoError(f"only {_MOST_TEXTURES} are read.")
                self._images[index] = _decoded(self._file.image(index))
            except IKDemoError as error:
                self._images[index] = None
                self._note(f"A texture is not drawn: {error}")
        return self._images[index]


def _decoded(data: bytes) -> Array:
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "WEBP"))
            if image.width * image.height > _MOST_PIXELS:
                raise ValueError
            image.draft("RGB", (_LARGEST_SIDE, _LARGEST_SIDE))
            size = min(image.width, _LARGEST_SIDE), min(image.height, _LARGEST_SIDE)
            # Band by band, or the colour under an alpha that the material ignores would be lost.
            return np.dstack(
                [
                    np.asarray(band.resize(size, Image.Resampling.BOX))
                    for band in image.convert("RGBA").split()
                ]
            )
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise IKDemoError(
            "it is damaged or too large. Export it as PNG or JPEG, up to 8192 pixels a side."
        ) from None
