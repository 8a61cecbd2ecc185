"""The workbook in US units is the SI one, cell for cell, times the factor that each cell's title implies."""

import io
import math
import re

import openpyxl
import pytest

import udfs
from tests.job.sites import checked, design, layer, table
from tests.support import as_cell, is_complaint
from tests.workbooks.test_design import ALL_METHODS, FROM_BOREHOLES, MODULI, SOUNDED, SOUNDING
from xlsheets.formulas.areas import Address
from xlsheets.tables.layers import job_columns
from xlsheets.unit_systems import SI, US
from xlsheets.workbooks.design.editions import restated
from xlsheets.workbooks.design.opening import open_design
from xlsheets.workbooks.design.outcome import read_outcome
from xlsheets.workbooks.design.site_data import SiteData
from xlsheets.workbooks.design.upgrade import upgrade

# By definition, and not from the product's table.
FOOT, KIP = 0.3048, 4.4482216152605
KSF = KIP / FOOT**2
SIZES = {
    **{("m", "ft"): FOOT, ("mm", "in"): 25.4, ("m²", "ft²"): FOOT**2, ("kN", "kips"): KIP, ("kPa", "ksf"): KSF},
    **{("MPa", "ksf"): KSF / 1000, ("MPa", "tsf"): KSF / 500, ("MPa", "ksi"): 0.144 * KSF},
    **{("kN/m³", "pcf"): KSF / FOOT / 1000, ("kN/m³", "kcf"): KSF / FOOT, ("kPa/m", "ksf/ft"): KSF / FOOT},
    ("kN/m", "kips/ft"): KIP / FOOT,
}
HOLES = {"A": ALL_METHODS, "B": FROM_BOREHOLES, "C": SOUNDED}
MARKS = [
    {"mark": "A", "borehole": "A", "dead": 500, "live": 200, "diameter": 0.6, "depth": 18, "uplift": 80},
    {"mark": "B", "borehole": "B", "dead": 900, "live": 200, "diameter": 0.6, "depth": 13.5, "scour": 1.1},
    {"mark": "C", "borehole": "C", "dead": 300, "live": 100, "group_size": 4, "spacing": 2.5, "cut_off": 1},
]


@pytest.fixture(scope="module")
def books():
    column_for = job_columns().layout.column_for
    layers = [
        {column_for(key): as_cell(value) for key, value in (MODULI | each).items()} | {"borehole": hole}
        for hole, profile in HOLES.items()
        for each in profile
    ]
    readings = [(z, qc, "C") for z, qc in zip(*SOUNDING.values(), strict=True)]
    marks = [{key: as_cell(value) for key, value in mark.items()} for mark in MARKS]
    tests = [{"test": "T", "borehole": "A", "diameter": 0.6, "depth": 17.0, "cased": 1.0, "criterion": "Davisson"}]
    curves = [{"load": 900.0, "settlement": 3.0}, {"load": 2000.0, "settlement": 31.0}]
    si = open_design(SiteData("Made up", layers, 1.5, marks, readings, tests=tests, curves=curves), SI)
    si.set({"code": "AASHTO", "ec7_model": 1.3, "settlement_mm": 12.0, "designer": "=A1", "units": "US"})
    converted = upgrade(si)
    assert converted.left_behind == []
    si.set({"units": "SI"})
    return si, converted.book


@pytest.fixture(scope="module")
def folded(books):
    """Hidden rows, which hold counts and stand under no title."""
    sheets = openpyxl.load_workbook(io.BytesIO(books[0].package.to_bytes()))
    return {(sheet.title, row) for sheet in sheets for row, size in sheet.row_dimensions.items() if size.hidden}


def is_banded(book, cell):
    """The section on Charts is drawn in bands of a round thickness, which differs between the two."""
    if cell.sheet == "Calls":
        header = next(row for row in range(cell.row, 0, -1) if Address("Calls", row, 1) in book.contents.values) + 1
        return str(book.calculation.value(Address("Calls", header, cell.column))).startswith("band_")
    return cell.sheet == "Charts" and cell.column < 10 and cell.row < 42


def unit_of(book, cell):
    """In the title of a cell's row if there is one, or else in that of its column."""
    values = book.contents.values
    to_the_left = (
        Address(cell.sheet, cell.row, column) for column in range(cell.column - 1, max(cell.column - 5, 0), -1)
    )
    above = (Address(cell.sheet, row, cell.column) for row in range(cell.row - 1, 0, -1))
    for cells in (above,) if cell.sheet == "Plots" else (to_the_left, above):
        for other in cells:
            title = values.get(other)
            if isinstance(title, str) and (found := re.search(r"\(([^()]+)\)$", title)):
                return found[1]
            if isinstance(title, str) and (" " in title or (cells is above and title != "inf")):
                break
            if cells is to_the_left and isinstance(book.calculation.value(other), float):
                break
    return None


@pytest.mark.parametrize(
    "inputs",
    [
        {"check_mark": "A", "check_state": "uplift"},
        {"check_mark": "B", "check_state": "SLS"},
        {"check_mark": "C", "check_state": "ULS"},
        {"check_mark": "A", "check_state": "SLS", "sls_model": "t-z"},
    ],
    ids=lambda inputs: " ".join(inputs.values()),
)
def test_every_number_is_the_si_one_converted(books, folded, inputs):
    si, us = books
    for book in books:
        for name, value in inputs.items():
            book.calculation.set(book.contents.locate(name).first, value)
        book.calculation.recalculate()
        assert book.problem() is None
    assert us.calculation.get("check_beta") == pytest.approx(si.calculation.get("check_beta"), abs=1e-5)
    titled, wrong = 0, []
    for cell in (*si.contents.values, *si.contents.owners):
        old, new = si.calculation.value(cell), us.calculation.value(cell)
        if is_banded(si, cell):
            continue
        assert isinstance(old, float) == isinstance(new, float), cell
        if isinstance(old, float) and 1e-3 < abs(old) < 1e50 and cell.sheet != "Calls":
            size = None if cell[:2] in folded else SIZES.get((unit_of(si, cell), unit_of(us, cell)))
            titled += size is not None
            allowed = [size] if size else [1, 1 / FOOT, 1 / KSF, *SIZES.values()]
            if not any(math.isclose(old, new * each, rel_tol=1e-3) for each in allowed):
                wrong.append((str(cell), old, new, size))
    assert not wrong, wrong[:12]
    assert titled > 300


def test_no_si_unit_is_left_in_its_words(books, folded):
    _, us = books
    words = {
        str(cell): value
        for cell in (*us.contents.values, *us.contents.owners)
        if cell.sheet != "Calls" and cell[:2] not in folded and isinstance(value := us.calculation.value(cell), str)
    }
    left = re.compile(r"\b(kN|[kM]Pa|mm|metres?)\b|\d m\b|[(,] ?m[²)]|\b(in|per) m\b")
    assert {cell: text for cell, text in words.items() if left.search(text)} == {}


def test_the_results_by_name_stay_in_si_and_the_inputs_go_there_and_back(books):
    si, us = books
    for old, new in zip(read_outcome(si), read_outcome(us), strict=True):
        assert [new[key] for key in ("diameter", "depth", "side", "cost")] == pytest.approx(
            [old[key] for key in ("diameter", "depth", "side", "cost")]
        )
    get = us.calculation.get
    assert (get("settlement_in"), get("ec7_model"), get("designer")) == (pytest.approx(12 / 25.4), 1.3, "=A1")
    assert not us.contents.find("settlement_mm")


def test_a_name_keeps_its_unit():
    assert restated(US, {"depth_max": 30.48, "diameters_ft": [3.0], "seed": 2.0, "water_depth": "inf"}) == {
        "depth_max_ft": 100.0,
        "diameters_ft": [3.0],
        "seed": 2.0,
        "water_depth_ft": "inf",
    }
    assert restated(SI, {"settlement_in": 1.0}) == {"settlement_mm": 25.4}
    sand = [layer(40, soil="sand", unit_weight=19, N60=20)]
    assert design(sand, {"dead": 10}, depth_min_ft=20)[0]["depth"] == pytest.approx(6.096)
    both = [["depth_min", 4], ["depth_min_ft", 20]]
    assert is_complaint(udfs.rbd_job_layers(table(sand), 1, both), "both")


def test_messages_are_in_the_units_chosen_but_for_what_was_typed():
    short = [layer(6.096, soil="sand", unit_weight=19, N60=20)]
    assert "ending at 20 ft" in checked(short, 1, 9, 100, units="US")["verdict"]
    light = [{"name": "Sand to 5 m", "bottom (ft)": 20, "soil": "sand", "unit weight (pcf)": 19, "N60": 20}]
    complaint = udfs.rbd_job_layers(table(light), 1, [["units", "US"]])
    assert is_complaint(complaint, "(Sand to 5 m)", "unit_weight is 19;", "from 63.66 to 191, in pcf")
    assert US.words('at 0.9144 × 15.24 m, "3 m"') == 'at 3 × 50 ft, "3 m"'


def test_every_call_is_short_enough_for_vba_to_enter(books):
    for book in books:
        calls = openpyxl.load_workbook(io.BytesIO(book.package.to_bytes()))["Calls"]
        lengths = [len(cell.value.text) for (cell,) in calls.iter_rows(max_col=1) if hasattr(cell.value, "text")]
        assert len(lengths) == 6
        assert max(lengths) <= 255
