"""Load and resistance factors for a target probability of failure.

Only the resistance is sampled; the loads are integrated exactly, so one set of samples serves every load ratio
and target. The optimal factors are the means of the quantities on the limit surface over their nominal values,
which is what Salgado and Woo approach by averaging the runs nearest to it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr, ndtri

from xlsheets.arrays import Array, Values
from xlsheets.errors import ConvergenceError, InputError
from xlsheets.papers.salgado_woo.uncertainty import Uncertainty
from xlsheets.quantities import Quantity
from xlsheets.reliability.distributions import NODES, WEIGHTS, Lognormal, Normal
from xlsheets.reliability.form import form
from xlsheets.reliability.problem import Problem
from xlsheets.reliability.sampling import KEPT_SAMPLES, SEED, map_chunks

TARGET_PF = Quantity("target_pf", "Target probability of failure", 1e-6, 0.1, hint="a probability, not a β")
LOAD_RATIO = Quantity("live_over_dead", "Nominal live load over nominal dead load", 0, 10)
DEAD_FACTOR = Quantity("dead_factor", "The code's dead load factor", 0.5, 3)
LIVE_FACTOR = DEAD_FACTOR.called("live_factor", "The code's live load factor")
AASHTO_DEAD, AASHTO_LIVE = 1.25, 1.75

_GRID = 500


class Resistances(NamedTuple):
    """Weighted samples in kN, and the nominal values."""

    base: Array
    side: Array
    weights: Array
    nominal_base: float
    nominal_side: float


class Factors(NamedTuple):
    """`dead_load` is the nominal dead load in kN at which the shaft has the target pf."""

    dead_load: float
    base: float
    side: float
    dead: float
    live: float
    code_base: float
    code_side: float


@dataclass(frozen=True)
class UnitLoad:
    """Dead plus live load, for a nominal dead load of 1."""

    model: Uncertainty
    live_over_dead: float

    @property
    def dead(self) -> Normal:
        return Normal(self.model.dead_bias, self.model.dead_bias * self.model.dead_cov)

    @property
    def live(self) -> Lognormal:
        return Lognormal.from_moments(self.model.live_bias * LOAD_RATIO.check(self.live_over_dead), self.model.live_cov)

    def exceedance(self, total: Values) -> Values:
        grid, beyond, _, _ = self._tables
        return np.exp(np.interp(total, grid, beyond))

    def density(self, total: Values) -> Values:
        grid, _, density, _ = self._tables
        return np.exp(np.interp(total, grid, density))

    def dead_part(self, total: Values) -> Values:
        """The mean dead load, given the total."""
        return np.interp(total, self._tables[0], self._tables[3])

    @cached_property
    def _tables(self) -> tuple[Array, Array, Array, Array]:
        dead, live = self.dead, self.live
        ends = (max(dead.from_standard(z) + live.from_standard(z), 0.01) for z in (-6, 8))
        grid = np.geomspace(next(ends), next(ends), _GRID)[:, None]
        # The narrower load is the one summed over, so that the other is smooth between the nodes.
        if live.median * live.log_sd <= dead.sd:
            deads, slope = grid - live.from_standard(NODES), dead.sd
            z = (deads - dead.mean) / dead.sd
        else:
            deads = dead.from_standard(NODES)
            lives = np.maximum(grid - deads, 1e-12)
            z, slope = np.log(lives / live.median) / live.log_sd, lives * live.log_sd
        densities = np.exp(-z * z / 2) / (slope * math.sqrt(2 * math.pi)) * WEIGHTS + 1e-300
        total = densities.sum(axis=1)
        return (
            grid[:, 0],
            np.log((ndtr(-z) * WEIGHTS).sum(axis=1) + 1e-300),
            np.log(total),
            (densities * deads).sum(axis=1) / total,
        )


def failure_probability(samples: Resistances, load: UnitLoad, dead_load: float) -> float:
    return float((samples.weights * load.exceedance((samples.base + samples.side) / dead_load)).sum())


def calibrate(
    samples: Resistances, load: UnitLoad, target_pf: float, dead_factor: float, live_factor: float
) -> Factors:
    """The code factors take the lesser of the two ratios of load factors, so they are on the safe side."""
    target, total = TARGET_PF.check(target_pf), samples.base + samples.side
    nominal = samples.nominal_base + samples.nominal_side
    low, high = 1e-3 * nominal, 2 * nominal
    if failure_probability(samples, load, low) > target:
        raise ConvergenceError("no load is small enough: with these normal scatters the resistance itself can vanish")
    for _ in range(24):
        dead_load = math.sqrt(low * high)
        low, high = (low, dead_load) if failure_probability(samples, load, dead_load) > target else (dead_load, high)
    on_surface = samples.weights * load.density(total / dead_load)
    on_surface /= on_surface.sum()
    if (on_surface * on_surface).sum() > 1 / 50:
        raise ConvergenceError("too few samples lie near the limit state; add samples")
    base, side = (float((on_surface * part).sum()) for part in (samples.base, samples.side))
    dead = float((on_surface * load.dead_part(total / dead_load)).sum())
    live = ((base + side) / dead_load - dead) / load.live_over_dead if load.live_over_dead else math.nan
    adjustment = float(np.fmin(DEAD_FACTOR.check(dead_factor) / dead, LIVE_FACTOR.check(live_factor) / live))
    base, side = base / samples.nominal_base, side / samples.nominal_side if samples.nominal_side else math.nan
    return Factors(dead_load, base, side, dead, live, base * adjustment, side * adjustment)


@dataclass(frozen=True)
class Bias:
    """Measured over predicted capacity, taken as lognormal."""

    count: int
    mean: float
    cov: float

    @classmethod
    def of(cls, measured: Array, predicted: Array) -> "Bias":
        if len(measured) < 3:
            raise InputError(
                f"there are {len(measured)} pairs of measured and predicted capacity; at least 3 are needed"
            )
        ratios = measured / predicted
        if not 0.1 < ratios.mean() < 10:
            raise InputError(f"measured is on average {ratios.mean():.3g} times predicted; are they in the same unit?")
        return cls(len(ratios), float(ratios.mean()), float(ratios.std(ddof=1) / ratios.mean()))

    def factor_by_form(self, load: UnitLoad, target_pf: float, factored_load: float) -> float:
        from scipy.optimize import brentq  # slow to import

        variables, target = (Lognormal.from_moments(self.mean, self.cov), load.dead, load.live), -ndtri(target_pf)

        def excess(log_factor: float) -> float:
            nominal = factored_load / math.exp(log_factor)
            problem = Problem.of(lambda bias, dead, live: np.log(bias * nominal / (dead + live)), variables)
            return float(form(problem).beta[0] - target)

        # Eq. 1 of Wang (2009) with the loads lumped is near enough to bracket it.
        guess = math.log(self.mean * factored_load / (1 + load.live_over_dead)) - target * math.hypot(self.cov, 0.15)
        low, high = guess - 0.3, guess + 0.3
        while excess(low) < 0:
            low -= 0.5
        while excess(high) > 0:
            high += 0.5
        return math.exp(brentq(excess, low, high, xtol=1e-9))

    def factor_by_simulation(
        self, load: UnitLoad, target_pf: float, factored_load: float, samples: float, seed: float
    ) -> float:
        """A quantile of bias over load, so no iteration is needed."""
        count, bias = int(KEPT_SAMPLES.check(samples)), Lognormal.from_moments(self.mean, self.cov)
        if count * target_pf < 50:
            raise InputError(f"samples is {count:,}; a target of {target_pf:g} needs at least {50 / target_pf:,.0f}")

        def ratios(u: Array) -> Array:
            return np.asarray(
                bias.from_standard(u[0])
                / np.maximum(load.dead.from_standard(u[1]) + load.live.from_standard(u[2]), 1e-9)
            )

        return factored_load * float(
            np.quantile(np.concatenate(map_chunks(ratios, 3, count, int(SEED.check(seed)))), target_pf)
        )
