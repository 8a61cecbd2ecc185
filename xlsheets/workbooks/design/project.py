"""The Project sheet: the job, its settings and the sizes on offer."""

from xlsheets.codes.registry import all_factors
from xlsheets.job.settings import DEFAULTS, SPECS
from xlsheets.quantities import Quantity
from xlsheets.shaft_inputs import DIAMETER, UNIT_COST
from xlsheets.tables.settings import TITLE_SEPARATOR, UNREAD_COLUMNS
from xlsheets.unit_systems import System
from xlsheets.workbooks.design.site_data import SiteData
from xlsheets.workbooks.kit import Book, Column, Input, Item, Text, add_table, literal, note, verdict

OFFERS = 8
DIAMETERS = DIAMETER.called("diameters", "Diameter on offer")
PRICES = UNIT_COST.called("unit_costs", "Cost of a length of shaft", unit="per m")
_ON_OFFER = ((0.6, 150), (0.9, 260), (1.2, 390), (1.5, 525))
SECTIONS = {
    "Targets and loads": {
        "target_uls": "Target β against ULS",
        "target_for": "That target is for the",
        "target_sls": "Target β against SLS, for each shaft",
        "settlement_mm": "Tolerable settlement (mm)",
        "dead_cov": "COV of the dead load",
        "live_cov": "COV of the live load",
    },
    "Design code and units": {
        "code": "Code to meet, as well as the targets",
        "code_tests": "The code's rule for tested piles applies",
        "units": "Units",
    },
    "Depths to try": {"depth_min": "Least depth (m)", "depth_max": "Greatest depth (m)", "depth_step": "Step (m)"},
    "Checks on every shaft": {
        "level_tolerance": "Layers may lie higher or lower by (m)",
        "base_limit_mpa": "Greatest unit base in soil (MPa)",
        "concrete_strength_mpa": "Strength of the concrete f′c (MPa)",
        "stress_limit": "Greatest working stress, over f′c",
        "slenderness_limit": "Greatest length over diameter",
    },
    "Models": {
        "model_error": "Model error",
        "sls_model": "Settlement model",
        "moduli_cov": "COV of the ground's stiffness",
        "concrete_modulus_mpa": "Modulus of the concrete (MPa)",
        "concrete_weight": "Unit weight of the concrete (kN/m³)",
        "seed": "Seed of the simulations",
    },
    "Only for a target on the group (Naghibi and Fenton)": {
        "group_loss": "Share of resistance lost by a failed shaft",
        "group_theta": "Horizontal θ over the shafts' spacing",
    },
}
MODEL_ERROR_BASIS = (
    "By default each method is taken as unbiased, with a COV of 0.30 in sand, gravel and rock and 0.35 elsewhere, of "
    "which 70 % of the log-variance is one factor for the whole site. These are this program's defaults, not a "
    "calibration. With model error set to papers, β is notional."
)


def setting_name(units: System, name: str) -> str:
    spec = SPECS[name]
    return units.spec(spec).name if isinstance(spec, Quantity) else name


def _factor_rows() -> list[list[Item]]:
    return [
        [
            spec.meaning,
            Text(name, "label"),
            Input(spec, value, group="project"),
            Text(source if is_confirmed else f"UNCONFIRMED: {source}", "note", 3),
        ]
        for name, (spec, value, source, is_confirmed) in all_factors().items()
    ]


def add_project(book: Book, site: SiteData) -> None:
    sheet = book.sheet(
        "Project",
        "Design of drilled shafts: the project",
        "Fill in the sheets from left to right: Project, Ground, Shafts. Check, Charts and Working follow one mark, "
        "and Report is the note to print. The figures here are starting values, and the costs are made up: review each "
        "one.",
        [40, 23, 14, 2, 17, 17],
        portrait=True,
        is_compact=True,
    )
    sheet.rows("B3", [[verdict("project_verdict", "verdict", sheet.width, lines=3)]])
    texts = {"job": site.job, "revision": None, "designer": None, "checker": None, "date": None}
    job: list[list[Item]] = [
        [name.capitalize(), Input(None, text, "@", name=name, span=5)] for name, text in texts.items()
    ]
    top = row = sheet.block("B5", "Job", job)
    units = book.units
    starting = DEFAULTS | {"units": units.name}
    for heading, titles in SECTIONS.items():
        rows: list[list[Item]] = [
            [
                units.title(title, SPECS[name]),
                Text(setting_name(units, name), "label"),
                Input(SPECS[name], starting[name], group="project", may_be_blank=DEFAULTS[name] is None),
            ]
            for name, title in titles.items()
        ]
        row = sheet.block(f"B{row}", heading, rows) - 1
    unread = Input(None, TITLE_SEPARATOR.join(site.unread) or None, "@", name=UNREAD_COLUMNS, span=4)
    row = sheet.block(
        f"B{row}",
        "Columns of the files that were not understood",
        [["Clear this once they are dealt with", Text(UNREAD_COLUMNS, "label"), unread]],
    )
    row = sheet.block(f"B{row - 1}", "Factors of the codes; only those of the code chosen are used", _factor_rows())
    sheet.define("settings", f"C{top}:D{row - 2}", "settings")
    sheet.rows(f"B{row}", [[note(MODEL_ERROR_BASIS, sheet.width)]])
    offer = [*_ON_OFFER, *[(None, None)] * OFFERS]
    sizes, prices = (units.spec(spec) for spec in (DIAMETERS, PRICES))
    columns = [
        Column("diameters", "Diameter (m)", lambda i: Input(DIAMETERS, offer[i - 1][0]), name=sizes.name),
        Column("unit_costs", f"Cost {prices.unit}", lambda i: Input(PRICES, offer[i - 1][1]), name=prices.name),
    ]
    row = add_table(sheet, f"F{top}", "On offer", OFFERS, columns)
    reminder = (
        f"WARNING: these sheets are still in {units.name} units. To convert them and all that you typed, choose "
        "Upgrade in the xlsheets menu, or run xlsheets upgrade."
    )
    words = f'IF(IFERROR(LOWER(TRIM(units))="{units.name.lower()}",TRUE),"",{literal(reminder)})'
    sheet.tall_text(f"F{row}:G{row + 5}", words)
