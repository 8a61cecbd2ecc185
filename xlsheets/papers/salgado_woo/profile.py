"""Nominal resistance of a shaft in layered sand and clay, from typed values or a sounding."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Values, member, refuse
from xlsheets.errors import InputError
from xlsheets.job.capacity import Parts, Strata, in_series, is_whole
from xlsheets.job.ground import BASE_ZONE, Ground
from xlsheets.methods import salgado_clay, salgado_sand
from xlsheets.methods.registry import check_inputs
from xlsheets.papers.salgado_woo.uncertainty import Uncertainty

_CELL = 0.05


class Soil(NamedTuple):
    """The ground at some points, in kPa, as the paper's simulation redraws it.

    `strength` is DR in sand and su in clay; NaN where the sounding has a gap.
    """

    is_sand: Values
    phi_c: Values
    phi_residual: Values
    k0: Values
    total_stress: Values
    stress: Values
    strength: Values

    def unit_side(self) -> Values:
        sand: Values = 0.0
        clay: Values = 0.0
        if np.any(self.is_sand):
            sand = salgado_sand.unit_side(self.phi_c, np.clip(self.strength, 0, 100), self.stress, self.k0)
        if not np.all(self.is_sand):
            clay = salgado_clay.alpha(self.strength, self.stress, self.phi_c, self.phi_residual) * self.strength
        return np.where(self.is_sand, sand, clay)

    def unit_base(self, nc: Values) -> Values:
        sand = salgado_sand.unit_base(self.phi_c, np.clip(self.strength, 0, 100), self.stress, self.k0)
        return np.where(self.is_sand, sand, salgado_clay.gross_unit_base(self.strength, self.total_stress, nc))


@dataclass(frozen=True, eq=False)
class Profile:
    ground: Ground
    model: Uncertainty = field(default_factory=Uncertainty)

    def __post_init__(self) -> None:
        for layer, method in zip(self.ground.layers, self.strata.methods, strict=True):
            if layer.method not in (None, method.name):
                raise InputError(f"{layer.name} uses {layer.method}'s method; these functions take only Salgado's")
            try:
                check_inputs(method, layer.figures, self.ground.sounding is not None)
            except InputError as error:
                raise InputError(f"{layer.name}: {error}") from None

    @cached_property
    def strata(self) -> Strata:
        by_soil = {
            "sand": salgado_sand.SalgadoSand(self.model.density_bias),
            "clay": salgado_clay.SalgadoClay(self.model.nk_mean, self.model.nc_mean),
        }
        return Strata(self.ground, tuple(by_soil[layer.soil] for layer in self.ground.layers))

    def soil(self, depth: Array, thickness: Values = _CELL) -> Soil:
        """At a row of depths, each with the sounding's mean over a thickness."""
        middle, top, bottom = (z[:, None, None] for z in (depth, depth - thickness / 2, depth + thickness / 2))
        return self._soil_of(self.strata.parts(self.ground.layer_at(depth), 0.0, middle, top, bottom, 1.0), depth)

    def base_zone(self, diameter: float, depth: float) -> tuple[Array, Soil]:
        """Each layer's share of the zone, and its soil under the stresses at the base."""
        zone = self.strata.base_zone(np.array([diameter]), np.array([depth]))
        return zone.size.ravel(), self._soil_of(zone, depth)

    def side_per_perimeter(self, depth: Values) -> Values:
        """∫ q_sL dz. A gap in the sounding gives no resistance."""
        cells = self._cells
        return np.interp(depth, np.append(0, cells.bottom), np.append(0, np.cumsum(cells.size * cells.unit_sides())))

    def resistances(self, diameter: Values, depth: Values) -> tuple[Values, Values]:
        """Nominal base and side resistance in kN. The base is NaN where its zone is not covered."""
        diameter, depth = np.broadcast_arrays(diameter, depth)
        unit_base = np.empty(depth.shape)
        if depth.size:
            zone = self.strata.base_zone(diameter.ravel(), depth.ravel())
            # In clay the paper counts the total stress on the base, where the engine gives the effective one.
            gross = zone.unit_bases() + ~self._is_sand[zone.layer, None, None] * self.ground.pore_pressure(
                depth.ravel()
            )
            unit_base = np.where(is_whole(zone), in_series(zone.size, gross)[0], np.nan).reshape(depth.shape)
        return math.pi / 4 * diameter**2 * unit_base, math.pi * diameter * self.side_per_perimeter(depth)

    def known_resistances(self, diameter: Values, depth: Values) -> tuple[Values, Values]:
        foot = self.ground.foot_of_base_zone(diameter, depth)
        base, side = self.resistances(diameter, depth)
        refuse(
            np.isnan(base), lambda i: f"the sounding has no readings in the base zone, above {member(foot, i):.4g} m"
        )
        return base, side

    def flags(self, diameter: float, depth: float) -> list[str]:
        """Where the shaft lies outside what the method was built on."""
        cells = self._cells
        is_used = cells.top < depth + BASE_ZONE * diameter
        return range_flags([cells._replace(bottom=np.where(is_used, cells.bottom, cells.top))], depth / diameter)

    def _soil_of(self, parts: Parts, depth: Values) -> Soil:
        phi, residual, k0 = (self.ground.column(figure)[parts.layer] for figure in ("phi", "phi_residual", "k0"))
        is_sand = self._is_sand[parts.layer]
        return Soil(
            is_sand,
            phi,
            np.where(is_sand, phi, residual),
            np.where(is_sand, k0, 1.0),
            self.ground.total_stress(depth),
            self.ground.effective_stress(depth),
            parts.strength.ravel(),
        )

    @cached_property
    def _is_sand(self) -> Values:
        return np.array([layer.soil == "sand" for layer in self.ground.layers])

    @cached_property
    def _cells(self) -> Parts:
        bottom = self.ground.bottom
        return self.strata.side(np.zeros(1), np.array([bottom]), self.ground.edges(bottom, _CELL))


def range_flags(stretches: list[Parts], slenderness: float) -> list[str]:
    """For one shaft: the lengths of ground that lie outside the range of Salgado and Woo's methods."""
    methods = salgado_sand.METHOD, salgado_clay.METHOD
    soils = {limit: method.soils[0] for method in methods for limit in method.limits}
    no_readings = "with no readings gives no resistance"
    lengths = dict.fromkeys([no_readings, *(f"of {soil} {limit.finding}" for limit, soil in soils.items())], 0.0)
    for parts in stretches:
        thickness = parts.bottom - parts.top
        lengths[no_readings] += thickness[np.isnan(parts.strength)].sum()
        for _, limit, passes in parts.beyond_range():
            if limit in soils:
                lengths[f"of {soils[limit]} {limit.finding}"] += thickness[passes].sum()
    flags = [f"{length:.3g} m {words}" for words, length in lengths.items() if length > 0.1]
    if slenderness < salgado_sand.METHOD.least_slenderness:
        flags.append("the depth is under 5 diameters, so the base is overrated")
    return flags
