"""The `luo-juang` template: Fig. 2 of Luo and Juang (2012), live, with the paper's design study."""

from xlsheets.workbooks.kit import Book, first_problem
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.luo_juang.curves import add_curves
from xlsheets.workbooks.luo_juang.design import add_design
from xlsheets.workbooks.luo_juang.limit_state import add_limit_state
from xlsheets.workbooks.luo_juang.published import add_published_figures

FORMAT_VERSION = 1

_LIMITS = (
    "Drained axial compression of one straight shaft in uniform sand, by Kulhawy (1991). Lateral load, "
    "structural strength, downdrag and group effects are not covered.",
    "The error of the capacity model itself is not included: β reflects only the scatter typed in.",
    "All variables are lognormal. Only φ′ is averaged over depth; K_{0}, unit weight and load are independent "
    "of it and of each other.",
    "Q_{SLS} is an empirical curve (Eq. 6). It passes Q_{ULS} at a settlement of about a tenth of B.",
)


def build() -> Book:
    book = Book("luo-juang", FORMAT_VERSION)
    add_limit_state(book, "ULS")
    add_limit_state(book, "SLS")
    add_design(book)
    add_summary(book, "Shaft in sand: summary", _overall_verdict(), _summary_lines(), _LIMITS)
    add_curves(book)
    add_published_figures(book)
    add_checks(
        book,
        {
            "shaft": "Shaft, load and ground",
            "settlement": "Serviceability",
            "targets": "Targets",
            "typed": "Typed design points, for the classic procedure",
            "simulation": "Monte Carlo check",
            "design": "Design search",
            "study": "Parametric study",
        },
    )
    return book


def _overall_verdict() -> str:
    size = '"B = "&diameter&" m, D = "&depth&" m "'
    uls, sls = 'LEFT(verdict_uls,3)="OK:"', 'LEFT(verdict_sls,3)="OK:"'
    missed = f'IF({uls},"the SLS target",IF({sls},"the ULS target","both targets"))'
    outcome = f'IF(AND({uls},{sls}),"OK: "&{size}&"meets both targets","NOT OK: "&{size}&"misses "&{missed})'
    return first_problem("[Checks.all]", "[ULS.doubt]", "[SLS.doubt]", "[Design.problem]", otherwise=outcome)


def _summary_lines() -> list[Line]:
    lines = [Line("Diameter B (m)", "diameter", "0.00"), Line("Depth D (m)", "depth", "0.00")]
    for state in ("ULS", "SLS"):
        lines += [
            Line(f"{state} β", f"beta_{state.lower()}", BETA),
            Line(f"{state} target β", f"target_{state.lower()}", BETA),
            Line(f"{state} pf", f"pf_{state.lower()}", PROBABILITY),
            Line(f"{state} Monte Carlo pf", f"mc_pf_{state.lower()}", PROBABILITY),
            Line(f"{state} Monte Carlo, 95 % from", f"[{state}.interval#1]", PROBABILITY),
            Line(f"{state} Monte Carlo, 95 % to", f"[{state}.interval#2]", PROBABILITY),
            Line(f"{state} Monte Carlo check", f"[{state}.simulation_remark]"),
        ]
    return [*lines, Line("Cheapest design", "design_verdict")]
