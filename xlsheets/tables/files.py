"""A CSV or .xlsx file as rows of cells."""

import io
import warnings
import zipfile
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

from xlsheets.cells import Cell, Grid, to_cell
from xlsheets.errors import InputError, XlsheetsError
from xlsheets.files import read_file
from xlsheets.tables.text import Written, decode, read_delimited, read_numbers

MOST_BYTES = 50 * 2**20
_MOST_UNPACKED_BYTES = 4 * MOST_BYTES
_MOST_CELLS = 5_000_000


def read_tables(path: Path, decimal: str | None = None) -> dict[str, Grid]:
    """Each sheet by name. A text file is one sheet with no name."""
    data = read_file(path, MOST_BYTES)
    try:
        return tables_in(data, decimal)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def tables_in(data: bytes, decimal: str | None = None) -> dict[str, Grid]:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("it is an old .xls file or has a password; save it as .xlsx or CSV")
    if not data.startswith(b"PK\x03\x04"):
        return {"": read_delimited(decode(data), decimal)}
    try:
        return _sheets(data, decimal)
    except XlsheetsError:
        raise
    except Exception as error:  # openpyxl reports a damaged file in a dozen ways
        raise InputError(f"it is not a readable .xlsx workbook ({type(error).__name__})") from None


def _sheets(data: bytes, decimal: str | None) -> dict[str, Grid]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > _MOST_UNPACKED_BYTES:
            raise InputError(f"it unpacks to more than {_MOST_UNPACKED_BYTES >> 20} MB")
    sheets: dict[str, Grid] = {}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some programs store a wrong size
            rows = [_trimmed([_value(cell) for cell in row]) for row in sheet.iter_rows()]
            while rows and not rows[-1]:
                rows.pop()
            width = max(map(len, rows), default=0)
            if width * len(rows) > _MOST_CELLS:
                raise InputError(f"the sheet {sheet.title} has more than {_MOST_CELLS:,} cells")
            if width:
                sheets[sheet.title] = _with_typed_numbers([row + [None] * (width - len(row)) for row in rows], decimal)
    return sheets or {"": [[None]]}


def _trimmed(row: list[Cell]) -> list[Cell]:
    while row and row[-1] is None:
        row.pop()
    return row


def _value(cell: Any) -> Cell:
    if isinstance(cell.value, date | time | timedelta):
        return str(cell.value).removesuffix(" 00:00:00")
    value = to_cell(cell.value)
    if type(value) is float and "%" in (cell.number_format or ""):
        return Written.of(value, f"{100 * value:.12g}%")
    return value


def _with_typed_numbers(grid: Grid, decimal: str | None) -> Grid:
    """Numbers stored as text are read as they would be in a text file."""
    texts = [[cell.strip() if type(cell) is str else "" for cell in row] for row in grid]
    return [
        [new if type(old) is str else old for old, new in zip(*rows, strict=True)]
        for rows in zip(grid, read_numbers(texts, decimal), strict=True)
    ]
