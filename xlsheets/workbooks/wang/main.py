"""The main sheet: β_SLS from β_ULS."""

from collections.abc import Mapping

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.papers import wang
from xlsheets.quantities import Choice
from xlsheets.reliability.sampling import SAMPLES, SEED
from xlsheets.shaft_inputs import DIAMETER, SETTLEMENT, TARGET_SLS
from xlsheets.workbooks.kit import (
    Book,
    Calc,
    Item,
    Sheet,
    entry,
    first_problem,
    literal,
    number_word,
    result,
    shown,
    step,
    unless,
    verdict,
    worksheet_call,
)
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY

# β_ULS and the COV of capacity in the National Building Code of Canada (Becker 1996).
METHODS = {"semi-empirical": (3.4, 0.40), "static test": (3.2, 0.25), "dynamic": (3.5, 0.30)}
# Mean and sd of the tolerable settlement in mm (Zhang and Ng 2005), and the paper's stricter case.
STRUCTURES = {"building": (96, 56), "bridge": (135, 89), "25 mm": (25, 15)}
CURVE = {"a": "a_mean", "a_sd": "a_sd", "b": "b_mean", "b_sd": "b_sd"}


def add_main(book: Book) -> None:
    sheet = book.sheet(
        "SLS",
        "Serviceability β implied by an ultimate limit state design",
        "After Wang (2009), for a drilled shaft in undrained compression. Choose the presets, or choose own and "
        "fill in "
        "the block below them.",
        [42, 15, 2] * 2 + [42, 15],
    )
    method = Choice("design_method", "Design method of the National Building Code of Canada", (*METHODS, "own"))
    structure = Choice("structure", "What is supported, which sets the tolerable settlement", (*STRUCTURES, "own"))
    design = [
        entry("Design method", method, "semi-empirical", "design"),
        entry("Structure", structure, "building", "design"),
        entry("Diameter B (m)", DIAMETER, 0.9, "design"),
        entry("COV of the load", wang.LOAD_COV, 0.2, "design"),
        entry("Target β_{SLS}", TARGET_SLS, 2.6, "design"),
        *(
            entry(title, spec, wang.DATABASE[spec.name], "design", CURVE[spec.name])
            for title, spec in (
                ("Mean of a", wang.A),
                ("sd of a", wang.A_SD),
                ("Mean of b", wang.B),
                ("sd of b", wang.B_SD),
            )
        ),
        entry("Samples; raise for a final run", SAMPLES, 200_000, "design"),
        entry("Seed", SEED, 1, "design"),
    ]
    own = [
        entry("Mean capacity (kN)", wang.CAPACITY_MEAN, 3000, "own", "own_capacity"),
        entry("COV of the capacity", wang.CAPACITY_COV, 0.3, "own", "own_capacity_cov"),
        entry("Mean load (kN)", wang.LOAD_MEAN, 1000, "own", "own_load"),
        entry("Tolerable settlement, mean (mm)", SETTLEMENT, 40, "own", "own_settlement_mm"),
        entry("Tolerable settlement, sd (mm)", wang.SETTLEMENT_SD, 0, "own", "own_settlement_sd_mm"),
    ]
    row = sheet.block(
        f"B{sheet.block('B5', 'Design', design)}", "Own method and own structure: used only where chosen above", own
    )
    is_checked = '[input_problem]=""'
    sheet.block(
        f"E{sheet.block('E5', 'In use (Eq. 1; Tables 2 and 4)', _in_use(), is_checked)}",
        "Statistics of R (Eqs. 7, 8), and Eqs. 3, 4",
        _working(),
        is_checked,
    )
    sheet.names["beta_uls"] = sheet.keys["uls"]
    _add_results(sheet)
    _add_verdict(sheet, row)


def _preset(choice: str, presets: Mapping[str, tuple[float, float]], index: int, own: str) -> str:
    for option, values in reversed([*presets.items()]):
        own = f"IF(LOWER(TRIM({choice}))={literal(option)},{values[index]},{own})"
    return own


def _in_use() -> list[list[Item]]:
    both = "(1+own_capacity_cov^2)*(1+load_cov^2)"
    own = f"LN(own_capacity/own_load*SQRT((1+load_cov^2)/(1+own_capacity_cov^2)))/SQRT(LN({both}))"
    return [
        step("β_{ULS}", "uls", _preset("design_method", METHODS, 0, own), BETA),
        step("COV of the capacity", "cov", _preset("design_method", METHODS, 1, "own_capacity_cov"), "0.000"),
        step("Tolerable settlement, mean (mm)", "y", _preset("structure", STRUCTURES, 0, "own_settlement_mm"), "0.0"),
        step(
            "Tolerable settlement, sd (mm)", "y_sd", _preset("structure", STRUCTURES, 1, "own_settlement_sd_mm"), "0.0"
        ),
    ]


def _working() -> list[list[Item]]:
    variance = "[m]^2*a_sd^2+[m]^4*b_sd^2+a_mean^2*[s]^2"
    return [
        step("Mean of y/B", "m", "[y]/1000/diameter", "0.0000"),
        step("sd of y/B", "s", "[y_sd]/1000/diameter", "0.0000"),
        step("m_{R}", "mean", "[m]/(a_mean+b_mean*[m])", "0.0000"),
        step("s_{R}", "sd", f"SQRT({variance})/(a_mean+b_mean*[m])^2", "0.0000"),
        step("COV_{R}", "cov_r", "[sd]/[mean]", "0.0000"),
        step("ln[(1 + COV_{Q}²)(1 + COV_{F}²)]", "two", "LN((1+[cov]^2)*(1+load_cov^2))", "0.0000"),
        step("The same, with (1 + COV_{R}²)", "three", "[two]+LN(1+[cov_r]^2)", "0.0000"),
        step("C_{0}", "c0", "LN([mean]/SQRT(1+[cov_r]^2))/SQRT([three])", "0.0000"),
        step("C_{1}", "c1", "SQRT([two]/[three])", "0.0000"),
    ]


def ratio(diameter: str | float, mean: str | float, sd: str | float, curve: Mapping[str, str]) -> tuple[str, str]:
    """The calls for R's mean and COV. With no `curve` they use the database's a and b."""
    means = {name: value for name, value in curve.items() if name in "ab"}
    return (
        worksheet_call("rbd_hyperbolic_ratio", settlement_mm=mean, diameter=diameter, **means),
        worksheet_call("rbd_ratio_cov", diameter=diameter, settlement_mm=mean, settlement_sd_mm=sd, **curve),
    )


def _add_results(sheet: Sheet) -> None:
    def checked(name: str, formula: str, digits: str) -> Item:
        return result(name, unless("[input_problem]", formula), digits)

    mean, cov = ratio("diameter", "[y]", "[y_sd]", CURVE)
    python = worksheet_call(
        "rbd_beta_sls", beta_uls="[uls]", ratio_mean=mean, ratio_cov=cov, capacity_cov="[cov]", load_cov="load_cov"
    )
    rows: list[list[Item]] = [
        ["β_{SLS} = C_{0} + C_{1} β_{ULS} (Eq. 2)", checked("beta_sls", "[c0]+[c1]*[uls]", BETA)],
        step("The same from Python", "python", unless("[input_problem]", python), BETA),
        ["p_{f} at SLS", checked("pf_sls", "NORMSDIST(-beta_sls)", PROBABILITY)],
        [
            "Performance level (USACE 1997)",
            checked("performance_level", worksheet_call("rbd_performance_level", beta="beta_sls"), "General"),
        ],
        ["β_{ULS} needed for the target", checked("beta_uls_needed", "(target_sls-[c0])/[c1]", BETA)],
    ]
    row = sheet.block("H5", "Results", rows)
    case = {"beta_uls": "[uls]", "capacity_cov": "[cov]", "settlement_mm": "[y]", "settlement_sd_mm": "[y_sd]"}
    case |= {name: name for name in ("load_cov", "samples", "seed", "diameter")}
    sheet.unshown_table(
        "simulation", unless("[input_problem]", worksheet_call("rbd_ratio_simulation", **case, **CURVE)), 5, 2
    )
    titles = ("Mean of R", "COV of R", "β_{SLS}", "95 % from", "95 % to")
    rows = [
        [title, Calc(f"simulated{i}", shown(f"[simulation#{i},2]"), "0.0000" if i < 3 else BETA)]
        for i, title in enumerate(titles, 1)
    ]
    sheet.block(f"H{row}", "Simulation check of Eqs. 7 and 8, with lognormal y, a and b", rows)
    sheet.names["simulated_beta_sls"] = sheet.keys["simulated3"]


def _add_verdict(sheet: Sheet, row: int) -> None:
    is_own = 'LOWER(TRIM(design_method))="own"'
    no_scatter = (
        f'IF(AND({is_own},own_capacity_cov=0,load_cov=0),"{CELL_ERROR_PREFIX} both COVs are 0, so there is no '
        'finite β","")'
    )
    changed = f"{CELL_ERROR_PREFIX} the formulas and Python disagree; was a formula changed?"
    problem = first_problem(
        "[Checks.all]",
        "[input_problem]",
        "[Test.problem]",
        numbers=("[python]", "beta_sls", "[simulated3]"),
        otherwise=f'IF(ABS(beta_sls-[python])<1E-6,"","{changed}")',
    )
    sheet.hidden_rows(
        row,
        {"input_problem": first_problem("[Checks.design]", "[Checks.own]", otherwise=no_scatter), "problem": problem},
    )
    words = (
        'IF(beta_sls<target_sls,"NOT OK",IF([simulated5]<target_sls,"WARNING","OK"))'
        f'&": β SLS = "&{number_word("beta_sls", 2)}&IF(beta_sls<target_sls," is below"," meets")&" the target of '
        '"&target_sls'
        f'&"; simulation gives "&{number_word("[simulated3]", 2)}'
        '&IF(ABS(beta_sls-[simulated3])>0.1,", so the first-order Eqs. 7 and 8 are rough here","")'
    )
    sheet.rows("B3", [[verdict("sls_verdict", unless("[problem]", words), sheet.width)]])
