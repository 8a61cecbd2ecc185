"""What shafts carry at ULS and at SLS, and the variables that do not depend on how the ground is modelled."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices, Mask, Values
from xlsheets.job.embedment import Embedment, Parts
from xlsheets.job.strata import KIND_NAMES, Kind
from xlsheets.papers import wang
from xlsheets.papers.luo_juang import capacity as kulhawy
from xlsheets.papers.misra_roberts import load_transfer
from xlsheets.papers.salgado_woo.profile import in_series
from xlsheets.quantities import COV, Choice
from xlsheets.reliability.distributions import Distribution, Lognormal, Normal
from xlsheets.shaft_inputs import CONCRETE_WEIGHT, LOAD, SETTLEMENT, USUAL_CONCRETE_WEIGHT

DEAD = LOAD.called("dead", "Mean dead load on one shaft")
LIVE = LOAD.called("live", "Mean live load on one shaft", lower_excluded=False)
DEAD_COV, LIVE_COV = (COV.called(f"{load}_cov", f"COV of the {load} load") for load in ("dead", "live"))
MODULI_COV = COV.called("moduli_cov", "COV of the interface and soil moduli, for the t–z model")
SLS_MODELS = ("Luo–Juang", "Wang", "t–z")
SLS_MODEL = Choice("sls_model", "Settlement model", ("auto", *SLS_MODELS))
LUO_JUANG, WANG, TZ = range(3)
# A shaft with this much of its resistance from one soil takes that soil's load–settlement curve.
DOMINANT_SHARE = 0.9
TIP_POISSON = 0.3
VARIABLE_NAMES = (
    *(f"{part} error, {kind}" for part in ("side", "base") for kind in KIND_NAMES),
    *("Wang's a", "Wang's b", "factor on the moduli", "dead load", "live load"),
)


@dataclass(frozen=True)
class Basis:
    """What all shafts of a job share. The last three defaults are those of the papers."""

    settlement_mm: float
    dead_cov: float
    live_cov: float
    sls_model: str = "auto"
    moduli_cov: float = 0.3
    concrete_modulus_mpa: float = 26_300.0
    concrete_weight: float = USUAL_CONCRETE_WEIGHT

    def __post_init__(self) -> None:
        figures = (SETTLEMENT, DEAD_COV, LIVE_COV, SLS_MODEL, MODULI_COV, load_transfer.CONCRETE_MODULUS)
        for spec in (*figures, CONCRETE_WEIGHT):
            object.__setattr__(self, spec.name, spec.check(getattr(self, spec.name)))


class Shafts(NamedTuple):
    """`model` indexes SLS_MODELS. The moduli, in MPa, are NaN where a layer lacks its own."""

    embedment: Embedment
    basis: Basis
    model: Indices
    is_stand_in: Mask
    mean_capacity: Array
    interface_modulus: Array
    tip_modulus: Array

    @classmethod
    def of(cls, embedment: Embedment, basis: Basis) -> "Shafts":
        forces, side, base = embedment.mean_forces(), embedment.side, embedment.base
        clay = forces[Kind.CLAY] / forces.sum(axis=0)
        model = np.where(clay >= DOMINANT_SHARE, WANG, np.where(clay <= 1 - DOMINANT_SHARE, LUO_JUANG, TZ))

        def modulus(figure: str, parts: Parts) -> Array:
            return np.where(parts.size > 0, embedment.strata.ground.column(figure)[parts.layer, None, None], 0)

        interface = (modulus("interface_modulus_mpa", side) * side.size).sum(axis=0) / embedment.depth
        tip = in_series(base.size, modulus("soil_modulus_mpa", base))
        is_stand_in = (model == TZ) & np.isnan(interface + tip)[0] & (basis.sls_model == "auto")
        model[is_stand_in] = LUO_JUANG  # the softer of the two curves
        if basis.sls_model != "auto":
            model[:] = SLS_MODELS.index(basis.sls_model)
        capacity = forces.sum(axis=0) - embedment.weight(basis.concrete_weight)
        return cls(embedment, basis, model, is_stand_in, capacity, np.maximum(interface[0], 1e-6), tip[0])

    def take(self, shafts: Indices) -> "Shafts":
        own: tuple[Values, ...] = self[2:]
        return Shafts(self.embedment.take(shafts), self.basis, *(figure[shafts] for figure in own))

    @property
    def lacks_moduli(self) -> Mask:
        return np.asarray((self.model == TZ) & np.isnan(self.interface_modulus + self.tip_modulus))

    def variables(self, state: str, dead: Values, live: Values) -> list[Distribution]:
        """In the order of VARIABLE_NAMES."""
        embedment, basis, strata = self.embedment, self.basis, self.embedment.strata
        errors = []
        for parts, covs in zip((embedment.side, embedment.base), strata.model_covs, strict=True):
            uncertain = parts.size[:, 0] * covs[parts.layer, None] > 0
            errors += [Normal(0.0, 1.0 * uncertain[strata.kind[parts.layer] == kind].any(axis=0)) for kind in Kind]
        uses = [(self.model == model) * (state == "SLS") for model in (WANG, TZ)]
        curve = [(wang.DATABASE[p], wang.DATABASE[f"{p}_sd"] / wang.DATABASE[p] * uses[0]) for p in "ab"]
        others = [
            *curve,
            (1.0, basis.moduli_cov * uses[1]),
            (dead, basis.dead_cov),
            (live, basis.live_cov * (live > 0)),
        ]
        return [*errors, *(Lognormal.from_moments(mean, cov) for mean, cov in others)]

    def carried(self, state: str, along: Array, below: Array, others: tuple[Values, ...]) -> tuple[Values, Values]:
        """A resistance, and the part of it that the shaft's own weight takes. `others` follows `variables`."""
        shape, (a, b, stiffness) = along.shape[1:], others[-5:-2]
        errors = np.array([np.broadcast_to(error, shape) for error in others[:-5]]).reshape(2, len(Kind), *shape)
        side, base = self.embedment.resistances(along, below, errors)
        weight = self.embedment.weight(self.basis.concrete_weight)
        if state == "ULS":
            return side + base, weight
        diameter, settlement = self.embedment.diameter, self.basis.settlement_mm
        in_sand = kulhawy.serviceability_ratio(diameter, settlement, kulhawy.USUAL_A, kulhawy.USUAL_B)
        in_clay = 1 / (a * 1000 * diameter / settlement + b)
        ratio = np.where(self.model == LUO_JUANG, in_sand, np.where(self.model == WANG, in_clay, 1.0))
        resistance, mixed = ratio * (side + base), np.flatnonzero(self.model == TZ)
        if mixed.size:
            drawn = (np.broadcast_to(figure, shape)[:, mixed] for figure in (side, base, stiffness))
            resistance[:, mixed] = load_transfer.capacity(self._springs(mixed, *drawn), settlement / 1000)
        return resistance, ratio * weight

    def log_safety(self, state: str, along: Array, below: Array, others: tuple[Values, ...]) -> Values:
        resistance, weight = self.carried(state, along, below, others)
        return np.log((resistance + 1e-30) / np.maximum(others[-2] + others[-1] + weight, 1e-30))

    def _springs(self, shafts: Indices, side: Array, base: Array, stiffness: Array) -> load_transfer.Springs:
        """One uniform interface with the layers' mean modulus and their whole side resistance."""
        diameter, depth = self.embedment.diameter[shafts], self.embedment.depth[shafts]
        return load_transfer.Springs(
            depth,
            0.0,
            1000 * self.basis.concrete_modulus_mpa * math.pi / 4 * diameter**2,
            1000 * self.interface_modulus[shafts] * stiffness,
            np.maximum(side, 1e-6) / depth,
            load_transfer.tip_stiffness(diameter, self.tip_modulus[shafts] * stiffness, TIP_POISSON),
            base,
        )
