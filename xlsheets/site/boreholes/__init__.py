"""Boreholes from AGS 3, AGS 4, DIGGS and plain tables. The content decides the format, not the name."""

from collections.abc import Sequence
from pathlib import Path

from xlsheets.errors import InputError
from xlsheets.files import read_file
from xlsheets.site.boreholes.ags import read_ags
from xlsheets.site.boreholes.diggs import read_diggs
from xlsheets.site.boreholes.log import Boreholes
from xlsheets.site.boreholes.tabular import read_tabular
from xlsheets.site.exchange.ags import edition_of
from xlsheets.site.exchange.markup import is_xml
from xlsheets.site.soundings.gef import is_gef
from xlsheets.site.soundings.sgf import is_sgf
from xlsheets.tables.files import MOST_BYTES, sheets_in
from xlsheets.tables.formats import OLD_OFFICE, ZIP, refuse_other_formats
from xlsheets.tables.text import decode

__all__ = ["Boreholes", "read_boreholes"]


def read_boreholes(path: Path, decimal: str | None = None, sheets: Sequence[str] = ()) -> Boreholes:
    data = read_file(path, MOST_BYTES)
    try:
        refuse_other_formats(data)
        text = "" if data.startswith((ZIP, OLD_OFFICE)) else decode(data)
        if is_gef(text) or is_sgf(text):
            raise InputError("boreholes are not read from GEF or SGF; for a cone sounding, use xlsheets cpt")
        if is_xml(text):
            found = read_diggs(text)
        else:
            found = read_ags(text) if edition_of(text) else read_tabular(sheets_in(data, decimal), sheets)
        if not found.names:
            raise InputError("it has no boreholes")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return found
