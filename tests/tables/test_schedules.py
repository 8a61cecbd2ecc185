"""A schedule as engineers type it gives the clean result, or a question."""

from pathlib import Path

import openpyxl
import pytest
import xlwt

import udfs
from tests.job.sites import DENSE_SAND, by_label, layer, table
from tests.tables.reading import marks, refusal, table_of
from xlsheets.errors import InputError
from xlsheets.tables import schedule
from xlsheets.tables.columns import Table
from xlsheets.tables.text import read_delimited
from xlsheets.workbooks.design.site_data import marks_in

IN_KIPS = [{"mark": "A", "dead": pytest.approx(1334.467), "live": pytest.approx(444.8222)}]
KIPS = [
    "Mark,Dead (kips),Live [kip]|A,300,100",
    "Mark,DL kips,LL_kips|A,300,100",
    'Mark,"Dead load, kips",Live load in kips|A,300,100',
    "Mark,Dead load (Gk) (kips),Live (unfactored) (kips)|A,300,100",
    "Mark,Dead,Live|,kips,kips|A,300,100",
    "Mark,Dead,Live|Units,kips,kips|A,300,100",
    "Mark,Dead,Live|A,300,100|Units,kips,ft",
    "Mark,Dead,Live|-,(kips),(kips)|A,300,100",
    ",kips,kips|Mark,Dead,Live|A,300,100",
    ",kips,|Mark,Dead,Live|A,300,100",
    "Mark,Loads (kips),|,Dead,Live|A,300,100",
    "Tower B column loads in kips||Mark,Dead,Live|A,300,100",
    "Job 17|Units:,kips|Mark,Dead,Live|A,300,100",
    "Units,kips,ft|Mark,Dead,Live|A,300,100",
    "Mark,Dead,Live|A,300,100||Note: all loads are in kips.",
    "Mark,Dead,Live|A,300,100|# kips",
    "Mark,Dead,Live,,All loads in kips|A,300,100",
    "Mark,Dead,Live,Units|A,300,100,kips",
    "Mark,Dead,Live,|A,300,100,kips",
    "Mark,Dead,Live,Remarks|A,300,100,loads in kips",
    "Mark,Dead,Live|A,300 kips,100kip",
    "Mark;Dead;Live|A;300,0 kips;100 kips",
    'Mark,Dead (lb),Live (lb)|A,"300,000.0",100000',
    "Mark,Dead (kips),Live (kN)|A,300,444.8222",
    "Mark,Dead (kN),Live (kips)|A,300 kips,100",
    "All loads in kips|Mark,Dead,Live|A,300,100|Total,300,100",
]
QUESTIONS = {
    "Mark,Dead (tons),Live (tons)|A,150,50": "tonnes or US tons",
    "Loads in tons|Mark,Dead,Live|A,150,50": "tonnes or US tons",
    "Mark,Dead,Live|A,300k,100k": "kips, tonnes",
    "Mark,Dead (kips),Live|A,300,100": 'what unit is "Live" in',
    "Mark,Dead (MN),Live|A,3,1": 'what unit is "Live" in',
    "Mark,Dead (kips),Live (kips),Dia|A,300,100,3": 'what unit is "Dia" in',
    "Mark,Dead,Live,Length (ft)|A,300,100,40": 'what unit is "Dead" in',
    "Mark,Dead,Live,Moment (kip-ft)|A,300,100,40": 'what unit is "Dead" in',
    "Imperial units|Mark,Dead,Live|A,300,100": 'what unit is "Dead" in',
    "Test pile to 900 kips|Mark,Dead,Live|A,300,100": "mean that dead is in kips",
    "Bridge 12 - kips|Mark,Dead,Live|A,300,100": "mean that dead is in kips",
    "Loads in kips|Mark,Dead (kN),Live (kN)|A,300,100": "is dead in kN (its title) or in kips",
    "Mark,Dead (kN),Live (kN)|,kips,kips|A,300,100": "or in kips (the row below)",
    "Mark,Dead,Live|A,300 kips,100 kips|B,200,50": "what unit are the others in",
    "Mark,Dead,Live,Unit|A,300,100,slugs": 'has "slugs"',
    "Mark,Dead,Live|A,300,100|,kips,kips|B,300,100": "hold for the rows above",
    "Mark,Dead,Live|A,300,100|Loads in kips|B,300,100": "hold for the rows above",
    "Mark,Dead,Live|A,300,100|Mark,Dead (kips),Live (kips)|B,300,100": "second table",
    "Mark,Dead (kN/m),Live (kN/m)|A,300,100": '"kN/m"',
    "Mark,Dead (factored),Live|A,300,100": '"factored"',
    "Mark,Dead,Live|A,300 ft,100": '"ft"',
    "Mark,Dead,Live,Piles (m)|A,300,100,2": "has no unit",
    "Mark,Dead,DL,Live|A,1,1,1": '"Dead" and "DL"',
    "Job 17|Mark,Dead,Wind|A,300,100": 'live is not among "Mark", "Dead", "Wind"',
}


@pytest.mark.parametrize("text", KIPS)
def test_a_unit_is_found_wherever_it_is_put(text):
    assert marks(text) == IN_KIPS


@pytest.mark.parametrize("text", QUESTIONS)
def test_what_cannot_be_placed_is_asked(text):
    assert QUESTIONS[text] in refusal(marks, text)


@pytest.mark.parametrize(
    "text",
    [
        "Block M, in situ piles|Loads in kN, depths in m|Mark,Dead,Live|A,400,150",
        "Mark,Dead,Live|-,-,-|A,400,150",
        "600 mm piles to 18 m|Mark,Dead,Live|A,400,150",
        "Column,Pile,Gk,Qk|C7,A,400,150",
        "Pile Ref,Permanent action,Variable action|A,400,150|Sub-total:,400,150|Checked by the site office",
        "Mark,Dead (MN),Live (MN)|A,0.4,0.15|# superseded row,9,9",
    ],
)
def test_other_habits_change_nothing(text):
    assert marks(text) == [{"mark": "A", "dead": 400, "live": 150}]


def test_each_row_may_have_its_own_unit():
    rows = marks("Mark,Dead,Live,Unit|A,10,1,t|B,10,1,kN|C,10,1,MN")
    assert [row["dead"] for row in rows] == pytest.approx([98.0665, 10, 10_000])


def test_lengths():
    (row,) = marks("""Mark,Dead (kN),Live (kN),Dia (mm),Length,Spacing|A,1,1,900,"40'-6""\",9 ft""")
    assert [row[key] for key in ("diameter", "depth", "spacing")] == pytest.approx([0.9, 12.3444, 2.7432])


def test_hashes_dashes_and_doubtful_points():
    rows = marks("Mark\tDead\tLive\tDia|# 1\t400\t-\t–|# P2\t1.300\t5\t")
    assert [(row["mark"], row["live"], row["diameter"]) for row in rows] == [("# 1", 0, None), ("# P2", 5, None)]
    assert marks("Mark,Dead,Live|A,1,n/a")[0]["live"] is None
    assert "decimals or thousands?" in rows[1]["dead"]


def test_a_mark_with_no_loads_is_not_taken_for_a_note():
    assert [row["mark"] for row in marks("Mark,Dead,Live|Column on grid line A,,|B,1,1|C,,")][::2] == [
        "Column on grid line A",
        "C",
    ]


def test_the_account_names_each_column_and_all_that_is_left_out():
    text = "Loads in kips|Column,Pile,Group,Dead,Live,Wind|C1,P1,12,3,1,2|Total,,,3,1,2"
    assert [words for _, words in table_of(text).account] == [
        'mark from "Pile"',
        'group_size from "Group", as the number of shafts under a mark, each of which takes the loads in full',
        'dead from "Dead", in kips by the note "Loads in kips"',
        'live from "Live", in kips by the note "Loads in kips"',
        "the columns Wind, which are not understood",
        "the column Column, a second mark",
        'row 4, "Total": a total',
    ]


def saved(kind, sheets, number_format="General", hidden=()):
    if kind == "xls":
        book, style = xlwt.Workbook(), xlwt.easyxf(num_format_str=number_format)
        for name, rows in sheets.items():
            sheet = book.add_sheet(name)
            sheet.visibility = int(name in hidden)
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    sheet.write(r, c, value, style)
    else:
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            sheet = book.create_sheet(name)
            sheet.sheet_state = "hidden" if name in hidden else "visible"
            for r, row in enumerate(rows, 1):
                for c, value in enumerate(row, 1):
                    sheet.cell(r, c, value).number_format = number_format
    book.save(f"loads.{kind}")
    return Path(f"loads.{kind}")


ROWS = [["Mark", "Dead", "Live"], ["A", 300, 100]]
every_kind = pytest.mark.parametrize("kind", ["xlsx", "xls"])


@every_kind
@pytest.mark.parametrize("number_format", ['0 "kips"', '#,##0.0" kips";[Red]-0', r"0\ \k\i\p_)", 'General "kips"'])
def test_a_unit_in_a_number_format(kind, number_format):
    assert marks_in(Table.from_file(saved(kind, {"S": ROWS}, number_format), schedule.LAYOUT)) == IN_KIPS


@pytest.mark.parametrize("number_format", ["0.00E+00", '_(* #,##0_);_(* (#,##0);_(* "-"_)', "[$-409]0.0", "@", "# ?/?"])
def test_a_plain_number_format_says_nothing(number_format):
    assert marks_in(Table.from_file(saved("xlsx", {"S": ROWS}, number_format), schedule.LAYOUT))[0]["dead"] == 300


def test_a_format_that_scales_is_refused():
    with pytest.raises(InputError, match="MN after dividing by 1,000"):
        Table.from_file(saved("xlsx", {"S": ROWS}, '0.0, "MN"'), schedule.LAYOUT)


@every_kind
def test_choosing_a_sheet(kind):
    sheets = {"Rev A": ROWS, "Rev B": [ROWS[0], ["B", 1, 1]]}
    with pytest.raises(InputError, match=r'"Rev A", "Rev B".*--sheet'):
        Table.from_file(saved(kind, sheets), schedule.LAYOUT)
    assert marks_in(Table.from_file(saved(kind, sheets), schedule.LAYOUT, sheets=["rev b"]))[0]["mark"] == "B"
    shown = Table.from_file(saved(kind, sheets, hidden=["Rev A"]), schedule.LAYOUT)
    assert (marks_in(shown)[0]["mark"], shown.left_out) == ("B", ['the sheet "Rev A"'])


def test_the_worksheet_functions_read_the_same_and_say_so():
    def first_row(text):
        grid = [[str(cell) if cell else cell for cell in row] for row in read_delimited(text.replace("|", "\n"))]
        ground = table([layer(30, DENSE_SAND, cov=0.07, theta=1)])
        return by_label(udfs.rbd_job_schedule(ground, 1, grid, [1.2], [1], [["depth_step", 2]]))[0]

    converted, clean = first_row("Loads in t|Mark,Dead,Live|A,100,10"), first_row("Mark,Dead,Live|A,980.665,98.0665")
    assert converted["remark_list"] == "Converted: dead from tonnes; live from tonnes"
    assert [converted[key] for key in ("depth", "beta_uls")] == [clean[key] for key in ("depth", "beta_uls")]
