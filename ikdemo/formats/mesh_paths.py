"""Finding the mesh files that robots and scenes name. Nothing is ever fetched."""

import os
from pathlib import Path
from urllib.parse import unquote

_MOST_FOLDERS = 16  # of a moved mesh's old path, that are tried in its new place


def find_mesh(name: str, folder: Path) -> str:
    """The absolute path of a mesh that a URDF in `folder` names; or the name as given, if it is not found.

    package://PACKAGE/rest is sought in the folder and each one above it, with and without PACKAGE, and then
    along ROS_PACKAGE_PATH.
    """
    scheme, _, rest = name.replace("\\", "/").rpartition("://")
    if scheme in ("package", "model"):
        parts = rest.strip("/").split("/")
        roots = [
            folder,
            *folder.parents,
            *map(Path, filter(None, os.getenv("ROS_PACKAGE_PATH", "").split(os.pathsep))),
        ]
        candidates = [root.joinpath(*parts[skip:]) for root in roots for skip in (0, 1)]
    elif scheme == "file":
        candidates = [folder / unquote(rest), Path(unquote(rest).lstrip("/"))]  # The second is for /C:/...
    elif not scheme:
        candidates = [folder / rest, folder.parent / rest]
    else:
        return name
    candidates += [root / "meshes" / rest.rpartition("/")[2] for root in (folder, folder.parent)]
    found = next((path for path in candidates if os.path.isfile(path)), None)
    found = found or next(filter(None, map(in_any_case, candidates)), None)
    return os.path.abspath(found) if found else name


def in_any_case(path: Path) -> Path | None:
    """A file whose name differs only in case, as when a robot was made on Windows."""
    try:
        alike = (file for file in path.parent.iterdir() if file.name.lower() == path.name.lower())
        return next(filter(os.path.isfile, alike), None)
    except (OSError, ValueError):
        return None


def saved_name(file: str, folder: Path) -> str:
    """How a scene in `folder` names a mesh: from that folder, unless it was never found or is on another drive."""
    try:
        return Path(os.path.relpath(file, folder)).as_posix() if os.path.isabs(file) else file
    except ValueError:
        return file


def find_saved_mesh(name: str, folder: Path, saved_in: str) -> str:
    """The absolute path of a mesh that a scene in `folder` names; or the name as given, if it is not found.

    The name is taken from `folder`, then from the folder that the scene was saved in. Failing that, ever
    shorter ends of it are sought in `folder` and each one above it.
    """
    if "://" in name:
        return find_mesh(name, folder)
    parts = [part for part in name.replace("\\", "/").split("/") if part not in ("", ".", "..")]
    parts = parts[-_MOST_FOLDERS:]
    candidates = [
        folder / name,
        folder / saved_in / name,
        *(
            root.joinpath(*parts[skip:])
            for skip in range(len(parts) - 1)
            for root in (folder, *folder.parents)
        ),
        folder.joinpath(*parts[-1:]),
    ]
    return next(filter(os.path.isfile, map(os.path.abspath, candidates)), name)
