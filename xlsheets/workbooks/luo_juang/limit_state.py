"""The ULS and SLS sheets: Fig. 2 with x* from Python, or typed in for the classic Low–Tang procedure."""

from xlsheets.reliability.sampling import SAMPLES, SEED
from xlsheets.workbooks.kit import (
    Book,
    Calc,
    Input,
    Item,
    Spill,
    first_problem,
    literal,
    unless,
    worksheet_call,
)
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.luo_juang.fig2 import Fig2
from xlsheets.workbooks.luo_juang.inputs import live_call
from xlsheets.workbooks.luo_juang.procedure import (
    TYPED_PROBLEM,
    add_procedure,
    design_point,
    disagreement,
    preset_solver,
)


def add_limit_state(book: Book, state: str) -> None:
    figure = Fig2.on_new_sheet(book, state, "Python")
    figure.add_parameters()
    figure.add_soil([design_point(i, f"[python#{i + 1},2]") for i in range(1, 6)])
    figure.add_working()
    figure.add_notes()
    averaging = {"theta": "theta", "model": "correlation_model"}
    figure.add_spatial(
        [worksheet_call("rbd_vrf", length=f"[length{index}]", **averaging) for index in (1, 2, 12)],
        worksheet_call("rbd_rho", length_1="[length1]", length_2="[length2]", **averaging),
    )
    figure.add_matrix()
    figure.add_results()
    add_procedure(figure)
    preset_solver(book, figure)
    _add_python_results(figure)
    _add_simulation(figure)
    _add_checks(figure)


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
    results = Spill("simulation", table, 5, ["@", "General"], row_formats=("0", *[PROBABILITY] * 3, BETA))
    sheet.block("Q26", "Monte Carlo check", [settings[:2], settings[2:], [results]])
    sheet.define("simulated_pf", "R30", figure.named("mc_pf"))
    sheet.define("interval", "R31:R32", figure.named("mc_interval"))


def _add_checks(figure: Fig2) -> None:
    beta, pf = figure.named("beta"), figure.named("pf")
    problem = first_problem(
        "[input_problem]",
        TYPED_PROBLEM,
        numbers=("[python#2,2]", "[reduction1]", "[reduction2]", "[rho]"),
    )
    python_beta = unless("[input_problem]", live_call("rbd_shaft_beta", limit_state=literal(figure.state)))
    doubt = first_problem(
        "[problem]",
        numbers=("[python_beta]", beta, "[g]", "[simulation#1,2]"),
        otherwise=disagreement(figure, "[python_beta]", "Python"),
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
    figure.add_verdict(row, problem, doubt, "[Design.problem]")
