"""Reliability of a pile group that sheds load from failed piles to the rest (Naghibi and Fenton 2016).

Three steps replace the paper's 96/pf samples for each trial β.

1. Each sample is reduced to one number: the factor on all resistances at which the group just fails. One set of
   samples then serves every pile β.
2. The part of each field that all piles share only scales that factor, so it is integrated exactly.
3. The rest is sampled in strata, each ten times rarer than the last, by subset simulation.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri_exp, stdtrit

from xlsheets.arrays import Array, Values
from xlsheets.errors import ConvergenceError, InputError
from xlsheets.papers.wang import LOAD_COV, LOAD_MEAN
from xlsheets.quantities import COV, Quantity
from xlsheets.reliability.correlation import symmetric_root
from xlsheets.reliability.sampling import SEED, generator

MOST_PILES = 100
USUAL_SAMPLES = 8000

PILE_BETA = Quantity("pile_beta", "Reliability index of one pile", -3, 8)
SYSTEM_BETA = Quantity("system_beta", "Reliability index of the group", -3, 8)
PILE_ROWS = Quantity("pile_rows", "Rows of piles", 1, MOST_PILES, whole=True)
PILE_COLUMNS = PILE_ROWS.called("pile_columns", "Columns of piles")
RESISTANCE_LOSS = Quantity("resistance_loss", "Share a of its resistance that a failed pile loses", 0, 1)
RESISTANCE_COV = COV.called("resistance_cov", "COV of a pile's resistance")
THETA_OVER_SPACING = Quantity("theta_over_spacing", "Correlation length over pile spacing", 0, may_be_infinite=True)
STRATUM_SAMPLES = Quantity("samples", "Samples in each stratum", 800, 400_000, whole=True)

_RUNS, _CHAIN = 8, 10
_FEWEST_STRATA, _MOST_STRATA = 5, 40
_BLOCK_NUMBERS = 2**16


class Interval(NamedTuple):
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Group:
    """Coordinates and correlation lengths share one unit. Each pile's load has the COV `load_cov` (Eq. 12)."""

    piles: tuple[tuple[float, float], ...]
    resistance_loss: float
    resistance_cov: float
    load_cov: float
    theta: float
    load_theta: float
    samples: float = USUAL_SAMPLES
    seed: float = 1

    def __post_init__(self) -> None:
        if not 1 <= len(self.piles) <= MOST_PILES:
            raise InputError(f"the group has {len(self.piles)} piles; it must have from 1 to {MOST_PILES}")
        if len(set(self.piles)) < len(self.piles):
            x, y = next(pile for pile in self.piles if self.piles.count(pile) > 1)
            raise InputError(f"two piles stand at ({x:g}, {y:g})")
        for quantity in (RESISTANCE_LOSS, RESISTANCE_COV, LOAD_COV, STRATUM_SAMPLES, SEED):
            quantity.check(getattr(self, quantity.name))
        if max(self.resistance_cov, self.load_cov) < 1e-6:
            raise InputError("resistance_cov and load_cov are both 0, so there is no finite β")

    def system_beta(self, pile_beta: float) -> Interval:
        return _strata(self).system_beta(PILE_BETA.check(pile_beta))

    def pile_beta(self, system_beta: float) -> Interval:
        """What each pile needs for the group to reach `system_beta`."""
        strata, target = _strata(self), SYSTEM_BETA.check(system_beta)
        beta, slope = min(target, 1.0), 1.0
        reached = strata.system_beta(beta)
        for _ in range(40):
            if abs(reached.value - target) < 1e-7:
                break
            step = min(max((target - reached.value) / slope, -1), 0.7)
            beta, before, reached = beta + step, reached, strata.system_beta(beta + step)
            slope = max((reached.value - before.value) / step, 0.3) if abs(step) > 1e-3 else slope
        if abs(reached.value - target) > 0.01:
            raise ConvergenceError(f"no pile β was found that gives the group {target:g}")
        return Interval(
            beta, beta - (reached.high - reached.value) / slope, beta + (reached.value - reached.low) / slope
        )

    @property
    def work(self) -> int:
        """Samples drawn so far."""
        return sum(stratum.size for stratum in _strata(self).factors)


def rectangle(pile_rows: float, pile_columns: float) -> tuple[tuple[float, float], ...]:
    """At unit spacing."""
    rows, columns = int(PILE_ROWS.check(pile_rows)), int(PILE_COLUMNS.check(pile_columns))
    return tuple((float(x), float(y)) for y in range(rows) for x in range(columns))


def mean_resistance(pile_beta: Values, load_mean: Values, resistance_cov: Values, load_cov: Values) -> Values:
    """Eq. 15."""
    of_resistance, of_load = 1 + RESISTANCE_COV.check(resistance_cov) ** 2, 1 + LOAD_COV.check(load_cov) ** 2
    margin = np.exp(PILE_BETA.check(pile_beta) * np.sqrt(np.log(of_resistance * of_load)))
    return LOAD_MEAN.check(load_mean) * margin * np.sqrt(of_resistance / of_load)


def critical_factor(resistances: Array, loads: Array, loss: float) -> Array:
    """For each row of piles, the factor on its resistances below which every pile fails (Eqs. 1 and 2).

    Piles fail in the order of their margins. For a given order the factor has a closed form; the order depends
    on the factor, so the two are iterated inside a bracket.
    """
    factor = loads.sum(axis=1) / resistances.sum(axis=1)
    if loss == 0:
        return np.asarray(factor)
    rows, left = np.arange(len(factor)), np.arange(loads.shape[1] - 1, -1, -1.0)
    low, high = 0.999 * factor, 1.001 * (loads / resistances).max(axis=1)  # either end can be the answer
    trial = (low + high) / 2
    while rows.size:
        r, f = resistances[rows], loads[rows]
        order = np.argsort(trial[:, None] * r - f, axis=1)
        r, f = np.take_along_axis(r, order, 1), np.take_along_axis(f, order, 1)
        found = ((left * f + f.cumsum(axis=1)) / ((left + loss) * r + (1 - loss) * r.cumsum(axis=1))).min(axis=1)
        factor[rows] = found
        low, high = np.where(found > trial, trial, low), np.where(found > trial, high, trial)
        going = (np.abs(found - trial) > 1e-9 * trial) & (high - low > 1e-9 * trial)
        trial = np.where((found > low * (1 + 1e-10)) & (found < high * (1 - 1e-10)), found, (low + high) / 2)
        rows, low, high, trial = rows[going], low[going], high[going], trial[going]
    return np.asarray(factor)


class _Strata:
    """`factors[k]` (runs, samples) holds ln(critical factor), in the rarest 10⁻ᵏ of the unshared part."""

    def __init__(self, group: Group) -> None:
        self._loss, self._rng = group.resistance_loss, generator(int(group.seed), 0)
        piles = np.array(group.piles)
        distances = np.linalg.norm(piles[:, None] - piles, axis=2)
        fields = ((group.resistance_cov, group.theta), (group.load_cov, group.load_theta))
        shared, self._roots = zip(*(_split_field(distances, cov, theta) for cov, theta in fields), strict=True)
        self._shared_sd = math.sqrt(sum(shared))
        self._total_sd = math.sqrt(sum(math.log1p(cov**2) for cov, _ in fields))
        self._chains, self._spread = int(group.samples) // (_RUNS * _CHAIN), 0.6
        self._is_exact = not any(root.any() for root in self._roots)
        self.factors: list[Array] = []
        self._keep_rarest(*self._sample(None))

    def system_beta(self, pile_beta: float) -> Interval:
        if self._is_exact:
            return Interval(pile_beta, pile_beta, pile_beta)
        runs = np.full(_RUNS, -np.inf)
        for level in range(_MOST_STRATA):
            if level == len(self.factors):
                self._keep_rarest(*self._sample(self._seeds))
            z = (self.factors[level] - pile_beta * self._total_sd) / self._shared_sd
            # Logarithms are slower, and needed only where the probabilities would underflow.
            offset = 0.0 if z.max() > -30 else float(log_ndtr(z.max()))
            shares = (np.exp(log_ndtr(z) - offset) if offset else ndtr(z)) / z.shape[1]
            parts = np.add.reduceat(shares, [0, z.shape[1] - self._chains], axis=1)
            common, rare = np.log(parts.T + 1e-320) + offset - level * math.log(10)
            runs, with_rare = np.logaddexp(runs, common), np.logaddexp.reduce([runs, common, rare])
            total = float(np.logaddexp.reduce(with_rare))
            if level + 1 >= _FEWEST_STRATA and np.logaddexp.reduce(rare) < total + math.log(0.05):
                return _interval(np.exp(with_rare - total) * _RUNS, total - math.log(_RUNS))
        raise ConvergenceError(
            f"the group's β is too high to resolve: above {-ndtri_exp(-_MOST_STRATA * math.log(10)):.0f}"
        )

    def _sample(self, seeds: tuple[Array, Array] | None) -> tuple[Array, Array]:
        """The fields (runs, kept, 2, piles) worth keeping, and every sample's factor."""
        shape = (_RUNS, self._chains, 2, len(self._roots[0]))
        state, values = seeds or (np.zeros(shape), np.zeros(shape[:2]))
        threshold, spread = (np.full((_RUNS, 1), -np.inf), 1.0) if seeds is None else (self._threshold, self._spread)
        best, best_values, seen = state[:, :0], values[:, :0], []
        for _ in range(_CHAIN):
            fresh = self._rng.standard_normal(shape)
            for field, root in enumerate(self._roots):
                fresh[:, :, field] = fresh[:, :, field] @ root
            proposal = math.sqrt(1 - spread**2) * state + spread * fresh
            proposed = self._log_factor(proposal)
            accepted = proposed > threshold
            state, values = np.where(accepted[..., None, None], proposal, state), np.where(accepted, proposed, values)
            if seeds is not None:
                spread = self._spread = min(spread * math.exp(0.5 * (accepted.mean() - 0.4)), 1.0)
            seen.append(values)
            best, best_values = np.concatenate([best, state], axis=1), np.hstack([best_values, values])
            rarest = np.argsort(best_values, axis=1, kind="stable")[:, -self._chains :]
            best, best_values = best[np.arange(_RUNS)[:, None], rarest], np.take_along_axis(best_values, rarest, 1)
        return best, np.sort(np.hstack(seen), axis=1)

    def _keep_rarest(self, fields: Array, factors: Array) -> None:
        self.factors.append(factors)
        self._seeds = fields, factors[:, -self._chains :]
        self._threshold = factors[:, -self._chains - 1, None]

    def _log_factor(self, fields: Array) -> Array:
        flat = np.exp(fields).reshape(-1, *fields.shape[2:])
        blocks = np.array_split(flat, -(-flat.size // _BLOCK_NUMBERS))
        factors = np.concatenate([critical_factor(block[:, 0], block[:, 1], self._loss) for block in blocks])
        return np.asarray(np.log(factors).reshape(fields.shape[:2]))


def _strata(group: Group) -> _Strata:
    return (_remembered_strata if group.samples <= 50_000 else _last_large_strata)(group)


# A sheet asks about one group several times over.
_remembered_strata = lru_cache(maxsize=24)(_Strata)
_last_large_strata = lru_cache(maxsize=1)(_Strata)


def forget_samples() -> None:
    _remembered_strata.cache_clear()
    _last_large_strata.cache_clear()


def _split_field(distances: Array, cov: float, theta: float) -> tuple[float, Array]:
    """The largest variance of ln x that all piles can share, and the square root of the covariance left."""
    correlation = np.exp(-2 * distances / max(theta, 1e-100))  # Eq. 3
    ones = np.ones(len(distances))
    shared = 1 / float(np.linalg.solve(correlation + 1e-11 * np.diag(ones), ones).sum())
    variance = math.log1p(cov**2)
    return variance * shared, math.sqrt(variance) * symmetric_root(correlation - shared, 1e-8)


def _interval(relative_runs: Array, log_pf: float) -> Interval:
    reach = float(stdtrit(_RUNS - 1, 0.975) * relative_runs.std(ddof=1)) / math.sqrt(_RUNS)
    return Interval(*(-float(ndtri_exp(min(log_pf + shift, -1e-15))) for shift in (0, reach, -reach)))
