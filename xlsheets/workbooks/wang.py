"""The `wang` template: the serviceability index that an ultimate limit state design implies (Wang 2009)."""

from collections.abc import Callable, Mapping

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.quantities import Choice
from xlsheets.reliability.sampling import SAMPLES, SEED
from xlsheets.shafts import wang
from xlsheets.shafts.design import TARGET_SLS
from xlsheets.shafts.kulhawy import DIAMETER, SETTLEMENT
from xlsheets.workbooks.kit import (
    Axis,
    Book,
    Calc,
    Column,
    Item,
    LineChart,
    Series,
    Sheet,
    Text,
    add_chart_grid,
    add_table,
    column_of,
    entry,
    first_problem,
    literal,
    number_word,
    plot_sheet,
    plotted,
    result,
    shown,
    step,
    unless,
    verdict,
    worksheet_call,
)
from xlsheets.workbooks.kit.checks_sheet import add_checks
from xlsheets.workbooks.kit.published_sheet import Figure, add_published
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.kit.summary_sheet import Line, add_summary
from xlsheets.workbooks.load_test_sheet import add_load_test, add_test_plots

# β_ULS and the COV of capacity in the National Building Code of Canada (Becker 1996).
_METHODS = {"semi-empirical": (3.4, 0.40), "static test": (3.2, 0.25), "dynamic": (3.5, 0.30)}
# Mean and sd of the tolerable settlement in mm (Zhang and Ng 2005), and the paper's stricter case.
_STRUCTURES = {"building": (96, 56), "bridge": (135, 89), "25 mm": (25, 15)}
_DIAMETERS = (0.18, 1.3)
_CURVE = {"a": "a_mean", "a_sd": "a_sd", "b": "b_mean", "b_sd": "b_sd"}
_MADE_UP_TEST = ((400, 0.8), (800, 1.8), (1200, 3.3), (1600, 5.6), (2000, 9.9), (2300, 16.5), (2500, 26), (2650, 43))
_LIMITS = (
    "The hyperbolic a and b come from 27 shafts in clay, 0.18 to 1.3 m across, under undrained compression.",
    "Q_{ULS} is the capacity as that database interprets it, which the curve exceeds at large settlements; so R can "
    "exceed 1. Consolidation and group settlement are not covered.",
    "Eqs. 7 and 8 are first-order. They overstate R where the tolerable settlement is small beside B.",
)


def build() -> Book:
    book = Book("wang", format_version=1)
    _add_main(book)
    _add_study(book)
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
        book, _MADE_UP_TEST, test, ("rbd_hyperbolic_fit", {"diameter": "test_diameter", "q_uls": "test_q_uls"}), outputs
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
    _add_plots(book)
    add_published(book, "Wang (2009)", _published())
    add_checks(book, {"design": "Design", "own": "Own values, where no preset is chosen", "test": "The tested shaft"})
    return book


def _add_main(book: Book) -> None:
    sheet = book.sheet(
        "SLS",
        "Serviceability β implied by an ultimate limit state design",
        "After Wang (2009), for a drilled shaft in undrained compression. Choose the presets, or choose own and "
        "fill in "
        "the block below them.",
        [42, 15, 2] * 2 + [42, 15],
    )
    method = Choice("design_method", "Design method of the National Building Code of Canada", (*_METHODS, "own"))
    structure = Choice("structure", "What is supported, which sets the tolerable settlement", (*_STRUCTURES, "own"))
    design = [
        entry("Design method", method, "semi-empirical", "design"),
        entry("Structure", structure, "building", "design"),
        entry("Diameter B (m)", DIAMETER, 0.9, "design"),
        entry("COV of the load", wang.LOAD_COV, 0.2, "design"),
        entry("Target β_{SLS}", TARGET_SLS, 2.6, "design"),
        *(
            entry(title, spec, wang.DATABASE[spec.name], "design", _CURVE[spec.name])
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
        step("β_{ULS}", "uls", _preset("design_method", _METHODS, 0, own), BETA),
        step("COV of the capacity", "cov", _preset("design_method", _METHODS, 1, "own_capacity_cov"), "0.000"),
        step("Tolerable settlement, mean (mm)", "y", _preset("structure", _STRUCTURES, 0, "own_settlement_mm"), "0.0"),
        step(
            "Tolerable settlement, sd (mm)", "y_sd", _preset("structure", _STRUCTURES, 1, "own_settlement_sd_mm"), "0.0"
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


def _ratio(diameter: str | float, mean: str | float, sd: str | float, curve: Mapping[str, str]) -> tuple[str, str]:
    """The calls for R's mean and COV. With no `curve` they use the database's a and b."""
    means = {name: value for name, value in curve.items() if name in "ab"}
    return (
        worksheet_call("rbd_hyperbolic_ratio", settlement_mm=mean, diameter=diameter, **means),
        worksheet_call("rbd_ratio_cov", diameter=diameter, settlement_mm=mean, settlement_sd_mm=sd, **curve),
    )


def _add_results(sheet: Sheet) -> None:
    def checked(name: str, formula: str, digits: str) -> Item:
        return result(name, unless("[input_problem]", formula), digits)

    mean, cov = _ratio("diameter", "[y]", "[y_sd]", _CURVE)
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
        "simulation", unless("[input_problem]", worksheet_call("rbd_ratio_simulation", **case, **_CURVE)), 5, 2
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


def _add_study(book: Book) -> None:
    sheet = book.sheet(
        "Study",
        "Table 5 and Figs. 2–3",
        "With the a and b of the SLS sheet. The curves use the average R of the two diameters.",
        [13.5] * 5 + [2] + [13.5] * 5,
        True,
    )
    cases = [(name, *tolerable, diameter) for name, tolerable in _STRUCTURES.items() for diameter in _DIAMETERS]
    calls = [_ratio(diameter, mean, sd, _CURVE) for _, mean, sd, diameter in cases]
    columns = [
        Column("case", "Structure", lambda i: Text(cases[i - 1][0], "label")),
        Column("b", "B (m)", lambda i: cases[i - 1][3]),
        Column("mean", "m_{R}", lambda i: calls[i - 1][0], "0.000"),
        Column("sd", "s_{R}", lambda i: f"[mean#{i}]*[cov#{i}]", "0.000"),
        Column("cov", "COV_{R}", lambda i: calls[i - 1][1], "0.000"),
    ]
    is_checked = '[Checks.design]=""'
    row = add_table(sheet, "B4", "Table 5: statistics of R", len(cases), columns, is_checked)

    def average(key: str) -> Callable[[int], Item]:
        return lambda i: f"([{key}#{2 * i - 1}]+[{key}#{2 * i}])/2"

    averages = [Column("structure", "Structure", lambda i: Text([*_STRUCTURES][i - 1], "label"))]
    averages += [Column(f"average_{c.key}", c.title, average(c.key), "0.000") for c in columns[2:]]
    add_table(sheet, "H4", "Averages", len(_STRUCTURES), averages, is_checked)

    def chart(curves: Mapping[str, str]) -> LineChart:
        series = [Series(name, "[Plots.load_cov]", f"[Plots.{key}]") for name, key in curves.items()]
        target = Series("Target", "[Plots.load_cov]", "[Plots.target]", "target")
        return LineChart(Axis("COV of the load", least=0, most=1), Axis("β SLS", "0.0", least=2), [*series, target])

    charts = [
        (f"Fig. 2{'ab'[s]}: {name}", chart({m: f"beta{k}{s}" for k, m in enumerate(_METHODS)}))
        for s, name in enumerate([*_STRUCTURES][:2])
    ]
    charts += [
        (f"Fig. 3{'abc'[k]}: {name}", chart({t: f"beta{k}{s}" for s, t in enumerate(_STRUCTURES)}))
        for k, name in enumerate(_METHODS)
    ]
    add_chart_grid(sheet, row, ("B:F", "H:L"), charts)


def _add_plots(book: Book) -> None:
    sheet = plot_sheet(book, 11)

    columns = [
        Column("load_cov", "COV of the load", lambda i: (i - 1) / 20),
        Column("target", "Target", lambda _: plotted("target_sls")),
    ]
    for k, (method, (beta, cov)) in enumerate(_METHODS.items()):
        for s, structure in enumerate(_STRUCTURES):
            ratio = {"ratio_mean": f"[Study.average_mean#{s + 1}]", "ratio_cov": f"[Study.average_cov#{s + 1}]"}
            call = worksheet_call("rbd_beta_sls", beta_uls=beta, capacity_cov=cov, load_cov="[load_cov]", **ratio)
            sheet.chart_data(f"curve_{k}_{s}", unless("[Checks.design]", call), 21, 1)
            columns.append(Column(f"beta{k}{s}", f"{method}, {structure}", column_of(f"curve_{k}_{s}", 1), BETA))
    row = add_table(sheet, "B4", "β SLS for Figs. 2 and 3", 21, columns)

    def fitted(heads: str) -> str:
        return f"test_q_uls*{heads}/(1000*test_diameter*fitted_a+fitted_b*{heads})"

    add_test_plots(sheet, (f"B{row}", f"E{row}"), fitted)


def _published() -> dict[str, list[Figure]]:
    printed = {
        "building": (("1.27", "0.24", "0.19"), ("1.20", "0.22", "0.19"), ("1.24", "0.23", "0.19")),
        "bridge": (("1.27", "0.24", "0.19"), ("1.22", "0.23", "0.19"), ("1.25", "0.24", "0.19")),
    }
    table = []
    for structure, (*rows, averages) in printed.items():
        formulas = [
            (mean, f"{mean}*{cov}", cov) for mean, cov in (_ratio(b, *_STRUCTURES[structure], {}) for b in _DIAMETERS)
        ]
        for column, title in enumerate(("m_{R}", "s_{R}", "COV_{R}")):
            table += [
                Figure(f"{structure}, B = {b}: {title}", row[column], f[column])
                for b, row, f in zip(_DIAMETERS, rows, formulas, strict=True)
            ]
            rounded = "+".join(f"ROUND({formula[column]},2)" for formula in formulas)
            table.append(
                Figure(
                    f"{structure}, average {title}",
                    averages[column],
                    f"({rounded})/2",
                    reason="Of the rounded rows, as in the paper." * (column == 0),
                )
            )
    strict = [_ratio(b, *_STRUCTURES["25 mm"], {}) for b in _DIAMETERS]

    def beta(method: str, load_cov: float, ratio: tuple[float, float] = (1.124, 0.21)) -> str:
        uls, cov = _METHODS[method]
        return worksheet_call(
            "rbd_beta_sls", beta_uls=uls, ratio_mean=ratio[0], ratio_cov=ratio[1], capacity_cov=cov, load_cov=load_cov
        )

    by_a_hair = "0.01 above the printed value, from the paper's own m_{R} and COV_{R}."
    return {
        "Table 5": table,
        "§8: a tolerable settlement of 25 ± 15 mm": [
            Figure(
                "m_{R}, average of B = 0.18 and 1.3 m",
                "1.124",
                f"({strict[0][0]}+{strict[1][0]})/2",
                "1.1245",
                "The mean of 1.237 and 1.012, which the paper rounds down.",
            ),
            Figure("COV_{R}, likewise", "0.210", f"({strict[0][1]}+{strict[1][1]})/2"),
            Figure("Semi-empirical, COV_{F} = 0", "3.20", beta("semi-empirical", 0), "3.210", by_a_hair),
            Figure("Semi-empirical, COV_{F} = 1", "3.41", beta("semi-empirical", 1), "3.417", by_a_hair),
            Figure("Static test, COV_{F} = 0", "2.7", beta("static test", 0), "2.742"),
            Figure("Static test, COV_{F} = 1", "", beta("static test", 1), "3.219"),
            Figure("Dynamic, COV_{F} = 0", "", beta("dynamic", 0), "3.122"),
            Figure("Dynamic, COV_{F} = 1", "", beta("dynamic", 1), "3.512"),
        ],
        "§7: the claim that β SLS always exceeds β ULS": [
            Figure(
                "Static test, building, COV_{F} = 0",
                "",
                beta("static test", 0, (1.24, 0.19)),
                "3.18",
                "Just below its β ULS of 3.2: the claim fails here.",
            )
        ],
    }
