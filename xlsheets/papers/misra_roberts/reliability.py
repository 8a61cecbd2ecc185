"""Serviceability of a shaft whose interface modulus and strength are lognormal (Misra and Roberts 2006)."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from xlsheets.arrays import Array, Values
from xlsheets.errors import ConvergenceError, InputError
from xlsheets.papers.misra_roberts.load_transfer import Springs, capacity, settlement
from xlsheets.quantities import COV, Quantity
from xlsheets.reliability.distributions import Lognormal
from xlsheets.reliability.estimate import Estimate
from xlsheets.reliability.form import REASONS, Status, try_form
from xlsheets.reliability.problem import Problem
from xlsheets.reliability.sampling import KEPT_SAMPLES, SEED, map_chunks

MODULUS_COV = COV.called("modulus_cov", "COV of the interface modulus K")
STRENGTH_COV = COV.called("strength_cov", "COV of the interface strength τu")
CORRELATION = Quantity("interface_rho", "Correlation of ln K with ln τu", -1, 1)

_MOST_CURVES = 200
_FEWEST_IN_TAIL = 20


class Assessment(NamedTuple):
    """One method's answer. None where it has too few samples to give one."""

    pf: float | None
    beta: float | None
    allowable_load: float | None


@dataclass(frozen=True)
class RandomShaft:
    """`mean` holds the springs at the mean K and τu. Settlements are in m."""

    mean: Springs
    modulus_cov: Values
    strength_cov: Values
    interface_rho: Values = 0.0

    def problem(self, load: Values, head: Values) -> Problem:
        variables = (
            Lognormal.from_moments(self.mean.modulus, MODULUS_COV.check(self.modulus_cov)),
            Lognormal.from_moments(self.mean.strength, STRENGTH_COV.check(self.strength_cov)),
        )
        rho = CORRELATION.check(self.interface_rho)
        size = np.broadcast(load, head, *self.mean, self.modulus_cov, self.strength_cov, rho).size
        correlation = np.array([[np.ones_like(rho), rho], [rho, np.ones_like(rho)]])
        return Problem.of(_log_safety, variables, correlation, (load, head, *self.mean), size)

    def realise(self, u: Array) -> Springs:
        """Of one shaft, at standard normals with the shape (2, samples)."""
        problem = self.problem(1.0, 1.0)
        modulus, strength = problem.values(problem.correlate(u[: problem.dimension]))
        return self.mean._replace(modulus=modulus + 0 * u[0], strength=strength + 0 * u[0])

    def capacities(self, head: float, samples: float, seed: float) -> Array:
        return np.concatenate(map_chunks(lambda u: capacity(self.realise(u), head), 2, *_counts(samples, seed)))

    def exceedance(self, loads: Values, heads: Values, samples: float, seed: float) -> Array:
        """For each pair, the share of one set of samples that settles more than `head` under `load`."""
        loads, heads = (np.ravel(values) for values in np.broadcast_arrays(loads, heads))
        by_head = len(set(heads)) <= len(set(loads))
        curves = np.unique(heads if by_head else loads)
        if len(curves) > _MOST_CURVES:
            raise InputError(f"load and settlement_mm both take more than {_MOST_CURVES} values")

        def count(u: Array) -> Array:
            springs, counts = self.realise(u), np.zeros(len(loads))
            for fixed in curves:
                on_curve = (heads if by_head else loads) == fixed
                if by_head:
                    counts[on_curve] = np.searchsorted(np.sort(capacity(springs, fixed)), loads[on_curve])
                else:
                    counts[on_curve] = np.searchsorted(np.sort(-settlement(springs, fixed)), -heads[on_curve])
            return counts

        return np.asarray(np.sum(map_chunks(count, 2, *_counts(samples, seed)), axis=0) / samples)

    def by_form(self, load: float, head: float, target_beta: float) -> Assessment:
        """The allowable load is the least capacity on the circle of radius `target_beta`."""
        result = try_form(self.problem(load, head))
        beta = float(result.beta[0])  # infinite where the tip alone carries the load
        if math.isnan(beta):
            raise ConvergenceError(REASONS[Status(result.status[0])])
        centre, reach = 0.0, math.pi
        for _ in range(4):
            angles = centre + np.linspace(-reach, reach, 201)
            around = capacity(self.realise(target_beta * np.array([np.cos(angles), np.sin(angles)])), head)
            centre, reach = float(angles[around.argmin()]), reach / 50
        return Assessment(float(ndtr(-beta)), beta, float(around.min()))


def by_lognormal_fit(capacities: Array, load: float, target_beta: float) -> Assessment:
    """Eq. 23, which takes the factor of safety to be lognormal."""
    logs = np.log(capacities)
    mean, sd = float(logs.mean()), float(logs.std(ddof=1))
    beta = (mean - math.log(load)) / max(sd, 1e-12)
    return Assessment(float(ndtr(-beta)), beta, math.exp(mean - target_beta * sd))


def by_counting(capacities: Array, load: float, target_beta: float) -> tuple[Assessment, Estimate]:
    estimate, tail = Estimate.from_count(int((capacities < load).sum()), len(capacities)), float(ndtr(-target_beta))
    allowable = float(np.quantile(capacities, tail)) if tail * len(capacities) >= _FEWEST_IN_TAIL else None
    return Assessment(estimate.pf, estimate.beta, allowable), estimate


def _counts(samples: float, seed: float) -> tuple[int, int]:
    return int(KEPT_SAMPLES.check(samples)), int(SEED.check(seed))


def _log_safety(modulus: Values, strength: Values, load: Values, head: Values, *mean: Values) -> Values:
    return np.log(capacity(Springs(*mean)._replace(modulus=modulus, strength=strength), head) / load)
