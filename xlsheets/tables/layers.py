"""The table of soil layers, and a sounding pasted beside it."""

from xlsheets.cells import Cell, Grid, describe, pass_on_failure, shown_text, to_number
from xlsheets.errors import InputError
from xlsheets.job.ground import MOST_LAYERS, Ground, Layer
from xlsheets.methods import salgado
from xlsheets.papers.misra_roberts.load_transfer import INTERFACE_MODULUS
from xlsheets.papers.salgado_woo.uncertainty import FIGURES as UNCERTAINTY_FIGURES
from xlsheets.papers.salgado_woo.uncertainty import Uncertainty
from xlsheets.quantities import COV, Choice, Quantity, letters_only
from xlsheets.reliability.spatial import THETA
from xlsheets.shaft_inputs import K0, SOIL_MODULUS, UNIT_WEIGHT
from xlsheets.tables.columns import Layout, Table
from xlsheets.tables.lists import paired_numbers

BOTTOM = Quantity("bottom", "Depth of the layer's underside", 0, 500, "m", lower_excluded=True)
SPECS: dict[str, Quantity | Choice] = {
    spec.name: spec
    for spec in (
        BOTTOM.called("top", "Depth of the layer's top", lower_excluded=False),
        BOTTOM,
        Choice("soil", "Soil", ("sand", "clay")),
        Choice(
            "method",
            "Capacity method; clay always takes Salgado's",
            ("Kulhawy", "Salgado"),
            {"Luo Juang": "Kulhawy", "Salgado Woo": "Salgado"},
        ),
        UNIT_WEIGHT,
        Quantity("phi", "Mean φ′ for Kulhawy's method; critical-state φc for Salgado's", 10, 50, "degrees"),
        K0,
        SOIL_MODULUS,
        salgado.RELATIVE_DENSITY,
        salgado.SU.called("su", "Undrained strength, to which su_ratio × σ′v is added", lower_excluded=False),
        Quantity("su_ratio", "su/σ′v", 0, 5),
        salgado.PHI_RESIDUAL,
        salgado.QC,
        COV.called("cov", "COV at a point: of φ′ (Kulhawy), of qc (Salgado, sand) or of su (clay)"),
        THETA,
        COV.called("side_model_cov", "COV of the side method's own error"),
        COV.called("base_model_cov", "COV of the base method's own error"),
        INTERFACE_MODULUS,
        Choice(
            "continues",
            "Whether it is the same deposit as the layer above, and correlated with it",
            ("yes", "no"),
            {"y": "yes", "n": "no"},
        ),
    )
}
_OTHER_NAMES = {
    "name": ("layer", "description", "stratum"),
    "top": ("from", "top depth", "depth from"),
    "bottom": ("to", "base", "bottom depth", "depth to"),
    "soil": ("soil type", "type"),
    "unit_weight": ("gamma", "γ"),
    "phi": ("phi_c", "φ", "φc", "phi_mean", "friction angle"),
    "soil_modulus_mpa": ("modulus", "soil modulus", "modulus_mpa", "Ed"),
    "relative_density_pct": ("relative density", "DR"),
    "su": ("cu", "undrained strength"),
    "phi_residual": ("phi_r", "φr", "φ residual"),
    "qc_mpa": ("qc",),
    "theta": ("θ", "scale of fluctuation"),
    "interface_modulus_mpa": ("interface modulus",),
}
LAYOUT = Layout("layers", {key: _OTHER_NAMES.get(key, ()) for key in ("name", *SPECS)}, required=("bottom", "soil"))
CPT_DEPTH = Quantity("cpt_depths", "Depth of a reading", 0, 500, "m")
CPT_QC = Quantity("cpt_qc_mpa", "Cone resistance", -1, 150, "MPa")


def read_layers(table: Table) -> tuple[Layer, ...]:
    layers: list[Layer] = []
    for row in filter(None, table.rows()):
        pass_on_failure(row["bottom"])
        name = f"layer {len(layers) + 1}" + (
            f" ({' '.join(text.split())[:30]})" if isinstance(text := row.get("name"), str) else ""
        )
        try:
            layers.append(_layer(table, row, name, layers[-1].bottom if layers else 0.0))
        except InputError as error:
            raise InputError(f"{name}: {error}") from None
    if not 0 < len(layers) <= MOST_LAYERS:
        raise InputError(f"layers has {len(layers)} rows; it must have from 1 to {MOST_LAYERS}")
    return tuple(layers)


def _layer(table: Table, row: dict[str, Cell], name: str, above: float) -> Layer:
    given = {
        key: table.value(key, row[key], spec)
        for key, spec in SPECS.items()
        if row.get(key) is not None or key in LAYOUT.required
    }
    top = given.pop("top", above)
    if abs(top - above) > 1e-6:
        raise InputError(f"top is {top:g}, but the ground is described down to {above:g} m; leave no gap or overlap")
    if given["bottom"] < above + 0.01:
        raise InputError(f"bottom is {given['bottom']:g}; it must lie below the layer's top at {above:g} m")
    return Layer(name, above, **given, description=None if row.get("name") is None else shown_text(row["name"]))


def read_ground(layers: Grid, water_depth: float, cpt_depths: Grid | None, cpt_qc_mpa: Grid | None) -> Ground:
    if (cpt_depths is None) != (cpt_qc_mpa is None):
        raise InputError("cpt_depths and cpt_qc_mpa must be given together")
    depths, qc = paired_numbers((cpt_depths or [[None]], CPT_DEPTH), (cpt_qc_mpa or [[None]], CPT_QC), allow_gaps=True)
    return Ground(read_layers(Table(layers, LAYOUT)), water_depth, (depths, qc) if len(depths) > 1 else None)


def read_uncertainty(grid: Grid | None) -> Uncertainty:
    """Two columns of name and value; a figure that is not listed keeps the paper's value."""
    known, changes = {letters_only(name): quantity for name, quantity in UNCERTAINTY_FIGURES.items()}, {}
    if grid is not None and len(grid[0]) != 2:
        raise InputError("uncertainty must be two columns, of name and value")
    for name, value in grid or ():
        if letters_only(str(name)) in known:
            quantity = known[letters_only(str(name))]
            changes[quantity.name] = to_number(value, quantity)
        elif isinstance(value, float) and (name or value):
            raise InputError(f"uncertainty names {describe(name)}, which is not one of its figures")
    return Uncertainty(**changes)
