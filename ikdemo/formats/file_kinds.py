"""Naming a file that is not of a kind that we read, by what it holds rather than by its suffix."""

import re

from ..errors import IKDemoError

_SHEET = "Save the sheet as CSV."
_DATA = "Export its goals as CSV, with columns x, y, z."
_BAG = "Export the topic as CSV, as 'rostopic echo -p' or PlotJuggler does."
_PACKED = "Unpack it, and name the file inside."
_MESH = "A mesh has no joints: load the URDF file that names it."
_CAD = "Export the robot as URDF."
_BLENDER = "In Blender, choose File > Export > glTF 2.0, and open the .glb."
_FBX = "Import it into Blender, choose File > Export > glTF 2.0, and open the .glb."
_USD = f"For a robot, export URDF from Isaac Sim. For a character: {_FBX}"
_TEXT = "Give plain text: a CSV table, a script, a JSON scene or a URDF robot."
_ZIP, _OFFICE = rb"PK\x03\x04", rb"\xd0\xcf\x11\xe0"

# A pattern for the start of the file, what the file is, and the fix. The first match holds.
_KINDS = (
    (_ZIP + rb".*xl/(workbook|worksheets)", "an Excel workbook (.xlsx)", _SHEET),
    (_ZIP + rb".*opendocument\.spreadsheet", "an OpenDocument spreadsheet (.ods)", _SHEET),
    (_ZIP + rb".*Index/Document\.iwa", "an Apple Numbers or Pages document", _SHEET),
    (_ZIP + rb".*(word/document|opendocument\.text)", "a word processor's document", _TEXT),
    (_ZIP + rb".*\.npy", "a NumPy archive (.npz)", _DATA),
    (_ZIP + rb".{26}[^\0]{1,200}\.usd", "a USD package (.usdz)", _USD),
    (rb"PK(\x03\x04|\x05\x06)", "a zip archive", _PACKED),
    (_OFFICE + rb".*W\0o\0r\0d\0D\0o\0c\0", "a Word document (.doc)", _TEXT),
    (_OFFICE, "an Excel workbook (.xls) or another Office file", _SHEET),
    (rb"\x1f\x8b", "a gzip archive", _PACKED),
    (rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd", "a compressed archive", _PACKED),
    (rb".{257}ustar[\0 ][0 ][0\0]", "a tar archive", _PACKED),
    (rb"%PDF-", "a PDF document", _TEXT),
    (rb"\{\\rtf", "a rich text document (.rtf)", _TEXT),
    (rb"\x89PNG", "a PNG image", _TEXT),
    (rb"\xff\xd8\xff", "a JPEG image", _TEXT),
    (rb"GIF8[79]a", "a GIF image", _TEXT),
    (rb"RIFF....WEBP|II\*\0|MM\0\*|BM....\0\0\0\0", "an image", _TEXT),
    (rb"\0\0\0.ftyp|RIFF....AVI |\x1a\x45\xdf\xa3", "a video or a photo", _TEXT),
    (rb"#ROSBAG V", "a ROS bag", _BAG),
    (rb"\x89MCAP", "an MCAP recording, such as a ROS 2 bag", _BAG),
    (rb"SQLite format 3\0", "an SQLite database, such as a ROS 2 bag (.db3)", _BAG),
    (rb"\x93NUMPY", "a NumPy array (.npy)", "Write it with numpy.savetxt, under the header x y z."),
    (rb"MATLAB \d\.\d MAT", "a MATLAB file (.mat)", _DATA),
    (rb"\x89HDF", "an HDF5 file", _DATA),
    (rb"PAR1[\0-\x1f]|ARROW1\0", "a Parquet or Arrow table", _DATA),
    (rb"\x80[\x02-\x05]", "a Python pickle", _DATA),
    (
        rb"glTF[\x01\x02]\0",
        "a glTF model (.glb)",
        "To open it as a character, load it by a name that ends in .glb.",
    ),
    (rb"solid[^\n]*\s+facet normal", "an STL mesh", _MESH),
    (rb"ply\r?\nformat ", "a PLY mesh", _MESH),
    (rb"Kaydara FBX|; FBX \d", "an FBX model", _FBX),
    (rb"BLENDER[-_\d]", "a Blender file", _BLENDER),
    (rb"PXR-USDC|#usda \d", "a USD scene", _USD),
    (rb"ISO-10303-21;", "a STEP model", _CAD),
    (rb"HIERARCHY\s+ROOT ", "a BVH motion", "Open it with 'load', under a name that ends in .bvh."),
)


def refuse_other_kinds(data: bytes, source: object) -> None:
    """Raises an error that names the kind of file and the fix, if `data` is of a known kind that is not ours."""
    ends = (
        data if len(data) < 2**17 else data[: 2**16] + data[-(2**16) :]
    )  # A zip lists its files at the end.
    for start, kind, fix in _KINDS:
        if re.match(start, ends, re.DOTALL):
            raise IKDemoError(f"{source} is {kind}. {fix}")
    if len(data) > 84 and len(data) == 84 + 50 * int.from_bytes(data[80:84], "little"):
        raise IKDemoError(f"{source} is an STL mesh. {_MESH}")
