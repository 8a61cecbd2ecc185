"""A batch of shafts in their layers, and their resistance for given departures from the mean ground."""

import math
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices, Mask, Values
from xlsheets.job.ground import BASE_ZONE
from xlsheets.job.strata import Kind, Strata, log_sd
from xlsheets.methods import salgado
from xlsheets.papers.luo_juang import capacity as kulhawy
from xlsheets.papers.salgado_woo.profile import Soil, in_series, range_flags
from xlsheets.papers.salgado_woo.uncertainty import Uncertainty


class Parts(NamedTuple):
    """Slices of the side, or layers of the base zone. Arrays but `layer` have the shape (parts, 1, shafts).

    `size` is a slice's thickness, or a layer's share of the zone. It is 0 where the sounding has no readings.
    """

    layer: Indices
    top: Array
    bottom: Array
    size: Array
    soil: Soil

    @classmethod
    def of(cls, layer: Indices, top: Array, bottom: Array, size: Array, soil: Soil) -> "Parts":
        known = np.where(np.isnan(soil.state) | (size < 1e-9), 0, size)
        return cls(layer, top, bottom, known, soil._replace(state=np.nan_to_num(soil.state, nan=1.0)))

    def take(self, shafts: Indices) -> "Parts":
        soil = Soil(*(figure.take(shafts, axis=-1) for figure in self.soil))
        return Parts(self.layer, self.top[..., shafts], self.bottom[..., shafts], self.size[..., shafts], soil)


class Embedment(NamedTuple):
    strata: Strata
    diameter: Array
    depth: Array
    side: Parts
    base: Parts

    @classmethod
    def of(cls, strata: Strata, diameter: Array, depth: Array, edges: Array | None = None) -> "Embedment":
        ground, zone = strata.ground, BASE_ZONE * diameter
        edges = strata.slice_edges(depth.max()) if edges is None else edges
        layer, cut = ground.layer_at(edges[:-1]), np.minimum(edges[:, None, None], depth)
        top, bottom = cut[:-1], cut[1:]
        soil = strata.soil(layer[:, None, None], (top + bottom) / 2, top, bottom)
        side = Parts.of(layer, top, bottom, bottom - top, soil)
        top, bottom = ground.overlaps(depth[None], (depth + zone)[None])
        layer = np.flatnonzero((bottom > top).any(axis=(1, 2)))
        top, bottom = top[layer], bottom[layer]
        soil = strata.soil(layer[:, None, None], depth, top, bottom)
        return cls(strata, diameter, depth, side, Parts.of(layer, top, bottom, (bottom - top) / zone, soil))

    def take(self, shafts: Indices) -> "Embedment":
        sizes = self.diameter[shafts], self.depth[shafts]
        return Embedment(self.strata, *sizes, self.side.take(shafts), self.base.take(shafts))

    @property
    def has_known_base(self) -> Mask:
        return np.asarray(self.base.size.sum(axis=(0, 1)) > 1 - 1e-6)

    @property
    def area(self) -> Array:
        return math.pi / 4 * self.diameter**2

    def weight(self, concrete_weight: float) -> Values:
        return self.area * (concrete_weight * self.depth - self.strata.ground.pore_pressure(self.depth))

    def side_forces(self, departures: Values) -> Array:
        """In kN for each slice. A departure is the logarithm of φ′, qc or su over its mean."""
        unit = np.empty(np.broadcast_shapes(self.side.size.shape, np.shape(departures)))
        for kind, rows, soil in self._varied(self.side, departures):
            if kind == Kind.KULHAWY:
                unit[rows] = soil.k0 * soil.stress * np.tan(np.radians(soil.phi_c))
            else:
                unit[rows] = soil.unit_side()
        return np.asarray(math.pi * self.diameter * self.side.size * unit)

    def unit_bases(self, departures: Values) -> Array:
        """Effective, in kPa, as if each layer of the zone lay right under the base."""
        ground, depth = self.strata.ground, self.depth
        unit = np.empty(np.broadcast_shapes(self.base.size.shape, np.shape(departures)))
        for kind, rows, soil in self._varied(self.base, departures):
            if kind == Kind.KULHAWY:
                below, foot = (ground.effective_stress(depth + share * self.diameter) for share in (0.5, 1))
                modulus = 1000 * ground.column("soil_modulus_mpa")[self.base.layer[rows], None, None]
                stresses = soil.stress, below, np.maximum(foot - soil.stress, 0)
                unit[rows] = kulhawy.unit_tip(soil.phi_c, *stresses, modulus, 2 * np.arctan(depth / self.diameter))
            else:
                unit[rows] = soil.unit_base(Uncertainty.nc_mean) - (kind == Kind.CLAY) * ground.pore_pressure(depth)
        return unit

    def resistances(self, along: Values, below: Values, errors: Array) -> tuple[Values, Values]:
        """Side and base. `errors` (2, kinds, points, shafts) are the methods' own, as standard normals."""
        factors = []
        for parts, covs, normals in zip((self.side, self.base), self.strata.model_covs, errors, strict=True):
            spread = log_sd(covs)[:, None, None]
            factors.append(np.exp(spread * normals[self.strata.kind] - spread**2 / 2)[parts.layer])
        base = self.area * in_series(self.base.size, self.unit_bases(below) * factors[1])
        return (self.side_forces(along) * factors[0]).sum(axis=0), base

    def mean_forces(self) -> Array:
        """(kinds, shafts): the side and base resistance that each kind of ground gives at its mean values."""
        units = self.unit_bases(0.0)
        side, base = self.side_forces(0.0), self.area * self.base.size * in_series(self.base.size, units)
        kinds = self.strata.kind[np.append(self.side.layer, self.base.layer)]
        return np.array([np.concatenate([side, base])[kinds == kind, 0].sum(axis=0) for kind in Kind])

    def flags(self) -> list[str]:
        """Where a batch of one lies outside the range of Salgado's methods."""
        both = self.side, self.base
        in_range = [self.strata.kind[parts.layer] != Kind.KULHAWY for parts in both]
        thickness = np.concatenate([parts.bottom - parts.top for parts in both]).ravel() * np.concatenate(in_range)
        soil = Soil(*(np.concatenate(pair).ravel() for pair in zip(self.side.soil, self.base.soil, strict=True)))
        unread = np.concatenate([parts.size for parts in both]).ravel() == 0
        slenderness = float(self.depth[0] / self.diameter[0]) if in_range[1].any() else math.inf
        return range_flags(soil._replace(state=np.where(unread, np.nan, soil.state)), thickness, slenderness)

    def _varied(self, parts: Parts, departures: Values) -> list[tuple[Kind, Indices, Soil]]:
        varied = []
        for kind in Kind:
            rows = np.flatnonzero(self.strata.kind[parts.layer] == kind)
            if not rows.size:
                continue
            soil, change = Soil(*(f[rows] for f in parts.soil)), departures[rows] if np.ndim(departures) else departures
            if kind == Kind.KULHAWY:
                soil = soil._replace(phi_c=np.minimum(soil.phi_c * np.exp(change), kulhawy.PHI_CEILING))
            elif kind == Kind.SAND:
                soil = soil._replace(state=soil.state + change / salgado.cone_growth(soil.phi_c, soil.stress, soil.k0))
            else:
                soil = soil._replace(state=soil.state * np.exp(change))
            varied.append((kind, rows, soil))
        return varied
