"""Cone soundings from CSV, TSV, xlsx, GEF, BRO XML and AGS4 files. The content decides the format, not the name."""

import re
from pathlib import Path

from xlsheets.errors import InputError
from xlsheets.files import read_file
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.soundings.cleaning import Sounding, clean
from xlsheets.site.soundings.exchange import read_ags, read_bro, read_gef
from xlsheets.site.soundings.record import Hints, Record
from xlsheets.site.soundings.tabular import read_tabular
from xlsheets.tables.files import MOST_BYTES, tables_in
from xlsheets.tables.text import decode

__all__ = ["Hints", "Sounding", "read_sounding"]


def read_sounding(path: Path, hints: Hints | None = None) -> Sounding:
    data, hints = read_file(path, MOST_BYTES), hints or Hints()
    try:
        return clean(_chosen(_records(data, hints), hints.sounding), hints)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _records(data: bytes, hints: Hints) -> list[Record]:
    if not data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        text = decode(data)
        if re.match(r"\s*<[?!\w]", text):
            return read_bro(text)
        if re.search(r"(?im)^\s*#\s*(GEFID|COLUMNINFO)\s*=", text[:100_000]):
            return [read_gef(text)]
        if re.search(r'(?m)^\s*"?GROUP"?\s*,', text[:100_000]):
            return read_ags(text)
        if re.match(r'\s*"\*\*\w+"', text):
            raise InputError("it is an AGS 3 file; export it as AGS4 or CSV")
    return read_tabular(tables_in(data, hints.decimal), hints)


def _chosen(records: list[Record], wanted: str | None) -> Record:
    listing = ", ".join(quoted(record.name) for record in records[:12]) + " …" * (len(records) > 12)
    if wanted is None and len(records) > 1:
        raise InputError(f"it holds {len(records)} soundings ({listing}); choose one with --sounding")
    exact = [record for record in records if wanted in (None, record.name)]
    matching = exact or [record for record in records if letters_only(record.name) == letters_only(wanted or "")]
    if len(matching) != 1:
        raise InputError(f"--sounding {quoted(wanted)} does not pick out one of {listing}")
    return matching[0]
