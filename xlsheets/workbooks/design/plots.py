"""The Check sheet's charts, and the data behind them."""

from xlsheets.job.ground import MOST_LAYERS
from xlsheets.job.search import STATES
from xlsheets.workbooks.design.inputs import BASIS, ground_call
from xlsheets.workbooks.kit import (
    Axis,
    BarChart,
    Book,
    Column,
    LineChart,
    Series,
    Text,
    add_table,
    plot_sheet,
    plotted,
)
from xlsheets.workbooks.sounding import DEPTH_AXIS

_DEPTHS = 36
_REACH = 4  # the drawing's half width, in diameters
_SHARES = {
    "Side ground": "side_alpha",
    "Base ground": "base_alpha",
    "Side model": "alpha#1-3",
    "Base model": "alpha#4-6",
    "Settlement": "alpha#7-9",
    "Loads": "alpha#10-11",
}
_OUTLINES = {
    "shaft": ((-0.5, "0"), (-0.5, "[Check.d]"), (0.5, "[Check.d]"), (0.5, "0"), (-0.5, "0")),
    "zone": tuple((x, f"[Check.d]+{down}*[Check.b]") for x, down in ((-0.5, 0), (-0.5, 2), (0.5, 2), (0.5, 0))),
    "water": ((-_REACH, "water_depth+0"), (_REACH, "water_depth+0")),
}

_AGAINST_DEPTH = [
    *(Series(state, f"[Plots.{state}]", "[Plots.depth]") for state in STATES),
    *(Series(f"{s} target", f"[Plots.{s}_target]", "[Plots.ends]", "dashed", i) for i, s in enumerate(STATES)),
]
_DRAWING = [
    Series("Layers", "[Plots.layers_x]", "[Plots.layers_z]", "outline"),
    Series("Shaft", "[Plots.shaft_x]", "[Plots.shaft_z]", "line", 6),
    Series("Base zone", "[Plots.zone_x]", "[Plots.zone_z]", "dashed", 1),
    Series("Water", "[Plots.water_x]", "[Plots.water_z]", "dashed", 4),
    *(
        Series(f"[Ground.title#{i}]", f"[Plots.name_x#{i}]", f"[Plots.name_z#{i}]", "label")
        for i in range(1, MOST_LAYERS + 1)
    ),
]
CHARTS: list[tuple[str, LineChart | BarChart]] = [
    (
        "The shaft, its base zone and the water table",
        LineChart(Axis("Diameters from the axis", least=-_REACH, most=_REACH), DEPTH_AXIS, _DRAWING, False, False),
    ),
    ("β against depth, for this diameter", LineChart(Axis("β", least=0), DEPTH_AXIS, _AGAINST_DEPTH)),
    (
        "Sensitivity",
        BarChart(
            Axis("Source of uncertainty"),
            Axis("Σ α²", "0.0", least=0),
            [Series("α²", "[Plots.source]", "[Plots.share]")],
        ),
    ),
]


def add_plots(book: Book) -> None:
    sheet, ready = plot_sheet(book, 14), "[Check.is_ready]"

    def guarded(formula: str) -> str:
        return f"IF({ready},IFERROR({formula},NA()),NA())"

    deepest = "MIN(MAX(depth_max,[Check.d]),MAX([Ground.to])-2*[Check.b],MAX(2*[Check.d],depth_min+5),100)"
    depth = Column("depth", "D (m)", lambda i: guarded(f"depth_min+({deepest}-depth_min)*{i - 1}/{_DEPTHS - 1}"), "0.0")
    # Where a shaft is far from enough, β against SLS is slow to find and of no use.
    for state, depths in zip(STATES, ("[depth]", "[sls_depth]"), strict=True):
        shaft = {"diameter": "[Check.b]", "depth": depths, "dead": "[Check.dead]", "live": "[Check.live]"}
        call = ground_call("rbd_layered_beta", limit_state=f'"{state}"', **shaft, **BASIS)
        sheet.chart_data(f"betas_{state}", f'IF({ready},{call},"")', _DEPTHS, 1)
    columns = [
        depth,
        Column("ULS", "β ULS", lambda i: guarded(f"IF([betas_ULS#{i}]+1>0,[betas_ULS#{i}],NA())"), "0.00"),
        Column("sls_depth", "D for SLS", lambda i: guarded(f"IF(ISNUMBER([ULS#{i}]),[depth#{i}],[Check.d])"), "0.0"),
        Column("SLS", "β SLS", lambda i: f"IF(ISNUMBER([ULS#{i}]),{plotted(f'[betas_SLS#{i}]')},NA())", "0.00"),
    ]
    add_table(sheet, "B4", "Against depth", _DEPTHS, columns)
    ends = [
        Column("ends", "D (m)", lambda i: plotted(f"[depth#{1 if i == 1 else _DEPTHS}]"), "0.0"),
        Column("ULS_target", "ULS", lambda _: guarded("INDEX([Shafts.needed],[Check.row])+0"), "0.00"),
        Column("SLS_target", "SLS", lambda _: plotted("target_sls"), "0.00"),
    ]
    row = add_table(sheet, "G4", "Targets", 2, ends)
    sources = list(_SHARES.items())
    shares = [
        Column("source", "Source", lambda i: Text(sources[i - 1][0])),
        Column("share", "Σ α²", lambda i: guarded(f"SUMSQ([Check.{sources[i - 1][1]}])"), "0.000"),
    ]
    row = add_table(sheet, f"G{row}", "Sensitivity", len(sources), shares)

    def outline(key: str) -> list[Column]:
        points = _OUTLINES[key]
        return [
            Column(f"{key}_x", "x/B", lambda i: float(points[i - 1][0])),
            Column(f"{key}_z", "z (m)", lambda i: guarded(points[i - 1][1]), "0.0"),
        ]

    for key, points in _OUTLINES.items():
        row = add_table(sheet, f"G{row}", key.capitalize(), len(points), outline(key))
    # One line crosses the drawing at each boundary, and runs down its edges in between.
    foot = "SUMPRODUCT(MAX(([Ground.from]<1.3*[Check.d]+2*[Check.b])*[Ground.to]))"
    boundaries = [
        Column("layers_x", "x/B", lambda i: float(_REACH if i % 4 in (2, 3) else -_REACH)),
        Column(
            "layers_z", "z (m)", lambda i: guarded(f"MIN([Ground.to#{(i - 1) // 2}],{foot})" if i > 2 else "0"), "0.0"
        ),
    ]
    add_table(sheet, "K4", "Boundaries", 2 * MOST_LAYERS + 2, boundaries)

    def middle(i: int) -> str:
        bottom = f"MIN([Ground.to#{i}],{foot})"
        return guarded(f"IF({bottom}>[Ground.from#{i}],([Ground.from#{i}]+{bottom})/2,NA())")

    names = [Column("name_x", "x/B", lambda _: 0.6 * _REACH), Column("name_z", "z (m)", middle, "0.0")]
    add_table(sheet, "N4", "Names", MOST_LAYERS, names)
