"""What a design workbook is filled with, and reading it from files."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from xlsheets.cells import Cell, shown_text
from xlsheets.errors import InputError
from xlsheets.job.ground import Layer
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.soundings.record import METRES, known_unit
from xlsheets.tables import schedule
from xlsheets.tables.columns import Table
from xlsheets.tables.layers import job_columns, read_layers

EXAMPLE = Path(__file__).resolve().parents[2] / "example"
_KILONEWTONS = {"": 1.0, "kn": 1.0, "mn": 1000.0, "n": 0.001, "kip": 4.448222, "kips": 4.448222}

Row = Mapping[str, Cell]


@dataclass(frozen=True)
class SiteData:
    """The cells to type in, by column. `account` says how a sounding was read, and `unread` lists titles left out."""

    job: str
    layers: Sequence[Row]
    water_depth: Cell
    marks: Sequence[Row]
    readings: Sequence[Sequence[Cell]] = ()
    account: Sequence[tuple[str, str]] = ()
    unread: Sequence[str] = ()


def example() -> SiteData:
    columns = job_columns()
    layers = read_layers(Table.from_file(EXAMPLE / "layers.csv", columns.layout), columns)
    marks = marks_in(Table.from_file(EXAMPLE / "schedule.csv", schedule.LAYOUT))
    return SiteData("Made-up example", list(map(layer_row, layers)), 2.0, marks)


def layer_row(layer: Layer) -> Row:
    words = {"name": layer.description, "soil": layer.soil, "method": layer.method, "continues": layer.continues}
    return {**words, "bottom": layer.bottom, **{key: as_cell(value) for key, value in layer.figures.items()}}


def as_cell(value: float) -> Cell:
    return "inf" if value == math.inf else value


def marks_in(table: Table) -> list[Row]:
    """In kN and m. A cell that is no number stays as it is, so that its own row reports it."""
    factors = {load: _force_factor(table, load) for load in ("dead", "live")}
    factors |= {spec.name: _length_factor(table, spec.name) for spec in schedule.LENGTHS if spec.name in table.columns}
    marks: list[Row] = []
    for number, row in enumerate(filter(None, table.rows()), 1):
        converted = {key: cell * factor for key, factor in factors.items() if isinstance(cell := row[key], float)}
        mark = row.get("mark")
        marks.append({**row, **converted, "mark": f"row {number}" if mark is None else shown_text(mark)})
    if not 0 < len(marks) <= schedule.MOST_MARKS:
        raise InputError(f"the schedule has {len(marks)} rows; it must have from 1 to {schedule.MOST_MARKS:,}")
    return marks


def _force_factor(table: Table, load: str) -> float:
    unit = table.unit(load)
    if letters_only(unit) not in _KILONEWTONS or unit == "%":
        raise InputError(f"the {load} load is in {quoted(unit)}; it must be in kN, MN or kips")
    return _KILONEWTONS[letters_only(unit)]


def _length_factor(table: Table, key: str) -> float:
    unit = known_unit(table.unit(key) or "m")
    if unit is None or unit not in METRES:
        raise InputError(f"the {key} is in {quoted(table.unit(key))}; it must be in {', '.join(METRES)}")
    return METRES[unit]
