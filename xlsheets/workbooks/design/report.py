"""The Report sheet: the calculation note."""

from collections.abc import Callable

from xlsheets.job.ground import MOST_LAYERS
from xlsheets.workbooks.design.inputs import OFFERS
from xlsheets.workbooks.design.shafts import RESULTS, VERDICT_LINES
from xlsheets.workbooks.kit import Book, Calc, Column, Item, Sheet, Text, add_table, label, result, shown, verdict

NOT_COVERED = (
    "Not covered: lateral load, uplift, the structural strength of the shaft, downdrag, block failure and the "
    "settlement of a group, and consolidation."
)
_METHODS = (
    "Reliability: FORM after Low and Tang (2007), with lognormal variables. Each β is checked by importance sampling "
    "of the ground as a random field. Model errors are common to all layers of one method, and are not averaged.",
    "Averaging: Luo and Juang (2012) for each deposit, with exponential correlation, along the side and over two "
    "diameters below the base. The layers of that zone act in series, so a weak one counts for more than its "
    "thickness.",
    "Capacity: Kulhawy (1991) or Salgado and Woo in sand; Salgado and Woo in clay. Settlement: Luo and Juang (2012) in "
    "sand, Wang (2009) in clay, and the t–z model of Misra and Roberts (2006) where neither gives 90 % of the "
    "resistance.",
    "Groups: Naghibi and Fenton (2016), only where the target is for the group, with loads and model errors common to "
    "its shafts.",
    NOT_COVERED,
)
_BASIS = (
    (("Job", "job"), ("Designer", "designer"), ("Date", "date")),
    (("Target β, ULS", "target_uls"), ("It is for the", "target_for"), ("Target β, SLS", "target_sls")),
    (("Settlement (mm)", "settlement_mm"), ("Dead load COV", "dead_cov"), ("Live load COV", "live_cov")),
    (("Least depth (m)", "depth_min"), ("Greatest depth (m)", "depth_max"), ("Step (m)", "depth_step")),
    (("Settlement model", "sls_model"), ("COV of the moduli", "moduli_cov"), ("Water table (m)", "water_depth")),
    (("Concrete E (MPa)", "concrete_modulus_mpa"), ("Concrete γ (kN/m³)", "concrete_weight"), ("Seed", "seed")),
    (
        ("Group: loss", "group_loss"),
        ("Group: θ/spacing", "group_theta"),
        ("Cone readings", "COUNT(cpt_depths)"),
    ),
)
_LAYER_FIGURES = (
    ("title", "Layer", "General"),
    ("bottom", "To (m)", "0.0"),
    ("kind", "Method", "General"),
    ("unit_weight", "γ", "0.0"),
    ("phi", "φ", "0.0"),
    ("phi_residual", "φ_{r}", "0.0"),
    ("k0", "K_{0}", "0.00"),
    ("relative_density_pct", "D_{R}", "0"),
    ("su", "s_{u}", "0"),
    ("su_ratio", "s_{u}/σ′_{v}", "0.00"),
    ("qc_mpa", "q_{c}", "0.0"),
    ("soil_modulus_mpa", "E", "0"),
    ("interface_modulus_mpa", "K", "0"),
    ("used_cov", "COV", "0.00"),
    ("used_theta", "θ (m)", "0.0"),
    ("side_cov", "Side model", "0.00"),
    ("base_cov", "Base model", "0.00"),
    ("remark", "Remark", "General"),
)


def add_report(book: Book, room: int) -> None:
    sheet = book.sheet(
        "Report",
        "Calculation note: drilled shafts in axial compression",
        "Units are m, kN, kPa and degrees; q_{c} and the moduli E and K are in MPa.",
        [18, 8, 13, *[7.5] * 6, 9, 9, 9, 11, 8, 9, 9, 8, 72],
    )
    sheet.rows("B3", [[verdict("report_verdict", "verdict", sheet.width, lines=2)]])
    spans = ((1, 4), (3, 4), (3, 3))
    rows: list[list[Item]] = [
        [
            item
            for (title, name), (left, right) in zip(line, spans, strict=True)
            for item in (label(title, left), Calc("", shown(name), style="text", span=right))
        ]
        for line in _BASIS
    ]
    offers = "&".join(
        f'IF([Project.diameters#{i}]="","",[Project.diameters#{i}]&" m at "&[Project.unit_costs#{i}]&"; ")'
        for i in range(1, OFFERS + 1)
    )
    rows.append(["On offer, per m", Calc("", offers, style="text", span=sheet.width - 1)])
    rows.append(
        ["Program", Calc("", shown("[Shafts.designs#1,13]"), style="text", name="program", span=sheet.width - 1)]
    )
    row = sheet.block("B5", "Basis of design", rows)
    row = sheet.block(f"B{row}", "Methods and sources", [[Text(text, span=sheet.width)] for text in _METHODS])
    row = _add_savings(sheet, row)
    layers = [_linked("Ground", key, title, digits) for key, title, digits in _LAYER_FIGURES]
    row = add_table(sheet, f"B{row}", "Ground", MOST_LAYERS, layers)
    sheet.page_break(row)
    typed = (("mark", "Mark", "General"), ("dead", "Dead", "0"), ("live", "Live", "0"), ("group", "Shafts", "0"))
    marks = [_linked("Shafts", *column) for column in (*typed, *RESULTS)]
    words = Column("words", "Verdict", _copy("Shafts", "words", "General"))
    add_table(
        sheet,
        f"B{row}",
        "Shafts",
        room,
        [
            *marks,
            Column("number", "No.", lambda i: Calc("", f'IF([words#{i}]="","",{i})', style="bare")),
            words,
        ],
    )
    sheet.colour_verdicts(sheet.keys["words"])


def _add_savings(sheet: Sheet, row: int) -> int:
    compared = "SUMPRODUCT(--ISNUMBER([Shafts.cost_uniform]),[Shafts.cost])"
    rows: list[list[Item]] = [
        [label("Cost of the marks that were designed", 5), result("total_cost", "SUM([Shafts.cost])", "#,##0", 2)],
        [
            label("Saved by spatial averaging, against θ = ∞", 5),
            result("saving", f"SUM([Shafts.cost_uniform])-{compared}", "#,##0", 2),
        ],
        [
            label("Marks with no design at θ = ∞, not counted in that", 5),
            Calc("", "COUNT([Shafts.cost])-COUNT([Shafts.cost_uniform])", "0", span=2),
        ],
    ]
    return sheet.block(f"B{row}", "Cost", rows, when='[Shafts.job_problem]=""')


def _linked(source: str, key: str, title: str, digits: str) -> Column:
    return Column(f"{source}_{key}", title, _copy(source, key, digits))


def _copy(source: str, key: str, digits: str) -> Callable[[int], Item]:
    """Unboxed, so that the spare rows do not print."""
    style = "bare text" if key in ("title", "mark", "remark", "words") else "bare"
    return lambda i: Calc(
        "", shown(f"[{source}.{key}#{i}]"), digits, style, lines=VERDICT_LINES if key == "words" else 1
    )
