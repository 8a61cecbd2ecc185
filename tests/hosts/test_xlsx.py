import io
import zipfile

import openpyxl
import pytest

from tests.support import to_bytes, workbook_of
from xlsheets.errors import WorkbookError
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.hosts.xlsx import package

SHEET = "xl/worksheets/sheet1.xml"


def with_parts(parts):
    """An empty workbook with some parts replaced or added."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(to_bytes(workbook_of({})))) as source, zipfile.ZipFile(buffer, "w") as copy:
        for name, data in ({name: source.read(name) for name in source.namelist()} | parts).items():
            copy.writestr(name, data)
    return buffer.getvalue()


def sheet(rows):
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return f'<worksheet xmlns="{namespace}"><sheetData>{rows}</sheetData></worksheet>'


def stored(data):
    return openpyxl.load_workbook(io.BytesIO(data), data_only=True).active


def test_shared_formulas_and_cells_without_addresses():
    rows = (
        '<row><c><v>2</v></c><c><f t="shared" si="0" ref="B1:B2">A1*10</f><v>0</v></c></row>'
        '<row><c><v>3</v></c><c><f t="shared" si="0"/><v>0</v></c></row>'
    )
    data = Workbook.from_bytes(with_parts({SHEET: sheet(rows)})).to_bytes()
    assert [cell.value for cell in stored(data)["B"]] == [20, 30]


def test_parts_that_are_not_understood_survive():
    data = Workbook.from_bytes(with_parts({"customXml/item1.xml": b"<mine/>"})).to_bytes()
    assert zipfile.ZipFile(io.BytesIO(data)).read("customXml/item1.xml") == b"<mine/>"


@pytest.mark.parametrize("text", ["=1+1", "#N/A", " two  spaces ", "<&>"])
def test_typed_text_stays_text(text):
    book = Workbook.from_bytes(to_bytes(workbook_of({"C3": "=A2", "A5": 1})))
    book.set({"A2": text})
    saved = stored(book.to_bytes())
    assert (saved["A2"].value, saved["A2"].data_type, saved["C3"].value) == (text, "s", text)


def test_characters_that_xml_cannot_hold_come_back():
    book = Workbook.from_bytes(to_bytes(workbook_of({})))
    book.set({"A1": "bell\x07_x0041_"})
    assert Workbook.from_bytes(book.to_bytes()).calculation.get("A1") == "bell\x07_x0041_"


@pytest.mark.parametrize(
    ("parts", "cause"),
    [
        ({SHEET: "<worksheet"}, "unreadable"),
        ({SHEET: sheet("<row><c><v>x</v></c></row>")}, "cannot be read"),
        ({SHEET: '<!DOCTYPE a [<!ENTITY b "c">]>' + sheet("")}, "document type"),
        ({"xl/workbook.xml": "<document/>"}, "not an .xlsx workbook"),
    ],
)
def test_damage_is_named(parts, cause):
    with pytest.raises(WorkbookError, match=cause):
        Workbook.from_bytes(with_parts(parts))


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(package, "MOST_UNPACKED_BYTES", 2**20)
    with pytest.raises(WorkbookError, match="unpacks to 2 MB"):
        Workbook.from_bytes(with_parts({"padding": b"0" * 2**21}))
