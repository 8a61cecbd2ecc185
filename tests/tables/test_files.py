"""Files that are not read, and files that are too large."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from tests.support import to_bytes
from tests.tables.reading import marks, refusal
from xlsheets.errors import InputError
from xlsheets.site.exchange.ags import read_groups
from xlsheets.site.exchange.markup import parse_xml
from xlsheets.site.soundings.gef import read_gef
from xlsheets.site.soundings.sgf import read_sgf
from xlsheets.tables import text
from xlsheets.tables.files import sheets_in


def zipped(name, content=""):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"%PDF-1.7", "a PDF"),
        (b"\x00\x01\x00\x00Standard Jet DB", "gINT"),
        (b'{"depth": [1]}', "JSON"),
        (b"<html><table>", "web page"),
        (zipped("mimetype", "application/vnd.oasis.opendocument.spreadsheet"), "OpenDocument"),
        (zipped("xl/workbook.bin"), ".xlsb"),
        (zipped("site.ags"), "zip archive"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0 cut short", "not a readable .xls "),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named(data, words):
    with pytest.raises(InputError, match=words):
        sheets_in(data)


@pytest.fixture
def small_limit(monkeypatch):
    monkeypatch.setattr(text, "MOST_CELLS", 1000)


def corner_workbook():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["AZ60"] = "Depth", 1
    return to_bytes(book)


@pytest.mark.usefixtures("small_limit")
@pytest.mark.parametrize(
    ("read", "data"),
    [
        (sheets_in, b"1,2\n" * 600),
        (sheets_in, b"1 2\n" * 600),
        (sheets_in, b"a,b" + b"," * 100 + b"c\n" + b"1,2\n" * 20),
        (sheets_in, corner_workbook()),
        (read_gef, "#EOH=\n" + "1 2\n" * 600),
        (read_sgf, "$\nHM=7\n#\n" + "D=1,QC=2\n" * 600),
        (parse_xml, "<a>" + "<b/>" * 1200 + "</a>"),
        (lambda data: read_groups(data, ["SCPT"]), '"GROUP","SCPT"\n' + '"DATA","1","2"\n' * 600),
    ],
    ids=["commas", "spaces", "padded", "workbook", "GEF", "SGF", "XML", "AGS"],
)
def test_too_many_cells_are_refused(read, data):
    with pytest.raises(InputError, match="more than 1,000 cells"):
        read(data)


@pytest.mark.usefixtures("small_limit")
def test_trailing_blanks_cost_nothing():
    (sheet,) = sheets_in(b"a,b" + b"," * 16_000 + b"\n1,2" + b"\n" * 300)
    assert sheet.grid == [["a", "b"], [1, 2]]


def test_a_stray_byte_spoils_only_itself():
    assert sheets_in("γ′,φ,".encode() + b"caf\xe9\n1,2,3")[0].grid[0][:2] == ["γ′", "φ"]
    assert sheets_in("kN/m³,café\n1,2".encode("cp1252"))[0].grid[0] == ["kN/m³", "café"]


@pytest.mark.usefixtures("small_limit")
def test_a_large_workbook_is_refused_before_it_is_parsed():
    with pytest.raises(InputError, match="more than 1,000 cells"):
        sheets_in(zipped("xl/worksheets/sheet1.xml", "<v>1</v>" * 1001))


def test_too_many_rows_and_readings(command, monkeypatch):
    monkeypatch.setattr("xlsheets.tables.columns.MOST_ROWS", 2)
    monkeypatch.setattr("xlsheets.cli.cpt.MOST_WORKBOOK_READINGS", 2)
    assert "more than 2 rows" in refusal(marks, "dead,live|1,1|1,1|1,1")
    Path("cpt.csv").write_text("depth (m),qc (MPa)\n1,5\n2,5\n3,5\n")
    assert "a workbook takes 2" in command("cpt", "cpt.csv", "-o", "out.xlsx")[2]
