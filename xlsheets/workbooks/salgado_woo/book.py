"""The sheets of the template, in order."""

from xlsheets.workbooks.ground_sheet import add_sounding_sheet
from xlsheets.workbooks.kit import (
    Book,
)
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.styles import PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.salgado_woo.check import add_check
from xlsheets.workbooks.salgado_woo.ground import add_ground, add_uncertainty
from xlsheets.workbooks.salgado_woo.load_tests import add_tests
from xlsheets.workbooks.salgado_woo.plots import add_plots
from xlsheets.workbooks.salgado_woo.published import add_published_figures
from xlsheets.workbooks.salgado_woo.resistance import add_resistance

_LINES = (
    Line("Nominal base resistance (kN)", "base_resistance", "0"),
    Line("Nominal side resistance (kN)", "side_resistance", "0"),
    Line("Base factor", "base_factor", "0.000"),
    Line("Side factor", "side_factor", "0.000"),
    Line("Least depth (m)", "required_depth", "0.0"),
    Line("Simulated pf", "pf", PROBABILITY),
    Line("Outside the method's range", "range_flags"),
)
_LIMITS = (
    "Ultimate axial compression of one shaft, taken in sand at a settlement of a tenth of its diameter. The methods "
    "are for clean sand and normally consolidated clay.",
    "Calibrated factors belong to the shaft that they were found for. After changing the depth, check again.",
    "The paper does not say how its errors correlate with depth, and the factors depend on that strongly.",
)


def build() -> Book:
    book = Book("salgado-woo", format_version=1)
    add_check(book)
    add_ground(book)
    add_sounding_sheet(book)
    add_resistance(book)
    add_uncertainty(book)
    add_tests(book)
    add_summary(book, "Resistance factors: summary", "lrfd_verdict", _LINES, _LIMITS)
    add_plots(book)
    add_published_figures(book)
    add_checks(
        book,
        {
            "site": "Shaft and water table; the layers are checked by the functions",
            "design": "Loads and target",
            "model": "Uncertainty model",
        },
    )
    return book
