import json
from contextlib import suppress

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import REFERENCE_DATA, assert_refused, needs_reference_data, to_bytes
from xlsheets.errors import XlsheetsError
from xlsheets.site.soundings import Hints, read_sounding

DEPTHS, QC = [0.5, 1.0, 1.5, 2.0], [1.25, 2.5, 12.75, 8.5]
ROWS = list(zip(DEPTHS, QC, strict=True))


def lines(pattern, depth_factor=1, qc_factor=1):
    return "".join(pattern.format(z=z * depth_factor, q=q * qc_factor) + "\n" for z, q in ROWS)


def bro(rows, preamble=""):
    records = ";".join(f"{z},{z},0,{q}" + ",-999999" * 21 for z, q in rows)
    return (
        f'<?xml version="1.0"?>{preamble}<d xmlns:c="urn:c"><broId>CPT1</broId><c:cptResult><c:values>{records};'
        "</c:values></c:cptResult><c:disResult><c:values>1,2,3,4,5;</c:values></c:disResult></d>"
    )


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Client", "A made-up job"])
    sheet = book.create_sheet("Data")
    for row in [["CPT 1"], [], ["fs", "Depth", "qc"], ["kPa", "m", "MPa"], *([20, z, q] for z, q in ROWS)]:
        sheet.append(row)
    return to_bytes(book)


GEF = (
    "#GEFID= 1,1,0\n#COLUMNINFO= 1, m, sondeerlengte, 1\n#COLUMNINFO= 2, MPa, qt, 13\n#COLUMNINFO= 3, MPa, conus, 2\n"
    "#COLUMNVOID= 3, 55.5\n#COLUMNSEPARATOR= ;\n#RECORDSEPARATOR= !\n#EOH=\n-0.1;1;55.5;!\n" + lines("-{z};30;{q};!")
)
AGS = (
    '"GROUP","PROJ"\n"DATA","6" cone"\n\n"GROUP","SCPT"\n"HEADING","LOCA_ID","SCPG_TESN","SCPT_DPTH","SCPT_RES"\n'
    '"UNIT","","","m","kN/m2"\n' + lines('"DATA","B1","1","{z}","{q}"', qc_factor=1000)
)
CLEAN = "Depth (m),qc (MPa)\n" + lines("{z},{q}")
AS_SAVED = {
    "clean": CLEAN,
    "title block and trailing separators": "Job: 12,,,\nGWL:,1.5,,\n,,,\nDepth [m],qc [MPa],,\n" + lines("{z},{q},,"),
    "units on their own row": "qc\tDepth\nkPa\tm\n" + lines("{q}\t{z}", qc_factor=1000),
    "decimal commas, Windows": ("Tiefe (m);qc (MN/m²)\n" + lines("{z};{q}").replace(".", ",")).encode("cp1252"),
    "full-width digits": CLEAN.replace("12.75", "１２．７５"),
    "UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "feet and tsf": "Depth (ft),Tip resistance (tsf)\n" + lines("{z},{q}", 1 / 0.3048, 1 / 0.0957605),
    "voids of both signs": CLEAN + "2.5,-9999\n3.0,9999\n3.5,\n",
    "negative depths": "Depth (m),qc (MPa)\n" + lines("-{z},{q}"),
    "out of order": "Depth (m),qc (MPa)\n0.5,1.25\n1.5,12.75\n1.0,2.5\n2.0,8.5\n",
    "qt beside qc": "Depth (m),qt (MPa),qc (MPa)\n" + lines("{z},30,{q}"),
    "xlsx with the data second": workbook(),
    "GEF": GEF,
    "BRO": bro(ROWS),
    "AGS4": AGS,
}


@pytest.fixture
def saved(tmp_path):
    def save(content):
        (path := tmp_path / "sounding.dat").write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.mark.parametrize("form", AS_SAVED)
def test_every_form_gives_the_same_readings(form, saved):
    sounding = read_sounding(saved(AS_SAVED[form]))
    assert np.column_stack([sounding.depth, sounding.qc]) == pytest.approx(np.array(ROWS), rel=1e-6)


@needs_reference_data
def test_real_files_give_their_published_figures(command):
    for case in json.loads((REFERENCE_DATA / "cpt/index.json").read_text()):
        read = json.loads(command("cpt", REFERENCE_DATA / "cpt" / case["file"], "--json")[1])
        for figure in ("readings", "depth_min", "depth_max", "qc_mean_mpa"):
            assert read[figure] == pytest.approx(case[figure], abs=6e-5), case["file"]


def test_what_was_assumed_or_left_out_is_said(saved, command):
    _, out, _ = command("cpt", saved("depth,qc,remark\n" + lines("-{z},{q},x") + "-2.5,-999,x\n"))
    for words in ("--qc-unit", "--depth-unit", "negative", "void markers (-999)", "remark", "no sleeve friction"):
        assert words in out


TWO = "CPT,Depth (m),qc (MPa)\n" + lines("A,{z},{q}") + lines("B,{z},{q}", qc_factor=2)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (TWO, ["2 soundings", "--sounding"]),
        (CLEAN + lines("{z},{q}"), ["2 soundings", "--sounding"]),
        ("Depth (m),qc\n" + lines("{z},{q}", qc_factor=30), ["no unit", "--qc-unit"]),
        ("Depth (m),qc (MPa)\n" + lines("{z},{q}", qc_factor=1000), ["impossible", "--qc-unit"]),
        ("Depth (m),qc (MPa),qc (MPa)\n" + lines("{z},{q},3"), ["--qc-column"]),
        ("Depth,qc (tsf)\n" + lines("{z},{q}"), ["--depth-unit"]),
        ("a,b\n" + lines("{z},{q}"), ["--depth-column"]),
        (bro(ROWS, '<!DOCTYPE d [<!ENTITY e "x">]>'), ["entities"]),
        (bro(ROWS)[:-20], ["well-formed"]),
        (GEF.replace("#EOH=", ""), ["#EOH"]),
        ("", ["sounding.dat"]),
    ],
)
def test_doubt_is_never_settled_by_a_guess(content, words, saved, command):
    assert_refused(command("cpt", saved(content)), *words)


def test_flags_settle_it(saved):
    assert read_sounding(saved(TWO), Hints(sounding="B")).qc.tolist() == [2 * q for q in QC]
    hints = Hints(depth_column="2", qc_column="a", depth_unit="cm", qc_unit="bar")
    sounding = read_sounding(saved("a,b\n" + lines("{q},{z}", 100, 10)), hints)
    assert (sounding.depth.tolist(), sounding.qc.tolist()) == (DEPTHS, QC)


def test_the_workbook_holds_the_readings_and_keeps_text_as_text(saved, command):
    assert command("cpt", saved(GEF.replace("#EOH", "#TESTID= =1+1\n#EOH")), "-o", "out.xlsx")[0] == 0
    book = openpyxl.load_workbook("out.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if "=1+1" in str(cell.value)} == {"s"}
    assert set(QC) <= {cell.value for cell in cells if cell.data_type == "n"}
    assert any(sheet._charts for sheet in book)


SPLICES = [b"", b",", b";", b"\n", b'"', b"\0", b"-", b"1e999", b"nan", b"9999", b"#", b"\xff", b"<", b"9" * 400]


@settings(max_examples=300)
@given(
    st.sampled_from(list(AS_SAVED)),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 9), st.sampled_from(SPLICES)), max_size=4),
)
def test_a_damaged_file_gives_possible_readings_or_a_plain_error(tmp_path, form, splices):
    data = bytearray(AS_SAVED[form] if isinstance(AS_SAVED[form], bytes) else AS_SAVED[form].encode())
    for share, length, splice in splices:
        data[(at := int(share * len(data))) : at + length] = splice
    (path := tmp_path / "damaged").write_bytes(data)
    with suppress(XlsheetsError):
        sounding = read_sounding(path)
        assert (np.abs(sounding.qc) <= 150).all()
        assert (np.diff(sounding.depth, prepend=0) >= 0).all()
