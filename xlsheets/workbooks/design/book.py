"""The sheets of the template, in order."""

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.workbooks.design.check import add_check
from xlsheets.workbooks.design.inputs import add_ground, add_project
from xlsheets.workbooks.design.plots import add_plots
from xlsheets.workbooks.design.report import NOT_COVERED, add_report
from xlsheets.workbooks.design.shafts import add_shafts, room_for
from xlsheets.workbooks.design.site_data import SiteData, example
from xlsheets.workbooks.ground_sheet import add_sounding_sheet
from xlsheets.workbooks.kit import Book
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary

_LINES = (
    Line("Marks designed", "COUNT([Shafts.depth])", "0"),
    Line("Their cost", "total_cost", "#,##0"),
    Line("Saved by spatial averaging", "saving", "#,##0"),
    Line("The mark checked", "check_verdict", lines=2),
)


def build(site: SiteData | None = None) -> Book:
    site, book = site or example(), Book("design", format_version=1)
    add_project(book, site)
    add_ground(book, site)
    if site.sounding is None:
        add_sounding_sheet(book)
    else:
        readings = list(zip(site.sounding.depth.tolist(), site.sounding.qc.tolist(), strict=True))
        add_sounding_sheet(book, readings, site.sounding.account)
    add_shafts(book, site.marks)
    add_check(book)
    add_report(book, room_for(site.marks))
    # A size tried on Check is no part of the schedule, but nothing may read OK while it fails.
    fails = f'AND(LEFT(check_verdict,3)="NOT",LEFT(shafts_verdict,5)<>"{CELL_ERROR_PREFIX}")'
    overall = f'IF(OR(LEFT(check_verdict,5)="{CELL_ERROR_PREFIX}",{fails}),check_verdict,shafts_verdict)'
    add_summary(book, "Design: summary", overall, _LINES, [NOT_COVERED])
    add_plots(book)
    add_checks(book, {"project": "Project", "ground": "Water table; the functions check the layers", "check": "Check"})
    return book
