"""One made-up sounding in every format, and the real ones against pygef and python-ags4."""

import json

import numpy as np
import pygef
import pytest
import xlwt
from python_ags4 import AGS4

from tests.support import REFERENCE_DATA, needs_reference_data
from xlsheets.errors import InputError
from xlsheets.site.soundings import Hints, read_sounding

ROWS = [(1.0, 4.0, 0.02), (1.5, 6.0, 0.03), (2.0, 8.0, 0.04)]
FOOT, TSF = 0.3048, 0.09576052


def lines(form, scales=(1, 1, 1), rows=ROWS):
    return "".join(form.format(*(f"{v / s:.8g}" for v, s in zip(row, scales, strict=True))) + "\n" for row in rows)


GEF = (
    "#GEFID= 1, 1, 0\n#PROCEDURECODE= GEF-CPT-Report, 1, 1, 0\n#TESTID= T\n#XYID= 31000, 1.0, 2.0\n#ZID= 31000, 0.0\n"
    "#COLUMN= 3\n#COLUMNINFO= 1, m (meter), lengte, 1\n#COLUMNINFO= 2, MPa (megaPascal), conus, 2\n"
    "#COLUMNINFO= 3, MPa (megaPascal), wrijving, 3\n#COLUMNSEPARATOR= ;\n#MEASUREMENTVAR= 13, 1.0, m, "
    "voorgeboord\n#EOH=\n" + lines("{};{};{}", rows=[(0.5, 0.0, 0.0), *ROWS])
)
AGS_4 = (
    '"GROUP","SCPT"\n"HEADING","LOCA_ID","SCPG_TESN","SCPT_DPTH","SCPT_RES","SCPT_FRES"\n"UNIT","","","m","MPa","kPa"\n'
    '"TYPE","ID","X","2DP","2DP","0DP"\n' + lines('"DATA","T","1","{}","{}","{}"', (1, 1, 0.001))
)
DIGGS = """<Diggs xmlns="http://diggsml.org/schemas/2.6" xmlns:g="urn:g" xmlns:x="urn:x" xmlns:bad="é é">
<samplingFeature><Sounding g:id="s"><g:name>T</g:name>
<LinearSpatialReferenceSystem g:id="r"><lrm x:href="lrm.xml#md_ft"/></LinearSpatialReferenceSystem>
</Sounding></samplingFeature>
<measurement><Test><samplingFeatureRef x:href="#s"/><outcome><g:posList srsName="#r">{} 9</g:posList>
<Property index="2"><propertyClass>sleeve_friction</propertyClass><uom>kPa</uom></Property>
<Property index="1"><propertyClass>Tip Resistance</propertyClass><uom>tonf[US]/ft2</uom>
<nullValue>55</nullValue></Property>
<dataValues>{} 55,1</dataValues></outcome>
<procedure><StaticConePenetrationTest/></procedure></Test></measurement></Diggs>"""
FILES = {
    "GEF": GEF,
    "AGS 4": AGS_4,
    "AGS 4.2": AGS_4.replace("SCPT_RES", "CPTT_QC").replace("SCPT_FRES", "CPTT_FS").replace("SCP", "CPT"),
    "AGS 3": '"**DICT"\n"*DICT_TYPE","*DICT_GRP"\n"GROUP","X"\n\n'
    '"**STCN"\n"*HOLE_ID","*STCN_DPTH",\n"*STCN_RES","*?STCN_FRES"\n'
    '"<UNITS>","m",\n"MN/m2","kN/m2"\n' + lines('"T","{}","{}","{}"', (1, 1, 0.001)),
    "SGF": "$\nHM=107A,HK=T,HO=1.00\n£\nIE=0.8\n#\nD=0.5,QC=0\n"
    + lines("D={},QC={},FS={},F=13", (1, 1, 0.001))
    + "#$\n",
    "older SGF": "$\nHM=24\n#\nD=1,Q=9\n$\nHM=7\n#\n" + lines("D={},Q={},F={}", (1, 1, 0.001)).replace(".", ","),
    "DIGGS": DIGGS.format(lines("{}", (FOOT, 1, 1)), lines("{1},{2}", (1, TSF, 0.001))),
    "Dutch": "Sondeerlengte [m];Conusweerstand [MPa];Lokale wrijving [MPa]\n" + lines("{};{};{}").replace(".", ","),
    "German": "Tiefe u. GOK,Spitzendruck,Reibung\n(m),(MN/m²),(MN/m²)\n" + lines("{},{},{}"),
    "French": "Profondeur (m)\tRésistance de pointe (MPa)\tFrottement latéral (kPa)\n"
    + lines("{}\t{}\t{}", (1, 1, 0.001)),
    "units above": "ft,tsf,\nDepth,qc,fs\n" + lines("{},{},{}", (FOOT, TSF, TSF)),
    "a note": '"Depths in feet; qc in bar, fs in kPa"\nDepth,qc,fs\n' + lines("{},{},{}", (FOOT, 0.1, 0.001)),
    "units in cells": "Depth,qc,fs\n" + lines("{} cm,{} kPa,{} kPa", (0.01, 0.001, 0.001)),
}


@pytest.fixture
def read(tmp_path):
    def read(text, **hints):
        (tmp_path / "file").write_text(text, encoding="utf-8")
        return read_sounding(tmp_path / "file", Hints(**hints))

    return read


def readings(sounding):
    return np.column_stack([sounding.depth, sounding.qc, sounding.fs])


@pytest.mark.parametrize("kind", FILES)
def test_every_format_gives_the_same(read, kind):
    assert readings(read(FILES[kind])) == pytest.approx(np.array(ROWS))


def test_an_old_workbook(tmp_path):
    book = xlwt.Workbook()
    sheet, in_feet = book.add_sheet("CPT"), xlwt.easyxf(num_format_str='0.0 "ft"')
    for r, (depth, *rest) in enumerate([("Depth", "qc (MPa)", "fs (MPa)"), *ROWS]):
        sheet.write(r, 0, depth / FOOT if r else depth, in_feet)
        for c, value in enumerate(rest, 1):
            sheet.write(r, c, value)
    book.save(tmp_path / "old.xls")
    assert readings(read_sounding(tmp_path / "old.xls")) == pytest.approx(np.array(ROWS))


def test_pre_excavated_rows_are_reported(read):
    assert read(GEF).left_out == ["rows above the pre-excavated depth of 1 m: 1"]


@pytest.mark.parametrize("filled", [(), (1,), (0, 1)])
def test_a_blank_in_fixed_columns_stays_a_blank(read, filled):
    rows = [f"{z:7.2f}{qc:8.2f}{f'{fs:.3f}' * (i in filled):>10}{0.2:9.3f}\n" for i, (z, qc, fs) in enumerate(ROWS)]
    sounding = read("  Depth    Cone  Friction   Pore 2\n      m     MPa       MPa      MPa\n" + "".join(rows))
    assert np.nan_to_num(sounding.fs).tolist() == [row[2] * (i in filled) for i, row in enumerate(ROWS)]
    assert sounding.u2.tolist() == [0.2] * 3


def test_a_short_row_of_loose_columns_is_left_out(read):
    sounding = read("Depth qc fs\n1 4 0.02\n10.25 0.03\n10.5 16.125 0.04\n11 8 0.04\n")
    assert sounding.qc.tolist() == [4, 16.125, 8]
    assert "cannot be told apart: 1" in sounding.left_out[-1]


def test_a_short_test_and_its_repeat_are_not_merged(read):
    text = AGS_4 + lines('"DATA","T","2","{}","{}","{}"', rows=[(z, 5, 20) for z in range(1, 21)])
    with pytest.raises(InputError, match='"T/1", "T/2"'):
        read(text)
    assert len(read(text, sounding="T/2").depth) == 20


def test_two_tests_of_one_name_can_be_told_apart(read):
    assert read(FILES["SGF"] + FILES["SGF"].replace("QC=8", "QC=9"), sounding="T/2").qc[-1] == 9


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Water at 6 ft\nDepth,qc\n1,40\n2,50\n", "the file mentions ft; give --depth-unit"),
        ("Depth,qc (MPa)\n1,40 tsf\n2,50 tsf\n", "as its title says, or in tsf"),
        ("Depth (m NAP),qc\n1,4\n2,5\n", "holds levels"),
        ("Hoogte,Kracht\n1,4\n", 'among "Hoogte", "Kracht"'),
        ("$\nHM=24\n#\nD=1,A=2\n", "its methods are HM=24"),
        (GEF.replace("GEF-CPT", "GEF-BORE"), "borehole log"),
        (GEF.replace("13, 1.0", "13, 100"), "every reading lies above"),
        (FILES["DIGGS"].replace(" 55,1", ""), "4 depths but 3 readings"),
        (FILES["DIGGS"][:-20], "not well-formed"),
    ],
    ids=lambda value: value[:25],
)
def test_refusals(read, text, words):
    with pytest.raises(InputError, match=words):
        read(text)


def sources(tmp_path, made_up, pattern):
    (tmp_path / "made-up").write_text(made_up)
    return [tmp_path / "made-up", *sorted((REFERENCE_DATA / "cpt").glob(pattern))]


def test_gef_against_pygef(tmp_path):
    for path in sources(tmp_path, GEF, "*.gef"):
        ours, theirs = read_sounding(path), pygef.read_cpt(path, engine="gef", replace_column_voids=False).data
        depth, qc = np.abs(theirs["penetrationLength"].to_numpy()), theirs["coneResistance"].to_numpy()
        is_read = np.abs(qc) < 999
        assert ours.depth == pytest.approx(depth[is_read]), path.name
        assert ours.qc == pytest.approx(qc[is_read]), path.name


def test_ags_against_python_ags4(tmp_path):
    for path in sources(tmp_path, AGS_4, "*.ags"):
        group = AGS4.convert_to_numeric(AGS4.AGS4_to_dataframe(path)[0]["SCPT"]).dropna(subset="SCPT_RES")
        theirs = group.sort_values("SCPT_DPTH", kind="stable")[["SCPT_DPTH", "SCPT_RES", "SCPT_FRES"]].to_numpy()
        assert readings(read_sounding(path)) == pytest.approx(theirs / [1, 1, 1000], nan_ok=True), path.name


@needs_reference_data
def test_the_real_sgf_and_bro_files():
    for known in json.loads((REFERENCE_DATA / "cpt/more.json").read_text()):
        found = read_sounding(REFERENCE_DATA / "cpt" / known["file"])
        figures = len(found.depth), found.depth[0], found.depth[-1], found.qc.mean()
        expected = [known[key] for key in ("readings", "depth_min", "depth_max", "qc_mean_mpa")]
        assert figures == pytest.approx(expected, abs=5e-5)
