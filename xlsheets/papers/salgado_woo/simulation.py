"""Samples of a shaft's base and side resistance under the uncertainty model of Salgado and Woo, §5.

Everything that the paper draws afresh at each depth is a random field with one scale of fluctuation θ. The base
takes the fields' values at its own depth, unaveraged, as in the paper.
"""

import math

import numpy as np

from xlsheets.arrays import Array, Values
from xlsheets.errors import InputError
from xlsheets.job.capacity import in_series
from xlsheets.methods import salgado_clay, salgado_sand
from xlsheets.papers.salgado_woo.calibration import Resistances
from xlsheets.papers.salgado_woo.profile import Profile, Soil
from xlsheets.quantities import Quantity
from xlsheets.reliability.sampling import KEPT_SAMPLES, SEED, map_chunks
from xlsheets.reliability.spatial import THETA, covariance_of_averages

SUBLAYER = Quantity("sublayer", "Greatest thickness of a sublayer", 0.05, 5, "m")
USUAL_SAMPLES = 40_000

_MOST_SUBLAYERS = 300
_FIELDS = 6  # qc, φc, φr, the correlation with qc, the side model, unit weight
# Along the direction that lowers the resistance fastest, samples come from this normal and are weighted back.
_SHIFT, _WIDENING = -1.2, 1.8


def sample_resistances(
    profile: Profile, diameter: float, depth: float, theta: float, sublayer: float, samples: float, seed: float
) -> Resistances:
    shaft = _RandomShaft(profile, diameter, depth, THETA.check(theta), SUBLAYER.check(sublayer))
    nudges = 2 * np.eye(shaft.dimension)  # wide, since α has an infinite slope where φc meets φr,min
    weakening = shaft.total(nudges) - shaft.total(-nudges)
    direction = weakening[:, None] / max(float(np.linalg.norm(weakening)), 1e-300)

    def draw(u: Array) -> Array:
        along = (direction * u).sum(axis=0)
        moved = _SHIFT + _WIDENING * along
        return np.array([*shaft.resistances(u + direction * (moved - along)), np.exp((along**2 - moved**2) / 2)])

    chunks = map_chunks(draw, shaft.dimension, int(KEPT_SAMPLES.check(samples)), int(SEED.check(seed)))
    base, side, weights = np.hstack(chunks)
    weights /= weights.sum()
    mean = (weights * side).sum()
    return Resistances(base, mean + shaft.shrinkage * (side - mean), weights, *shaft.nominal)


class _RandomShaft:
    """Each sublayer is sampled at its middle, and scaled so that its nominal resistance is the exact integral."""

    def __init__(self, profile: Profile, diameter: float, depth: float, theta: float, sublayer: float) -> None:
        self._model, self._diameter = profile.model, diameter
        base, side = profile.known_resistances(diameter, depth)
        self.nominal = float(base), float(side)
        edges = profile.ground.edges(depth, sublayer)
        if len(edges) > _MOST_SUBLAYERS:
            raise InputError(f"sublayer is {sublayer:g}, which gives more than {_MOST_SUBLAYERS} sublayers")
        middles, thickness = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
        self._side = _filled(profile.soil(middles, thickness), np.s_[:, None])
        exact = np.diff(profile.side_per_perimeter(edges))
        self._lengths = exact[:, None] / np.maximum(self._side.unit_side(), 1e-9)
        shares, soil = profile.base_zone(diameter, depth)
        self._shares, self._base = shares[shares > 0, None], _filled(soil, np.s_[shares > 0, None])
        self._weights = np.diff(profile.ground.total_stress(edges))[:, None]
        self._links = np.exp(-2 * np.diff(np.append(middles, depth)) / max(theta, 1e-100))
        self.dimension = _FIELDS * (len(middles) + 1) + 2
        # Points overstate the variance of a sum over sublayers that are thick beside θ; this puts it right.
        of_points = np.exp(-2 * np.abs(middles[:, None] - middles) / max(theta, 1e-100))
        of_averages = covariance_of_averages(edges[:-1, None], edges[1:, None], edges[:-1], edges[1:], theta)
        self.shrinkage, self._stress_shrinkage = (
            math.sqrt(max(w @ of_averages @ w, 0) / max(w @ of_points @ w, 1e-300))
            for w in (exact, self._weights[:, 0])
        )

    def total(self, u: Array) -> Array:
        base, side = self.resistances(u)
        return base + self.shrinkage * side

    def resistances(self, u: Array) -> tuple[Array, Array]:
        model, fields = self._model, u[2:].reshape(_FIELDS, -1, u.shape[1]).copy()
        for point, link in enumerate(self._links, 1):
            fields[:, point] = link * fields[:, point - 1] + math.sqrt(1 - link * link) * fields[:, point]
        extra = self._weights * model.unit_weight_cov * fields[5, :-1]
        below = extra.cumsum(axis=0)
        side = self._drawn(self._side, fields[:, :-1], below - extra / 2)
        error = np.maximum(1 + np.where(side.is_sand, model.sand_side_cov, model.clay_side_cov) * fields[4, :-1], 0)
        base = self._drawn(self._base, fields[:, -1:], self._stress_shrinkage * below[-1])
        bias = np.interp(base.strength, (50, 90), (model.base_bias_loose, model.base_bias_dense))
        unit_bases = base.unit_base(model.nc_mean + model.nc_sd * u[1]) * np.where(
            base.is_sand, bias * (1 + model.sand_base_cov * u[1]), 1
        )
        diameter = self._diameter * (1 + model.diameter_cov * u[0])
        return (
            math.pi / 4 * diameter**2 * in_series(self._shares, unit_bases),
            math.pi * diameter * (self._lengths * error * side.unit_side()).sum(axis=0),
        )

    def _drawn(self, soil: Soil, z: Array, extra_stress: Array) -> Soil:
        """As in the paper, the cone resistance is the starting point, and DR or su follows from it."""
        model, is_sand = self._model, soil.is_sand
        stress = np.maximum(soil.stress + extra_stress, 0.01 * soil.stress)
        total = soil.total_stress + stress - soil.stress
        phi = soil.phi_c * (1 + np.where(is_sand, model.sand_phi_cov, model.clay_phi_cov) * z[1])
        density: Values = 0.0
        su: Values = 0.0
        if is_sand.any():
            mean = np.clip(soil.strength, 0, 100) / model.density_bias
            qc = salgado_sand.limit_base(soil.phi_c, mean, soil.stress, soil.k0) * (1 + model.sand_qc_cov * z[0])
            density = (
                model.density_bias * salgado_sand.relative_density_from_cone(qc, phi, stress, soil.k0)
                + model.density_sd_pct * z[3]
            )
        if not is_sand.all():
            qc = (model.nk_mean * soil.strength + soil.total_stress) * (1 + model.clay_qc_cov * z[0])
            su = salgado_clay.su_from_cone(qc, total, np.maximum(model.nk_mean + model.nk_sd * z[3], 1))
        residual = soil.phi_residual * (1 + model.phi_residual_cov * z[2])
        return Soil(is_sand, phi, residual, soil.k0, total, stress, np.where(is_sand, density, su))


def _filled(soil: Soil, index: Values) -> Soil:
    """As columns, with any value in the sounding's gaps, which carry no weight."""
    return Soil(
        *(part[index] for part in np.broadcast_arrays(*soil._replace(strength=np.nan_to_num(soil.strength, nan=1.0))))
    )
