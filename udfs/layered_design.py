"""Reliability and design in layered ground."""

import math
from dataclasses import fields
from itertools import pairwise
from typing import Any

import numpy as np

from udfs._declaration import Category
from udfs.resistance_factors import GROUND, SOUNDING
from xlsheets import __version__
from xlsheets.arrays import Values
from xlsheets.cells import Cell, Grid
from xlsheets.declarations import Range, optional, single
from xlsheets.errors import CELL_ERROR_PREFIX, InputError
from xlsheets.job import limit_states
from xlsheets.job.averages import AveragedShafts
from xlsheets.job.ground import MOST_LAYERS
from xlsheets.job.limit_states import DEAD, LIVE, SLS_MODELS, Basis
from xlsheets.job.random_field import RandomField
from xlsheets.job.schedule import GROUP_LOSS, GROUP_THETA, TARGET_FOR, Design, Job, Mark, Sharing
from xlsheets.job.search import Offer
from xlsheets.job.strata import DEPTH, KIND_NAMES, MOST_SLICES, Kind, Strata
from xlsheets.papers.misra_roberts import load_transfer
from xlsheets.reliability.form import converged
from xlsheets.reliability.sampling import SEED
from xlsheets.shaft_inputs import (
    CONCRETE_WEIGHT,
    DEPTH_MAX,
    DEPTH_MIN,
    DEPTH_STEP,
    DIAMETER,
    LIMIT_STATE,
    SETTLEMENT,
    TARGET_SLS,
    TARGET_ULS,
    UNIT_COST,
    trial_depths,
)
from xlsheets.site.layering import complete
from xlsheets.tables import schedule as schedules
from xlsheets.tables.columns import Table
from xlsheets.tables.layers import LAYOUT, read_ground
from xlsheets.tables.lists import paired_numbers

_CATEGORY = Category("Layered design")

_BASIS = (single(SETTLEMENT), single(limit_states.DEAD_COV), single(limit_states.LIVE_COV))
_OPTIONS = (
    *SOUNDING,
    single(limit_states.SLS_MODEL, Basis.sls_model),
    single(limit_states.MODULI_COV, Basis.moduli_cov),
    single(load_transfer.CONCRETE_MODULUS, Basis.concrete_modulus_mpa),
    single(CONCRETE_WEIGHT, Basis.concrete_weight),
)
_SHAFT = (LIMIT_STATE, *GROUND, DIAMETER, DEPTH, DEAD, LIVE, *_BASIS, *_OPTIONS)
_MOST_DIAMETERS = 20
_SCHEDULE_TITLES = (
    *("B (m)", "D (m)", "β ULS", "β SLS", "β ULS needed", "simulated β ULS", "simulated β SLS", "governs"),
    *("SLS model", "factor of safety", "cost", "cost at θ = ∞"),
)


def _site(**given: Any) -> tuple[Strata, Basis]:
    basis = Basis(**{figure.name: given.pop(figure.name) for figure in fields(Basis)})
    return Strata(complete(read_ground(**given))[0]), basis


def _layer_rows(layers: Grid) -> list[int]:
    """Where each layer stands under the header, from 1; blank rows may lie between."""
    return [number for number, row in enumerate(Table(layers, LAYOUT).rows(), 1) if row]


def _row_count(layers: Grid) -> int:
    return sum(1 for _ in Table(layers, LAYOUT).rows())


def _or_word(value: float | None) -> Cell:
    return "none" if value is None else "inf" if value == math.inf else value


@_CATEGORY.tabular(*GROUND, *SOUNDING)
def rbd_layer_figures(**site: Any) -> Grid:
    """Table (7 columns) of what each layer is taken to have: method, deposit, COV, θ, two model COVs, a remark."""
    ground, remarks = complete(read_ground(**site))
    strata, rows = Strata(ground), list[list[Cell]]()
    for i, (layer, remark) in enumerate(zip(ground.layers, remarks, strict=True)):
        is_exact = strata.kind[i] == Kind.KULHAWY and None in (layer.side_model_cov, layer.base_model_cov)
        words = "; ".join(filter(None, (remark, "the method's own error is left out" * bool(is_exact))))
        scatter = layer.cov, _or_word(float(strata.theta[strata.deposit[i]])), *strata.model_covs[:, i].tolist()
        rows.append([KIND_NAMES[strata.kind[i]], float(strata.deposit[i] + 1), *scatter, words])
    by_row = dict(zip(_layer_rows(site["layers"]), rows, strict=True))
    return [by_row.get(row, [None] * 7) for row in range(1, _row_count(site["layers"]) + 1)]


@_CATEGORY.sweeping(*_SHAFT)
def rbd_layered_beta(
    limit_state: str, diameter: Values, depth: Values, dead: Values, live: Values, **site: Any
) -> Values:
    """FORM β of a shaft in layered sand and clay, with each deposit averaged along the side and below the base."""
    checked = DIAMETER.check(diameter), DEPTH.check(depth), DEAD.check(dead), LIVE.check(live)
    diameter, depth, dead, live = np.atleast_1d(*np.broadcast_arrays(*checked))
    return AveragedShafts.checked(*_site(**site), limit_state, diameter, depth).betas(limit_state, dead, live)


@_CATEGORY.tabular(*_SHAFT, optional(SEED, 1.0))
def rbd_layered_design_point(
    limit_state: str, diameter: float, depth: float, dead: float, live: float, seed: float, **site: Any
) -> Grid:
    """Table (45 × 3) of a layered shaft's β, a random-field simulation, and its design point.

    The first four rows give β, the simulated β, its 95 % interval and the SLS model. Then each variable has its
    name, its standard normal value at the design point, and α: the six model errors, Wang's a and b, the factor on
    the moduli, the two loads, and the side and base averages of each deposit in turn.
    """
    sizes, loads = (
        (np.array([DIAMETER.check(diameter)]), np.array([DEPTH.check(depth)])),
        (DEAD.check(dead), LIVE.check(live)),
    )
    batch = AveragedShafts.checked(*_site(**site), limit_state, *sizes)
    result, deposits = converged(batch.solve(limit_state, *loads)), len(batch.rho)
    simulated, low, high = RandomField(batch.shafts).betas(limit_state, *loads, int(SEED.check(seed)))
    names = {2 * deposits + i: name for i, name in enumerate(limit_states.VARIABLE_NAMES)}
    names |= {
        d + deposits * i: f"deposit {d + 1}, {part}" for d in range(deposits) for i, part in enumerate(("side", "base"))
    }
    values = np.hstack([result.reduced, result.sensitivity]).tolist()
    table: Grid = [
        ["β", float(result.beta[0]), None],
        ["simulated β", _or_word(simulated), None],
        ["its 95 % interval", _or_word(low), _or_word(high)],
        ["SLS model", SLS_MODELS[batch.shafts.model[0]], None],
        *([name, *values[index]] for index, name in names.items()),
    ]
    return table + [[None] * 3 for _ in range(2 * (MOST_LAYERS - deposits))]


@_CATEGORY.tabular(*GROUND, DIAMETER, DEPTH, *SOUNDING)
def rbd_layered_parts(diameter: float, depth: float, **site: Any) -> Grid:
    """Table (4 columns) of a shaft's slices, then of its base zone: row of the layer, top, bottom, and qc in kPa.

    The slices take the first 58 rows, and the base zone one for each row of `layers`. qc is the sounding's mean.
    """
    strata, rows = Strata(complete(read_ground(**site))[0]), _layer_rows(site["layers"])
    ground = strata.ground
    foot = ground.foot_of_base_zone(DIAMETER.check(diameter), DEPTH.check(depth))

    def part(layer: int, top: float, bottom: float) -> list[Cell]:
        qc = float(ground.cone(top, bottom))
        return [float(rows[layer]), top, bottom, None if math.isnan(qc) else qc]

    table: Grid = [[None] * 4] * (MOST_SLICES + _row_count(site["layers"]))
    for index, (top, bottom) in enumerate(pairwise(np.minimum(strata.slice_edges(depth), depth))):
        table[index] = part(int(ground.layer_at(top)), top, bottom)
    for layer, (top, bottom) in enumerate(zip(*ground.overlaps(depth, foot), strict=True)):
        table[MOST_SLICES + rows[layer] - 1] = part(layer, top, bottom)
    return table


@_CATEGORY.tabular(
    *GROUND,
    Range("schedule", "Table with a header row and the columns dead and live, and perhaps mark and group size"),
    Range("diameters", "Row or column of the diameters on offer, in m"),
    Range("unit_costs", "Cost of a metre of shaft for each diameter"),
    TARGET_ULS,
    TARGET_SLS,
    DEPTH_MIN,
    DEPTH_MAX,
    DEPTH_STEP,
    *_BASIS,
    *_OPTIONS,
    optional(TARGET_FOR, "shaft"),
    optional(GROUP_LOSS),
    optional(GROUP_THETA),
    optional(SEED, 1.0),
)
def rbd_design_schedule(
    schedule: Grid,
    diameters: Grid,
    unit_costs: Grid,
    target_for: str,
    group_loss: float | None,
    group_theta: float | None,
    seed: float,
    **given: Any,
) -> Grid:
    """Table (13 columns) of the cheapest shaft for each row of a schedule, with its β, cost and verdict.

    Under a header row, whose last cell is the program's version, comes one row for each row of `schedule`. A row that
    cannot be read says why in its verdict.
    """
    sizes, costs = paired_numbers((diameters, DIAMETER.called("diameters", "")), (unit_costs, UNIT_COST))
    if not 0 < len(sizes) <= _MOST_DIAMETERS or len(schedule) > schedules.MOST_MARKS + 100:
        raise InputError(f"there must be 1 to {_MOST_DIAMETERS} diameters, and up to {schedules.MOST_MARKS:,} marks")
    offer = Offer(sizes, costs, trial_depths(*(given.pop(f"depth_{end}") for end in ("min", "max", "step"))))
    uls, sls = (target.check(given.pop(target.name)) for target in (TARGET_ULS, TARGET_SLS))
    sharing = None
    if target_for == "group":
        sharing = Sharing(GROUP_LOSS.check(group_loss), GROUP_THETA.check(group_theta))
    job = Job(*_site(**given), offer, (uls, sls), sharing, int(SEED.check(seed)))
    table = Table(schedule, schedules.LAYOUT)
    rows = [row and _mark_or_fault(table, row) for row in table.rows()]
    designs = iter(job.design([row for row in rows if isinstance(row, Mark)]))
    results = (_schedule_row(next(designs) if isinstance(row, Mark) else row or "") for row in rows)
    return [[*_SCHEDULE_TITLES, f"xlsheets {__version__}"], *results]


def _mark_or_fault(table: Table, row: dict[str, Cell]) -> Mark | str:
    try:
        return schedules.read_mark(table, row)
    except InputError as error:
        return str(error)


def _schedule_row(found: Design | str | None) -> list[Cell]:
    if not isinstance(found, Design):
        words = "NOT OK: no shaft on offer is enough" if found is None else found and f"{CELL_ERROR_PREFIX} {found}"
        return [*[None] * len(_SCHEDULE_TITLES), words]
    return [
        found.diameter,
        found.depth,
        *map(_or_word, (*found.betas, found.targets[0], *found.simulated)),
        found.governing,
        found.sls_model,
        found.factor_of_safety,
        found.cost,
        _or_word(found.cost_without_averaging),
        f"WARNING: {'; '.join(found.warnings)}" if found.warnings else "OK",
    ]
