"""The Resistance sheet: unit resistances worked in cells, and a shaft's resistance against its depth."""

from collections.abc import Callable

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.methods import salgado_clay, salgado_sand
from xlsheets.workbooks.ground_sheet import of_layer, pore_pressure, total_stress
from xlsheets.workbooks.kit import (
    Axis,
    Book,
    Column,
    LineChart,
    Series,
    add_chart_grid,
    add_table,
    first_problem,
    shown,
    table_problem,
    unless,
    verdict,
)
from xlsheets.workbooks.salgado_woo.ground import live_call
from xlsheets.workbooks.sounding import DEPTH_AXIS

POINTS = 30


def add_resistance(book: Book) -> None:
    sheet = book.sheet(
        "Resistance",
        "Nominal resistance against depth",
        "Stresses in kPa. Python gives D_{R} or s_{u}; the cells work out the rest and compare. Q_{s} integrates "
        "q_{sL} in "
        "5 cm steps. Q_{b} takes the harmonic mean of q_{b} over 2B below the base, so that a weak layer counts.",
        [9] * 15,
    )
    checked = first_problem(
        "[Checks.site]", "[Checks.model]", otherwise=live_call("rbd_salgado_profile", at_depths="[z]")
    )
    sheet.unshown_table("python", checked, POINTS, 6)
    add_table(
        sheet, "B5", "Depth", POINTS, [Column("z", "z (m)", lambda i: f"MAX([Ground.to])*{i - 0.5}/{POINTS}", "0.00")]
    )

    def cells(formula: str, needs_state: bool = True) -> Callable[[int], str]:
        """@ stands for the row."""
        return lambda i: (f'IF(ISNUMBER([state#@]),{formula},"")' if needs_state else formula).replace("@", str(i))

    def python(column: int) -> Callable[[int], str]:
        return cells(shown(f"[python#@,{column}]"), False)

    z, stress, state, is_sand = "[z#@]", "[stress#@]", "[state#@]", '[soil#@]="sand"'
    density, k0 = f"MIN(MAX({state},0),100)", of_layer("k0", z)
    alpha = salgado_clay.alpha_formula(state, stress, f"([phi#@]-{of_layer('phi_residual', z)})")
    base = f"IF({is_sand},{salgado_sand.base_formula('[phi#@]', density, stress, k0)},nc_mean*{state}+[total#@])"
    columns = [
        Column("soil", "Soil", cells(f"LOWER(TRIM({of_layer('soil', z)}))", False)),
        Column("phi", "φ_{c}", cells(of_layer("phi", z), False), "0.0"),
        Column("total", "σ_{v}", cells(total_stress(z), False), "0.0"),
        Column("stress", "σ′_{v}", cells(f"MAX([total#@]-{pore_pressure(z)},1E-6)", False), "0.0"),
        Column("state", "D_{R} (%) or s_{u}", python(2), "0.0"),
        Column(
            "factor",
            "K (Eq. 4) or α (Eq. 8)",
            cells(f"IF({is_sand},{salgado_sand.k_formula(density, stress, k0)},{alpha})"),
            "0.000",
        ),
        Column(
            "side",
            "q_{sL} (Eqs. 3, 7)",
            cells(f"[factor#@]*IF({is_sand},TAN(RADIANS([phi#@]))*{stress},{state})"),
            "0.0",
        ),
        Column("base", "q_{b} (Eqs. 5, 10)", cells(base), "0"),
        Column("python_side", "q_{sL}, Python", python(3), "0.0"),
        Column("python_base", "q_{b}, Python", python(4), "0"),
        Column("error", "Differ by", cells("ABS([side#@]-[python_side#@])+ABS([base#@]-[python_base#@])"), "0.000"),
        Column("q_side", "Q_{s} (kN)", python(5), "0"),
        Column("q_base", "Q_{b} (kN)", python(6), "0"),
    ]
    row = add_table(
        sheet, "C5", "Unit resistances at that depth, and a shaft that ends there", POINTS, columns, '[failure]=""'
    )
    side = LineChart(
        Axis("Unit side resistance (kPa)", least=0), DEPTH_AXIS, [Series("qsL", "[Plots.unit_side]", "[Plots.z]")]
    )
    curves = [
        Series(title, f"[Plots.{key}]", "[Plots.z]")
        for key, title in (("q_side", "Side"), ("q_base", "Base"), ("factored", "Factored total"))
    ]
    load = Series("Factored load", "[Plots.demand]", "[Plots.z]", "target")
    charts = [
        ("Profile of unit side resistance", side),
        ("Resistance against the shaft's depth", LineChart(Axis("kN", least=0), DEPTH_AXIS, [*curves, load])),
    ]
    row = add_chart_grid(sheet, row, ("B:H", "J:P"), charts, height=24)
    changed = f"{CELL_ERROR_PREFIX} the Resistance sheet's formulas and Python disagree; was a formula changed?"
    problem = unless("[failure]", f'IF(IFERROR(MAX([error])<0.001,FALSE),"","{changed}")')
    sheet.hidden_rows(row, {"first": "[python#1,1]", "failure": table_problem("[first]"), "problem": problem})
    sheet.rows(
        "B3", [[verdict("resistance_verdict", unless("[problem]", '"The formulas and Python agree"'), sheet.width)]]
    )
