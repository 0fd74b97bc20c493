"""Where a table's header and its goals are, among titles, comments, units and totals."""

import math
import re
from collections.abc import Callable

from ..errors import IKDemoError, listed
from .numerals import tidy
from .table_cells import COMMENT_MARKS, Row, cell_at, filled_width, is_comment, is_numeric
from .table_columns import NAME_THEM, has_position
from .table_headings import Heading, heading
from .table_options import QUATERNION_ORDERS, TableOptions, unit_named

_TOTAL = re.compile(
    r"(grand |sub-?|column )?(totals?|sums?)( \(.*\))?|average|avg|mean|summe|gesamt(summe|ergebnis)?|mittelwert|"
    r"totale|totaal|somme|suma|soma|moyenne|итого|всего|合计|总计|合計|합계|σ|∑"
)
_STATISTIC = re.compile(r"min(imum)?|max(imum)?|median|std|stdev|count")
_WORD_AND_UNIT = re.compile(r"[^\s,;|(\[]+(?: ?[(\[][^()\[\]]*[)\]])?|[(\[][^()\[\]]*[)\]]")


def find_layout(
    rows: list[Row], delimiter: str, options: TableOptions, note: Callable[[str], None]
) -> tuple[int, list[Heading], list[Row]]:
    """The header's line, its headings, and the rows under it. A table with no header gets the usual names."""
    plain = [row for row in rows if not is_comment(row[1])]
    numbers = next((row for row in plain if sum(map(is_numeric, row[1])) > 1), (math.inf, [""]))
    comments = [row for row in reversed(rows) if row[0] < numbers[0] and is_comment(row[1])]
    for line, cells in plain + comments:
        if sum(map(is_numeric, cells)) > 1:
            continue
        for texts in _splits(cells, delimiter):
            fits = not is_comment(cells) or filled_width(numbers[1]) <= len(texts) <= len(numbers[1])
            if fits and has_position([heading(at, text) for at, text in enumerate(texts)]):
                below = [row for row in rows if row[0] > line and row[1] != cells]
                return line, *_under_header(line, texts, below, delimiter)
    return _with_no_header(plain, options, note)


def _splits(cells: list[str], delimiter: str) -> list[list[str]]:
    """The ways to read a row as headings. A comment need not use the delimiter of the rows below it."""
    line = delimiter.join(cells)
    if not is_comment(cells):
        return [
            _WORD_AND_UNIT.findall(line)
            if delimiter == " " and "" not in cells and _has_bare_unit(cells)
            else cells
        ]
    words = _WORD_AND_UNIT.findall(re.sub(r"^[#%/\s]*([\w ]+:)?", "", line))
    return (
        [cells, words]
        if delimiter != " " and ":" not in cells[0]
        else [words, cells][: 1 + (cells[0] == "#")]
    )


def _has_bare_unit(cells: list[str]) -> bool:
    """Whether spaces have parted a heading from its unit, as in x (mm)."""
    return any(cell.startswith(("(", "[")) for cell in cells)


def _under_header(
    line: int, texts: list[str], below: list[Row], delimiter: str
) -> tuple[list[Heading], list[Row]]:
    if below and not any(map(is_numeric, cells := below[0][1])):
        units = _splits(cells, delimiter)[0] if is_comment(cells) else cells
        units = [unit.lstrip("".join(COMMENT_MARKS)).strip("()[] ") for unit in units]
        known = sum(unit_named(unit) is not None for unit in units)
        if known > is_comment(cells) or not "".join(units).strip("-–"):  # A dash stands for no unit.
            texts = [
                f"{text} ({unit})" if (unit := cell_at(units, at)) and not heading(at, text).unit else text
                for at, text in enumerate(texts)
            ]
            below = [row for row in below if row[1] != cells]
    data = [row for row in below if not is_comment(row[1])]
    if not data:
        raise IKDemoError(f"line {line}: there are no goals under this header.")
    return [heading(at, text) for at, text in enumerate(texts)], data


def _with_no_header(
    rows: list[Row], options: TableOptions, note: Callable[[str], None]
) -> tuple[int, list[Heading], list[Row]]:
    first = next((index for index, (_, cells) in enumerate(rows) if any(map(is_numeric, cells))), None)
    if first is None:
        raise IKDemoError("it has no rows of numbers. Write one goal a row: x, y and perhaps z.")
    (line, cells), data = rows[first], rows[first:]
    width, index = filled_width(cells), 0
    if first and sum(map(bool, rows[first - 1][1])) >= width:
        raise IKDemoError(f"line {rows[first - 1][0]}: this header has no x and y. {NAME_THEM}")
    if len(data) > 1 and cells[:width] in (
        [str(at) for at in range(width)],
        ["", *(str(at) for at in range(width - 1))],
    ):
        index = int(not cells[0])
        if width > 2 or not all(cell.lstrip("-").isdigit() for _, row in data for cell in row):
            data = data[1:]
            note(
                f"Line {line} is left out: it numbers the columns, as pandas does. "
                "If it is a goal, put a header above it."
            )
        else:
            note(f"Line {line} is read as a goal. If it only numbers the columns, write x, y there instead.")
    names = {2: "x y", 3: "x y z", 6: "x y z roll pitch yaw"}
    if options.rotation in QUATERNION_ORDERS:
        names |= {7: "x y z q1 q2 q3 q4", 8: "time x y z q1 q2 q3 q4"}
    elif options.rotation:
        names[6] = "x y z a b c"
    if width - index not in names:
        hint = f" If it ends in qx, qy, qz, qw, you can add {options.spelt('rotation', 'xyzw')} instead."
        raise IKDemoError(
            f"line {line}: {width} columns with no header are ambiguous. {NAME_THEM}{hint * (width in (7, 8))}"
        )
    texts = [""] * index + names[width - index].split()
    return line, [heading(at, text) for at, text in enumerate(texts)], data


def without_totals(data: list[Row], position: list[int], note: Callable[[str], None]) -> list[Row]:
    """The rows but for totals and averages, known by their label or by adding up the `position` columns."""
    kept, lines = [], list[int]()
    for line, cells in data:
        labels = [cell.lower().rstrip(": ") for cell in cells if not cell[-1:].isdigit()]
        if any(_TOTAL.fullmatch(label) or (lines and _STATISTIC.fullmatch(label)) for label in labels):
            lines.append(line)
        else:
            kept.append((line, cells))
    if not lines and _ends_in_sums(kept, position):
        lines.append(kept.pop()[0])
    if not kept:
        raise IKDemoError(f"line {lines[0]}: there are only totals, and no goals.")
    if lines:
        which = f"Line {lines[0]} is" if len(lines) == 1 else f"Lines {listed(map(str, lines))} are"
        note(f"{which} left out: a total or an average is not a goal.")
    return kept


def _ends_in_sums(data: list[Row], position: list[int]) -> bool:
    """Whether the last row is the sum of the others, of which there are enough to rule out chance."""
    try:
        *above, last = [[float(tidy(row[at]).replace(",", ".")) for at in position] for _, row in data]
    except (ValueError, IndexError):
        return False
    columns = list(zip(*above))
    return (
        sum(sum(map(bool, column)) >= 3 for column in columns) >= 2
        and last not in above
        and any(last)
        and all(math.isclose(sum(c), total, rel_tol=1e-6, abs_tol=1e-12) for c, total in zip(columns, last))
    )
