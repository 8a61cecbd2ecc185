"""Soundings in spreadsheets and delimited text, where nothing is standard."""

from collections import defaultdict

import numpy as np

from xlsheets.cells import Cell, Grid
from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.soundings.record import (
    USED_QT,
    Channel,
    Hints,
    Record,
    UnrecognisedError,
    cover_the_same_depths,
    numbers,
)
from xlsheets.site.soundings.titles import channel_of, is_known_unit, split_title
from xlsheets.tables.files import Sheet
from xlsheets.tables.measures import measure_in
from xlsheets.tables.placing import Column, Placement
from xlsheets.tables.rows import is_units, notes_in
from xlsheets.tables.text import DOUBTFUL
from xlsheets.units import STRESS, find_unit, unit_of_level

_HEADER_SEARCH = 500
_COLUMNS = {
    "depth": Column("depth", "m", "depth"),
    "qc": Column("qc", "MPa", "resistance", ("qc", "qt", "cone", "tip")),
    "fs": Column("fs", "MPa", "friction", ("fs", "sleeve")),
}


def read_tabular(sheets: list[Sheet], hints: Hints) -> list[Record]:
    shown = [sheet for sheet in sheets if not sheet.is_hidden or hints.sounding] or sheets
    found = {sheet.name: records for sheet in shown if (records := _in_sheet(sheet.grid, hints))}
    if not found:
        rows = (row for sheet in shown for row in sheet.grid[:_HEADER_SEARCH])
        titles = max(([quoted(cell) for cell in row if isinstance(cell, str)] for row in rows), key=len)
        among = f" among {', '.join(titles[:12])}" * bool(titles)
        raise UnrecognisedError(
            f"no columns of depth and cone resistance were recognised{among}; "
            "name them with --depth-column and --qc-column, by title or by number"
        )
    for sheet, records in found.items():
        for record in records:
            record.kind = f"workbook, sheet {sheet}" if sheet else "delimited text"
            if len(found) > 1 or not record.name:
                record.name = "/".join(filter(None, (sheet, record.name)))
    return [record for records in found.values() for record in records]


def _candidates(row: list[Cell], hints: Hints) -> dict[str, list[tuple[int, int]]]:
    """For each channel, the (rank, column) of each title that could be it."""
    found: dict[str, list[tuple[int, int]]] = defaultdict(list)
    titles = {column: cell for column, cell in enumerate(row) if isinstance(cell, str) and len(cell) < 80}
    for column, title in titles.items():
        if channel := channel_of(split_title(title)[0]):
            found[channel[0]].append((channel[1], column))
    for key in ("depth", "qc", "fs"):
        wanted = getattr(hints, f"{key}_column")
        if wanted is not None and wanted.isdecimal():
            found[key] = (
                [(0, int(wanted) - 1)] if 0 < int(wanted) <= len(row) and row[int(wanted) - 1] is not None else []
            )
        elif wanted is not None:
            named = [c for c, t in titles.items() if letters_only(wanted) in map(letters_only, (t, split_title(t)[0]))]
            found[key] = [(0, column) for column in named]
    return {key: sorted(options) for key, options in found.items() if options}


def _in_sheet(grid: Grid, hints: Hints) -> list[Record]:
    for start, row in enumerate(grid[:_HEADER_SEARCH]):
        found = _candidates(row, hints)
        if "depth" not in found or "qc" not in found:
            continue
        needed = [found[key][0][1] for key in ("depth", "qc")]
        has_titles = any(isinstance(row[column], str) for column in needed)
        header, rows = [cell if has_titles else None for cell in row], grid[start + has_titles :]
        if any(all(_is_reading(below[column]) for column in needed) for below in rows[:6]):
            return _under_header(grid[:start], header, rows, found, hints)
        if has_titles and not any(isinstance(below[needed[0]], str) for below in rows[2:]) and rows[2:]:
            return _under_header(grid[:start], header, rows, found, hints)
    return []


def _is_reading(cell: Cell) -> bool:
    return isinstance(cell, float) or _is_doubtful(cell) or bool(_own_unit(cell))


def _is_doubtful(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.endswith(DOUBTFUL)


def _own_unit(cell: Cell) -> str:
    """The unit that stands with a number in its cell, or in its cell's format."""
    measure = measure_in(cell)
    return measure.unit if measure and (isinstance(cell, float) or is_known_unit(measure.unit)) else ""


def _unit_in_cells(rows: Grid, column: int, hints: Hints) -> str:
    """Leaves bare numbers in the column."""
    units = set()
    for row in rows:
        if unit := _own_unit(row[column]):
            units.add(unit)
            row[column] = (measure_in(row[column], hints.decimal) or (None,))[0]
    if len(units) > 1:
        raise InputError(f"column {column + 1} has cells in {' and '.join(sorted(units)[:3])}; use one unit")
    return "".join(units)


def _units_from_above(preamble: Grid, columns: dict[str, int], units: dict[str, str], hints: Hints) -> dict[str, str]:
    """For the channels that state none of their own, from a row of units or a note over the titles."""
    unstated = {key: each for key, each in _COLUMNS.items() if key in columns and not units[key]}
    placement = Placement({key: each for key, each in unstated.items() if not getattr(hints, f"{key}_unit")})
    try:
        for row in filter(is_units, preamble[-2:]):
            placement.read_heading(row, {column: key for key, column in columns.items()})
        placement.read_notes(notes_in(preamble), is_aside=True)
    except InputError as error:
        raise InputError(f"{error}; or give --depth-unit, --qc-unit and --fs-unit") from None
    if placement.foreign and (unsettled := [key for key in placement.columns if key not in placement.placed]):
        raise InputError(
            f"{unsettled[0]} has no unit, and the file mentions {placement.foreign}; give --{unsettled[0]}-unit"
        )
    return {key: placed.unit.symbol for key, placed in placement.placed.items()}


def _under_header(
    preamble: Grid, header: list[Cell], rows: Grid, found: dict[str, list[tuple[int, int]]], hints: Hints
) -> list[Record]:
    first = next((i for i, row in enumerate(rows) if any(map(_is_reading, row))), 0)
    above, rows = rows[:first][-2:], rows[first:]

    def unit(column: int) -> str:
        below = [text.strip("()[]- ") for row in above if isinstance(text := row[column], str)]
        return split_title(str(header[column] or ""))[1] or next(filter(is_known_unit, below), "".join(below[-1:]))

    if hints.fs_column is not None and "fs" not in found:
        raise InputError(f"--fs-column {quoted(hints.fs_column)} is not one of its columns")
    columns = {}
    for key, options in found.items():
        options = [pair for pair in options if not unit_of_level(unit(pair[1]))] or options
        best = [column for rank, column in options if rank == options[0][0]]
        # One quantity in two units, such as depth in m and in ft, is no rival.
        if key in ("depth", "qc") and len({find_unit(unit(column), STRESS) for column in best}) < len(best):
            numbered = " and ".join(str(column + 1) for column in best)
            raise InputError(f"columns {numbered} could each be {key}; choose one with --{key}-column")
        columns[key] = best[0]
    if columns["depth"] == columns["qc"]:
        raise InputError("depth and qc are given the same column")
    units = {key: unit(column) for key, column in columns.items() if key != "name"}
    for key, written in units.items():
        own = _unit_in_cells(rows, columns[key], hints)
        if own and written and find_unit(own, STRESS) != find_unit(written, STRESS):
            raise InputError(f"is {key} in {written}, as its title says, or in {own}, as its cells do?")
        units[key] = own or written
    units |= _units_from_above(preamble, columns, units, hints)
    doubtful = next((row[c] for row in rows for c in columns.values() if _is_doubtful(row[c])), None)
    if doubtful:
        raise InputError(f"it has {doubtful}; settle that with --decimal point or --decimal comma")
    readings = [row for row in rows if any(isinstance(row[columns[key]], float) for key in ("depth", "qc"))]
    unusable = sum(map(any, rows)) - sum(map(any, readings))
    records = []
    for name, part in _soundings(readings, columns).items():
        channels = {
            key: Channel(str(header[c] or f"column {c + 1}"), units[key], numbers(row[c] for row in part))
            for key, c in columns.items()
            if key != "name"
        }
        record = Record(name, "", channels)
        if found["qc"][0][0]:
            record.assumed.append(USED_QT)
        unused = [str(title) for c, title in enumerate(header) if title is not None and c not in columns.values()]
        record.left_out += [f"the columns {', '.join(map(quoted, unused[:12]))}"] * bool(unused)
        record.left_out += [f"rows that are not readings, or whose columns cannot be told apart: {unusable}"] * bool(
            unusable
        )
        records.append(record)
    return records


def _soundings(rows: Grid, columns: dict[str, int]) -> dict[str, Grid]:
    """Split by a column of names, or else where the depth starts again."""
    named: dict[str, Grid] = defaultdict(list)
    name = ""
    for row in rows if "name" in columns else ():
        cell = row[columns["name"]]
        name = name if cell is None else f"{cell:g}" if isinstance(cell, float) else str(cell)
        named[name].append(row)
    if named and (len(named) == 1 or len(named) <= len(rows) / 2):  # otherwise it only numbers the rows
        return named
    depths = np.abs(numbers(row[columns["depth"]] for row in rows))
    usable = np.flatnonzero(depths < 900)
    span = np.ptp(depths[usable]) if usable.size else 0
    restarts = usable[1:][np.diff(depths[usable]) < -0.25 * span].tolist()
    runs = [slice(start, end) for start, end in zip([0, *restarts], [*restarts, len(rows)], strict=True)]
    lengths = [np.where(depths[run] < 900, depths[run], np.nan) for run in runs]
    rising = all(len(run) >= 3 and (np.diff(run) < 0).mean() < 0.05 for run in lengths)
    if restarts and rising and cover_the_same_depths([run[1:-1] if len(run) > 8 else run for run in lengths]):
        return {str(number): rows[run] for number, run in enumerate(runs, 1)}
    return {"": rows}
