"""The sheets of the template, in order."""

from xlsheets.workbooks.kit import (
    Book,
)
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.styles import BETA
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.naghibi_fenton.group import add_group, add_piles
from xlsheets.workbooks.naghibi_fenton.plots import add_plots
from xlsheets.workbooks.naghibi_fenton.published import add_published_figures

_LIMITS = (
    "The cap or structure must be able to share a failed pile's load equally among all the others. If it cannot, "
    "design each pile for the system β.",
    "Each pile has the same mean load and mean resistance. Block failure, group efficiency and settlement are "
    "not covered.",
    "An error that all piles share, such as that of the design method or of the total load, gives no redundancy. "
    "Where that dominates, use a long θ.",
)


def build() -> Book:
    book = Book("naghibi-fenton", format_version=1)
    add_group(book)
    add_piles(book)
    lines = [
        Line("Piles", "pile_count", "0"),
        Line("β of each pile", "pile_beta", BETA),
        Line("β of the group", "system_beta", BETA),
        Line("95 % from", "[Group.system2]", BETA),
        Line("95 % to", "[Group.system3]", BETA),
        Line("Pile β needed for the target", "pile_beta_needed", BETA),
        Line("Mean resistance needed (kN)", "mean_resistance_needed", "0.0"),
    ]
    add_summary(book, "Pile group: summary", "group_verdict", lines, _LIMITS)
    add_plots(book)
    add_published_figures(book)
    add_checks(book, {"group": "The group"})
    return book
