"""The schedule of shafts, and the sizes on offer."""

from dataclasses import replace

from xlsheets.cells import Grid, shown_text
from xlsheets.errors import InputError
from xlsheets.job.job import DEPTH
from xlsheets.job.marks import CASED, CUT_OFF, DEAD, GROUP_SIZE, LIVE, SCOUR, SPACING, UPLIFT, Mark
from xlsheets.job.search import Offer
from xlsheets.job.settings import Settings
from xlsheets.quantities import letters_only
from xlsheets.shaft_inputs import DIAMETER, UNIT_COST, trial_depths
from xlsheets.tables.columns import Layout, Row, Table
from xlsheets.tables.lists import paired_numbers
from xlsheets.tables.rows import is_dash
from xlsheets.units import unit_of_level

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
    "borehole": ("hole", "boring", "BH"),
    "uplift": _names("uplift", "tension", "net uplift"),
    "cut_off": ("cut-off depth", "depth to cut-off"),
    "cut_off_level": (),
    "scour": ("scour depth", "design scour"),
    "cased": ("cased depth", "casing depth", "cased to", "cased length", "casing"),
}
_OPTIONAL = (SPACING, DIAMETER, DEPTH, UPLIFT, CUT_OFF, SCOUR, CASED)
LAYOUT = Layout(
    "the schedule",
    _LOADS | _SIZES,
    required=("dead", "live"),
    units={spec.name: spec.unit for spec in (DEAD, LIVE, *_OPTIONAL)} | {"cut_off_level": "m"},
    topics={"dead": "load", "live": "load", "uplift": "load"} | dict.fromkeys(("cut_off", "scour", "cased"), "depth"),
    labels=("mark", "borehole"),
    meanings={
        "group_size": "the number of shafts under a mark, each of which takes the loads in full",
        "cut_off_level": "a level, with the ground at 0",
        "cased": "a depth below the ground",
        "depth": "that of the base below the ground",
    },
)
FORMAT_1_LAYOUT = replace(LAYOUT, names=_LOADS)


def mark_rows(table: Table) -> list[Row | None]:
    """In a column of live loads, a dash is none."""
    if {"cut_off", "cut_off_level"} <= set(table.columns):
        raise InputError("the schedule has both a cut-off depth and a cut-off level; keep one")
    for key in ("cut_off", "cut_off_level", "scour", "cased", "depth"):
        if key in table.columns and unit_of_level(table.unit(key)):
            raise InputError(f"{key} is a level above a datum; give its depth below the ground")
    rows = zip((row and _with_cut_off_depth(row) for row in table.rows()), table.typed("live"), strict=True)
    return [
        row | {"live": 0.0} if row and is_dash(typed) and not letters_only(str(typed)) else row for row, typed in rows
    ]


def _with_cut_off_depth(row: Row) -> Row:
    """A level above 0 must be from some other datum, which is not known."""
    level = row.get("cut_off_level")
    if level is None:
        return row
    depth = abs(level) if isinstance(level, float) and level <= 0 else f"a level of {shown_text(level)}, not a depth"
    return {key: cell for key, cell in row.items() if key != "cut_off_level"} | {"cut_off": depth}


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
            for spec in (GROUP_SIZE, *_OPTIONAL)
            if row.get(spec.name) is not None
        }
    except InputError as error:
        return str(error)
    borehole = None if row.get("borehole") is None else shown_text(row["borehole"]).strip()
    return Mark(dead, live, int(given.pop(GROUP_SIZE.name, 1)), borehole=borehole, **given)


def read_offer(diameters: Grid, unit_costs: Grid, settings: Settings) -> Offer:
    sizes, costs = paired_numbers((diameters, DIAMETER.called("diameters", "")), (unit_costs, UNIT_COST))
    if not 0 < len(sizes) <= _MOST_DIAMETERS:
        raise InputError(f"there must be 1 to {_MOST_DIAMETERS} diameters")
    return Offer(sizes, costs, trial_depths(settings.depth_min, settings.depth_max, settings.depth_step))
