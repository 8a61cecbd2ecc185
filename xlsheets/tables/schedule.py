"""The schedule of shafts, and the sizes on offer."""

from xlsheets.cells import Cell, Grid
from xlsheets.errors import InputError
from xlsheets.job.job import DEPTH
from xlsheets.job.marks import DEAD, GROUP_SIZE, LIVE, SPACING, Mark
from xlsheets.job.search import Offer
from xlsheets.job.settings import Settings
from xlsheets.shaft_inputs import DIAMETER, UNIT_COST, trial_depths
from xlsheets.tables.columns import Layout, Table
from xlsheets.tables.lists import paired_numbers

MOST_MARKS = 5000
_MOST_DIAMETERS = 20
_LOADS = {
    "mark": ("id", "name", "ref", "reference", "shaft", "pile", "column", "pile mark", "shaft mark"),
    "dead": ("dead load", "DL", "G", "Gk", "permanent", "permanent load", "dead_kN", "dead_load_kN"),
    "live": ("live load", "LL", "Q", "Qk", "variable", "variable load", "imposed", "live_kN", "live_load_kN"),
    "group_size": ("group", "piles", "shafts", "number of piles", "number of shafts", "n", "piles in group"),
}
_SIZES = {
    "spacing": ("pile spacing", "centres"),
    "diameter": ("dia", "pile diameter", "shaft diameter"),
    "depth": ("length", "pile length", "shaft length", "toe depth"),
}
LAYOUT = Layout("the schedule", _LOADS | _SIZES, required=("dead", "live"))
FORMAT_1_LAYOUT = Layout("the schedule", _LOADS, required=("dead", "live"))
LENGTHS = (SPACING, DIAMETER, DEPTH)


def read_marks(table: Table) -> list[Mark | str | None]:
    """One entry for each row: None for a blank one, and a message for one that cannot be read."""
    rows = list(table.rows())
    if len(rows) > MOST_MARKS + 100:
        raise InputError(f"the schedule has {len(rows):,} rows; it may have up to {MOST_MARKS:,} marks")
    return [_mark_or_fault(table, row) if row else None for row in rows]


def _mark_or_fault(table: Table, row: dict[str, Cell]) -> Mark | str:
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
