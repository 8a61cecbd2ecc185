"""Reliability of a shaft in sand whose friction angle varies with depth (Luo and Juang 2012)."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsheets.arrays import Values
from xlsheets.errors import InputError
from xlsheets.methods.kulhawy import PHI_CEILING, PHI_COV, PHI_MEAN
from xlsheets.papers.luo_juang import capacity
from xlsheets.papers.luo_juang.capacity import Geometry
from xlsheets.quantities import COV
from xlsheets.reliability import spatial
from xlsheets.reliability.distributions import Lognormal
from xlsheets.reliability.form import form
from xlsheets.reliability.problem import Problem
from xlsheets.shaft_inputs import (
    CONCRETE_WEIGHT,
    DEPTH,
    DIAMETER,
    K0,
    LIMIT_STATE,
    LOAD,
    SETTLEMENT,
    SOIL_MODULUS,
    UNIT_WEIGHT,
    USUAL_CONCRETE_WEIGHT,
    WATER_DEPTH,
)

PHI_SIDE_MEAN = PHI_MEAN.called("phi_side_mean", "Mean φ′ along the side, where it differs from the tip's")
PHI_SIDE_COV = PHI_COV.called("phi_side_cov", "COV of φ′ along the side, where it differs from the tip's")
LOAD_COV = COV.called("load_cov", "COV of the load")
K0_COV = COV.called("k0_cov", "COV of K0")
UNIT_WEIGHT_COV = COV.called("unit_weight_cov", "COV of the unit weight", upper=0.3)

VARIABLES = ("phi_tip", "phi_side", "k0", "unit_weight", "load")
_IDENTITY = np.eye(len(VARIABLES))

_QUANTITIES = (
    DIAMETER,
    DEPTH,
    LOAD,
    PHI_MEAN,
    PHI_COV,
    spatial.THETA,
    UNIT_WEIGHT,
    K0,
    SOIL_MODULUS,
    WATER_DEPTH,
    SETTLEMENT,
    LOAD_COV,
    K0_COV,
    UNIT_WEIGHT_COV,
    CONCRETE_WEIGHT,
    capacity.K_RATIO,
    capacity.CURVE_A,
    capacity.CURVE_B,
    PHI_SIDE_MEAN,
    PHI_SIDE_COV,
)
_MAY_BE_ABSENT = ("settlement_mm", "phi_side_mean", "phi_side_cov")


@dataclass(frozen=True)
class Shaft:
    """A shaft, its load and its ground. Any number may be an array; they broadcast.

    All five variables are lognormal. Only φ′ is averaged: over 2B below the tip and over D along the side.
    """

    diameter: Values
    depth: Values
    load: Values
    phi_mean: Values
    phi_cov: Values
    theta: Values
    unit_weight: Values
    k0: Values
    soil_modulus_mpa: Values
    water_depth: Values
    settlement_mm: Values = None
    model: str = "exponential"
    load_cov: Values = 0.0
    k0_cov: Values = 0.0
    unit_weight_cov: Values = 0.0
    concrete_weight: Values = USUAL_CONCRETE_WEIGHT
    k_ratio: Values = 1.0
    a: Values = capacity.USUAL_A
    b: Values = capacity.USUAL_B
    phi_side_mean: Values = None
    phi_side_cov: Values = None

    def __post_init__(self) -> None:
        for quantity in _QUANTITIES:
            given = getattr(self, quantity.name)
            if given is not None or quantity.name not in _MAY_BE_ABSENT:
                object.__setattr__(self, quantity.name, quantity.check(given))

    @property
    def arrays(self) -> dict[str, Values]:
        return {name: value for name, value in vars(self).items() if isinstance(value, np.ndarray)}

    @cached_property
    def shape(self) -> tuple[int, ...]:
        shapes = {value.shape for value in self.arrays.values()}
        try:
            return np.broadcast_shapes(*shapes) if shapes else ()
        except ValueError:
            raise InputError(f"the shapes of {', '.join(self.arrays)} do not fit together") from None

    def flattened(self) -> "Shaft":
        shape = self.shape
        if not shape or all(value.shape == (math.prod(shape),) for value in self.arrays.values()):
            return self
        flat: dict[str, Values] = {name: np.broadcast_to(value, shape).ravel() for name, value in self.arrays.items()}
        return replace(self, **flat)


def shaft_beta(limit_state: str, shaft: Shaft) -> Values:
    """FORM β, in the shape of the shaft's arrays."""
    return form(shaft_problem(limit_state, shaft)).beta.reshape(shaft.shape)[()]


def shaft_problem(limit_state: str, shaft: Shaft) -> Problem:
    """The flat batch of problems, with the variables in the order of VARIABLES."""
    s = shaft.flattened()
    ratio = 1.0
    if LIMIT_STATE.check(limit_state) == "SLS":
        ratio = capacity.serviceability_ratio(s.diameter, s.settlement_mm, s.a, s.b)
    tip_reduction, side_reduction, rho = spatial.two_averages(2 * s.diameter, s.depth, s.theta, 0.0, s.model)
    variables = (
        Lognormal.from_moments(s.phi_mean, s.phi_cov, tip_reduction),
        Lognormal.from_moments(
            s.phi_mean if s.phi_side_mean is None else s.phi_side_mean,
            s.phi_cov if s.phi_side_cov is None else s.phi_side_cov,
            side_reduction,
        ),
        Lognormal.from_moments(s.k0, s.k0_cov),
        Lognormal.from_moments(s.unit_weight, s.unit_weight_cov),
        Lognormal.from_moments(s.load, s.load_cov),
    )
    correlation = np.multiply.outer(_IDENTITY, np.ones(np.shape(rho)))
    correlation[0, 1] = correlation[1, 0] = rho
    geometry = Geometry.of(s.diameter, s.depth, s.soil_modulus_mpa, s.water_depth, s.concrete_weight, s.k_ratio)
    return Problem.of(_log_safety, variables, correlation, (ratio, *geometry), math.prod(s.shape))


def _log_safety(
    phi_tip: Values,
    phi_side: Values,
    k0: Values,
    unit_weight: Values,
    load: Values,
    ratio: Values,
    *geometry: Values,
) -> Values:
    """Zero where ratio × Q_ULS = F. As a logarithm it is nearly linear in u, so FORM needs few steps."""
    shaft = Geometry(*geometry)
    side = capacity.side_resistance(shaft, np.minimum(phi_side, PHI_CEILING), unit_weight, k0)
    tip = capacity.tip_resistance(shaft, np.minimum(phi_tip, PHI_CEILING), unit_weight)
    return np.log((side + tip + 1e-30) / (load / ratio + shaft.weight))
