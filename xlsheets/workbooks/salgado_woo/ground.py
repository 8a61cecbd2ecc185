"""The Ground and Uncertainty sheets, and the calls that read them."""

from xlsheets.papers.salgado_woo.uncertainty import FIGURES, Uncertainty
from xlsheets.shaft_inputs import WATER_DEPTH
from xlsheets.tables.layers import MOST_PAPER_LAYERS, paper_columns
from xlsheets.workbooks.ground_sheet import GROUND_ARGUMENTS, LayerRow, add_extents, add_layers
from xlsheets.workbooks.kit import Book, Input, Item, Text, label, note, worksheet_call

_COLUMNS = (
    "name",
    "bottom",
    "soil",
    "unit_weight",
    "phi",
    "k0",
    "relative_density_pct",
    "su",
    "su_ratio",
    "phi_residual",
    "qc_mpa",
)
# The paper's profile 6. The unit weights follow from its void ratios, with a specific gravity of 2.65.
_PROFILE = (("Loose", 5, 14.7, 30), ("Medium", 10, 15.3, 45), ("Medium dense", 15, 15.9, 60), ("Dense", 35, 16.6, 75))


def live_call(function: str, **arguments: str | float) -> str:
    return worksheet_call(function, diameter="diameter", uncertainty="uncertainty", **GROUND_ARGUMENTS, **arguments)


def add_ground(book: Book) -> None:
    sheet = book.sheet("Ground", "The ground", "Filled with the paper's profile 6.", [20, *[11] * 10, 2, 9, 9])
    sheet.rows("B4", [[label("Water table depth (m); inf if dry", 2), Input(WATER_DEPTH, "inf", group="site")]])
    layers: list[LayerRow] = [
        {
            "name": name,
            "bottom": bottom,
            "soil": "sand",
            "unit_weight": weight,
            "phi": 33,
            "k0": 0.45,
            "relative_density_pct": density,
        }
        for name, bottom, weight, density in _PROFILE
    ]
    row = add_layers(sheet, 6, paper_columns(), _COLUMNS, layers, MOST_PAPER_LAYERS)
    add_extents(sheet, "N6", MOST_PAPER_LAYERS)
    notes = (
        "φ is the critical-state angle. Sand needs K_{0}, and DR or q_{c}. Clay needs its residual angle, and "
        "s_{u} (plus su ratio × σ′_{v}) or q_{c}.",
        "A layer with none of DR, s_{u} and q_{c} takes its cone resistance from the Sounding sheet.",
    )
    sheet.rows(f"B{row}", [[note(text, sheet.width)] for text in notes])


def add_uncertainty(book: Book) -> None:
    sheet = book.sheet(
        "Uncertainty",
        "The uncertainty model (§4)",
        "The paper's figures. All are normal, except the live load, which is lognormal.",
        [22, 10, 52],
        True,
    )
    usual = Uncertainty()
    rows: list[list[Item]] = [
        [Text(name, "label"), Input(figure, getattr(usual, name), group="model"), Text(figure.meaning)]
        for name, figure in FIGURES.items()
    ]
    sheet.block("B4", "Soil, models, diameter and loads", rows)
    sheet.define("all", f"B5:C{4 + len(rows)}", "uncertainty")
