"""A Denavit–Hartenberg table as CSV, told from a table of goals by its headings."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path

from ..errors import IKDemoError, listed, quoted, unknown
from ..kinematics.rig import check_size
from ..scene.scene import Scene
from .dh import dh_scene
from .dh_rows import ANGLES, LENGTHS, parameters
from .files import read_text
from .table_cells import Row, cell_at, decimal_comma, filled_width, is_comment, split_rows

_HEADINGS = {
    "a": "a|r|(link )?length( a)?",
    "alpha": "alpha|α|(link )?twist( alpha| α)?",
    "d": "d|link offset( d)?",
    "theta": "theta|θ|(joint )?angle( theta| θ)?",
    "offset": "(theta |θ |joint )?offset",
    "type": "(joint )?type|kind|sigma|σ",
    "min": "(q ?|theta |θ )?min|lower( limit)?",
    "max": "(q ?|theta |θ )?max|upper( limit)?",
    "name": "(joint |link )?name|joint|link|axis|i|j|n|",
    "convention": "convention",
}
_INDEX = re.compile(r"(?<=[^\W\d]) ?[ijnᵢ]( ?[-−₋] ?[1₁])?$")
_CONVENTIONS = {"standard": r"standard|classic(al)?|distal", "modified": r"modified|craig|proximal|mdh"}


def is_dh_table(path: Path) -> bool:
    """Whether a file is a table with the headings a, alpha and d. One that cannot be read is not."""
    if path.suffix.lower() not in (".csv", ".tsv", ".txt") or not os.path.isfile(path):
        return False
    try:
        return _header(split_rows(read_text(path, lambda _: None)[:20_000])[0]) is not None
    except IKDemoError:
        return False


def read_dh(path: Path, note: Callable[[str], None], arguments: Mapping[str, str]) -> Scene:
    """The arm of a file that `is_dh_table`. `convention` and `angles` in the arguments say what it does not."""
    for name, value in arguments.items():
        if name not in ("convention", "angles"):
            raise unknown("argument", name, ("convention", "angles"))
        if value.lower() not in (choices := ANGLES if name == "angles" else _CONVENTIONS):
            raise unknown(name, value, choices)
    text = read_text(path, note)
    try:
        return _scene(text, path.stem, note, {name: value.lower() for name, value in arguments.items()})
    except IKDemoError as error:
        raise IKDemoError(f"{path}: {error}") from None


def _heading(text: str) -> tuple[str, str, bool]:
    """The column that a heading means, if any; its unit, if any; and whether its index is i − 1."""
    words = re.sub(r"[\s_()\[\]{}/$\\#*]+", " ", text[:80].lower().replace("°", " °")).split()
    unit = words.pop() if len(words) > 1 and words[-1] in ANGLES | LENGTHS else ""
    whole = " ".join(words[:-1] if unit and words[-1] == "in" else words)
    index = _INDEX.search(whole)
    for spelling in (whole, whole[: index.start()] if index else whole):
        for column, pattern in _HEADINGS.items():
            if re.fullmatch(pattern, spelling):
                return column, unit, bool(index and index[1])
    return "", "", False


def _header(rows: list[Row]) -> int | None:
    found = ({_heading(cell)[0] for cell in cells[:50]} for _, cells in rows[:50])
    return next((at for at, columns in enumerate(found) if columns >= {"a", "alpha", "d"}), None)


def _scene(text: str, name: str, note: Callable[[str], None], arguments: dict[str, str]) -> Scene:
    rows, delimiter = split_rows(text)
    if (top := _header(rows)) is None:
        raise IKDemoError("its rows do not match its headings. Use one delimiter throughout.")
    titles = rows[top][1]
    headings = [_heading(title) for title in titles]
    columns: dict[str, int] = {}
    for at, (column, _, _) in enumerate(headings):
        if column in columns and column != "name":
            raise IKDemoError(f"two columns mean {column}. Remove {quoted(titles[at])} or the other.")
        columns |= {column: at} if column and titles[at] else {}
    if unread := [quoted(title) for title, heading in zip(titles, headings) if not heading[0]]:
        note(f"These columns are not read: {listed(unread, 6)}.")
    data = [row for row in rows[top + 1 :] if not is_comment(row[1])]
    if not data:
        raise IKDemoError("it has headings but no rows. Add a row for each joint.")
    check_size(len(data))
    for line, cells in data:
        if filled_width(cells) > len(titles):
            raise IKDemoError(
                f"line {line} has more cells than there are headings. Write decimals with a point."
            )
    numeric = [at for column, at in columns.items() if column not in ("name", "type", "convention")]
    mark = "," if decimal_comma(data, numeric, delimiter) else "."
    records = [
        (f"line {line}", {column: cell_at(cells, at).replace(mark, ".") for column, at in columns.items()})
        for line, cells in data
    ]
    remarks = [cells for at, (_, cells) in enumerate(rows) if at < top or (at > top and is_comment(cells))]
    said = " ".join(cell for cells in remarks for cell in cells).lower()
    stated = " ".join([said, *(record.get("convention", "").lower() for _, record in records)])
    stated += " modified" * any(shifted for _, _, shifted in headings)
    conventions = [each for each, words in _CONVENTIONS.items() if re.search(rf"\b({words})\b", stated)]
    convention = arguments.get("convention") or (conventions[0] if len(conventions) == 1 else "")
    if not convention:
        raise IKDemoError(
            "is this Denavit–Hartenberg table standard or modified (Craig's)? They give different arms. Put "
            "'# standard' or '# modified' on its first line, or use 'load FILE convention:=standard' or --arg."
        )
    if convention == "modified" and titles[columns["a"]].lower().startswith("r"):
        raise IKDemoError(
            "in a modified table r may be along Z, as Khalil has it, or along X. "
            "Head the length along X 'a', and the one along Z 'd'."
        )
    if len(conventions) == 1 and conventions != [convention]:
        note(f"The table says that it is {conventions[0]}, but it is read as {convention}, as asked.")
    units = {column: unit for column, unit, _ in headings if unit}
    mentioned = [word for word in re.findall(r"[a-z]+", said) if word != "in"]
    for kind, known in (("angles", ANGLES), ("lengths", LENGTHS)):
        named = [unit for unit in (arguments.get(kind), *mentioned, *units.values()) if unit in known]
        units |= {kind: named[0]} if named else {}
    return dh_scene(parameters(records, units), convention == "modified", name)
