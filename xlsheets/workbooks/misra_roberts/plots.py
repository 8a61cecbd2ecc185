"""The data behind the template's charts."""

from collections.abc import Callable

from xlsheets.workbooks.kit import (
    Book,
    Column,
    Sheet,
    add_table,
    column_of,
    first_problem,
    plot_sheet,
    plotted,
    worksheet_call,
)
from xlsheets.workbooks.load_test_sheet import add_test_plots
from xlsheets.workbooks.misra_roberts.calls import SCATTER, live_call
from xlsheets.workbooks.misra_roberts.reliability import REALISATIONS

_POINTS, _BINS = 25, 40
TESTED = {
    name: f"test_{name}"
    for name in ("diameter", "bonded_length", "free_length", "concrete_modulus_mpa", "tip_poisson", "direction")
}


def add_plots(book: Book) -> None:
    sheet = plot_sheet(book, 4 + REALISATIONS)
    row = _add_curves(sheet)
    _add_distributions(sheet, row)
    sheet.chart_data("profile", f'IF([Settlement.stands],{live_call("rbd_tz_profile", load="load")},"")', 42, 3)
    titles = (("depth", "depth (m)"), ("force", "force (kN)"), ("moved", "u (mm)"))
    add_table(
        sheet,
        f"R{row}",
        "Down the shaft",
        41,
        [Column(*pair, column_of("profile", c, 1), "0.000") for c, pair in enumerate(titles, 1)],
    )
    lines = [
        Column("load_span", "kN", lambda i: plotted(f"[loads#{_BINS}]") if i == 2 else "0", "0"),
        Column("allowable", "mm", lambda _: plotted("settlement_mm")),
        Column("target", "pf", lambda _: "IFERROR(NORMSDIST(-target_beta),NA())", "0.0000"),
    ]
    row = add_table(sheet, f"V{row}", "Straight lines", 2, lines) + _BINS

    def fitted(heads: str) -> str:
        # A test that never yielded is drawn as elastic, on the tip that was assumed.
        strength = "IF(ISNUMBER(fitted_strength),fitted_strength,10000)"
        tip = "IF(ISNUMBER(fitted_tip_modulus_mpa),fitted_tip_modulus_mpa,test_tip_modulus_mpa)"
        return worksheet_call(
            "rbd_tz_capacity",
            settlement_mm=heads,
            interface_modulus_mpa="fitted_modulus_mpa",
            interface_strength=strength,
            tip_modulus_mpa=tip,
            **TESTED,
        )

    add_test_plots(sheet, (f"B{row}", f"E{row}"), fitted)


def _checked(call: str) -> str:
    return first_problem("[Checks.shaft]", "[Checks.scatter]", otherwise=call)


def _add_curves(sheet: Sheet) -> int:
    spread = {"interface_modulus_mpa": "modulus_cov", "interface_strength": "strength_cov"}
    bounds = {name: f"{name}*(1+{{0,-1,1}}*{cov})" for name, cov in spread.items()}
    sheet.chart_data("spread", _checked(live_call("rbd_tz_capacity", settlement_mm="[heads]", **bounds)), _POINTS, 3)
    draws = worksheet_call(
        "rbd_tz_realisations", realisations=REALISATIONS, seed="seed", **{name: name for name in spread}, **SCATTER
    )
    sheet.chart_data("draws", _checked(draws), 2, REALISATIONS)
    drawn = live_call(
        "rbd_tz_capacity", settlement_mm="[heads]", interface_modulus_mpa="[draws#1,]", interface_strength="[draws#2,]"
    )
    sheet.chart_data("realised", _checked(drawn), _POINTS, REALISATIONS)
    titles = (("mean", "Mean"), ("weak", "Mean − sd"), ("strong", "Mean + sd"))
    columns = [
        Column("heads", "mm", lambda i: f"IFERROR(2.5*settlement_mm*({i - 1}/{_POINTS - 1})^2,NA())", "0.00"),
        *(Column(*pair, column_of("spread", c), "0") for c, pair in enumerate(titles, 1)),
        *(Column(f"drawn{c}", f"No. {c}", column_of("realised", c), "0") for c in range(1, REALISATIONS + 1)),
    ]
    return add_table(sheet, "B4", "Figs. 5 and 6: load (kN) against settlement", _POINTS, columns)


def _add_distributions(sheet: Sheet, row: int) -> None:
    def exceedance(load: str, settlement_mm: str) -> str:
        sampling = {"samples": "MIN(samples,50000)", "seed": "seed", **SCATTER}
        return _checked(live_call("rbd_tz_exceedance", load=load, settlement_mm=settlement_mm, **sampling))

    def in_bin(key: str) -> Callable[[int], str]:
        return lambda i: f"[{key}#{i}]" + f"-[{key}#{i - 1}]" * (i > 1)

    def below(key: str) -> Callable[[int], str]:
        return lambda i: f"IF(ISNUMBER([{key}#{i}]),1-[{key}#{i}],NA())"

    def or_gap(formula: Callable[[int], str]) -> Callable[[int], str]:
        return lambda i: f"IFERROR({formula(i)},NA())"

    columns = [
        Column("edges", "up to (mm)", or_gap(lambda i: f"settlement_mm*{i}/8"), "0.00"),
        Column("middles", "middle (mm)", or_gap(lambda i: f"settlement_mm*{i - 0.5}/8"), "0.00"),
    ]
    for i in (1, 2, 3):
        sheet.chart_data(f"beyond{i}", exceedance(f"fig7_load_{i}", "[edges]"), _BINS, 1)
        columns += [
            Column(f"below{i}", f'=fig7_load_{i}&" kN"', below(f"beyond{i}"), "0.0000"),
            Column(f"share{i}", "in the bin", or_gap(in_bin(f"below{i}")), "0.0000"),
        ]
    add_table(sheet, f"B{row}", "Fig. 7: distribution of settlement", _BINS, columns)
    sheet.chart_data("weaker", exceedance("[loads]", "settlement_mm"), _BINS, 1)
    columns = [
        Column("loads", "up to (kN)", or_gap(lambda i: f"capacity*{i}/20"), "0"),
        Column("load_middles", "middle (kN)", or_gap(lambda i: f"capacity*{i - 0.5}/20"), "0"),
        Column("safety", "up to FS", or_gap(lambda i: f"[loads#{i}]/load"), "0.000"),
        Column("safety_middles", "middle FS", or_gap(lambda i: f"[load_middles#{i}]/load"), "0.000"),
        Column("below", "cumulative", column_of("weaker", 1), "0.0000"),
        Column("share", "in the bin", or_gap(in_bin("below")), "0.0000"),
        Column("rare", "above 0", or_gap(lambda i: f"IF([below#{i}]>0,[below#{i}],NA())"), "0.00000"),
    ]
    add_table(sheet, f"J{row}", "Figs. 8–12: distribution of capacity", _BINS, columns)
