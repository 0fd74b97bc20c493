"""Typing a Denavit–Hartenberg table."""

from ...errors import IKDemoError
from ...formats.dh import dh_scene
from ...formats.dh_rows import Record, parameters
from ..grammar import topic
from ..state import Sandbox

form = topic("Scenes")

_COLUMNS = {4: "", 5: "type", 6: "min max", 7: "type min max"}  # after the four parameters, by a row's width


@form(
    "dh standard|modified TEXT...",
    "An arm from Denavit–Hartenberg rows, with a comma after each: a alpha d theta, then R or P if you like "
    "(revolute or prismatic), then the least and greatest value. Angles are degrees, or such as pi/2.",
    "dh standard 0 90 0.4 0, 0.5 0 0 0 R -90 90, 0.4 0 0 0",
)
def dh(sandbox: Sandbox, convention: str, words: list[str]) -> None:
    records: list[Record] = []
    for number, row in enumerate(" ".join(words).rstrip(", ").split(", "), 1):
        cells = row.split()
        if len(cells) not in _COLUMNS:
            raise IKDemoError(
                f"Row {number} must be a alpha d theta [R|P] [MIN MAX], with a comma and a space after it. "
                "To open a table, use 'load FILE'."
            )
        records.append((f"Row {number}", dict(zip(f"a alpha d theta {_COLUMNS[len(cells)]}".split(), cells))))
    sandbox.open(dh_scene(parameters(records, {}), convention == "modified", "dh"))
