"""The LRFD sheet's charts, and the data behind all charts."""

from xlsheets.workbooks.kit import (
    Axis,
    Book,
    Column,
    LineChart,
    Series,
    add_table,
    column_of,
    plot_sheet,
    plotted,
)
from xlsheets.workbooks.salgado_woo.resistance import POINTS

RATIOS = (0.25, 0.5, 1, 1.5, 2)
FACTORS = ("base", "side", "dead", "live", "code_base", "code_side")


def charts() -> list[tuple[str, LineChart]]:
    def against_ratio(*keys: str) -> LineChart:
        series = [
            Series(key.replace("_", " "), "[Plots.ratios]", f"[Plots.{key}]", "dashed" if "code" in key else "line")
            for key in keys
        ]
        return LineChart(Axis("Live load over dead load", least=0, most=2), Axis("Factor", "0.0", least=0), series)

    densities = [Series(title, "[Plots.force]", f"[Plots.of_{title.lower()}]") for title in ("Load", "Resistance")]
    return [
        ("Load and resistance", LineChart(Axis("kN", least=0), Axis("Density (1/kN)", "0.0E+00", least=0), densities)),
        ("Figs. 4 and 8: optimal factors", against_ratio("base", "side", "dead", "live")),
        ("Figs. 5 and 9: adjusted to the code", against_ratio("base", "side", "code_base", "code_side")),
    ]


def add_plots(book: Book) -> None:
    sheet = plot_sheet(book, 11)
    ratio = Column(
        "ratio", "LL/DL", lambda i: RATIOS[i - 1] if i <= len(RATIOS) else "IFERROR(live_load/dead_load,0)", "0.00"
    )
    add_table(sheet, "B4", "Ratios", len(RATIOS) + 1, [ratio])
    columns = [
        Column(key, key.replace("_", " "), column_of("LRFD.calibration", c, 1), "0.000")
        for c, key in enumerate(("ratios", "dead_load", *FACTORS), 1)
    ]
    row = add_table(sheet, "D4", "Factors", len(RATIOS), columns) + 1
    titles = (("force", "kN", "0"), ("of_load", "load", "0.0E+00"), ("of_resistance", "resistance", "0.0E+00"))
    add_table(
        sheet,
        f"B{row}",
        "Densities",
        50,
        [
            Column(key, title, column_of("LRFD.distributions", c, 1), digits)
            for c, (key, title, digits) in enumerate(titles, 1)
        ],
    )
    columns = [
        Column(key, title, column_of(f"Resistance.{source}", 1), "0.0")
        for key, title, source in (
            ("z", "z (m)", "z"),
            ("unit_side", "qsL", "side"),
            ("q_side", "Qs", "q_side"),
            ("q_base", "Qb", "q_base"),
        )
    ]
    columns += [
        Column(
            "factored", "factored", lambda i: f"IFERROR(base_factor*[q_base#{i}]+side_factor*[q_side#{i}],NA())", "0"
        ),
        Column("demand", "load", lambda _: plotted("factored_load"), "0"),
    ]
    add_table(sheet, f"F{row}", "Against depth", POINTS, columns)
