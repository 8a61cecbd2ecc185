"""The capacity engine: it cuts the ground along and below a batch of shafts into parts, and asks each part's method.

Arrays have the shape (parts, points, shafts). The middle axis is for the points at which a reliability method looks,
and is 1 for the mean ground. A departure is the logarithm of a method's uncertain property over its mean.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices, Mask, Values, refuse
from xlsheets.job.ground import BASE_ZONE, Ground
from xlsheets.methods.method import SHALLOW_DEPTH, Limit, Method, Points
from xlsheets.methods.undrained import INACTIVE_DEPTH

# The side is summed over these slices, cut further at each boundary and at the water table.
SLICE_EDGES = (*np.arange(0, 2, 0.5), *range(2, 16), *range(16, 40, 2), *range(40, 101, 5))
LEAST_UNIT_BASE = 1e-9

_VARY_BY_SHAFT = tuple(name for name in Points._fields if name not in ("soil", "figures"))


class Group(NamedTuple):
    """The parts that share a method and a soil."""

    method: Method
    rows: Indices
    points: Points
    mean: Array

    def take(self, shafts: Indices) -> "Group":
        taken = {name: getattr(self.points, name).take(shafts, axis=-1) for name in _VARY_BY_SHAFT}
        return Group(self.method, self.rows, self.points._replace(**taken), self.mean.take(shafts, axis=-1))


class Parts(NamedTuple):
    """Slices of the side, or layers under the base.

    `size` is a slice's thickness, or a layer's share of the base. It is 0 where a sounding has no readings, and
    `strength` is then NaN.
    """

    layer: Indices
    top: Array
    bottom: Array
    size: Array
    qc: Array
    strength: Array
    groups: tuple[Group, ...]

    def take(self, shafts: Indices) -> "Parts":
        arrays = (each.take(shafts, axis=-1) for each in (self.top, self.bottom, self.size, self.qc, self.strength))
        top, bottom, size, qc, strength = arrays
        return Parts(self.layer, top, bottom, size, qc, strength, tuple(group.take(shafts) for group in self.groups))

    def unit_sides(self, departures: Values = 0.0) -> Array:
        return self._each(lambda method, at, strength: method.unit_side(at, strength), departures)

    def unit_bases(self, departures: Values = 0.0, spread: Array | None = None) -> Array:
        """As if each part lay right under the base. One that a load reaches over `spread` times the area bears more."""
        direct = self._each(lambda method, at, strength: method.unit_base(at, strength), departures)
        if spread is None:
            return direct
        bearing = self._each(lambda method, at, strength: method.unit_bearing(at, strength), departures)
        return np.maximum(direct, bearing * spread)

    def beyond_range(self) -> list[tuple[Method, Limit, Mask]]:
        """Each limit of each method here, and the parts that pass it."""
        found = []
        for group in self.groups:
            for limit in group.method.limits:
                passes = np.zeros(self.size.shape, dtype=bool)
                passes[group.rows] = limit.is_passed(group.points, group.mean)
                found.append((group.method, limit, passes & (self.size > 0)))
        return found

    def _each(self, unit: Callable[[Method, Points, Values], Values], departures: Values) -> Array:
        units = np.empty(np.broadcast_shapes(self.size.shape, np.shape(departures)))
        for method, rows, points, mean in self.groups:
            departure = departures[rows] if np.ndim(departures) else departures
            units[rows] = unit(method, points, method.varied(points, mean, departure))
        return units


@dataclass(frozen=True, eq=False)
class Strata:
    """The ground, with a method for each layer. A rock socket is no stronger than its concrete, in kPa."""

    ground: Ground
    methods: tuple[Method, ...]
    concrete_strength: float = np.inf

    def slice_edges(self, depth: float) -> Array:
        """From where the side starts to carry, down to the first edge at or below `depth`."""
        ground, head = self.ground, self.ground.head
        edges = np.unique(
            [*SLICE_EDGES, *ground.boundaries, ground.water_depth, head.bare, head.scour + INACTIVE_DEPTH]
        )
        edges = edges[edges >= head.bare]
        return edges[: max(int(np.searchsorted(edges, depth)), 1) + 1]

    def side(self, diameter: Array, depth: Array, edges: Array | None = None) -> Parts:
        edges = self.slice_edges(depth.max()) if edges is None else edges
        layer = self.ground.layer_at(edges[:-1])
        cut = np.minimum(edges[:, None, None], depth)
        top, bottom = cut[:-1], cut[1:]
        return self.parts(layer, diameter, (top + bottom) / 2, top, bottom, bottom - top)

    def base_zone(self, diameter: Array, depth: Array) -> Parts:
        """The layers within two diameters below the base, each under the stresses at the base."""
        zone = BASE_ZONE * diameter
        top, bottom = self.ground.overlaps(depth[None], (depth + zone)[None])
        layer = np.flatnonzero((bottom > top).any(axis=(1, 2)))
        top, bottom = top[layer], bottom[layer]
        return self.parts(layer, diameter, depth, top, bottom, (bottom - top) / zone, is_at_base=True)

    def unit_side_at(self, diameter: Array, depth: Array) -> Array:
        """In the mean ground; NaN where a sounding has no readings."""
        refuse(~self.ground.is_known_to(depth), lambda i: f"depth is {depth[i]:g}, below the profile")
        layer, at = self.ground.layer_at(depth), depth[:, None, None]
        parts = self.parts(layer, diameter[:, None, None], at, at, at, 1.0)
        return np.where(parts.size > 0, parts.unit_sides(), np.nan).ravel()

    def unit_base_at(self, diameter: Array, depth: Array) -> Array:
        self.ground.foot_of_base_zone(diameter, depth)
        zone = self.base_zone(diameter, depth)
        with np.errstate(divide="ignore"):
            return np.where(is_whole(zone), np.round(in_series(zone.size, zone.unit_bases())[0], 6), np.nan)

    def parts(
        self,
        layer: Indices,
        diameter: Values,
        depth: Values,
        top: Array,
        bottom: Array,
        size: Values,
        is_at_base: Values = False,
    ) -> Parts:
        """With the stresses at `depth`, and the cone resistance from `top` to `bottom`."""
        ground = self.ground
        qc = ground.cone_in(layer[:, None, None], top, bottom)
        stresses = (ground.effective_stress(depth + share * diameter) for share in (0, 0.5, 1))
        shallow_stress = ground.effective_stress(np.maximum(depth, SHALLOW_DEPTH))
        upper, lower = (ground.boundaries[layer + edge, None, None] for edge in (0, 1))
        below_top = (np.clip(top, upper, lower) + np.clip(bottom, upper, lower)) / 2 - upper
        everywhere = np.broadcast_arrays(
            qc,
            diameter,
            depth,
            ground.total_stress(depth),
            *stresses,
            shallow_stress,
            below_top,
            self.concrete_strength,
        )
        strength = np.empty(qc.shape)
        groups = []
        kinds = [(self.methods[index], ground.layers[index].soil) for index in layer]
        for method, soil in dict.fromkeys(kinds):
            rows = np.flatnonzero([kind == (method, soil) for kind in kinds])
            figures = {figure.name: ground.column(figure.name)[layer[rows], None, None] for figure in method.inputs}
            points = Points(soil, figures, *(values[rows] for values in everywhere))
            if np.any(is_at_base):
                qc[rows] = np.where(is_at_base, method.cone_at_base(points.qc, ground.cone, points), points.qc)
                points = points._replace(qc=qc[rows])
            strength[rows] = method.strength(points)
            if ground.head.scour:
                points = _scoured(ground, points)
            groups.append(Group(method, rows, points, np.nan_to_num(strength[rows], nan=1.0)))
        known_size = np.where(np.isnan(strength) | (size < 1e-9), 0, size)
        return Parts(layer, top, bottom, known_size, qc, strength, tuple(groups))


def _scoured(ground: Ground, points: Points) -> Points:
    """Strengths were measured before the scour, but resistances act after it, and depth counts from its foot."""
    stress, half, one = (ground.scoured_stress(points.depth + share * points.diameter) for share in (0, 0.5, 1))
    depth = np.maximum(points.depth - ground.head.scour, 0)
    return points._replace(depth=depth, stress=stress, stress_half_below=half, stress_one_below=one)


def softness(shares: Array, unit_bases: Array) -> Array:
    return np.where(shares > 0, shares / np.maximum(unit_bases, LEAST_UNIT_BASE), 0)


def in_series(shares: Array, unit_bases: Array) -> Values:
    """The harmonic mean over the base zone (first axis), so that a weak layer counts for more than its thickness."""
    return 1 / softness(shares, unit_bases).sum(axis=0)


def is_whole(zone: Parts) -> Mask:
    """Whether the strength is known throughout each shaft's base zone."""
    return np.asarray(zone.size.sum(axis=(0, 1)) > 1 - 1e-6)
