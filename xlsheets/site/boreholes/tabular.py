"""Boreholes in plain tables: of strata, of SPT results, or of both together."""

from collections.abc import Sequence
from dataclasses import replace

from xlsheets.cells import Cell, parse_number, shown_text
from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.boreholes.log import Boreholes, Stratum, as_reported
from xlsheets.tables import extents
from xlsheets.tables.columns import Layout, Row, Table
from xlsheets.tables.files import Sheet
from xlsheets.tables.text import DOUBTFUL

_NAMES = extents.NAMES | {
    "hole": (
        "borehole",
        "boring",
        "BH",
        *(
            f"{word} {tag}"
            for word in ("borehole", "boring", "hole", "BH", "location", "loca")
            for tag in ("id", "no", "")
        ),
    ),
    "description": (
        "soil description",
        "stratum",
        "strata",
        "soil",
        "soil type",
        "material",
        "lithology",
        "geology",
        "USCS",
    ),
    "depth": ("depths", "depth range", "SPT depth", "test depth", "sample depth"),
    "n": ("SPT N", "SPT", "N value", "SPT N value", "N SPT", "blows", "blow count", "field N", "N30", "N field"),
    "n60": ("SPT N60",),
    "energy": ("energy ratio", "ER", "hammer efficiency"),
    "water": ("water strike", "water depth", "groundwater", "groundwater depth", "GWL", "water table"),
}
_STRATA = Layout(
    "a table of boreholes",
    _NAMES,
    required=("bottom", "description"),
    units=extents.UNITS | {"water": "m"},
    topics=extents.TOPICS | {"water": "depth"},
    stand_ins={"bottom": extents.STAND_INS},
    labels=("hole", "description", "n", "n60"),
)
_TESTS = replace(_STRATA, required=("depth", "n"), stand_ins={"depth": ("top",), "n": ("n60",)})


def read_tabular(sheets: list[Sheet], wanted: Sequence[str]) -> Boreholes:
    """Every sheet that holds such a table is read. One with no column of holes is a hole of its own."""
    named = [sheet for sheet in sheets if letters_only(sheet.name) in map(letters_only, wanted)]
    layouts = [
        (sheet, layout)
        for sheet in named or [sheet for sheet in sheets if not sheet.is_hidden]
        if (layout := next((each for each in (_STRATA, _TESTS) if each.header_row(sheet.grid) is not None), None))
    ]
    if not layouts:
        raise InputError(f"{_STRATA.no_header(*(sheet.grid for sheet in sheets))}; or depth and N, for SPT results")
    found = Boreholes("table")
    has_a_sheet_each = len(layouts) > len({id(layout) for _, layout in layouts})
    for sheet, layout in layouts:
        table = Table(sheet.grid, layout, sheet.decimal)
        found.account += [
            (title, f"{words} (sheet {quoted(sheet.name)})" if sheet.name else words) for title, words in table.account
        ]
        for hole, rows in _by_hole(table, sheet.name if has_a_sheet_each else "").items():
            _read_hole(found, table, hole, rows)
    found.holes = found.names
    return found


def _by_hole(table: Table, hole: str) -> dict[str, list[Row]]:
    """A hole's name is often given only on its first row."""
    holes: dict[str, list[Row]] = {}
    for row in filter(None, table.rows()):
        hole = hole if row.get("hole") is None else shown_text(row["hole"])
        holes.setdefault(hole or "borehole", []).append(row)
    return holes


def _read_hole(found: Boreholes, table: Table, hole: str, rows: list[Row]) -> None:
    has_counts = not {"n", "n60"}.isdisjoint(table.columns)
    is_by_sample = has_counts and {"bottom", *extents.STAND_INS} & set(table.columns) == {"depth"}
    if table.layout is _STRATA and not is_by_sample:
        logged = [row for row in rows if row["description"] is not None]
        above: float | None = 0.0
        for row in extents.with_depths(table, logged):
            top, bottom = _number(row.get("top")), _number(row["bottom"])
            stratum = Stratum(hole, above if top is None else top, bottom, shown_text(row["description"]))
            if stratum[2:] != (found.strata[-1][2:] if found.strata and found.strata[-1].hole == hole else None):
                found.strata.append(stratum)  # a stratum with several tests may be written out on each one's row
            above, row["middle"] = bottom, _middle(found.strata[-1])
            _read_test(found, hole, row)
        rows = [row for row in rows if row["description"] is None]
    elif table.layout is _STRATA:
        _strata_from_samples(found, hole, rows)
    for row in rows:
        _read_test(found, hole, row)


def _strata_from_samples(found: Boreholes, hole: str, rows: list[Row]) -> None:
    """A log of samples gives no boundaries, so each is put midway between two that differ."""
    samples = sorted(
        (depth, shown_text(row["description"]))
        for row in rows
        if row["description"] and (depth := _test_depth(row)) is not None
    )
    top = 0.0
    for (depth, description), (below, other) in zip(samples, [*samples[1:], (None, None)], strict=False):
        if other != description:
            bottom = depth if below is None else round((depth + below) / 2, 9)
            found.strata.append(Stratum(hole, top, bottom, description))
            top = bottom
    line = ("Assumed", "the table describes samples, so each boundary is put midway between two that differ")
    found.account += [line] * (line not in found.account)


def _read_test(found: Boreholes, hole: str, row: Row) -> None:
    if row.get("water") is not None and (strike := (hole, _number(row["water"]))) not in found.strikes:
        found.strikes.append(strike)
    if row.get("n") is not None:
        energy = _number(row.get("energy"))
        in_per_cent = energy and (100 * energy if energy <= 1 else energy)
        found.tests.append(as_reported(hole, _test_depth(row), row["n"])._replace(energy_pct=in_per_cent))
    elif row.get("n60") is not None:
        found.tests.append(as_reported(hole, _test_depth(row), row["n60"])._replace(energy_pct=60.0))


def _test_depth(row: Row) -> float | None:
    return next((depth for key in ("depth", "middle", "top") if (depth := _number(row.get(key))) is not None), None)


def _middle(stratum: Stratum) -> float | None:
    return None if stratum.top is None or stratum.bottom is None else (stratum.top + stratum.bottom) / 2


def _number(cell: Cell) -> float | None:
    number = parse_number(cell) if isinstance(cell, str) else cell
    if isinstance(cell, str) and cell.endswith(DOUBTFUL):
        raise InputError(f"it has {cell}; settle that with --decimal point or --decimal comma")
    return float(number) if isinstance(number, float) else None
