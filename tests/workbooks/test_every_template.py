"""What holds for each committed template, including those added later."""

import io
import re
import zipfile

import openpyxl
import pytest

from tests.support import TEMPLATES as FOLDER
from tests.support import differences
from xlsheets.cells import is_failure
from xlsheets.formulas.areas import column_letters, column_number
from xlsheets.formulas.syntax import Call, Constant, parse, walk
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_contents, read_stored_values
from xlsheets.workbooks import TEMPLATES

# In both Excel 2016 and LibreOffice 7.4, with no prefix in the file, and none of them volatile.
PORTABLE_FUNCTIONS = set(
    """
    ABS AND ATAN COS COUNT COUNTIF ERF EXP FIXED IF IFERROR INDEX INT ISERROR ISNA ISNUMBER LEFT LN LOG10 LOWER MATCH
    MAX MDETERM MIN MINVERSE MMULT NA NORMSDIST NORMSINV NOT OR PI RADIANS ROUND SIN SMALL SQRT SUM SUMPRODUCT SUMSQ
    COSH COUNTA MID MOD TAN TANH TRIM
    """.split()
)


@pytest.fixture(scope="module", params=TEMPLATES, ids=lambda template: template.name)
def template(request):
    return request.param


@pytest.fixture(scope="module")
def committed(template):
    return (FOLDER / f"{template.name}.xlsx").read_bytes()


def parts_without_numbers(data):
    """Stored results may differ in their last digits between machines, and are compared apart."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not name.startswith("docProps/")]
        return {name: re.sub(rb"<(c:)?v>[^<]*</(c:)?v>", b"", archive.read(name)) for name in names}


def test_the_committed_file_is_not_stale(template, committed):
    fresh = Workbook.from_bytes(template.build()).to_bytes()
    advice = f"run: xlsheets new {template.name} templates/{template.name}.xlsx --force"
    ours, theirs = parts_without_numbers(fresh), parts_without_numbers(committed)
    assert [name for name in ours | theirs if ours.get(name) != theirs.get(name)] == [], advice
    assert differences(read_stored_values(Package(committed)), read_stored_values(Package(fresh))) == {}, advice


def test_it_opens_showing_results_and_no_error(template, committed):
    package = Package(committed)
    contents, stored = read_contents(package), read_stored_values(package)
    assert not [cell for cell in contents.owners if cell not in stored]
    assert not [cell for cell, value in stored.items() if is_failure(value) and value != "#N/A"]
    assert stored[contents.locate("template_name").first] == template.name
    assert stored[contents.locate("format_version").first] >= 1


def test_formulas_keep_within_what_every_host_has(committed):
    formulas = read_contents(Package(committed)).formulas
    nodes = [node for formula in formulas.values() for node in walk(parse(formula.text))]
    used = {node.name for node in nodes if isinstance(node, Call) and not node.name.startswith("RBD_")}
    assert used <= PORTABLE_FUNCTIONS
    assert all(len(node.value) <= 255 for node in nodes if isinstance(node, Constant) and isinstance(node.value, str))
    assert {cell.sheet for cell, formula in formulas.items() if formula.fills} <= {"Calls"}


def test_each_sheet_prints_on_one_page_across_and_each_chart_has_titled_axes(committed):
    for sheet in openpyxl.load_workbook(io.BytesIO(committed)):
        if sheet.sheet_state == "visible":
            assert sheet.sheet_properties.pageSetUpPr.fitToPage
            assert sheet.page_setup.fitToHeight == 0
        assert all(chart.x_axis.title and chart.y_axis.title for chart in sheet._charts)


def test_no_format_hides_a_minus_sign(committed):
    """LibreOffice drops it wherever a negative number falls to a later section that has none of its own."""
    book = openpyxl.load_workbook(io.BytesIO(committed), data_only=True, read_only=True)
    cells = (cell for sheet in book for row in sheet.iter_rows() for cell in row)
    formats = {cell.number_format for cell in cells if isinstance(cell.value, int | float) and cell.value < 0}
    assert [each for each in formats if re.search(r";(?!-)", each)] == []


def test_each_sheet_fits_the_page_at_8_pt_and_chart_data_is_not_printed(committed):
    book = openpyxl.load_workbook(io.BytesIO(committed))
    # In Excel a character of this font is 7 pixels, or 5.25 pt.
    assert (book._fonts[0].name, book._fonts[0].sz) == ("Calibri", 10)
    for sheet in book:
        assert (sheet.sheet_state == "hidden") == (not sheet.print_area)
        assert sheet.sheet_state == "hidden" or sheet.title not in ("Plots", "Calls")
        page = {"portrait": 595, "landscape": 842}.get(sheet.page_setup.orientation, 0)
        page -= 72 * (sheet.page_margins.left + sheet.page_margins.right)
        for first, last in re.findall(r"\$([A-Z]+)\$\d+:\$([A-Z]+)", sheet.print_area or ""):
            columns = range(column_number(first), column_number(last) + 1)
            width = 5.25 * sum(sheet.column_dimensions[column_letters(column)].width for column in columns)
            assert 10 * page / width >= 8, sheet.title
