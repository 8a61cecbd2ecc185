"""The table of soil layers, and a sounding pasted beside it."""

from typing import NamedTuple

from xlsheets import shaft_inputs
from xlsheets.cells import Cell, Grid, pass_on_failure, shown_text
from xlsheets.errors import InputError
from xlsheets.job.ground import Ground, Layer, Readings
from xlsheets.methods.figures import SOIL_MODULUS
from xlsheets.methods.method import SOILS, Figure
from xlsheets.methods.registry import method_choice, method_figures
from xlsheets.papers.misra_roberts.load_transfer import INTERFACE_MODULUS
from xlsheets.quantities import COV, Choice, Quantity, quoted
from xlsheets.reliability.spatial import THETA
from xlsheets.tables.columns import Layout, Table
from xlsheets.tables.lists import paired_numbers

MOST_LAYERS = 60
MOST_PAPER_LAYERS = 15
CPT_DEPTH = Quantity("cpt_depths", "Depth of a reading", 0, 500, "m")
CPT_QC = Quantity("cpt_qc_mpa", "Cone resistance", -1, 150, "MPa")

_BOTTOM = Quantity("bottom", "Depth of the layer's underside", 0, 500, "m", lower_excluded=True)
_BIAS = Quantity("side_bias", "Mean of measured over predicted side resistance", 0.1, 3)
# Whatever the method.
_COMMON_FIGURES = (
    Figure(
        _BOTTOM.called("top", "Depth of the layer's top", lower_excluded=False),
        "top (m)",
        ("from", "top depth", "depth from"),
    ),
    Figure(_BOTTOM, "bottom (m)", ("to", "base", "bottom depth", "depth to")),
    Figure(shaft_inputs.UNIT_WEIGHT, "unit weight (kN/m³)", ("gamma", "γ")),
    Figure(COV.called("cov", "COV at a point: of φ′ (Kulhawy), of su (Salgado, clay) or else of qc"), "COV"),
    Figure(THETA, "θ (m)", ("θ", "scale of fluctuation")),
    Figure(
        Quantity("readings", "Number of tests behind the typed mean strength", 1, 1e6, whole=True),
        "readings",
        ("tests",),
    ),
    Figure(COV.called("side_model_cov", "COV of the side method's own error"), "side model COV"),
    Figure(COV.called("base_model_cov", "COV of the base method's own error"), "base model COV"),
    Figure(_BIAS, "side bias"),
    Figure(_BIAS.called("base_bias", "Mean of measured over predicted base resistance"), "base bias"),
    SOIL_MODULUS,
    Figure(INTERFACE_MODULUS, "interface modulus (MPa)", ("interface modulus",)),
)
COMMON_FIGURES = {figure.name: figure for figure in _COMMON_FIGURES}
_CONTINUES = Choice(
    "continues",
    "Whether it is the same deposit as the last layer of its soil, and correlated with it",
    ("yes", "no"),
    {"y": "yes", "n": "no"},
)
# In the order of format 1's Ground sheet, which later formats keep.
_PAPER_COLUMNS = (
    *("name", "top", "bottom", "soil", "method", "unit_weight", "phi", "k0", "soil_modulus_mpa"),
    *("relative_density_pct", "su", "su_ratio", "phi_residual", "qc_mpa", "cov", "theta", "side_model_cov"),
    *("base_model_cov", "interface_modulus_mpa", "continues"),
)


class LayerColumns(NamedTuple):
    """The columns that a table may have, in the order of the sheet. The name has no rule."""

    layout: Layout
    specs: dict[str, Quantity | Choice]
    titles: dict[str, str]
    most_layers: int


def job_columns() -> LayerColumns:
    """With those of every method."""
    keys = tuple(dict.fromkeys([*_PAPER_COLUMNS, *COMMON_FIGURES, *method_figures()]))
    return _columns(keys, Choice("soil", "Soil", SOILS), method_choice(), MOST_LAYERS)


def described_figures() -> dict[str, Figure]:
    """Those that say what a layer is like, as against where it lies and how uncertain it is."""
    common = {name: COMMON_FIGURES[name] for name in ("readings", "interface_modulus_mpa")}
    return {"unit_weight": COMMON_FIGURES["unit_weight"], **method_figures(), **common}


def paper_columns() -> LayerColumns:
    """What the functions of Salgado and Woo and of format 1 take."""
    aliases = {"Luo Juang": "Kulhawy", "Salgado Woo": "Salgado"}
    method = Choice("method", "Capacity method; clay always takes Salgado's", ("Kulhawy", "Salgado"), aliases)
    return _columns(_PAPER_COLUMNS, Choice("soil", "Soil", ("sand", "clay")), method, MOST_PAPER_LAYERS)


def _columns(keys: tuple[str, ...], soil: Choice, method: Choice, most_layers: int) -> LayerColumns:
    figures = COMMON_FIGURES | method_figures()
    specs: dict[str, Quantity | Choice] = {"soil": soil, "method": method, "continues": _CONTINUES}
    specs |= {key: figures[key].spec for key in keys if key in figures}
    other_names = {key: figure.other_names for key, figure in figures.items()}
    other_names |= {"name": ("layer", "description", "stratum"), "soil": ("soil type", "type")}
    layout = Layout("layers", {key: other_names.get(key, ()) for key in keys}, required=("bottom", "soil"))
    titles = {key: figures[key].title if key in figures else key for key in keys}
    return LayerColumns(layout, {key: specs[key] for key in keys if key in specs}, titles, most_layers)


def read_layers(table: Table, columns: LayerColumns) -> tuple[Layer, ...]:
    layers: list[Layer] = []
    for row in filter(None, table.rows()):
        pass_on_failure(row["bottom"])
        name = layer_name(len(layers) + 1, row.get("name"))
        try:
            layers.append(_layer(table, columns, row, name, layers[-1].bottom if layers else 0.0))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    if not 0 < len(layers) <= columns.most_layers:
        raise InputError(f"layers has {len(layers)} rows; it must have from 1 to {columns.most_layers}")
    return tuple(layers)


def layer_name(number: int, description: Cell) -> str:
    if not isinstance(description, str):
        return f"layer {number}"
    return f"layer {number} ({' '.join(description.split())[:30]})"


def _layer(table: Table, columns: LayerColumns, row: dict[str, Cell], name: str, above: float) -> Layer:
    given = {
        key: table.value(key, row[key], spec)
        for key, spec in columns.specs.items()
        if row.get(key) is not None or key in columns.layout.required
    }
    top = given.pop("top", above)
    bottom = given.pop("bottom")
    if abs(top - above) > 1e-6:
        raise InputError(f"top is {top:g}, but the ground is described down to {above:g} m; leave no gap or overlap")
    if bottom < above + 0.01:
        raise InputError(f"bottom is {bottom:g}; it must lie below the layer's top at {above:g} m")
    words = {key: given.pop(key, None) for key in ("soil", "method", "continues")}
    description = None if row.get("name") is None else shown_text(row["name"])
    return Layer(name, above, bottom, figures=given, description=description, **words)


def read_readings(cpt_depths: Grid | None, cpt_qc_mpa: Grid | None) -> Readings | None:
    if (cpt_depths is None) != (cpt_qc_mpa is None):
        raise InputError("cpt_depths and cpt_qc_mpa must be given together")
    depths, qc = paired_numbers((cpt_depths or [[None]], CPT_DEPTH), (cpt_qc_mpa or [[None]], CPT_QC), allow_gaps=True)
    return Readings(depths, qc) if len(depths) > 1 else None


class GroundTable(NamedTuple):
    """`rows` has each layer's row under the header, from 0; blank rows may lie between."""

    ground: Ground
    rows: list[int]
    row_count: int
    unread: list[str]

    def refuse_unread(self) -> None:
        """For a result that has no verdict to name them in."""
        if self.unread:
            raise InputError(f"layers has columns that are not understood: {', '.join(map(quoted, self.unread))}")


def read_ground(
    columns: LayerColumns, layers: Grid, water_depth: float, cpt_depths: Grid | None, cpt_qc_mpa: Grid | None
) -> GroundTable:
    sounding = read_readings(cpt_depths, cpt_qc_mpa)
    table = Table(layers, columns.layout)
    rows = list(table.rows())
    ground = Ground(read_layers(table, columns), water_depth, sounding)
    return GroundTable(ground, [number for number, row in enumerate(rows) if row], len(rows), table.unread)
