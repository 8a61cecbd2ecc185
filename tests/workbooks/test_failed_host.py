"""When every call returns stray text or #NAME?, no verdict may read as a result."""

import openpyxl
import pytest

from tests.support import TEMPLATES as FOLDER
from tests.support import is_complaint, open_template
from xlsheets.formulas.areas import Address
from xlsheets.hosts.embedded import functions
from xlsheets.hosts.embedded.values import engine_error
from xlsheets.workbooks import TEMPLATES

# So that the sheet that calibrates on load tests calls its function too.
INPUTS = {"salgado-woo": {"measured": [100, 120, 90, 130], "predicted": [100] * 4}}


@pytest.mark.parametrize("name", [template.name for template in TEMPLATES if "portable" not in template.name])
def test_every_verdict_is_a_complaint(name, monkeypatch):
    cells = (cell for sheet in openpyxl.load_workbook(FOLDER / f"{name}.xlsx") for row in sheet.rows for cell in row)
    verdicts = [Address(c.parent.title, c.row, c.column) for c in cells if "verdict" in c.style.lower() and c.value]
    assert len(verdicts) >= 3
    for answer in ("OK: Automation error", "", "#RBD! Python did not start", engine_error("Name")):
        monkeypatch.setattr(functions, "_call_udf", lambda *_, answer=answer: answer)
        value = open_template(name, **INPUTS.get(name, {})).calculation.value
        assert {str(cell): value(cell) for cell in verdicts if not is_complaint(value(cell))} == {}, answer
