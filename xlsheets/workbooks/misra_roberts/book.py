"""The sheets of the template, in order."""

from xlsheets.papers.misra_roberts import load_transfer as tz
from xlsheets.shaft_inputs import DIAMETER
from xlsheets.workbooks.kit import Book, entry
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.published_sheet import Figure, add_published
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.load_test_sheet import add_load_test
from xlsheets.workbooks.misra_roberts.calls import PAPER, paper_call
from xlsheets.workbooks.misra_roberts.plots import TESTED, add_plots
from xlsheets.workbooks.misra_roberts.reliability import add_reliability
from xlsheets.workbooks.misra_roberts.settlement import add_settlement

_MADE_UP_TEST = (
    (500, 0.7),
    (1000, 1.4),
    (1500, 2.1),
    (2000, 3.0),
    (2400, 4.4),
    (2700, 7.9),
    (3000, 13.2),
    (3300, 19.5),
    (3600, 26.8),
)
_LINES = (
    Line("Settlement at the means (mm)", "head_settlement_mm", "0.00"),
    Line("Load at the allowable settlement (kN)", "capacity", "0"),
    Line("pf by Eq. 23", "[Reliability.methods#2,2]", PROBABILITY),
    Line("pf by counting", "[Reliability.methods#2,3]", PROBABILITY),
    Line("pf by FORM", "pf", PROBABILITY),
    Line("β by FORM", "beta", BETA),
    Line("Allowable load by FORM (kN)", "allowable_load", "0"),
    Line("Service resistance factor", "resistance_factor", "0.000"),
    Line("Load test", "test_verdict"),
)
_LIMITS = (
    "One K and one τ_{u} stand for the whole interaction zone, and the interface is elastic, then perfectly plastic.",
    "The tip is a linear spring up to its capacity. With no capacity given it never plunges, so this workbook does "
    "not check the ultimate limit state.",
    "Only K and τ_{u} are random. Creep, consolidation, downdrag and group settlement are not covered.",
)
_SAMPLING = "The tolerance is two standard errors of the paper's 5,000 samples."


def build() -> Book:
    book = Book("misra-roberts", format_version=1)
    add_settlement(book)
    add_reliability(book)
    _add_test(book)
    add_summary(book, "Settlement: summary", "reliability_verdict", _LINES, _LIMITS)
    add_plots(book)
    _add_published(book)
    add_checks(book, {"shaft": "Shaft, ground and load", "scatter": "Scatter and target", "test": "The tested shaft"})
    return book


def _add_test(book: Book) -> None:
    specs = (
        ("Diameter (m)", DIAMETER),
        ("Interaction length (m)", tz.BONDED_LENGTH),
        ("Free length (m)", tz.FREE_LENGTH),
        ("Modulus of the concrete (MPa)", tz.CONCRETE_MODULUS),
        ("E_{s} to assume if it never yields (MPa)", tz.TIP_MODULUS),
        ("Poisson's ratio at the tip", tz.TIP_POISSON),
        ("Direction", tz.DIRECTION),
    )
    shaft = [
        entry(title, spec, PAPER.get(spec.name, "compression"), "test", f"test_{spec.name}") for title, spec in specs
    ]
    outputs = (
        ("Interface modulus K (MPa)", "fitted_modulus_mpa", "0.0"),
        ("Interface strength τ_{u} (kPa)", "fitted_strength", "0.0"),
        ("Tip stiffness K_{t} (kN/m)", "fitted_tip_stiffness", "#,##0"),
        ("Tip modulus E_{s} (MPa)", "fitted_tip_modulus_mpa", "0.0"),
        ("Root-mean-square misfit (kN)", "fitted_misfit", "0"),
    )
    add_load_test(
        book,
        _MADE_UP_TEST,
        shaft,
        ("rbd_tz_fit", {**TESTED, "tip_modulus_mpa": "test_tip_modulus_mpa"}),
        outputs,
        "K (MPa)",
    )


def _add_published(book: Book) -> None:
    axial = "(26300*PI()*0.9^2/4)"
    figures = [
        Figure(
            "Mean λ",
            "0.72",
            f"10*SQRT(89/{axial})/1.09^(1/8)",
            reason="The text's Lb of 9 m would give 0.65; all its results follow from 10 m.",
        ),
        Figure(
            "κ at the mean K",
            "0.086",
            "0.3*PI()*0.9*75/(1-0.4^2)/(89*10)",
            "0.0851",
            "The paper calls it approximate. Lb = 9 m would give 0.095.",
        ),
        Figure("p_{f} by Eq. 23 at 2000 kN and 10 mm", "0.022", "[ten#2,2]", reason=_SAMPLING, tolerance=0.0026),
        Figure("β by Eq. 23", "2.0", "[ten#3,2]"),
        Figure(
            "Median capacity (kN)",
            "3000",
            "[ten#8,3]",
            "3090",
            "The paper says approximately 3000.",
            independent_tolerance=15,
        ),
        Figure(
            "Load for β = 2.6, by counting (kN)",
            "1800",
            "[ten#4,3]",
            reason="Printed to the nearest 100 kN.",
            tolerance=50,
        ),
        Figure(
            "The same by Eq. 23 (kN)",
            "1800",
            "[ten#4,2]",
            "1750",
            "The lognormal fit has the longer lower tail.",
            50,
            15,
        ),
    ]
    settlements = {1000: "1.30282", 2700: "3.68632", 4000: "21.08520"}
    further = [
        Figure(f"Settlement at {load} kN (mm)", "", paper_call("rbd_tz_settlement_mm", load=load), value)
        for load, value in settlements.items()
    ]
    further.append(Figure("β by Eq. 23 with Lb = 9 m", "", "[nine#3,2]", "1.7"))
    sections = {
        "D = 0.9 m, Lb = 10 m, K = 89 MPa, τu = 90 kPa, both with a COV of 0.3": figures,
        "Not in the paper: values from an independent implementation": further,
    }
    sheet = add_published(book, "Misra and Roberts (2006)", sections)
    case = {
        "load": 2000,
        "settlement_mm": 10,
        "target_beta": 2.6,
        "samples": 200_000,
        "seed": 1,
        "modulus_cov": 0.3,
        "strength_cov": 0.3,
    }
    for key, length in (("ten", 10), ("nine", 9)):
        sheet.unshown_table(key, paper_call("rbd_tz_reliability", bonded_length=length, **case), 8, 4)
