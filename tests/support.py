"""Helpers that several test modules share."""

import io
import math
from pathlib import Path

import openpyxl
import pytest

from xlsheets.formulas.areas import parse_area
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.hosts.xlsx.editor import store_results
from xlsheets.hosts.xlsx.package import Package

ROOT = Path(__file__).resolve().parents[1]
TEMPLATES = ROOT / "templates"
REFERENCE_DATA = ROOT.parent / "shared" / "data"
needs_reference_data = pytest.mark.skipif(not REFERENCE_DATA.is_dir(), reason="the outside data folder is absent")

# Luo and Juang's Fig. 2, in the order of rbd_shaft_beta's arguments.
FIG2 = {
    "diameter": 1.2,
    "depth": 4.2,
    "load": 800,
    "phi_mean": 32,
    "phi_cov": 0.2,
    "theta": 3,
    "unit_weight": 20,
    "k0": 1,
    "soil_modulus_mpa": 20,
    "water_depth": 0,
    "settlement_mm": 25,
}


def as_cell(value):
    if isinstance(value, list):
        return [as_cell(item) for item in value]
    return float(value) if type(value) is int else value


def open_template(name, **inputs):
    book = Workbook(Package.open(TEMPLATES / f"{name}.xlsx"))
    book.set({key: as_cell(value) for key, value in inputs.items()})
    return book


def calculated(name, **inputs):
    """`get` of a committed template, recalculated with these inputs, which must leave no cell in error."""
    book = open_template(name, **inputs)
    assert book.problem() is None, book.problem()
    return book.calculation.get


def workbook_of(cells, names=None):
    """An openpyxl workbook from {"A1" or "Sheet!A1": value or formula}. The first sheet is Main."""
    book = openpyxl.Workbook()
    book.active.title = "Main"
    for address, value in cells.items():
        title, _, cell = address.rpartition("!")
        title = title or "Main"
        (book[title] if title in book else book.create_sheet(title))[cell] = value
    for name, definition in (names or {}).items():
        book.defined_names[name] = openpyxl.workbook.defined_name.DefinedName(name, attr_text=definition)
    return book


def to_bytes(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def is_complaint(value, *words):
    """One #RBD! line that has all of `words`."""
    is_line = isinstance(value, str) and value.startswith("#RBD! ") and "\n" not in value and len(value) <= 255
    return is_line and "internal error" not in value and all(word in value for word in words)


def assert_refused(outcome, *words):
    """A command's outcome: a non-zero exit, one line naming the cause, and no verdict."""
    status, out, err = outcome
    assert status != 0
    assert len(err.strip().splitlines()) == 1, err
    assert all(word in err for word in words), err
    assert "OK" not in out


def differences(first, second, tolerance=1e-5):
    """The cells in which two sets of results differ. Blank and "" are the same."""

    def same(a, b):
        if isinstance(a, float) and isinstance(b, float):
            return math.isclose(a, b, rel_tol=tolerance, abs_tol=1e-7)
        return a == b or {a, b} == {None, ""}

    pairs = {str(cell): (first.get(cell), second.get(cell)) for cell in first | second}
    return {cell: pair for cell, pair in pairs.items() if not same(*pair)}


def with_stored(book, stored):
    """The bytes of an openpyxl workbook, with these results stored in Main as if Excel had saved it."""
    package = Package(to_bytes(book))
    store_results(package, {parse_area(cell, "Main").first: as_cell(value) for cell, value in stored.items()})
    return package.to_bytes()
