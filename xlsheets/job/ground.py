"""Layered ground with a water table, and perhaps a cone sounding."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsheets.arrays import Array, Indices, Values, member, refuse
from xlsheets.errors import InputError
from xlsheets.shaft_inputs import WATER_DEPTH, WATER_UNIT_WEIGHT

MOST_LAYERS = 15
# The base draws on the ground this many diameters below it (O'Neill and Reese 1999).
BASE_ZONE = 2.0

# Gaps in a sounding up to this long are bridged.
_LONGEST_BRIDGE = 1.0


@dataclass(frozen=True)
class Layer:
    """None is a figure not given. `name` is for messages. `phi` is φ′ in Kulhawy's method and φc in Salgado's."""

    name: str
    top: float
    bottom: float
    soil: str
    unit_weight: float | None = None
    phi: float | None = None
    k0: float | None = None
    relative_density_pct: float | None = None
    su: float | None = None
    su_ratio: float | None = None
    phi_residual: float | None = None
    qc_mpa: float | None = None
    method: str | None = None
    soil_modulus_mpa: float | None = None
    cov: float | None = None
    theta: float | None = None
    side_model_cov: float | None = None
    base_model_cov: float | None = None
    interface_modulus_mpa: float | None = None
    continues: str | None = None
    description: str | None = None

    def need(self, *figures: str) -> None:
        for figure in figures:
            if getattr(self, figure) is None:
                raise InputError(f"{self.name}: {figure} is blank, and this {self.soil} layer needs it")


@dataclass(frozen=True, eq=False)
class Ground:
    """`sounding` holds depths in m and qc in MPa."""

    layers: tuple[Layer, ...]
    water_depth: float
    sounding: tuple[Array, Array] | None = None

    def __post_init__(self) -> None:
        WATER_DEPTH.check(self.water_depth)
        for layer in self.layers:
            layer.need("unit_weight")

    @cached_property
    def boundaries(self) -> Array:
        return np.array([0.0, *(layer.bottom for layer in self.layers)])

    @property
    def bottom(self) -> float:
        return self.layers[-1].bottom

    def column(self, figure: str) -> Array:
        """One figure for each layer, NaN where it was not given."""
        return np.array([getattr(layer, figure) for layer in self.layers], dtype=np.float64)

    def layer_at(self, depth: Values) -> Indices:
        return np.asarray(np.clip(np.searchsorted(self.boundaries, depth, side="right") - 1, 0, len(self.layers) - 1))

    def total_stress(self, depth: Values) -> Values:
        return np.interp(depth, self.boundaries, self._stresses)

    def pore_pressure(self, depth: Values) -> Values:
        return WATER_UNIT_WEIGHT * np.maximum(depth - self.water_depth, 0)

    def effective_stress(self, depth: Values) -> Values:
        return np.maximum(self.total_stress(depth) - self.pore_pressure(depth), 1e-6)

    def overlaps(self, top: Values, bottom: Values) -> tuple[Array, Array]:
        """The part of each layer (first axis) inside intervals, as tops and bottoms; empty parts have no length."""
        edges = np.clip(self.boundaries.reshape(-1, *[1] * np.ndim(bottom)), top, bottom)
        return edges[:-1], edges[1:]

    def edges(self, bottom: float, thickest: float) -> Array:
        """Sublayers down to `bottom` that do not straddle a layer's boundary."""
        parts = zip(*self.overlaps(0.0, bottom), strict=True)
        return np.unique(
            np.concatenate([np.linspace(a, b, int(np.ceil((b - a) / thickest - 1e-9)) + 1) for a, b in parts])
        )

    def below_profile(self, foot: float) -> str:
        return (
            f"the base zone reaches {foot:.4g} m, below the profile's {self.bottom:g} m; nothing is known of the "
            "ground there"
        )

    def foot_of_base_zone(self, diameter: Values, depth: Values) -> Values:
        """Refused where it lies below the profile."""
        foot = depth + BASE_ZONE * diameter
        refuse(np.asarray(foot > self.bottom + 1e-9), lambda i: self.below_profile(member(foot, i)))
        return foot

    def cone(self, top: Values, bottom: Values) -> Values:
        """The sounding's mean qc in kPa between two depths; NaN where it covers less than half of that."""
        if self.sounding is None:
            return np.full(np.broadcast(top, bottom).shape, np.nan)
        depths, covered, integral = self._cone_integrals
        bottom = np.maximum(bottom, top + 1e-6)
        length, total = (np.interp(bottom, depths, c) - np.interp(top, depths, c) for c in (covered, integral))
        return np.where(length > (bottom - top) / 2, 1000 * total / np.maximum(length, 1e-12), np.nan)

    @cached_property
    def _stresses(self) -> Array:
        return np.append(0, np.cumsum(np.diff(self.boundaries) * self.column("unit_weight")))

    @cached_property
    def _cone_integrals(self) -> tuple[Array, Array, Array]:
        assert self.sounding is not None
        order = np.argsort(self.sounding[0], kind="stable")
        depths, qc = self.sounding[0][order], np.maximum(self.sounding[1][order], 0)
        steps = np.where(np.diff(depths) <= _LONGEST_BRIDGE + 1e-9, np.diff(depths), 0)
        return depths, np.append(0, np.cumsum(steps)), np.append(0, np.cumsum(steps * (qc[1:] + qc[:-1]) / 2))
