"""A table's time column, in seconds. Decimals keep every digit of a clock that counts from 1970."""

import re
from collections.abc import Callable
from datetime import UTC, datetime
from decimal import Decimal

from ..errors import quoted
from .numerals import tidy
from .table_cells import Row, cell_at, is_numeric
from .table_headings import Heading
from .table_options import SECONDS, TableOptions

_SINCE_1970 = (("ns", 10**17), ("us", 10**14), ("ms", 10**11))  # the least that such a clock shows
_CLOCK = re.compile(r"(?:([0-9]{1,6}):)?([0-9]{1,2}):([0-9]{2}(?:\.[0-9]+)?)")


def read_times(
    data: list[Row], columns: list[Heading], options: TableOptions, note: Callable[[str], None]
) -> list[Decimal] | None:
    """The time of each row, which is the sum of its `columns`; None if there are none that can be read."""
    times = [Decimal(0)] * len(data)
    for column in columns:
        unit = column.unit or options.time_unit or _guessed_unit(cell_at(data[0][1], column.at), note)
        if unit not in SECONDS:
            note(f"The times are not used: {quoted(column.text)} has an unknown unit. Use s, ms, us or ns.")
            return None
        for index, (line, cells) in enumerate(data):
            if (seconds := _seconds(cell := cell_at(cells, column.at), SECONDS[unit])) is None:
                note(f"The times are not used: {quoted(cell)} on line {line} is not a time. Give seconds.")
                return None
            times[index] += seconds
    return times if columns else None


def _guessed_unit(cell: str, note: Callable[[str], None]) -> str:
    value = _seconds(cell, Decimal(1)) or 0
    unit = next((unit for unit, least in _SINCE_1970 if value >= least), "s")
    if unit != "s":
        note(f"The times are read as {unit} since 1970, going by their size.")
    return unit


def _seconds(cell: str, factor: Decimal) -> Decimal | None:
    """A number of units, a clock's h:mm:ss or m:ss, or an ISO date and time."""
    text = tidy(cell).replace(",", ".")
    try:
        if is_numeric(text):
            value = Decimal(text)
            return value * factor if -99 < value.adjusted() < 21 else None
        if clock := _CLOCK.fullmatch(text):
            return 3600 * int(clock[1] or 0) + 60 * int(clock[2]) + Decimal(clock[3])
        moment = datetime.fromisoformat(text)
        return Decimal(f"{moment.replace(tzinfo=moment.tzinfo or UTC).timestamp():.6f}")
    except (ValueError, ArithmeticError):
        return None
