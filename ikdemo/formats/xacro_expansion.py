"""Expanding xacro through xacrodoc. It changes the library and the interpreter, so only a child process runs it."""

import os
import re
import sys
from pathlib import Path
from typing import Any

from ..errors import IKDemoError, quoted
from .child_process import one_line
from .files import MOST_BYTES, read_text
from .mesh_paths import find_mesh
from .xml_tree import mended, robot_text

# Python's audit events for running programs, using the network and changing files.
_REFUSED = re.compile(
    r"(subprocess|socket|ctypes|shutil|winreg|_winapi|_posixsubprocess)\."
    r"|os\.(system|exec|fork|spawn|posix_spawn|startfile|kill|remove|rename|rmdir|mkdir|truncate|ch|link|symlink)"
)
_WRITING = os.O_WRONLY | os.O_RDWR | os.O_CREAT | os.O_TRUNC
_BARE_PROPERTY = re.compile(r"""<(?=property\s+name=["']\w+["']\s+value=[^<>]*/>)""")
_UNFOUND = "package://"  # stands for the folder of a package, until the rest of a path is known


class _Arguments(dict[str, str]):
    """Keeps the names that the file declares or reads."""

    def __init__(self, given: dict[str, str]) -> None:
        super().__init__(given)
        self.asked: dict[object, None] = {}

    def __contains__(self, name: object) -> bool:
        self.asked[name] = None
        return super().__contains__(name)

    def __getitem__(self, name: str) -> str:
        self.asked[name] = None
        return super().__getitem__(name)


def run(path: Path, given: dict[str, str]) -> dict[str, Any]:
    """The URDF's text, the arguments that the file has, with their values, and notes for the user."""
    notes: list[str] = []
    text = _modernised(robot_text(path, notes.append))
    try:
        import xacro
        import xacrodoc
    except ImportError:
        raise IKDemoError(f"{path} is xacro, which needs a library: pip install xacrodoc") from None
    _find_files_as_meshes(path.parent, notes)
    xacro.init_stacks(str(path))
    xacro.substitution_args_context["filename"] = str(path)
    arguments = _Arguments(given)
    sys.dont_write_bytecode = True
    sys.addaudithook(_refuse_side_effects)
    try:
        document = xacrodoc.XacroDoc.from_string(text, subargs=arguments, resolve_packages=False)
        urdf = document.dom.toxml().replace(f"file://{_UNFOUND}", _UNFOUND)
    except Exception as error:  # An expression can raise anything.
        raise IKDemoError(f"{(xacro.filestack or [path])[-1]}: {_explained(error)}") from None
    if len(urdf) > MOST_BYTES:
        raise IKDemoError(
            f"{path} expands to more than {MOST_BYTES >> 20} MB, which is the limit. Open a smaller part of it."
        )
    known = {name: str(value) for name, value in arguments.items() if name in arguments.asked}
    return {"urdf": urdf, "arguments": known, "notes": list(dict.fromkeys(notes))[:4]}


def _modernised(text: str) -> str:
    """Well-formed XML, with the prefix that early xacro did not need on a property."""
    text = mended(text)
    return _BARE_PROPERTY.sub("<xacro:", text) if "xmlns:xacro" in text else text


def _refuse_side_effects(event: str, values: tuple[Any, ...]) -> None:
    if _REFUSED.match(event) or (event == "open" and values[2] & _WRITING):
        raise IKDemoError(
            "an expression tried to run a program, use the network or change a file. Do not trust this file."
        )


def _explained(error: BaseException) -> str:
    cause = error
    while isinstance(inner := getattr(cause, "exc", None), BaseException):
        cause = inner
    if isinstance(cause, IKDemoError):
        return str(cause)
    if isinstance(cause, RecursionError):
        return "a macro or an include calls itself without end. Give it a condition that stops it."
    if isinstance(cause, MemoryError):
        return "it expands to more than fits in memory. Look for a very large count or range."
    if type(cause).__name__ == "ArgException":
        name = one_line(cause)
        return f"the argument {quoted(name)} has no value. Give it one: 'load FILE {name}:=VALUE', or --arg."
    return f"xacro cannot expand it: {one_line(error)}. Mend that; or if it is a part, open the file that includes it."


def _find_files_as_meshes(folder: Path, notes: list[str]) -> None:
    """Makes xacro seek packages from `folder`, and read included files in any encoding."""
    import xacro
    import xacrodoc
    from xacro import substitution_args

    absolute, parse = xacro.abs_filename_spec, xacro.parse

    def find(package: str) -> str:
        try:
            return _package_folder(package, folder) or str(xacrodoc.packages.get_path(package))
        except xacrodoc.packages.PackageNotFoundError:
            return _UNFOUND + package

    def locate(name: str) -> str:
        if not name.startswith(_UNFOUND):
            return str(absolute(name))
        package, found = quoted(name.removeprefix(_UNFOUND).partition("/")[0]), find_mesh(name, folder)
        if found == name:
            raise IKDemoError(
                f"it needs the package {package}, which was not found. "
                "Put that folder beside this file's package, or name its parent in ROS_PACKAGE_PATH."
            )
        notes.append(f"No folder is named {package}, so {found} was taken for that package's file.")
        return found

    def parse_any_encoding(source: object, filename: str = "") -> Any:
        if source is None and os.path.exists(filename):
            source = _modernised(read_text(Path(filename), notes.append))
        return parse(source, filename)

    substitution_args._eval_find = substitution_args._eval_dict["find"] = find
    xacro.abs_filename_spec, xacro.parse = locate, parse_any_encoding


def _package_folder(package: str, folder: Path) -> str:
    """The nearest folder of that name, or whose package.xml gives that name."""
    listed = map(Path, filter(None, os.getenv("ROS_PACKAGE_PATH", "").split(os.pathsep)))
    for root in (folder, *folder.parents, *listed):
        manifest = root / "package.xml"
        if os.path.isfile(manifest):
            named = re.search(r"<name>\s*(.*?)\s*</name>", read_text(manifest, lambda _: None))
            if named and named[1] == package:
                return root.as_posix()
        if os.path.isdir(root / package):
            return (root / package).as_posix()
    return ""
