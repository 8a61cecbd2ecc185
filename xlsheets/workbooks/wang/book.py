"""The sheets of the template, in order."""

from xlsheets.papers import wang
from xlsheets.shaft_inputs import DIAMETER
from xlsheets.workbooks.kit import (
    Book,
    entry,
)
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.published_sheet import add_published
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.load_test_sheet import add_load_test
from xlsheets.workbooks.wang.main import add_main
from xlsheets.workbooks.wang.published import published_figures
from xlsheets.workbooks.wang.study import add_plots, add_study

_MADE_UP_TEST = ((400, 0.8), (800, 1.8), (1200, 3.3), (1600, 5.6), (2000, 9.9), (2300, 16.5), (2500, 26), (2650, 43))
_LIMITS = (
    "The hyperbolic a and b come from 27 shafts in clay, 0.18 to 1.3 m across, under undrained compression.",
    "Q_{ULS} is the capacity as that database interprets it, which the curve exceeds at large settlements; so R can "
    "exceed 1. Consolidation and group settlement are not covered.",
    "Eqs. 7 and 8 are first-order. They overstate R where the tolerable settlement is small beside B.",
)


def build() -> Book:
    book = Book("wang", format_version=1)
    add_main(book)
    add_study(book)
    test = [
        entry("Diameter B (m)", DIAMETER, 0.9, "test", "test_diameter"),
        entry("Its Q_{ULS}, as you interpret it (kN)", wang.CAPACITY_MEAN, 2300, "test", "test_q_uls"),
    ]
    outputs = (
        ("a", "fitted_a", "0.00000"),
        ("b", "fitted_b", "0.0000"),
        ("Root-mean-square misfit (kN)", "fitted_misfit", "0"),
    )
    add_load_test(
        book,
        _MADE_UP_TEST,
        test,
        ("rbd_hyperbolic_fit", {"diameter": "test_diameter", "q_uls": "test_q_uls"}),
        outputs,
        "a",
    )
    lines = [
        Line("β ULS", "beta_uls", BETA),
        Line("β SLS by Eq. 2", "beta_sls", BETA),
        Line("β SLS by simulation", "simulated_beta_sls", BETA),
        Line("pf SLS", "pf_sls", PROBABILITY),
        Line("Performance level", "performance_level"),
        Line("β ULS needed for the target", "beta_uls_needed", BETA),
        Line("Load test", "test_verdict"),
    ]
    add_summary(book, "Serviceability in clay: summary", "sls_verdict", lines, _LIMITS)
    add_plots(book)
    add_published(book, "Wang (2009)", published_figures())
    add_checks(book, {"design": "Design", "own": "Own values, where no preset is chosen", "test": "The tested shaft"})
    return book
