"""Layers as random variables: each one's method and scatter, and the deposits that they form."""

import math
from dataclasses import replace
from enum import IntEnum
from itertools import pairwise

import numpy as np

from xlsheets import shaft_inputs
from xlsheets.arrays import Array, Indices, Values
from xlsheets.errors import InputError
from xlsheets.job.ground import MOST_LAYERS, Ground, Layer
from xlsheets.papers.luo_juang.reliability import PHI_COV, PHI_MEAN
from xlsheets.papers.salgado_woo.profile import Soil, check_layer, soil_at
from xlsheets.papers.salgado_woo.uncertainty import Uncertainty

DEPTH = shaft_inputs.DEPTH.called("depth", "Shaft depth D", upper=100)
# The side is summed over these slices, cut further at each boundary and at the water table.
SLICE_EDGES = (*np.arange(0, 2, 0.5), *range(2, 16), *range(16, 40, 2), *range(40, 101, 5))
MOST_SLICES = len(SLICE_EDGES) + MOST_LAYERS


class Kind(IntEnum):
    KULHAWY = 0
    SAND = 1
    CLAY = 2


KIND_NAMES = ("Kulhawy", "Salgado sand", "Salgado clay")
# Side and base, by kind. Luo and Juang have none. The others are Salgado and Woo's model errors together with
# those of their correlations with qc: ±10 points of DR in sand, and Nk in clay.
USUAL_MODEL_COVS = ((0.0, 0.0), (0.23, 0.18), (0.11, 0.05))


class Strata:
    """Arrays have one entry for each layer, except `theta`, which has one for each deposit.

    A deposit is a run of layers that share one random field. Different deposits are independent.
    """

    def __init__(self, ground: Ground) -> None:
        self.ground, layers = ground, ground.layers
        self.kind = np.array([kind_of(layer) for layer in layers])
        for layer in layers:
            _check(layer, ground.sounding is not None)
        self.deposit = np.cumsum([0, *(not _continues(*pair) for pair in pairwise(layers))])
        self.theta = np.array([ground.column("theta")[self.deposit == d].max() for d in range(self.deposit[-1] + 1)])
        typed = np.array([ground.column("side_model_cov"), ground.column("base_model_cov")])
        self.model_covs = np.where(np.isnan(typed), np.array(USUAL_MODEL_COVS)[self.kind].T, typed)
        self.log_sd = log_sd(ground.column("cov"))

    def without_averaging(self) -> "Strata":
        layers = tuple(
            replace(layer, theta=math.inf, continues="yes" if i and self.deposit[i] == self.deposit[i - 1] else "no")
            for i, layer in enumerate(self.ground.layers)
        )
        return Strata(replace(self.ground, layers=layers))

    def slice_edges(self, depth: float) -> Array:
        """Down to the first edge at or below `depth`."""
        edges = np.unique([*SLICE_EDGES, *self.ground.boundaries, self.ground.water_depth])
        return edges[: np.searchsorted(edges, depth) + 1]

    def soil(self, layer: Indices, depth: Values, top: Values, bottom: Values) -> Soil:
        soil = soil_at(self.ground, Uncertainty(), layer, depth, top, bottom)
        is_kulhawy = self.kind[layer] == Kind.KULHAWY
        k0, state = np.where(is_kulhawy, self.ground.column("k0")[layer], soil.k0), np.where(is_kulhawy, 50, soil.state)
        return Soil(*np.broadcast_arrays(*soil._replace(k0=k0, state=state)))


def log_sd(cov: Values) -> Values:
    return np.sqrt(np.log1p(cov * cov))


def kind_of(layer: Layer) -> Kind:
    if layer.soil == "clay" and layer.method == "Kulhawy":
        raise InputError(f"{layer.name}: Kulhawy's method is for sand; clay takes Salgado's")
    if layer.soil == "clay":
        return Kind.CLAY
    layer.need("method")
    return Kind.KULHAWY if layer.method == "Kulhawy" else Kind.SAND


def _check(layer: Layer, has_sounding: bool) -> None:
    layer.need("cov", "theta")
    if kind_of(layer) != Kind.KULHAWY:
        check_layer(layer, has_sounding)
        return
    layer.need("phi", "k0", "soil_modulus_mpa")
    try:
        PHI_MEAN.called("phi", "").check(layer.phi)
        PHI_COV.called("cov", "").check(layer.cov)
    except InputError as error:
        raise InputError(f"{layer.name}: {error}") from None


def _continues(above: Layer, layer: Layer) -> bool:
    """Left blank, it holds for layers of one method with the same COV and θ: independence must not come free."""
    same_kind = kind_of(above) == kind_of(layer)
    if layer.continues == "yes" and not same_kind:
        raise InputError(f"{layer.name}: it cannot continue the layer above, whose soil or method differs")
    alike = same_kind and (above.cov, above.theta) == (layer.cov, layer.theta)
    return alike if layer.continues is None else layer.continues == "yes"
