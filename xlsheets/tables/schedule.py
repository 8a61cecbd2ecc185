"""The schedule of shafts, and the sizes on offer."""

from dataclasses import replace

from xlsheets.cells import Grid
from xlsheets.errors import InputError
from xlsheets.job.job import DEPTH
from xlsheets.job.marks import DEAD, GROUP_SIZE, LIVE, SPACING, Mark
from xlsheets.job.search import Offer
from xlsheets.job.settings import Settings
from xlsheets.quantities import letters_only
from xlsheets.shaft_inputs import DIAMETER, UNIT_COST, trial_depths
from xlsheets.tables.columns import Layout, Row, Table
from xlsheets.tables.lists import paired_numbers
from xlsheets.tables.rows import is_dash

MOST_MARKS = 5000
_MOST_DIAMETERS = 20


def _names(*words: str) -> tuple[str, ...]:
    """Each alone, and as the name of a load."""
    return tuple(f"{word} {noun}".strip() for word in words for noun in ("", "load", "loads", "action"))


_LOADS = {
    "mark": (
        *(
            f"{thing} {tag}"
            for thing in ("pile", "shaft", "pier")
            for tag in ("mark", "ref", "reference", "id", "no", "")
        ),
        *("id", "name", "ref", "reference", "column", "column ref", "column mark", "col", "location", "paal", "pfahl"),
    ),
    "dead": _names("dead", "DL", "G", "Gk", "permanent", "axial dead", "unfactored dead", "service dead"),
    "live": _names("live", "LL", "Q", "Qk", "variable", "imposed", "axial live", "unfactored live", "service live"),
    "group_size": (
        *("group", "piles", "shafts", "n", "piles in group", "piles per cap", "piles per group"),
        *(f"{count} {things}" for count in ("number of", "no of", "no", "nr of") for things in ("piles", "shafts")),
    ),
}
_SIZES = {
    "spacing": ("pile spacing", "centres"),
    "diameter": ("dia", "diam", "ø", "pile diameter", "shaft diameter", "pile dia"),
    "depth": ("length", "pile length", "shaft length", "toe depth"),
}
LENGTHS = (SPACING, DIAMETER, DEPTH)
LAYOUT = Layout(
    "the schedule",
    _LOADS | _SIZES,
    required=("dead", "live"),
    units={spec.name: spec.unit for spec in (DEAD, LIVE, *LENGTHS)},
    topics={"dead": "load", "live": "load"},
    labels=("mark",),
    meanings={"group_size": "the number of shafts under a mark, each of which takes the loads in full"},
)
FORMAT_1_LAYOUT = replace(LAYOUT, names=_LOADS)


def mark_rows(table: Table) -> list[Row | None]:
    """In a column of live loads, a dash is none."""
    rows = zip(table.rows(), table.typed("live"), strict=True)
    return [
        row | {"live": 0.0} if row and is_dash(typed) and not letters_only(str(typed)) else row for row, typed in rows
    ]


def read_marks(table: Table) -> list[Mark | str | None]:
    """One entry for each row: None for a blank one, and a message for one that cannot be read."""
    rows = mark_rows(table)
    if len(rows) > MOST_MARKS + 100:
        raise InputError(f"the schedule has {len(rows):,} rows; it may have up to {MOST_MARKS:,} marks")
    return [_mark_or_fault(table, row) if row else None for row in rows]


def _mark_or_fault(table: Table, row: Row) -> Mark | str:
    try:
        dead, live = (table.value(load.name, row[load.name], load) for load in (DEAD, LIVE))
        given = {
            spec.name: table.value(spec.name, row[spec.name], spec)
            for spec in (GROUP_SIZE, *LENGTHS)
            if row.get(spec.name) is not None
        }
    except InputError as error:
        return str(error)
    return Mark(dead, live, int(given.pop(GROUP_SIZE.name, 1)), **given)


def read_offer(diameters: Grid, unit_costs: Grid, settings: Settings) -> Offer:
    sizes, costs = paired_numbers((diameters, DIAMETER.called("diameters", "")), (unit_costs, UNIT_COST))
    if not 0 < len(sizes) <= _MOST_DIAMETERS:
        raise InputError(f"there must be 1 to {_MOST_DIAMETERS} diameters")
    return Offer(sizes, costs, trial_depths(settings.depth_min, settings.depth_max, settings.depth_step))
