"""What a design workbook is filled with, and reading it from files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from xlsheets.cells import Cell, shown_text
from xlsheets.errors import InputError
from xlsheets.job.ground import Layer
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.soundings import Sounding
from xlsheets.tables import layers, schedule
from xlsheets.tables.columns import Table

EXAMPLE = Path(__file__).resolve().parents[2] / "example"
_KILONEWTONS = {"": 1.0, "kn": 1.0, "mn": 1000.0, "n": 0.001, "kip": 4.448222, "kips": 4.448222}


@dataclass(frozen=True)
class SiteData:
    """`marks` are rows of mark, dead load, live load and group size, as they were found."""

    job: str
    layers: Sequence[Layer]
    water_depth: float | str
    marks: Sequence[Sequence[Cell]]
    sounding: Sounding | None = None


def example() -> SiteData:
    ground = layers.read_layers(Table.from_file(EXAMPLE / "layers.csv", layers.LAYOUT))
    return SiteData(
        "Made-up example", ground, 2.0, marks_in(Table.from_file(EXAMPLE / "schedule.csv", schedule.LAYOUT))
    )


def marks_in(table: Table) -> list[list[Cell]]:
    """With the loads in kN. A cell that is no number stays as it is, so that its own row reports it."""
    factors = {load: _KILONEWTONS.get(letters_only(table.unit(load))) for load in ("dead", "live")}
    marks = []
    for number, row in enumerate(filter(None, table.rows()), 1):
        loads = []
        for load, factor in factors.items():
            if factor is None or table.unit(load) == "%":
                raise InputError(f"the {load} load is in {quoted(table.unit(load))}; it must be in kN, MN or kips")
            loads.append(cell * factor if isinstance(cell := row[load], float) else cell)
        mark = row.get("mark")
        name = f"row {number}" if mark is None else shown_text(mark)
        marks.append([name, *loads, row.get("group_size")])
    if not 0 < len(marks) <= schedule.MOST_MARKS:
        raise InputError(f"the schedule has {len(marks)} rows; it must have from 1 to {schedule.MOST_MARKS:,}")
    return marks
