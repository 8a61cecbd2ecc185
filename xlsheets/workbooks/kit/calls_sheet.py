"""The hidden Calls sheet, which holds every array formula.

LibreOffice discards the stored results of array formulas, so without the add-in they open as #NAME?.
Ordinary formulas keep theirs. The visible tables are therefore plain links to this sheet.
"""

from collections.abc import Callable, Iterable

from openpyxl import Workbook
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula

from xlsheets.formulas.areas import Address, Area
from xlsheets.formulas.syntax import Call, Node, Reference, parse, unparse, walk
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
            sheet.keys[f"{call.key}_fails"] = _alarm(area).area
            if call.name:
                sheet.names[call.name] = area
    if not placed:
        return
    calls = workbook.create_sheet(TITLE)
    calls.sheet_state = "hidden"
    names: dict[str, str] = {}
    for sheet, call, area in placed:
        use = f"Shown in {call.shown_in}" if call.shown_in else f"Used on {sheet.title}"
        calls.cell(area.top - 1, 1, use)
        formula = expand(sheet, call.formula)
        read = dict.fromkeys(node.text for node in walk(parse(formula)) if isinstance(node, Reference))
        calls[_alarm(area).a1] = f"=IF(TRUE,1*ISERROR({area.first.a1}),COUNTA({','.join(read) or 0}))"
        if call.names_arguments:
            formula = _with_named_arguments(formula, names)
        calls[area.first.a1] = ArrayFormula(area.a1, "=" + formula)
        if call.shown_in:
            for cell, source in zip(call.shown_in.cells(), area.cells(), strict=True):
                sheet.worksheet[cell.a1] = f"={source}" if source == area.first else _link(str(source))
    for text, name in names.items():
        calls.defined_names[name] = DefinedName(name, attr_text=text, hidden=True)


def _alarm(table: Area) -> Address:
    """The cell that says whether the call gives an error value. It also names every input of the call.

    With no add-in, LibreOffice never marks the call itself as stale, and after an edit the old verdict would stand.
    It is 0 or 1, since LibreOffice keeps a stored number as it opens a file, but calculates a stored FALSE again.
    """
    return Address(TITLE, table.top - 1, 2)


def _with_named_arguments(formula: str, names: dict[str, str]) -> str:
    """Excel's VBA can enter no array formula of over 255 characters. `names` gains those of the arguments, by text."""

    def shortened(node: Node) -> Node:
        if not isinstance(node, Call):
            return node
        if not node.name.upper().startswith("RBD_"):
            return Call(node.name, tuple(map(shortened, node.arguments)))
        texts = map(unparse, node.arguments)
        return Call(node.name, tuple(Reference(names.setdefault(text, f"_a{len(names) + 1}")) for text in texts))

    return unparse(shortened(parse(formula)))


def _link(source: str) -> str:
    """Two more allowances for LibreOffice.

    It recalculates a stored "" too, so only a table's first cell passes an error on. And its MATCH, COUNTIF
    and = do not find text that comes straight from an add-in, so text is made anew.
    """
    return "=" + shown(source)
