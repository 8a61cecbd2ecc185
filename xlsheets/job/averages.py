"""Luo and Juang's two averages, for each deposit: one along the side and one below the base.

A deposit's side average is taken over an effective length, (∫w)²/∫w², where w is the unit side resistance: ground
that carries little does little to even out the rest.
"""

from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices
from xlsheets.job.ground import BASE_ZONE
from xlsheets.job.shafts import Shafts
from xlsheets.reliability.spatial import two_averages

SHORTEST = 0.001


class Averages(NamedTuple):
    """Arrays are (deposits, members).

    The variances are shares of that at a point: Γ² plus the error of the mean, and 0 where a deposit is not met.
    """

    side_reduction: Array
    side_variance: Array
    base_variance: Array
    rho: Array

    @classmethod
    def of(cls, shafts: Shafts) -> "Averages":
        job, side, base = shafts.job, shafts.side, shafts.base
        uncertainty = job.uncertainty
        weights = side.unit_sides()
        for group in side.groups:
            if group.method.averages_as_luo_and_juang and job.settings.is_notional:
                weights[group.rows] /= group.points.stress
        squares = uncertainty.by_deposit(side.layer, weights**2 * side.size)
        along = uncertainty.by_deposit(side.layer, weights * side.size) ** 2 / np.maximum(squares, 1e-200)
        level = shafts.bearings.level[None]
        tops, bottoms = job.ground.overlaps(level, level + BASE_ZONE * shafts.diameter)
        below = uncertainty.by_deposit(np.arange(len(tops)), bottoms - tops)
        is_along = along > 0
        is_below = uncertainty.by_deposit(base.layer, base.size) > 0

        lengths = np.maximum(along, SHORTEST), np.maximum(below, SHORTEST)
        of_side, of_base, rho = two_averages(*lengths, uncertainty.theta[:, None], 0.0, "exponential")
        mean_error = uncertainty.mean_error[:, None]
        side_variance = (of_side + mean_error) * is_along
        base_variance = (of_base + mean_error) * is_below
        both = side_variance * base_variance
        covariance = rho * np.sqrt(of_side * of_base) + mean_error
        rho = np.where(both > 0, np.minimum(covariance / np.sqrt(np.maximum(both, 1e-300)), 1), 0)
        return cls(of_side, side_variance, base_variance, rho)

    def take(self, members: Indices) -> "Averages":
        return Averages._make(each[:, members] for each in self)
