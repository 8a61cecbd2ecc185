"""A CSV, .xlsx or .xls file as rows of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from xlsheets.cells import ERROR_CODES, Cell, CellError, Grid, to_cell
from xlsheets.errors import InputError, XlsheetsError
from xlsheets.files import read_file
from xlsheets.quantities import letters_only, quoted
from xlsheets.tables.formats import OLD_OFFICE, ZIP, refuse_other_formats
from xlsheets.tables.text import Budget, Written, decimal_of, decode, read_delimited, read_numbers, rectangular

MOST_BYTES = 50 * 2**20
_MOST_UNPACKED_BYTES = 4 * MOST_BYTES


class Sheet(NamedTuple):
    """A text file is one sheet with no name. `decimal` is the mark that its numbers show, if they do."""

    name: str
    grid: Grid
    is_hidden: bool = False
    decimal: str | None = None


def read_sheets(path: Path, decimal: str | None = None) -> list[Sheet]:
    data = read_file(path, MOST_BYTES)
    try:
        return sheets_in(data, decimal)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def sheets_in(data: bytes, decimal: str | None = None) -> list[Sheet]:
    refuse_other_formats(data)
    if not data.startswith((ZIP, OLD_OFFICE)):
        grid = read_delimited(decode(data), decimal)
        return [Sheet("", grid, decimal=decimal_of(grid))]
    read, kind = (_xlsx_rows, ".xlsx") if data.startswith(ZIP) else (_xls_rows, ".xls")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            budget = Budget()
            sheets = [Sheet(name, _typed(rows, budget, decimal), is_hidden) for name, is_hidden, rows in read(data)]
    except (XlsheetsError, MemoryError):
        raise
    except Exception as error:  # the libraries report a damaged file in a dozen ways
        raise InputError(f"it is not a readable {kind} workbook ({type(error).__name__})") from None
    return [sheet for sheet in sheets if sheet.grid != [[None]]] or [Sheet("", [[None]])]


def chosen_sheet(sheets: Sequence[Sheet], wanted: Sequence[str]) -> Sheet:
    """One that is named, or else the only visible one."""
    named = [sheet for sheet in sheets if letters_only(sheet.name) in map(letters_only, wanted)]
    candidates = named or [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    if len(candidates) > 1:
        names = ", ".join(quoted(sheet.name) for sheet in candidates[:12])
        raise InputError(f"it has such a table on several sheets ({names}); choose one with --sheet")
    return candidates[0]


_Rows = Iterator[tuple[str, bool, Iterable[list[Cell]]]]


def _xlsx_rows(data: bytes) -> _Rows:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
            raise InputError(f"it unpacks to more than {_MOST_UNPACKED_BYTES >> 20} MB")
        # Counting the values first refuses in a second what openpyxl would take minutes over.
        parts = (archive.read(name) for name in archive.namelist() if name.endswith(".xml") and "chart" not in name)
        Budget().spend(sum(part.count(b"</v>") + part.count(b"</is>") for part in parts))
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs store a wrong size
        rows = (
            [None if c.value is None else _value(c.value, c.number_format) for c in row] for row in sheet.iter_rows()
        )
        yield sheet.title, sheet.sheet_state != "visible", rows


def _xls_rows(data: bytes) -> _Rows:
    import xlrd

    book: Any = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return CellError(ERROR_CODES.get(2000 + cell.value, "#VALUE!"))
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _value(xlrd.xldate_as_datetime(cell.value, book.datemode), "")
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _value(
            bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, style and style.format_str
        )

    for sheet in book.sheets():
        yield sheet.name, bool(sheet.visibility), (list(map(value, row)) for row in sheet.get_rows())


def _value(stored: object, number_format: str | None) -> Cell:
    if isinstance(stored, date | time | timedelta):
        return str(stored).removesuffix(" 00:00:00")
    value = to_cell(stored)
    if type(value) is not float or not number_format or number_format == "General":
        return value
    code = re.sub(r"\[.*?\]|[_*].|[eE][+-]0+", "", number_format.split(";")[0])
    if "%" in re.sub(r'"[^"]*"|\\.', "", code):
        return Written.of(value, f"{100 * value:.12g}%")
    shown = re.fullmatch(r"(?i).*?(?:general|[#0?][#0?.,]*?)(,*)([^#0?.,].*)", code)
    unit = re.sub(r'["\\]', "", shown[2]).strip() if shown else ""
    if not shown or not re.search(r"[^\W\d]|['°]", unit):
        return value
    # A format that divides by 1,000 shows a unit which is not that of the stored number.
    return Written.of(value, f"{value:.15g}", unit + " after dividing by 1,000" * len(shown[1]))


def _typed(rows: Iterable[list[Cell]], budget: Budget, decimal: str | None) -> Grid:
    """Numbers stored as text are read as they would be in a text file."""
    grid: Grid = rectangular(rows, None, budget)
    texts = [cell.strip() for row in grid for cell in row if type(cell) is str]
    numbers = iter(read_numbers([texts], decimal, is_point_in_doubt=True)[0])
    return [[next(numbers) if type(cell) is str else cell for cell in row] for row in grid]
