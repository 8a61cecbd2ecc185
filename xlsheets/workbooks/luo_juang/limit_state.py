"""The ULS and SLS sheets: Fig. 2 with x* from Python, or typed in for the classic Low–Tang procedure."""

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.quantities import Choice, Quantity
from xlsheets.reliability.sampling import SAMPLES, SEED
from xlsheets.workbooks.kit import (
    Book,
    Calc,
    Input,
    Item,
    Spill,
    first_problem,
    label,
    literal,
    unless,
    verdict,
    worksheet_call,
)
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.luo_juang.fig2 import AS_ONE, VARIABLES, WIDTHS, Fig2, log_sd
from xlsheets.workbooks.luo_juang.inputs import PAPER, PAPER_DESIGN_POINT, live_call

_PROCEDURE = Choice("procedure", "Where x* comes from: Python, or typed in for Solver", ("live", "classic"))
_IS_CLASSIC = 'LOWER(TRIM(procedure))="classic"'
_TITLES = {"ULS": "Ultimate limit state", "SLS": "Serviceability limit state"}


def add_limit_state(book: Book, state: str) -> None:
    where = "Type in the yellow cells." if state == "ULS" else "The shared inputs are on the ULS sheet."
    sheet = book.sheet(
        state,
        f"Drilled shaft in sand: {_TITLES[state].lower()} ({state})",
        f"After Fig. 2 of Luo and Juang (2012). {where} Python finds the design point x*; the cell formulas "
        "then show that g(x*) = 0 and work out β from it.",
        WIDTHS,
    )
    figure = Fig2(sheet)
    figure.add_parameters()
    figure.add_soil([_design_point(variable) for variable in range(1, 6)])
    figure.add_working()
    figure.add_notes()
    averaging = {"theta": "theta", "model": "correlation_model"}
    figure.add_spatial(
        [worksheet_call("rbd_vrf", length=f"[length{index}]", **averaging) for index in (1, 2, 12)],
        worksheet_call("rbd_rho", length_1="[length1]", length_2="[length2]", **averaging),
    )
    figure.add_matrix()
    figure.add_results()
    _add_procedure(book, figure)
    _add_python_results(figure)
    _add_simulation(figure)
    _add_checks(figure)


def _design_point(variable: int) -> str:
    typed = f"[typed{variable}]"
    if variable == 1:
        with_side = f"EXP([lambda1]+{log_sd(1)}*(LN([typed2])-[lambda2])/({log_sd(2)}))"
        typed = f"IF({AS_ONE},{with_side},{typed})"
    classic = f"IF({log_sd(variable)}>0,{typed},EXP([lambda{variable}]))"
    return f"IF({_IS_CLASSIC},{classic},[python#{variable + 1},2])"


def _add_procedure(book: Book, figure: Fig2) -> None:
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
    figure.sheet.block("B26", "Procedure: live, or classic with Solver", [[label("Take x* from", 3), switch], *rows])
    beta = figure.named("beta")
    squared = Calc("squared", f'IF(ISNUMBER({beta}),{beta}^2,"")', BETA)
    figure.sheet.rows("B33", [[label("Classic: β², for Solver to minimise", 3), squared]])
    figure.sheet.define("typed", "E28:E32", typed.name)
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


def _add_python_results(figure: Fig2) -> None:
    table = unless("[input_problem]", live_call("rbd_shaft_design_point", limit_state=literal(figure.state)))
    columns = ["@", "0.000", "0.000", "0.0000", "0.0000", "0.000"]
    figure.sheet.block(
        "G26",
        "Design point from Python (FORM); α is the sensitivity factor",
        [[Spill("python", table, 6, columns, True)]],
    )


def _add_simulation(figure: Fig2) -> None:
    call = live_call("rbd_shaft_monte_carlo", limit_state=literal(figure.state), samples="samples", seed="seed")
    table = first_problem("[input_problem]", "[Checks.simulation]", otherwise=call)
    settings: list[Item] = ["Samples", Calc("", "samples", "0"), "Seed", Calc("", "seed", "0")]
    if figure.is_uls:
        settings[1], settings[3] = (
            Input(SAMPLES, 200_000, "0", "simulation"),
            Input(SEED, 1, "0", "simulation"),
        )
    sheet = figure.sheet
    results = Spill("simulation", table, 5, ["@", PROBABILITY])
    sheet.block("Q26", "Monte Carlo check", [settings[:2], settings[2:], [results]])
    sheet.worksheet["R29"].number_format, sheet.worksheet["R33"].number_format = "0", BETA
    sheet.define("simulated_pf", "R30", figure.named("mc_pf"))
    sheet.define("interval", "R31:R32", figure.named("mc_interval"))


def _add_checks(figure: Fig2) -> None:
    beta, pf, target = (figure.named(stem) for stem in ("beta", "pf", "target"))
    groups = ("[Checks.shaft]",) if figure.is_uls else ("[Checks.shaft]", "[Checks.settlement]")
    problem = first_problem(
        "[input_problem]",
        f'IF({_IS_CLASSIC},[Checks.typed],"")',
        numbers=("[python#2,2]", "[reduction1]", "[reduction2]", "[rho]"),
    )
    python_beta = unless("[input_problem]", live_call("rbd_shaft_beta", limit_state=literal(figure.state)))
    # Solver stops sooner than Python does.
    margin = f"IF({_IS_CLASSIC},0.001,0.0001)"
    agrees = f"AND(ABS([g])<={margin}*[x5],ABS({beta}-[python_beta])<={margin}*MAX(1,ABS({beta})))"
    comparison = (
        f'"g(x*) = "&FIXED([g],2,TRUE)&" kN and β = "&FIXED({beta},3,TRUE)'
        '&", where Python has "&FIXED([python_beta],3,TRUE)'
    )
    disagreement = (
        f'IF({_IS_CLASSIC},"NOT CHECKED: the typed {figure.state} x* is not the design point; run Solver. It gives ",'
        f'"{CELL_ERROR_PREFIX} the {figure.state} formulas and Python disagree; was a formula changed? They give ")'
        f"&{comparison}"
    )
    doubt = first_problem(
        "[problem]",
        numbers=("[python_beta]", beta, "[g]", "[simulation#1,2]"),
        otherwise=f'IF({agrees},"",{disagreement})',
    )
    lower, upper = "[interval#1]", "[interval#2]"
    far = f"OR(NORMSDIST(-{beta}-0.1)>{upper},NORMSDIST(-{beta}+0.1)<{lower})"
    simulation = (
        f'IF(AND(ISNUMBER({pf}),ISNUMBER({lower})),IF({far},"WARNING: FORM is more than 0.1 in β from the simulation",'
        f'IF([simulation#1,2]<10,"too few failures to test FORM; add samples",IF(AND({pf}>={lower},{pf}<={upper}),'
        f'"FORM lies inside the interval","FORM lies within 0.1 in β of the interval"))),"")'
    )
    row = figure.sheet.block(
        "B35",
        "Checks",
        [
            ["Python's β", Calc("python_beta", python_beta, BETA)],
            [
                "Formulas and Python",
                Calc("", unless("[doubt]", '"agree"'), style="text", name=figure.named("check"), span=16),
            ],
            ["FORM and simulation", Calc("simulation_remark", simulation, style="text", span=16)],
        ],
    )
    messages = {"input_problem": first_problem(*groups), "problem": problem, "doubt": doubt}
    figure.sheet.hidden_rows(row, messages | {"ready": '[problem]=""'})
    figure.sheet.names[figure.ready] = figure.sheet.keys["ready"]
    outcome = (
        f'IF({beta}>={target},"OK: ","NOT OK: ")&"{figure.state} β = "&FIXED({beta},3,TRUE)'
        f'&IF({beta}>={target}," meets"," is below")&" the target of "&{target}&" set on the Design sheet"'
    )
    overall = first_problem("[Checks.all]", "[doubt]", "[Design.problem]", otherwise=outcome)
    figure.sheet.rows("B3", [[verdict(figure.named("verdict"), overall, figure.sheet.width)]])
