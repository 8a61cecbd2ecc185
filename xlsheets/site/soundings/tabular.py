"""Soundings in spreadsheets and delimited text, where nothing is standard."""

import re
import unicodedata
from collections import defaultdict

import numpy as np

from xlsheets.cells import Cell, Grid
from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.soundings.record import Channel, Hints, Record, cover_the_same_depths, known_unit, numbers

# For each channel, patterns for a title's letters, in order of preference.
_TITLES = {
    "depth": (
        "(cone)?penetration(length|depth)?|sondeerlengte|length",
        "(test|measured|cone|cpt)?depth(below.*|bgl|bsf)?|diepte|tiefe|teufe|profondeur|profondit[aà]|profundidad|djup|dybde|scptdpth",
        "(corrected|true|vertical)depth|depthcorrected|gecorrigeerdediepte|z|h|d",
    ),
    "qc": (
        "(measured)?(cone|tip|conetip|point)(res(istance)?|stress|bearing)?(qc)?|qc((cone|tip)(resistance)?)?|conus(weerstand)?"
        "|spitzen(druck|widerstand)(qc)?|r[eé]sistancedepointe(qc)?|scptres",
        "qt|(corrected|total)(cone|tip)(resistance)?(qt)?|scptqt",
    ),
    "fs": (
        "(fs)?(sleeve|local|side|unitsleeve)(friction|resistance|stress)?(fs)?|fs|friction|(plaatselijke)?wrijving|kleef|mantelreibung|scptfres",
    ),
    "u2": ("u2?|(dynamic)?pore(water)?pressure(u2?)?|u2porepressure|waterspanning(u2)?|scptpwp2",),
    "name": (
        "(sounding|cpt|test|hole|location|loca|point)?(id|name)|sounding|cpt|hole|location|(sounding|cpt|test)(no|number)",
    ),
}
_HEADER_SEARCH = 500
_DOUBTFUL = "(decimals or thousands?)"


def read_tabular(sheets: dict[str, Grid], hints: Hints) -> list[Record]:
    found = {name: records for name, grid in sheets.items() if (records := _in_sheet(grid, hints))}
    if not found:
        raise InputError(
            "no columns of depth and cone resistance were recognised; name them with --depth-column and --qc-column, "
            "by title or by number"
        )
    for sheet, records in found.items():
        for record in records:
            record.kind = f"xlsx, sheet {sheet}" if sheet else "delimited text"
            if len(found) > 1 or not record.name:
                record.name = "/".join(filter(None, (sheet, record.name)))
    return [record for records in found.values() for record in records]


def split_title(title: str) -> tuple[str, str]:
    """A title's words and its unit: from "qc (MPa)", "qc_MPa" or "Depth, ft"."""
    title = unicodedata.normalize("NFKC", title).strip().lstrip("#").strip()
    brackets = re.findall(r"[(\[]([^)\]]*)[)\]]", title)
    words = re.sub(r"[(\[][^)\]]*[)\]]", " ", title).strip()
    stated = [text for text in brackets if not _channel_of(text)]  # not the symbol in "Cone resistance (qc)"
    if stated:
        first_words = (text for part in stated for text in (part, part.split(" ")[0]))
        return words, next(filter(known_unit, first_words), stated[-1].strip("- "))
    for gap in re.finditer(r"( in |[\s_,/:])+", words):
        if known_unit(words[gap.end() :]):
            return words[: gap.start()], words[gap.end() :]
    return words, ""


def _channel_of(words: str) -> tuple[str, int] | None:
    letters = letters_only(words)
    matches = (
        (key, rank) for key, patterns in _TITLES.items() for rank, p in enumerate(patterns) if re.fullmatch(p, letters)
    )
    return next(matches, None)


def _candidates(row: list[Cell], hints: Hints) -> dict[str, list[tuple[int, int]]]:
    """For each channel, the (rank, column) of each title that could be it."""
    found: dict[str, list[tuple[int, int]]] = defaultdict(list)
    titles = {column: cell for column, cell in enumerate(row) if isinstance(cell, str) and len(cell) < 80}
    for column, title in titles.items():
        if channel := _channel_of(split_title(title)[0]):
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
            return _under_header(header, rows, found, hints)
        if has_titles and not any(isinstance(below[needed[0]], str) for below in rows[2:]) and rows[2:]:
            return _under_header(header, rows, found, hints)
    return []


def _is_reading(cell: Cell) -> bool:
    return isinstance(cell, float) or (isinstance(cell, str) and cell.endswith(_DOUBTFUL))


def _under_header(
    header: list[Cell], rows: Grid, found: dict[str, list[tuple[int, int]]], hints: Hints
) -> list[Record]:
    first = next((i for i, row in enumerate(rows) if any(map(_is_reading, row))), 0)
    above, rows = rows[:first][-2:], rows[first:]

    def unit(column: int) -> str:
        below = [text.strip("()[]- ") for row in above if isinstance(text := row[column], str)]
        return split_title(str(header[column] or ""))[1] or next(filter(known_unit, below), "".join(below[-1:]))

    if hints.fs_column is not None and "fs" not in found:
        raise InputError(f"--fs-column {quoted(hints.fs_column)} is not one of its columns")
    columns = {}
    for key, options in found.items():
        best = [column for rank, column in options if rank == options[0][0]]
        # One quantity in two units, such as depth in m and in ft, is no rival.
        if key in ("depth", "qc") and len({known_unit(unit(column)) for column in best}) < len(best):
            numbered = " and ".join(str(column + 1) for column in best)
            raise InputError(f"columns {numbered} could each be {key}; choose one with --{key}-column")
        columns[key] = best[0]
    if columns["depth"] == columns["qc"]:
        raise InputError("depth and qc are given the same column")
    doubtful = next((row[c] for row in rows for c in columns.values() if str(row[c]).endswith(_DOUBTFUL)), None)
    if doubtful:
        raise InputError(f"it has {doubtful}; settle that with --decimal point or --decimal comma")
    records = []
    for name, part in _soundings(rows, columns).items():
        channels = {
            key: Channel(str(header[c] or f"column {c + 1}"), unit(c), numbers(row[c] for row in part))
            for key, c in columns.items()
            if key != "name"
        }
        record = Record(name, "", channels)
        if found["qc"][0][0]:
            record.assumed.append("the file has no qc, so the corrected cone resistance qt is used")
        unused = [str(title) for c, title in enumerate(header) if title is not None and c not in columns.values()]
        record.left_out += [f"the columns {', '.join(map(quoted, unused[:12]))}"] * bool(unused)
        records.append(record)
    return records


def _soundings(rows: Grid, columns: dict[str, int]) -> dict[str, Grid]:
    """Split by a column of names, or else where the depth starts again."""
    rows = [row for row in rows if any(isinstance(row[columns[key]], float) for key in ("depth", "qc"))]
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
