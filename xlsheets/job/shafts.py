"""A batch of shafts in the ground, with a member for each way in which each can fail."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices, Mask, Values
from xlsheets.job.bearing import Bearings, Way, base_parts, find_bearings
from xlsheets.job.capacity import Parts, in_series, is_whole
from xlsheets.job.job import Job
from xlsheets.job.marks import Mark
from xlsheets.job.settlement import Response


class Shafts(NamedTuple):
    """The first members are the shafts in order, each bearing on its own base zone. Forces are in kN."""

    job: Job
    diameter: Array
    depth: Array
    dead: Array
    live: Array
    bearings: Bearings
    side: Parts
    base: Parts
    response: Response

    @classmethod
    def of(cls, job: Job, diameter: Array, depth: Array, marks: Sequence[Mark]) -> "Shafts":
        side = job.strata.side(diameter, depth)
        zone = job.strata.base_zone(diameter, depth)
        mean_side = math.pi * diameter * (side.size * side.unit_sides()).sum(axis=(0, 1))
        bearings = find_bearings(job, diameter, depth, marks, mean_side, zone)
        shaft = bearings.shaft
        base = zone if len(shaft) == len(depth) else base_parts(job, diameter[shaft], bearings)
        dead = np.array([mark.dead for mark in marks])
        live = np.array([mark.live for mark in marks])
        response = Response.of(job, diameter, depth, side, zone).take(shaft)
        shafts = cls(
            job, diameter[shaft], depth[shaft], dead[shaft], live[shaft], bearings, side.take(shaft), base, response
        )
        # A lower layer changes what the base can reach, and not how stiff it is at first.
        limit = job.base_limits(job.ground.layer_at(shafts.depth)).ravel()
        most = np.where(bearings.way == Way.BLOCK, np.inf, limit * shafts.area)
        reach = np.where(bearings.layer < 0, response.base, np.minimum(shafts._mean_base(), most))
        return shafts._replace(response=response._replace(base=reach))

    @classmethod
    def one(cls, job: Job, diameter: float, depth: float, mark: Mark) -> "Shafts":
        return cls.of(job, np.array([diameter]), np.array([depth]), [mark])

    def take(self, members: Indices) -> "Shafts":
        return Shafts(
            self.job,
            self.diameter[members],
            self.depth[members],
            self.dead[members],
            self.live[members],
            self.bearings.take(members),
            self.side.take(members),
            self.base.take(members),
            self.response.take(members),
        )

    @property
    def has_known_base(self) -> Mask:
        return is_whole(self.base)

    @property
    def area(self) -> Array:
        return math.pi / 4 * self.diameter**2

    @property
    def weight(self) -> Values:
        """Buoyant."""
        return self.area * (self.job.settings.concrete_weight * self.depth - self.job.ground.pore_pressure(self.depth))

    def side_forces(self, departures: Values = 0.0) -> Array:
        perimeter = math.pi * self.diameter * self.bearings.side_share
        return np.asarray(perimeter * self.side.size * self.side.unit_sides(departures))

    def unit_bases(self, departures: Values = 0.0) -> Array:
        spread = self.bearings.spread if self.bearings.spread.any() else None
        return np.asarray(
            np.minimum(self.base.unit_bases(departures, spread), self.bearings.limit(self.job, self.base.layer))
        )

    def mean_resistances(self) -> tuple[Array, Array]:
        """Side and base in the mean ground, before bias and weight."""
        return self.side_forces().sum(axis=(0, 1)), self._mean_base()

    def _mean_base(self) -> Array:
        return np.asarray(self.area * in_series(self.base.size, self.unit_bases())[0])

    def weakest(self) -> Indices:
        """For each shaft, the member that carries least in the mean ground."""
        order = np.lexsort((np.round(np.add(*self.mean_resistances()), 6), self.bearings.shaft))
        return np.asarray(order[np.unique(self.bearings.shaft[order], return_index=True)[1]])
