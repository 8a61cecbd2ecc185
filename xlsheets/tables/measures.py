"""A number that carries its unit in its own cell."""

import re
from typing import NamedTuple

from xlsheets.cells import Cell, narrow
from xlsheets.tables.text import Written, read_numbers

_WITH_UNIT = re.compile(
    r"([+\-−]?[\d.,](?:[\d.,]|[ '’\u00a0\u202f](?=\d{3}\b))*(?:[eE][+-]?\d+)?) ?([^\d\s.,%].{0,24})"
)
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:['′’]|ft)[ -]*(\d+(?:\.\d+)?) ?(?:[\"″”]|''|in)")


class Measure(NamedTuple):
    """`number` is text where its decimal mark is in doubt. `unit` is as written, and may be no unit."""

    number: Cell
    unit: str


def measure_in(cell: Cell, decimal: str | None = None) -> Measure | None:
    if isinstance(cell, Written):
        return Measure(float(cell), cell.unit) if cell.unit else None
    if type(cell) is not str:
        return None
    text = narrow(cell).strip()
    if feet := _FEET_AND_INCHES.fullmatch(text):
        return Measure(float(feet[1]) + float(feet[2]) / 12, "ft")
    found = _WITH_UNIT.fullmatch(text)
    return Measure(read_numbers([[found[1]]], decimal)[0][0], found[2]) if found else None
