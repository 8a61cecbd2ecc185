"""The `luo-juang` template: Fig. 2 of Luo and Juang (2012), live, with the paper's design study."""

from xlsheets.workbooks.kit import Book
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.styles import PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.luo_juang import summary
from xlsheets.workbooks.luo_juang.curves import add_curves
from xlsheets.workbooks.luo_juang.design import add_design
from xlsheets.workbooks.luo_juang.limit_state import add_limit_state
from xlsheets.workbooks.luo_juang.published import add_published_figures


def build() -> Book:
    book = Book("luo-juang", format_version=1)
    lines = list(summary.SIZE_LINES)
    for state in ("ULS", "SLS"):
        add_limit_state(book, state)
        lines += [
            *summary.beta_lines(state),
            Line(f"{state} Monte Carlo pf", f"mc_pf_{state.lower()}", PROBABILITY),
            Line(f"{state} Monte Carlo, 95 % from", f"[{state}.interval#1]", PROBABILITY),
            Line(f"{state} Monte Carlo, 95 % to", f"[{state}.interval#2]", PROBABILITY),
            Line(f"{state} Monte Carlo check", f"[{state}.simulation_remark]"),
        ]
    add_design(book)
    lines.append(Line("Cheapest design", "design_verdict"))
    add_summary(book, summary.TITLE, summary.overall_verdict("[Design.problem]"), lines, summary.LIMITS)
    add_curves(book)
    add_published_figures(book)
    groups = {"simulation": "Monte Carlo check", "design": "Design search", "study": "Parametric study"}
    add_checks(book, summary.INPUT_GROUPS | groups)
    return book
