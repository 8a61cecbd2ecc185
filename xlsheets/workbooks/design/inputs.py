"""The Project and Ground sheets."""

from dataclasses import asdict

from xlsheets.job import limit_states
from xlsheets.job.ground import MOST_LAYERS
from xlsheets.job.limit_states import Basis
from xlsheets.job.schedule import GROUP_LOSS, GROUP_THETA, TARGET_FOR
from xlsheets.papers.misra_roberts import load_transfer
from xlsheets.reliability.sampling import SEED
from xlsheets.shaft_inputs import (
    CONCRETE_WEIGHT,
    DEPTH_MAX,
    DEPTH_MIN,
    DEPTH_STEP,
    DIAMETER,
    SETTLEMENT,
    TARGET_SLS,
    TARGET_ULS,
    UNIT_COST,
    WATER_DEPTH,
)
from xlsheets.tables.layers import SPECS
from xlsheets.workbooks.design.site_data import SiteData
from xlsheets.workbooks.ground_sheet import GROUND_ARGUMENTS, add_extents, add_layers
from xlsheets.workbooks.kit import (
    Book,
    Calc,
    Column,
    Input,
    Item,
    add_table,
    entry,
    headers,
    note,
    shown,
    table_problem,
    unless,
    verdict,
    worksheet_call,
)

OFFERS = 8
LAYER_COLUMNS = ("name", *(figure for figure in SPECS if figure != "top"))
BASIS = {
    name: name
    for name in "settlement_mm dead_cov live_cov sls_model moduli_cov concrete_modulus_mpa concrete_weight".split()
}
_ON_OFFER = ((0.6, 150), (0.9, 260), (1.2, 390), (1.5, 525))


def ground_call(function: str, **arguments: str | float) -> str:
    return worksheet_call(function, **GROUND_ARGUMENTS, **arguments)


def add_project(book: Book, site: SiteData) -> None:
    sheet = book.sheet(
        "Project",
        "Design of drilled shafts: the project",
        "Fill in the sheets from left to right: Project, Ground, Shafts. Check works one mark through, and Report is "
        "the note to print. The figures here are starting values, and the costs are made up: review each one.",
        [44, 14, 2] * 2 + [14, 14],
    )
    sheet.rows("B3", [[verdict("project_verdict", "verdict", sheet.width, lines=2)]])
    texts = {"job": site.job, "designer": None, "date": None}
    job: list[list[Item]] = [
        [name.capitalize(), Input(None, text, "@", name=name, span=4)] for name, text in texts.items()
    ]
    top = sheet.block("B5", "Job", job)
    targets = [
        entry("Target β against ULS", TARGET_ULS, 3.2, "project"),
        entry("That target is for the", TARGET_FOR, "shaft", "project"),
        entry("Target β against SLS, for each shaft", TARGET_SLS, 2.6, "project"),
        entry("Tolerable settlement (mm)", SETTLEMENT, 25, "project"),
        entry("COV of the dead load", limit_states.DEAD_COV, 0.1, "project"),
        entry("COV of the live load", limit_states.LIVE_COV, 0.25, "project"),
    ]
    group = [
        entry("Share of its resistance that a failed shaft loses", GROUP_LOSS, None, "project"),
        entry("Horizontal θ over the shafts' spacing", GROUP_THETA, None, "project"),
    ]
    row = sheet.block(f"B{top}", "Targets and loads", targets)
    sheet.block(f"B{row}", "Only for a target on the group (Naghibi and Fenton)", group)
    search = [
        entry("Least depth (m)", DEPTH_MIN, 4, "project"),
        entry("Greatest depth (m)", DEPTH_MAX, 40, "project"),
        entry("Step (m)", DEPTH_STEP, 0.5, "project"),
    ]
    models = [
        entry("Settlement model", limit_states.SLS_MODEL, Basis.sls_model, "project"),
        entry("COV of the moduli, for t–z", limit_states.MODULI_COV, Basis.moduli_cov, "project"),
        entry("Modulus of the concrete (MPa)", load_transfer.CONCRETE_MODULUS, Basis.concrete_modulus_mpa, "project"),
        entry("Unit weight of the concrete (kN/m³)", CONCRETE_WEIGHT, Basis.concrete_weight, "project"),
        entry("Seed of the simulations", SEED, 1, "project"),
    ]
    sheet.block(f"E{sheet.block(f'E{top}', 'Depths to try', search)}", "Models", models)
    offer = [*_ON_OFFER, *[(None, None)] * OFFERS]
    columns = [
        Column("diameters", "Diameter (m)", lambda i: Input(DIAMETER, offer[i - 1][0]), name="diameters"),
        Column("unit_costs", "Cost per m", lambda i: Input(UNIT_COST, offer[i - 1][1]), name="unit_costs"),
    ]
    add_table(sheet, f"H{top}", "On offer", OFFERS, columns)


def add_ground(book: Book, site: SiteData) -> None:
    sheet = book.sheet(
        "Ground",
        "The ground",
        "COV and θ describe variation from point to point, which a shaft averages. The model COVs are the method's own "
        "error, which it does not. Leave COV and θ blank to take them from the Sounding sheet.",
        [22, *[9.5] * (len(LAYER_COLUMNS) - 1)],
    )
    sheet.rows(
        "B5",
        [
            [
                "Water table depth (m)",
                Input(WATER_DEPTH, site.water_depth, group="ground"),
                note("inf if dry", 2),
            ]
        ],
    )
    typed = [
        {key: "inf" if v == float("inf") else v for key, v in asdict(layer).items()} | {"name": layer.description}
        for layer in site.layers
    ]
    row = add_layers(sheet, 7, LAYER_COLUMNS, typed)
    notes = (
        "Sand by Kulhawy needs φ′, K_{0} and the soil modulus; its COV is that of φ′. Sand by Salgado needs φ_{c}, "
        "K_{0}, and DR, q_{c} or a sounding; its COV is that of q_{c}.",
        "Clay needs φ_{c}, its residual angle, and s_{u} (plus su ratio × σ′_{v}), q_{c} or a sounding; its COV "
        "is that "
        "of s_{u}. A shaft carried by both sand and clay settles by t–z, which needs both moduli.",
        "Layers of one deposit share one random field. Where continues is blank, a layer joins the one above if their "
        "method, COV and θ are the same.",
    )
    row = sheet.rows(f"B{row - 1}", [[note(text, sheet.width)] for text in notes]) + 1
    sheet.unshown_table("figures", unless("[Checks.ground]", ground_call("rbd_layer_figures")), MOST_LAYERS, 7)
    add_table(
        sheet, f"B{row}", "As used", MOST_LAYERS, [Column("title", "Layer", lambda i: f'[name#{i}]&""', style="text")]
    )
    add_extents(sheet, f"C{row}")
    used = {
        "kind": ("Method", 2, "General"),
        "deposit": ("Deposit", 1, "0"),
        "used_cov": ("COV", 1, "0.000"),
        "used_theta": ("θ (m)", 1, "0.00"),
        "side_cov": ("Side model", 1, "0.00"),
        "base_cov": ("Base model", 1, "0.00"),
        "remark": ("Remark", 9, "General"),
    }
    rows: list[list[Item]] = [
        [
            Calc("", shown(f"[figures#{i},{c}]"), digits, "text" if span > 1 else "working", span=span)
            for c, (_, span, digits) in enumerate(used.values(), 1)
        ]
        for i in range(1, MOST_LAYERS + 1)
    ]
    titles = headers(*((title, span) for title, span, _ in used.values()))
    end = sheet.block(f"E{row}", "Scatter", [titles, *rows], when='[problem]=""')
    for key, letter in zip(used, "EGHIJKL", strict=True):
        sheet.define(key, f"{letter}{row + 2}:{letter}{end - 2}")
    sheet.hidden_rows(end, {"first": "[figures#1,1]", "problem": table_problem("[first]")})
    words = 'COUNT([deposit])&" layers in "&MAX([deposit])&" deposits, down to "&MAX([to])&" m"'
    sheet.rows("B3", [[verdict("ground_verdict", unless("[problem]", words), sheet.width)]])
