"""Cone soundings from tables, GEF, BRO XML, AGS, SGF and DIGGS. The content decides the format, not the name."""

from collections import Counter
from pathlib import Path

from xlsheets.errors import InputError
from xlsheets.files import read_file
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.exchange.ags import edition_of
from xlsheets.site.exchange.markup import is_xml
from xlsheets.site.soundings.ags import read_ags
from xlsheets.site.soundings.cleaning import Sounding, clean
from xlsheets.site.soundings.gef import is_gef, read_gef
from xlsheets.site.soundings.markup import read_xml
from xlsheets.site.soundings.record import Hints, Record
from xlsheets.site.soundings.sgf import is_sgf, read_sgf
from xlsheets.site.soundings.tabular import read_tabular
from xlsheets.tables.files import MOST_BYTES, sheets_in
from xlsheets.tables.formats import OLD_OFFICE, ZIP, refuse_other_formats
from xlsheets.tables.text import decode

__all__ = ["Hints", "Sounding", "read_sounding"]


def read_sounding(path: Path, hints: Hints | None = None) -> Sounding:
    data, hints = read_file(path, MOST_BYTES), hints or Hints()
    try:
        return clean(_chosen(_records(data, hints), hints.sounding), hints)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None


def _records(data: bytes, hints: Hints) -> list[Record]:
    refuse_other_formats(data)
    if not data.startswith((ZIP, OLD_OFFICE)):
        text = decode(data)
        for fits, read in ((is_xml, read_xml), (is_gef, read_gef), (edition_of, read_ags), (is_sgf, read_sgf)):
            if fits(text):
                return read(text)
    return read_tabular(sheets_in(data, hints.decimal), hints)


def _chosen(records: list[Record], wanted: str | None) -> Record:
    for name, count in Counter(record.name for record in records).items():
        for number, record in enumerate([record for record in records if record.name == name] if count > 1 else [], 1):
            record.name = f"{name}/{number}".lstrip("/")
    listing = ", ".join(quoted(record.name) for record in records[:12]) + " …" * (len(records) > 12)
    if wanted is None and len(records) > 1:
        raise InputError(f"it holds {len(records)} soundings ({listing}); choose one with --sounding")
    exact = [record for record in records if wanted in (None, record.name)]
    matching = exact or [record for record in records if letters_only(record.name) == letters_only(wanted or "")]
    if len(matching) != 1:
        raise InputError(f"--sounding {quoted(wanted)} does not pick out one of {listing}")
    return matching[0]
