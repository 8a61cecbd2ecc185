"""Nominal resistance of a shaft in layered sand and clay, from typed values or a sounding."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices, Values, member, refuse
from xlsheets.errors import InputError
from xlsheets.job.ground import BASE_ZONE, Ground, Layer
from xlsheets.methods import salgado
from xlsheets.papers.salgado_woo.uncertainty import Uncertainty

_CELL = 0.05
_STATE_FIGURES = {"sand": ("relative_density_pct",), "clay": ("su", "su_ratio")}


class Soil(NamedTuple):
    """The ground at some points, in kPa. `state` is DR in sand and su in clay; NaN where the sounding has a gap."""

    is_sand: Values
    phi_c: Values
    phi_residual: Values
    k0: Values
    total_stress: Values
    stress: Values
    state: Values

    def unit_side(self) -> Values:
        sand = (
            salgado.sand_unit_side(self.phi_c, np.clip(self.state, 0, 100), self.stress, self.k0)
            if np.any(self.is_sand)
            else 0
        )
        clay = (
            0
            if np.all(self.is_sand)
            else salgado.clay_alpha(self.state, self.stress, self.phi_c, self.phi_residual) * self.state
        )
        return np.where(self.is_sand, sand, clay)

    def unit_base(self, nc: Values) -> Values:
        sand = salgado.sand_unit_base(self.phi_c, np.clip(self.state, 0, 100), self.stress, self.k0)
        return np.where(self.is_sand, sand, salgado.clay_unit_base(self.state, self.total_stress, nc))


def check_layer(layer: Layer, has_sounding: bool) -> None:
    layer.need("phi", "k0" if layer.soil == "sand" else "phi_residual")
    typed = [figure for figure in _STATE_FIGURES[layer.soil] if getattr(layer, figure) is not None]
    choices = " or ".join((*_STATE_FIGURES[layer.soil], "qc_mpa"))
    try:
        salgado.PHI_C.called("phi", "").check(layer.phi)
        if layer.soil == "sand":
            salgado.K0.check(layer.k0)
        elif (layer.phi_residual or 0) > (layer.phi or 0):
            raise InputError("phi_residual must not exceed phi")
        if typed and layer.qc_mpa is not None:
            raise InputError(f"it has both {typed[0]} and qc_mpa; give one")
        if not typed and layer.qc_mpa is None and not has_sounding:
            raise InputError(f"it needs {choices}, or a sounding")
    except InputError as error:
        raise InputError(f"{layer.name}: {error}") from None


def soil_at(ground: Ground, model: Uncertainty, layer: Indices, depth: Values, top: Values, bottom: Values) -> Soil:
    """With the stresses at `depth`. A layer with nothing typed takes the sounding's mean from `top` to `bottom`."""
    phi, residual, k0, density, su, ratio, typed_qc = (
        ground.column(figure)[layer]
        for figure in ("phi", "phi_residual", "k0", "relative_density_pct", "su", "su_ratio", "qc_mpa")
    )
    is_sand = np.array([each.soil == "sand" for each in ground.layers])[layer]
    k0, residual = np.where(is_sand, np.maximum(k0, 0.4), 1.0), np.where(is_sand, phi, residual)
    total, stress = ground.total_stress(depth), ground.effective_stress(depth)
    qc = np.where(np.isnan(typed_qc), ground.cone(top, bottom), 1000 * typed_qc)
    from_cone = model.density_bias * salgado.relative_density_from_cone(qc, phi, stress, k0)
    strength = np.where(
        np.isnan(su) & np.isnan(ratio),
        salgado.su_from_cone(qc, total, model.nk_mean),
        np.nan_to_num(su) + np.nan_to_num(ratio) * stress,
    )
    state = np.where(is_sand, np.where(np.isnan(density), from_cone, density), strength)
    return Soil(is_sand, phi, residual, k0, total, stress, state)


def in_series(shares: Array, unit_bases: Array) -> Values:
    """The harmonic mean over the base zone (first axis), so that a weak layer counts for more than its thickness."""
    return 1 / np.where(shares > 0, shares / np.maximum(unit_bases, 1e-9), 0).sum(axis=0)


@dataclass(frozen=True, eq=False)
class Profile:
    ground: Ground
    model: Uncertainty = field(default_factory=Uncertainty)

    def __post_init__(self) -> None:
        for layer in self.ground.layers:
            if layer.method == "Kulhawy":
                raise InputError(f"{layer.name} uses Kulhawy's method; these functions take only Salgado's")
            check_layer(layer, self.ground.sounding is not None)

    def soil(self, depth: Values, thickness: Values = _CELL) -> Soil:
        return soil_at(
            self.ground, self.model, self.ground.layer_at(depth), depth, depth - thickness / 2, depth + thickness / 2
        )

    def side_per_perimeter(self, depth: Values) -> Values:
        """∫ q_sL dz. A gap in the sounding gives no resistance."""
        edges, soil = self._cells
        return np.interp(depth, edges, np.append(0, np.cumsum(np.nan_to_num(soil.unit_side()) * np.diff(edges))))

    def base_zone(self, diameter: Values, depth: Values) -> tuple[Array, Soil]:
        """Each layer's share of the zone, and its soil under the stresses at the base."""
        tops, bottoms = self.ground.overlaps(depth, depth + BASE_ZONE * diameter)
        layers = np.arange(len(tops)).reshape(-1, *[1] * (tops.ndim - 1))
        shares = (bottoms - tops) / (BASE_ZONE * diameter)
        return np.where(shares > 1e-9, shares, 0), soil_at(self.ground, self.model, layers, depth, tops, bottoms)

    def resistances(self, diameter: Values, depth: Values) -> tuple[Values, Values]:
        """Nominal base and side resistance in kN. The base is NaN where its zone is not covered."""
        shares, soil = self.base_zone(diameter, depth)
        unit_base = np.where(
            shares.sum(axis=0) > 1 - 1e-6, in_series(shares, soil.unit_base(self.model.nc_mean)), np.nan
        )
        return math.pi / 4 * diameter**2 * unit_base, math.pi * diameter * self.side_per_perimeter(depth)

    def known_resistances(self, diameter: Values, depth: Values) -> tuple[Values, Values]:
        base, side = self.resistances(diameter, depth)
        foot = self.ground.foot_of_base_zone(diameter, depth)
        refuse(
            np.isnan(base), lambda i: f"the sounding has no readings in the base zone, above {member(foot, i):.4g} m"
        )
        return base, side

    def flags(self, diameter: float, depth: float) -> list[str]:
        """Where the shaft lies outside what the method was built on."""
        edges, soil = self._cells
        used, thickness = edges[:-1] < depth + BASE_ZONE * diameter, np.diff(edges)
        return range_flags(soil, thickness * used, depth / diameter)

    @cached_property
    def _cells(self) -> tuple[Array, Soil]:
        edges = self.ground.edges(self.ground.bottom, _CELL)
        return edges, self.soil((edges[1:] + edges[:-1]) / 2, np.diff(edges))


def range_flags(soil: Soil, thickness: Array, slenderness: float) -> list[str]:
    sand, clay = soil.is_sand, ~soil.is_sand
    findings = {
        "with no readings gives no resistance": np.isnan(soil.state),
        "has DR held to 0–100 %": sand & ((soil.state < 0) | (soil.state > 100)),
        "of sand has K0 above 0.5 or φc outside 30–36°": sand & ((soil.k0 > 0.5) | (np.abs(soil.phi_c - 33) > 3)),
        "of clay is overconsolidated (su/σ′v above 0.5)": clay & (soil.state > 0.5 * soil.stress),
        "of clay has qc below the overburden": clay & (soil.state == 0),
    }
    flags = [f"{length:.3g} m {words}" for words, where in findings.items() if (length := thickness[where].sum()) > 0.1]
    return flags + ["the depth is under 5 diameters, so the base is overrated"] * (slenderness < 5)
