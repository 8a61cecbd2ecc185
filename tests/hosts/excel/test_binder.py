"""What opening a workbook does to its formulas, in the emulator."""

import math
import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.formula import ArrayFormula
from pyopenvba.apps.excel import Range, Workbook
from pyopenvba.interpreter._values import NOTHING, error

from tests.hosts.excel.emulator import ADDIN_PATH
from tests.support import ROOT

CALL, RIGHT = "RBD_VRF(1,2)", pytest.approx(2 / math.e)
LONG_SUM = "+0*" + "*".join(["$Z$100"] * 45)


def vrf(length, theta=3):
    return (theta / length) ** 2 / 2 * (2 * length / theta - 1 + math.exp(-2 * length / theta))


@pytest.fixture
def saved(tmp_path):
    def save(cells, names=None, is_protected=False):
        book = openpyxl.Workbook()
        for address, content in cells.items():
            book.active[address.partition(":")[0]] = ArrayFormula(address, content) if ":" in address else content
        for name, formula in (names or {}).items():
            book.defined_names[name] = DefinedName(name, attr_text=formula)
        book.active.protection.sheet = is_protected
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return save


def formulas(excel):
    """Excel writes 4.0 as 4."""
    cells = {
        (sheet.name, *at): cell.formula.replace(".0*", "*")
        for sheet in excel.book.sheets_
        for at, cell in sheet.cells_.items()
    }
    names = {entry.name: entry.refers_to for entry in excel.book.names_.entries}
    blocks = {sheet.name: dict(sheet.array_formulas) for sheet in excel.book.sheets_}
    return {at: formula for at, formula in cells.items() if formula}, names, blocks


@pytest.mark.parametrize("is_bound", [True, False])
def test_a_spill_stays_a_spill(excel, saved, is_bound):
    excel.load(saved({"B1": "=SUM(A1:A3)"}))
    excel.cell("A1").vba_set("Formula2", "=RBD_VRF({2.4;4.2;6.6},3)")
    if not is_bound:
        excel.bound.clear()
    excel.fire("WorkbookOpen")
    assert excel.cell("A1").vba_get("Formula2") == "=RBD_VRF({2.4;4.2;6.6},3)"
    assert excel.value("B1") == pytest.approx(vrf(2.4) + vrf(4.2) + vrf(6.6))


def test_a_formula_that_takes_one_value_from_a_range_still_does(excel, saved):
    excel.open(saved({"A1": 2.4, "A2": 4.2, "B2": "=RBD_VRF(A1:A2+0,3)"}))
    assert (excel.value("B2"), excel.value("B3")) == (pytest.approx(vrf(4.2)), None)


def test_a_bound_workbook_is_not_touched(excel, saved):
    excel.open(saved({"A1": f"={CALL}", "A2": f"=IF(A1>5,{CALL},0)", "B1:B2": f"={CALL}"}), is_bound=True)
    assert (excel.entered, excel.messages) == ([], [])


def test_only_the_unbound_calls_are_touched(excel, saved):
    others = {
        "B1": '="RBD_VRF(1,2)"',
        "B2": "see RBD_VRF(1,2)",
        "B3": "=MYRBD_VRF(1)",
        "B4": "=rbd_limit",
        "B5": "=1+1",
    }
    excel.load(saved({"A1": f"={CALL}", "A2": f"={CALL}", **others}, {"rbd_limit": "3"}), is_bound=True)
    excel.bound.remove(("Sheet", 2, 1))
    excel.fire("WorkbookOpen")
    assert excel.entered == [("Sheet", 2, 1)]
    assert excel.value("A2") == RIGHT


def test_a_workbook_with_no_calls_is_not_even_calculated(excel, saved):
    excel.add_member(Range, "Calculate", lambda _: pytest.fail("calculated"))
    excel.open(saved({"A1": "=1+1", "A2": "RBD_VRF("}))
    assert (excel.entered, excel.windows.started, excel.messages) == ([], [], [])


def test_a_call_in_an_idle_branch_is_bound_with_the_rest(excel, saved):
    excel.open(saved({"A1": 0, "A2": f"=IF(A1>0,{CALL},0)", "A3": f"={CALL}"}))
    excel.cell("A1").vba_set("Value", 1.0)
    assert excel.value("A2") == RIGHT


@pytest.mark.parametrize("hiding", [f"=IFERROR({CALL},0)", f"=IF(ISNUMBER({CALL}),{CALL},0)"])
def test_an_unbound_call_that_hides_its_error_is_found(excel, saved, hiding):
    excel.load(saved({"A1": f"={CALL}", "A2": hiding}))
    excel.bound.add(("Sheet", 1, 1))
    excel.fire("WorkbookOpen")
    assert excel.value("A2") == RIGHT


@pytest.mark.parametrize("prefix", ["_xldudf_", "ORG.XLSHEETS.FUNCTIONS."])
def test_another_programs_prefix_is_removed_but_not_from_text(excel, saved, prefix):
    excel.open(saved({"A1": f'={prefix}{CALL}+0*LEN("{prefix}{CALL}")', "B1:B2": f"={prefix}{CALL}"}))
    assert excel.cell("A1").vba_get("Formula") == f'={CALL}+0*LEN("{prefix}{CALL}")'
    assert excel.value("A1") == excel.value("B2") == RIGHT


@pytest.mark.parametrize(
    ("prefix", "is_ours"),
    [
        (r"'C:\Users\O''Neil (site)\XLSTART\XLSheets.xlam'!", True),
        ("xlsheets.xlam!", True),
        ("_xludf.", True),
        (r"'C:\my-xlsheets.xlam'!", False),
        ("other.xlam!", False),
    ],
)
def test_a_path_is_removed_only_if_it_is_this_add_ins(excel, prefix, is_ours):
    formula = f"='a\"b'!A1+@{prefix}{CALL}"
    assert excel.app.run("Unprefixed", formula) == (formula.replace(prefix, "") if is_ours else formula)


def test_a_colleagues_link_is_pointed_here(excel, saved):
    excel.links = [r"D:\old\xlsheets.xlam", r"D:\old\myxlsheets.xlam"]
    excel.open(saved({"A1": f"={CALL}"}))
    assert excel.links == [ADDIN_PATH, r"D:\old\myxlsheets.xlam"]


def test_a_link_that_cannot_be_changed_stops_nothing(excel, saved):
    def refuse(*_):
        raise error(1004)

    excel.links = [r"D:\old\xlsheets.xlam"]
    excel.add_member(Workbook, "ChangeLink", refuse, "Name", "NewName", "Type")
    excel.open(saved({"A1": f"={CALL}"}))
    assert (excel.value("A1"), excel.messages) == (RIGHT, [])


def test_a_defined_name_loses_its_prefix(excel, saved):
    excel.open(saved({"A1": 1}, {"factor": f"_xldudf_{CALL}"}))
    assert formulas(excel)[1] == {"factor": f"={CALL}"}


def test_a_cell_formatted_as_text_keeps_its_formula_and_format(excel, saved):
    excel.load(saved({"A1": f"={CALL}"}))
    excel.cell("A1").vba_set("NumberFormat", "@")
    excel.fire("WorkbookOpen")
    assert (excel.value("A1"), excel.cell("A1").vba_get("NumberFormat")) == (RIGHT, "@")


def test_an_excel_with_no_spills(excel, saved):
    def unknown(_):
        raise error(438)

    excel.add_member(Range, "Formula2", unknown)
    excel.open(saved({"A1": f"={CALL}"}))
    assert (excel.value("A1"), excel.messages) == (RIGHT, [])


def test_binding_waits_until_protected_view_is_left(excel, saved):
    excel.is_leaving_protected_view = True
    excel.open(saved({"A1": f"={CALL}"}))
    assert (excel.value("A1"), excel.messages) == (RIGHT, [])
    calls = len(excel.windows.calls)
    excel.fire("WorkbookActivate")
    assert len(excel.windows.calls) == calls


def test_a_protected_sheet_is_named_and_the_settings_are_put_back(excel, saved):
    excel.load(saved({f"A{row}": f"={CALL}" for row in range(1, 11)}, is_protected=True))
    excel.fire("WorkbookOpen")
    (message,) = excel.messages
    assert all(words in message for words in ("book.xlsx", "Sheet!A1: its sheet is protected", "and 2 more"))
    assert excel.app.evaluate("Application.Calculation = xlCalculationAutomatic And Application.EnableEvents")


def test_binding_is_not_a_change_to_be_saved(excel, saved):
    excel.open(saved({"A1": f"={CALL}"}))
    assert excel.entered
    assert excel.book.saved


def test_a_call_in_a_filtered_row_is_found(excel, saved):
    excel.load(saved({"A1": "kind", "A2": "shown", "A3": "hidden", "B1": "value", "B3": f"={CALL}"}))
    excel.cell("A1:B3").vba_get("AutoFilter", [1.0, "shown"])
    excel.add_member(Range, "Find", lambda *_: NOTHING, *Range._vba_members["find"].parameters)
    excel.fire("WorkbookOpen")
    assert excel.value("B3") == RIGHT


def test_replace_is_never_tried_on_a_formula_that_may_spill(excel, saved):
    def refuse(_):
        raise error(1004, "it is busy")

    excel.add_member(Range, "Formula2", refuse)
    excel.open(saved({"A1": f"={CALL}"}))
    assert excel.entered == []
    assert "Sheet!A1: it is busy" in excel.messages[0]


def test_an_unexpected_error_is_shown_and_the_settings_are_put_back(excel, saved):
    def refuse(_):
        raise error(1004, "out of memory")

    excel.add_member(Range, "Calculate", refuse)
    excel.open(saved({"A1": f"={CALL}"}))
    assert "out of memory" in excel.messages[0]
    assert excel.app.evaluate("Application.Calculation = xlCalculationAutomatic And Application.EnableEvents")


def test_a_hidden_excel_gets_no_dialog(excel, saved):
    excel.is_visible = False
    excel.open(saved({"A1": "=RBD_OF_A_LATER_VERSION(1)"}))
    assert excel.messages == []
    assert "Sheet!A1: it holds a name that is not known" in excel.app.evaluate("Application.StatusBar")


def test_a_long_array_formula_is_entered_under_short_names(excel, saved):
    names = {f"a_rather_long_name_of_input_{number}": "Sheet!$A$1" for number in range(12)}
    excel.load(saved({"A1": 0, "B1:B2": f"={CALL}+{'+'.join(names)}+一"}, names | {"一": "0"}))
    excel.app.sheet(1).sheet.vba_get("Names").vba_get("Add", [min(names), "=0"])  # hides the workbook's own
    before = formulas(excel)
    excel.fire("WorkbookOpen")
    assert (excel.value("B2"), excel.messages) == (RIGHT, [])
    assert formulas(excel) == before


@pytest.mark.parametrize("prefix", ["", "_xldudf_"])
def test_replace_is_the_second_way(excel, saved, prefix):
    excel.replace_binds_arrays = True
    excel.open(saved({"B1:B2": f"={prefix}{CALL}{LONG_SUM}"}))
    assert (excel.value("B2"), excel.messages) == (RIGHT, [])


def test_a_replace_that_did_nothing_is_noticed(excel, saved):
    excel.open(saved({"B1:B2": f"=IFERROR({CALL}{LONG_SUM},0)"}))
    assert "Sheet!B1:B2: it is a long array formula" in excel.messages[0]


@pytest.mark.parametrize("path", sorted((ROOT / "tests/saved").glob("*-v*.xlsx")), ids=lambda path: path.stem)
def test_every_call_of_a_saved_workbook_is_entered_without_replace(excel, path):
    excel.load(path)
    # The emulator reads every formula again for each name that is renamed. Digits do not alter how a call goes in.
    patterns = set()
    for sheet in excel.book.sheets_:
        for cell in sheet.cells_.values():
            pattern = re.sub(r"\d", "0", cell.formula)
            cell.formula = cell.formula if "RBD_" in pattern and pattern not in patterns else ""
            patterns.add(pattern)
    before = formulas(excel)
    excel.app.application.vba_set("Calculation", -4135)
    for block in excel.app.run("BlocksIn", excel.book).vba_iterate():
        assert excel.app.run("EnterBlock", block) == ""
    assert formulas(excel) == before
    assert sorted(excel.entered) == sorted(at for at, formula in before[0].items() if "RBD_" in formula)
