"""How a sheet prints: on one A4 page across, with no chart cut in two."""

from collections.abc import Sequence

from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from xlsheets.formulas.areas import Area, column_letters
from xlsheets.workbooks.kit import styles

_POINTS_PER_CHARACTER = 5.25


def set_up_page(sheet: Worksheet, widths: Sequence[float], portrait: bool) -> None:
    for column, width in enumerate(widths, 1):
        sheet.column_dimensions[column_letters(column)].width = width
    sheet.sheet_view.showGridLines = False
    sheet.sheet_format.defaultRowHeight = 2 + styles.LINE_HEIGHT
    sheet.sheet_format.customHeight = True
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.fitToHeight = 0
    sheet.page_setup.orientation = "portrait" if portrait else "landscape"
    sheet.page_setup.paperSize = 9  # A4
    margins = sheet.page_margins
    margins.left = margins.right = margins.top = 0.45
    margins.bottom, margins.footer = 0.6, 0.25
    if sheet.oddFooter is not None:
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&F: &A", "Page &P of &N"


def break_pages(sheet: Worksheet, widths: Sequence[float], last_row: int, charts: Sequence[Area]) -> None:
    """Down to the last chart, end each page before the chart that it would cut."""
    across, down = (530, 766) if sheet.page_setup.orientation == "portrait" else (777, 519)
    room = down * max(sum(widths) * _POINTS_PER_CHARACTER / across, 1)
    chosen = {page.id + 1 for page in sheet.row_breaks.brk if page.id}
    heights = {row: dimension.height for row, dimension in sheet.row_dimensions.items()}
    first = 1
    for row in range(1, min(last_row, max((area.bottom for area in charts), default=0)) + 1):
        if row in chosen:
            first = row
        elif sum(heights.get(r) or 2 + styles.LINE_HEIGHT for r in range(first, row + 1)) > room:
            captions = [area.top - 1 for area in charts if first < area.top - 1 <= row <= area.bottom]
            chosen.add(first := min(captions, default=row))
    sheet.row_breaks.brk = [Break(id=row - 1) for row in sorted(chosen)]
