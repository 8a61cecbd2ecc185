"""The hidden Calls sheet, which holds every array formula.

LibreOffice discards the stored results of array formulas, so without the add-in they open as #NAME?.
Ordinary formulas keep theirs. The visible tables are therefore plain links to this sheet.
"""

from collections.abc import Callable, Iterable

from openpyxl import Workbook
from openpyxl.worksheet.formula import ArrayFormula

from xlsheets.formulas.areas import Area
from xlsheets.workbooks.kit.formulas import shown
from xlsheets.workbooks.kit.sheet import ArrayCall, Sheet

TITLE = "Calls"


def add_calls(workbook: Workbook, sheets: Iterable[Sheet], expand: Callable[[Sheet, str], str]) -> None:
    placed: list[tuple[Sheet, ArrayCall, Area]] = []
    top = 2
    for sheet in sheets:
        for call in sheet.calls:
            area = Area(TITLE, top, 1, top + call.shape[0] - 1, call.shape[1])
            placed.append((sheet, call, area))
            top = area.bottom + 3
            if call.shown_in is None:
                sheet.keys[call.key] = area
            if call.name:
                sheet.names[call.name] = area
    if not placed:
        return
    calls = workbook.create_sheet(TITLE)
    calls.sheet_state = "hidden"
    for sheet, call, area in placed:
        use = f"Shown in {call.shown_in}" if call.shown_in else f"Used on {sheet.title}"
        calls.cell(area.top - 1, 1, use)
        calls[area.first.a1] = ArrayFormula(area.a1, "=" + expand(sheet, call.formula))
        if call.shown_in:
            for cell, source in zip(call.shown_in.cells(), area.cells(), strict=True):
                sheet.worksheet[cell.a1] = f"={source}" if source == area.first else _link(str(source))


def _link(source: str) -> str:
    """Two more allowances for LibreOffice.

    It recalculates a stored "" too, so only a table's first cell passes an error on. And its MATCH, COUNTIF
    and = do not find text that comes straight from an add-in, so text is made anew.
    """
    return "=" + shown(source)
