"""The switch between a live x* and the classic Low–Tang procedure, in which x* is typed in."""

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.quantities import Choice, Quantity
from xlsheets.workbooks.kit import Book, Calc, Input, Item, label
from xlsheets.workbooks.kit.styles import BETA
from xlsheets.workbooks.luo_juang.fig2 import AS_ONE, VARIABLES, Fig2, log_sd
from xlsheets.workbooks.luo_juang.inputs import PAPER, PAPER_DESIGN_POINT

IS_CLASSIC = 'LOWER(TRIM(procedure))="classic"'
TYPED_PROBLEM = f'IF({IS_CLASSIC},[Checks.typed],"")'

_PROCEDURE = Choice("procedure", "Whether x* is found or typed in", ("live", "classic"))


def design_point(variable: int, found: str) -> str:
    """The formula of one x*. A typed value counts only for a variable that is free to move."""
    typed = f"[typed{variable}]"
    if variable == 1:
        with_side = f"EXP([lambda1]+{log_sd(1)}*(LN([typed2])-[lambda2])/({log_sd(2)}))"
        typed = f"IF({AS_ONE},{with_side},{typed})"
    return f"IF({IS_CLASSIC},IF({log_sd(variable)}>0,{typed},EXP([lambda{variable}])),{found})"


def add_procedure(figure: Fig2) -> None:
    switch: Item = Input(_PROCEDURE, "live", group="shaft") if figure.is_uls else Calc("", "procedure")
    angles = PAPER_DESIGN_POINT if figure.is_uls else (PAPER["phi_mean"],) * 2
    starts = (*angles, PAPER["k0"], PAPER["unit_weight"], PAPER["load"])
    typed = Quantity(figure.named("typed_point"), "Typed x*", 0, lower_excluded=True)
    angle = typed.called(typed.name, "Typed x* of φ′", upper=75, unit="degrees")
    rows: list[list[Item]] = [
        [
            label(f"Classic: typed {title}", 3),
            Input(angle if i <= 2 else typed, start, "0.000", "typed", key=f"typed{i}"),
        ]
        for i, (title, start) in enumerate(zip(VARIABLES, starts, strict=True), 1)
    ]
    figure.sheet.block(
        "B26", "Procedure: live, or classic with x* typed in", [[label("Take x* from", 3), switch], *rows]
    )
    beta = figure.named("beta")
    squared = Calc("squared", f'IF(ISNUMBER({beta}),{beta}^2,"")', BETA)
    figure.sheet.rows("B33", [[label("Classic: β², to be minimised", 3), squared]])
    figure.sheet.define("typed", "E28:E32", typed.name)


def preset_solver(book: Book, figure: Fig2) -> None:
    # Minimise β² and not β, which changes sign, by changing the typed x* subject to g(x*) = 0.
    model = {"opt": "[squared]", "typ": "2", "val": "0", "adj": "[typed]", "num": "1"}
    constraint = {"lhs1": "[g]", "rel1": "2", "rhs1": "0"}
    options = {
        "eng": "1",
        "neg": "1",
        "ver": "3",
        "scl": "1",
        "drv": "2",
        "pre": "0.000001",
        "cvg": "0.0000001",
    }
    book.hidden_names(figure.sheet, {f"solver_{k}": v for k, v in (model | constraint | options).items()})


def disagreement(figure: Fig2, found_beta: str, finder: str) -> str:
    """Gives "" where g(x*) = 0 and the sheet's β is the one that `finder` found, and otherwise says why not."""
    beta = figure.named("beta")
    margin = f"IF({IS_CLASSIC},0.001,0.0001)"  # Solver stops sooner
    agrees = f"AND(ABS([g])<={margin}*[x5],ABS({beta}-{found_beta})<={margin}*MAX(1,ABS({beta})))"
    cause = (
        f'IF({IS_CLASSIC},"NOT CHECKED: the typed {figure.state} x* is not the design point. It gives ",'
        f'"{CELL_ERROR_PREFIX} the {figure.state} formulas and {finder} disagree; was a formula changed? They give ")'
    )
    figures = f'"g(x*) = "&FIXED([g],2,TRUE)&" kN and β = "&FIXED({beta},3,TRUE)&", where {finder} has "'
    return f'IF({agrees},"",{cause}&{figures}&FIXED({found_beta},3,TRUE))'
