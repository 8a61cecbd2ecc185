"""The engine, made to follow Excel where it would not by itself."""

import pytest
from openpyxl.worksheet.formula import ArrayFormula
from openpyxl.worksheet.table import Table

from tests.support import to_bytes, workbook_of
from xlsheets.hosts.embedded.workbook import Workbook

DATA = {"A1": 1, "A2": "text", "A3": 4, "B1": 4, "B2": 9, "B3": 16, "C1": 2, "C2": 1, "C3": 0}
NAMES = {"twice": "2*Main!$A$3", "squares": "Main!$B$1:$B$3", "leftward": "Main!$B1", "loop": "loop+1"}


def book_with(cells):
    return Workbook.from_bytes(to_bytes(workbook_of(DATA | cells, NAMES)))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("twice+1", 9),
        ("SUMPRODUCT(--ISNUMBER(A1:A4))", 2),
        ("SUMPRODUCT(SQRT(squares))", 9),
        ("SUMPRODUCT(NORMSDIST(C1:C3*0))", 1.5),
        ("SUMPRODUCT(MATCH(B2:B3,squares,0))", 5),
        ("squares*2", 18),
        ("SQRT(B:B)", 3),
        ("leftward", 9),
        ("SUM(B1:INDEX(squares,2))", 13),
        ("SUM(INDEX(B1:C3,0,2))", 3),
        ("MDETERM(B1:C2)", -14),
        ("SUM(MMULT(MINVERSE(B1:C2),B1:C2))", 2),
        ("RBD_RHO(2.4,4.2,3,,)", pytest.approx(0.30681, abs=5e-6)),
        ("rbd_vrf(2.4,A9)", '#RBD! theta is blank; it must be a number from 0 up, in m, or "inf"'),
    ],
)
def test_excel_semantics(formula, expected):
    assert book_with({"E2": "=" + formula}).calculation.get("E2") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("B1:C3", [[4, 2], [9, 1]]),
        ("7", [[7, 7], [7, 7]]),
        ("B1:B2", [[4, 4], [9, 9]]),
    ],
)
def test_an_array_formula_fills_exactly_its_range(formula, expected):
    calculation = book_with({"E1": ArrayFormula("E1:F2", "=" + formula), "E3": 5, "F2": 99}).calculation
    assert calculation.get("E1:F2") == expected
    assert calculation.get("E3") == 5


def test_tables():
    book = workbook_of({"A1": "h", "B1": "unit weight", "A2": 2, "B2": 18, "A3": 3, "B3": 20})
    book.active.add_table(Table(displayName="Soil", ref="A1:B3"))
    book.active["D1"], book.active["D3"] = "=SUMPRODUCT(Soil[h],Soil[unit weight])", "=Soil[[#This Row],[h]]"
    assert Workbook.from_bytes(to_bytes(book)).calculation.get("D1:D3") == [[96], [None], [3]]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("1/C3", "Main!F1 gives #DIV/0!"),
        ("MYMACRO(1)", "Main!F1 uses MYMACRO"),
        ("squres", "did you mean squares"),
        ("Nowhere!A1", 'no sheet called "Nowhere"'),
        ("[1]Data!A1", "another workbook"),
        ("E1", "circular"),
        ("loop", "in terms of itself"),
    ],
)
def test_an_error_is_traced_to_its_cause(formula, cause):
    assert cause in book_with({"E1": "=F1+1", "F1": "=" + formula}).problem()


def test_a_deliberate_gap_is_no_error():
    assert book_with({"E1": "=IF(C3>0,1,NA())"}).problem() is None
