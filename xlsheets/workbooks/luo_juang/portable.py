"""The portable edition: the ULS and SLS sheets with no add-in, macro, Solver or circular reference."""

from xlsheets.reliability.spatial import MODEL
from xlsheets.shaft_inputs import TARGET_SLS, TARGET_ULS
from xlsheets.workbooks.kit import Book, Calc, Input, Item, first_problem, label, unless
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.styles import BETA
from xlsheets.workbooks.kit.summary_sheet import add_summary
from xlsheets.workbooks.kit.validation import is_one_of
from xlsheets.workbooks.luo_juang import summary
from xlsheets.workbooks.luo_juang.fig2 import Fig2
from xlsheets.workbooks.luo_juang.inputs import PAPER_TARGETS
from xlsheets.workbooks.luo_juang.iteration import add_iteration, iteration_title
from xlsheets.workbooks.luo_juang.procedure import TYPED_PROBLEM, add_procedure, design_point, disagreement

# Γ² of x = length/θ in the order of MODEL's options: the closed form, and a series where that cancels.
_REDUCTIONS = (
    ("(1+(EXP(-2*x)-1)/(2*x))/x", "1-2*x/3+x^2/3"),
    ("(ERF(SQRT(PI())*x)+(EXP(-PI()*x^2)-1)/(PI()*x))/x", "1-PI()*x^2/6"),
    ("(1+EXP(-4*x)/2+3*(EXP(-4*x)-1)/(8*x))/x", "1-4*x^2/3+32*x^3/15"),
    ("IF(x<=1,1-x/3,(1-1/(3*x))/x)", "1-x/3"),
)
_LENGTHS = ("1", "2", "12")


def build() -> Book:
    book = Book("luo-juang-portable", format_version=1)
    for state in ("ULS", "SLS"):
        _add_limit_state(book, state)
    lines = [*summary.SIZE_LINES, *summary.beta_lines("ULS"), *summary.beta_lines("SLS")]
    add_summary(book, summary.TITLE, summary.overall_verdict(), lines, summary.LIMITS)
    for state in ("ULS", "SLS"):
        add_iteration(book, state)
    add_checks(book, summary.INPUT_GROUPS)
    return book


def _add_limit_state(book: Book, state: str) -> None:
    working = iteration_title(state)
    figure = Fig2.on_new_sheet(book, state, f"The sheet {working}")
    figure.add_parameters()
    figure.add_soil([design_point(i, f"[{working}.x{i}]") for i in range(1, 6)])
    figure.add_working()
    figure.add_notes()
    first, second, both = (f"[length{i}]^2*[reduction{i}]" for i in _LENGTHS)
    rho = f"IF([reduction12]>0,MIN(MAX(({both}-{first}-{second})/(2*SQRT({first})*SQRT({second})),0),1),0)"
    figure.add_spatial([_reduction(f"[over_theta{index}]") for index in _LENGTHS], rho)
    figure.add_matrix()
    figure.add_results()
    add_procedure(figure)

    sheet = figure.sheet
    ratios: list[list[Item]] = [
        [
            label(f"D_{{{i}}}/θ", 2),
            Calc(f"over_theta{i}", f"IF(ISNUMBER(theta),[length{i}]/MAX(theta,1E-99),0)", "0.000"),
        ]
        for i in _LENGTHS
    ]
    sheet.block("G26", "Lengths over θ, for Eq. 7", ratios, when='[Checks.shaft]=""')
    target = Input(TARGET_ULS if figure.is_uls else TARGET_SLS, PAPER_TARGETS[state], "0.00", "targets", span=2)
    sheet.block("O26", "Target", [[label("Target β", 2), target]])
    found, agreement = f"[{working}.beta]", unless("[doubt]", '"agree"')
    row = sheet.block(
        "B35",
        "Checks",
        [
            ["The iteration's β", Calc("", found, BETA)],
            ["Formulas and iteration", Calc("", agreement, style="text", name=figure.named("check"), span=16)],
        ],
    )
    problem = first_problem("[input_problem]", TYPED_PROBLEM, f"[{working}.problem]")
    numbers = (figure.named("beta"), "[g]")
    doubt = first_problem("[problem]", numbers=numbers, otherwise=disagreement(figure, found, "the iteration"))
    figure.add_verdict(row, problem, doubt)


def _reduction(x: str) -> str:
    formula = "NA()"
    for model, (closed, series) in reversed(list(zip(MODEL.options, _REDUCTIONS, strict=True))):
        chosen = is_one_of("correlation_model", model)
        formula = f"IF({chosen},{f'IF(x<0.001,{series},{closed})'.replace('x', x)},{formula})"
    return f"IF({x}>1E+90,0,{formula})"
