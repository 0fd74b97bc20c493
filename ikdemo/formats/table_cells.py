"""The cells of a table as spreadsheets, programs and people save it: delimiters, comments and decimal marks."""

import csv
import io
import re

from ..errors import IKDemoError, quoted
from .numerals import is_number, tidy

Row = tuple[int, list[str]]  # a line number and its cells

COMMENT_MARKS = ("#", "%", "//", "```")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def split_rows(text: str) -> tuple[list[Row], str]:
    """The rows that are not blank, and the delimiter between their cells."""
    lines = [
        line
        for line in text.split("\n")
        if re.search(r"\d", line) and not line.lstrip().startswith(COMMENT_MARKS)
    ]
    sample = [re.sub(r'"[^"]*"', "0", line).strip(" ") for line in lines[-20:] or [text]]
    counts = {mark: sum(mark in line.rstrip("\t") for line in sample) for mark in ";\t|,"}
    delimiter = next(
        (mark for mark, count in counts.items() if count > len(sample) / 2),
        max(counts, key=counts.__getitem__),
    )
    if not counts[delimiter]:
        delimiter, text = " ", "\n".join(line.strip(" ") for line in text.split("\n"))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=False)
    try:
        rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
    except csv.Error as error:
        raise IKDemoError(f"line {reader.line_num}: {error}. Is a quote left open?") from None
    return [row for row in rows if any(row[1])], delimiter


def is_numeric(cell: str) -> bool:
    """Whether a cell is a number, with either decimal mark."""
    return is_number(cell.replace(",", "."))


def cell_at(cells: list[str], at: int) -> str:
    """A cell, which is empty if the row ends before it."""
    return cells[at] if at < len(cells) else ""


def filled_width(cells: list[str]) -> int:
    """How many cells a row has, up to the last that is not empty."""
    return max((at + 1 for at, cell in enumerate(cells) if cell), default=0)


def is_comment(cells: list[str]) -> bool:
    """A spreadsheet's #N/A or #### beside numbers is no comment: to pass over it would lose a goal."""
    first = cells[0]
    failed = not first.strip("#") or (first.isupper() and " " not in first)
    return first.startswith(COMMENT_MARKS) and not (failed and any(map(is_numeric, cells[1:])))


def decimal_comma(data: list[Row], used: list[int], delimiter: str) -> bool:
    """Whether commas are the decimal mark in the `used` columns. A file must leave no doubt of its mark."""
    cells = [(line, tidy(cell_at(row, at))) for line, row in data for at in used]
    commas, points = ([(line, cell) for line, cell in cells if mark in cell] for mark in ",.")
    if commas and points:
        line, cell = min(commas, points, key=len)[0]
        raise IKDemoError(
            f"line {line}: {quoted(cell)} mixes points and commas with the other numbers. "
            "Use one decimal mark and no thousands mark."
        )
    unusual = points if delimiter == ";" else commas
    if unusual and all(_THOUSANDS.fullmatch(cell) for _, cell in unusual):
        line, cell = unusual[0]
        raise IKDemoError(
            f"line {line}: {quoted(cell)} could be a decimal or thousands. "
            "Save with commas between columns, decimal points and no thousands mark."
        )
    return bool(commas)
