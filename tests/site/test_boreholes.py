"""One made-up borehole in every format, the refusals of its sampler, and the table that is written from it."""

import json
from pathlib import Path

import openpyxl
import pytest

from tests.support import REFERENCE_DATA, assert_refused, needs_reference_data
from xlsheets.site.boreholes import read_boreholes
from xlsheets.site.boreholes.log import as_reported
from xlsheets.site.boreholes.review import review

AGS_4 = """"GROUP","LOCA"
"HEADING","LOCA_ID"
"DATA","B1"
"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_TOP","GEOL_BASE","GEOL_DESC"
"UNIT","","m","m",""
"DATA","B1","3.00","12.00","Dense gravelly SAND"
"DATA","B1","0.00","3.00","Soft
sandy CLAY"
"GROUP","ISPT"
"HEADING","LOCA_ID","ISPT_TOP","ISPT_NVAL","ISPT_NPEN","ISPT_REP","ISPT_ERAT"
"UNIT","","m","","mm","","%"
"DATA","B1","1.50","4","450","N=4","72"
"DATA","B1","3.00","30","","","72"
"DATA","B1","6.00","50","225","","72"
"GROUP","WSTG"
"HEADING","LOCA_ID","WSTG_DPTH"
"UNIT","","m"
"DATA","B1","3.20"
"""
AGS_3 = """"**HOLE"
"*HOLE_ID","*HOLE_GL",
"*HOLE_FDEP"
"<UNITS>","m",
"m"
"B1","10","12"

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"
"<UNITS>","m","m",""
"B1","0","3","Soft sandy"
"<CONT>","","","CLAY"
"B1","3","12","Dense gravelly SAND"

"**ISPT"
"*HOLE_ID","*ISPT_TOP","*ISPT_NVAL","*ISPT_REP"
"<UNITS>","m","",""
"B1","1.5","4",""
"B1","3","","N=30 (4,5/6,7,8,9)"
"B1","6","","50 (9,16/50 for 75mm)"

"**WSTK"
"*HOLE_ID","*WSTK_DEP"
"<UNITS>","m"
"B1","3.2"
"""


def diggs():
    def at(depths):
        return f'<g:posList srsName="#r">{depths}</g:posList>'

    def stratum(depths, words):
        return f"<LithologyObservation>{at(depths)}{words}</LithologyObservation>"

    def test(depth, *sets):
        drives = "".join(
            f'<DriveSet><blowCount>{n}</blowCount><penetration uom="mm">{mm}</penetration></DriveSet>' for n, mm in sets
        )
        procedure = f"<procedure><DrivenPenetrationTest>{drives}</DrivenPenetrationTest></procedure>"
        return f'<Test><samplingFeatureRef x:href="#h"/><outcome>{at(depth)}</outcome>{procedure}</Test>'

    log = (
        '<LithologySystem><samplingFeatureRef x:href="#h"/>'
        + stratum("0 300", "<lithDescription>Soft sandy CLAY</lithDescription>")
        + stratum("100", "<lithDescription>a root</lithDescription>")
        + stratum(
            "300 1200",
            "<Constituent><codeValue>gravelly SAND</codeValue></Constituent><consistency>Dense</consistency>",
        )
        + "</LithologySystem>"
    )
    return (
        '<Diggs xmlns:g="urn:g" xmlns:x="urn:x"><samplingFeature><Borehole g:id="h"><g:name>B1</g:name>'
        '<LinearSpatialReferenceSystem g:id="r"><units>cm</units></LinearSpatialReferenceSystem>'
        f"<WaterStrike>{at(320)}</WaterStrike></Borehole></samplingFeature>{log * 2}"
        + test(150, (9, 150), (2, 150), (2, 150))
        + test(300, (9, 150), (14, 150), (16, 150))
        + test(600, (25, 150), (50, 75))
        + "</Diggs>"
    )


FILES = {
    "AGS 4": AGS_4,
    "AGS 3": AGS_3,
    "DIGGS": diggs(),
    "a row for each test": "Borehole,From,To,Description,SPT depth,N,Water strike\nB1,0,3,Soft sandy CLAY,1.5,4,3.2\n"
    ",3,12,Dense gravelly SAND,3,9-14-16,\n,3,12,Dense gravelly SAND,6,50/75 mm,\n",
    "tests under their stratum": "Depths in cm\nBH,Base,Soil,Test depth,SPT N,GWL\nB1,300,Soft sandy "
    "CLAY,,,320\n,,,150,4,\nB1,1200,Dense gravelly SAND,300,30,\n,,,600,50 for 75mm,\n",
}


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "file").write_text(text)
        return read_boreholes(tmp_path / "file")

    return read


@pytest.mark.parametrize("kind", FILES)
def test_every_format_gives_the_same(read, kind):
    found = read(FILES[kind])
    rows, left_out = review(found)
    assert (found.holes, left_out) == (["B1"], [])
    assert [(*row[1:5], [test.words for test in row.tests], row.mean_n, row.strikes) for row in rows] == [
        (0, 3, "Soft sandy CLAY", "clay", ["4"], 4, []),
        (3, 12, "Dense gravelly SAND", "sand", ["30", "refusal 50/75 mm"], 40, [3.2]),
    ]


def test_n60_needs_the_energy_ratio(read):
    assert [row.mean_n60 for row in review(read(AGS_4))[0]] == pytest.approx([4.8, 48])
    assert [(row.mean_n60, row.remarks[-1]) for row in review(read(AGS_3))[0]] == [
        (None, "no energy ratio, so no N60")
    ] * 2


@pytest.mark.parametrize(
    ("report", "words"),
    [
        *[(text, "15") for text in (15.0, "15", "N = 15", "4-6-9", "4/6/9/12", "15 (3,2/3,4,4,4)", "3,2/3,4,4,4 N=15")],
        ("WOH", "0"),
        ('50/3"', "refusal 50/76 mm"),
        ("50/0mm - Abandoned", "refusal 50"),
        ("50 (5,7/27,23 for 40mm)", "refusal 50"),
        ("N=50 (6,8/50 for 295mm)", "refusal 50/295 mm"),
        ("40 for 300mm", "40"),
        *[(text, "refusal 50") for text in (">50", "50+", "50/4")],
        *[(text, "refusal") for text in ("R", "Ref.", "hammer bouncing")],
        *[(text, "no N") for text in ("U100", -1.0)],
    ],
)
def test_what_drillers_write(report, words):
    assert as_reported("B1", 1.0, report).words == words


def test_fifty_blows_with_no_n_is_a_refusal(read):
    assert read(AGS_4.replace('"50","225",""', '"","","50 (25,50)"')).tests[-1].words == "refusal 50"


def test_a_log_of_samples(read):
    found = read("Depth (ft),N,USCS\n5,4,CL\n10,6,CL\n15,20,SP\n")
    assert [(row.top, row.bottom, row.mean_n) for row in review(found)[0]] == [(0, 3.81, 5), (3.81, 4.572, 20)]
    assert "midway" in found.account[-1][1]


def test_strata_and_tests_on_separate_sheets(tmp_path):
    book = openpyxl.Workbook()
    for rows in ([["Hole", "To", "Soil"], ["A", 5, "clay"], ["B", 5, "sand"]], [["Hole", "Depth", "N60"], ["B", 2, 9]]):
        list(map(book.create_sheet().append, rows))
    book.save(tmp_path / "logs.xlsx")
    assert [(row.hole, row.mean_n60) for row in review(read_boreholes(tmp_path / "logs.xlsx"))[0]] == [
        ("A", None),
        ("B", 9),
    ]


def test_nothing_is_dropped_unsaid(read):
    rows, left_out = review(
        read(AGS_4.replace('"3.00","12.00"', '"3.50","5.00"').replace('"0.00","3.00"', '"","3.00"'))
    )
    assert rows[0].remarks == ["a gap of 3.50 m above it"]
    assert [words.rpartition(" ")[2] for _, words in left_out] == ["1", "3", "1"]


def test_the_table_that_is_written_can_be_completed_and_designed(command):
    Path("site.ags").write_text(AGS_4.replace("Dense gravelly", "=Dense gravelly"))
    status, out, _ = command("boreholes", "site.ags", "-o", "layers.xlsx")
    assert (status, "3 SPT results, of which 1 are refusals" in out) == (0, True)
    book = openpyxl.load_workbook("layers.xlsx")
    titles, *rows = book["Layers"].iter_rows(min_row=4, min_col=2)
    clay, sand = (dict(zip((cell.value for cell in titles), row, strict=True)) for row in rows)
    assert (sand["description"].value, sand["description"].data_type) == ("=Dense gravelly SAND", "s")
    assert (sand["N values"].value, sand["refusals"].value) == ("30, refusal 50/75 mm", 1)
    Path("loads.csv").write_text("mark,dead,live\nA,200,50\n")
    assert command("design", "layers.xlsx", "loads.csv", "--water-depth", "10ft")[0] == 1
    clay["unit weight (kN/m³)"].value, clay["su (kPa)"].value, sand["unit weight (kN/m³)"].value = 18, 30, 20
    book.save("layers.xlsx")
    status, out, err = command("design", "layers.xlsx", "loads.csv", "--water-depth", "10ft", "--json")
    assert status == 0, err
    assert json.loads(out)["marks"][0]["verdict"] == "OK"
    written = openpyxl.load_workbook("design.xlsx")
    assert 'Read: soil from "soil"' in json.loads(out)["files"]
    assert 'soil from "soil"' in [cell.value for cell in written["Files"]["C"]]
    assert 3.048 in [cell.value for row in written["Ground"].rows for cell in row]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("#GEFID= 1,1,0\n", "xlsheets cpt"),
        ("<log/>", "not DIGGS"),
        ("Hole,Colour\nA,red\n", '"Hole", "Colour"'),
        (AGS_4.replace('"m","m",""', '"rods","m",""'), '"rods"'),
    ],
    ids=["GEF", "XML", "titles", "unit"],
)
def test_refusals_of_a_file(command, text, words):
    Path("file").write_text(text)
    assert_refused(command("boreholes", "file"), words)


@needs_reference_data
def test_the_real_files(command):
    for known in json.loads((REFERENCE_DATA / "boreholes/index.json").read_text()):
        found = json.loads(command("boreholes", REFERENCE_DATA / "boreholes" / known["file"], "--json")[1])
        # The index counts the second line of that file's units as a hole.
        holes = known["holes"] - (known["format"] == "AGS3")
        assert (found["holes"], found["spt_records"]) == (holes, known["spt_records"])
        if "geol_rows" in known:
            assert found["strata"] == known["geol_rows"]
            without_n = known["spt_records"] - known["spt_with_numeric_n"]
            assert 0 <= without_n - found["spt_refusals"] <= 1
