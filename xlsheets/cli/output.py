"""Printing results, and saving workbooks, in one way for every command."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

from xlsheets.errors import WorkbookError
from xlsheets.files import check_writable, write_file


def shown(value: object, digits: int = 4) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if 10**digits <= abs(value) < 1e12 else f"{value:.{digits}g}"
    if isinstance(value, bool):
        return str(value).upper()
    return "" if value is None else str(value)


def print_table(rows: Sequence[Sequence[object]], digits: int = 4) -> None:
    texts = [[shown(cell, digits) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        print("  ".join(text.ljust(width) for text, width in zip(row, widths, strict=True)).rstrip())


def print_json(data: object) -> None:
    print(json.dumps(data, allow_nan=False))


def check_output(path: Path | None, force: bool, suffix: str = ".xlsx") -> None:
    if path is None:
        return
    check_writable(path, force)
    if path.suffix.lower() != suffix:
        raise WorkbookError(f"{path} must end in {suffix}, or it will not open")


def check_not_read(path: Path | None, *sources: Path | None) -> None:
    if path is not None and path.resolve() in (source.resolve() for source in sources if source):
        raise WorkbookError(f"{path} is one of the files being read, which this command never changes")


def save(path: Path, data: bytes, force: bool) -> None:
    write_file(path, data, force)
    print(f"Wrote {path}", file=sys.stderr)
