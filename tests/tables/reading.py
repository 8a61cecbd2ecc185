"""A table typed as text, with | between its lines, read as a command would."""

from pathlib import Path

import pytest

from xlsheets.errors import InputError
from xlsheets.tables import schedule
from xlsheets.tables.columns import Table
from xlsheets.tables.layers import job_columns, read_layers
from xlsheets.workbooks.design.site_data import marks_in


def table_of(text, layout=schedule.LAYOUT):
    Path("table.csv").write_text(text.replace("|", "\n"), encoding="utf-8")
    return Table.from_file(Path("table.csv"), layout)


def marks(text):
    return marks_in(table_of(text))


def layers(text):
    return read_layers(table_of(text, job_columns().layout), job_columns())


def refusal(read, text):
    with pytest.raises(InputError) as raised:
        read(text)
    return str(raised.value)
