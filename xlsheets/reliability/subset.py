"""Subset simulation (Au and Beck 2001), with adaptive conditional sampling (Papaioannou et al. 2015).

Whole runs are repeated and the interval comes from their scatter. The usual formula for one run ignores the
correlation between levels, and is too narrow.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtrit

from xlsheets.arrays import Array
from xlsheets.reliability.estimate import Estimate
from xlsheets.reliability.problem import Problem
from xlsheets.reliability.sampling import generator

_METHOD = "subset simulation"
_CHAIN = 10
_MOST_LEVELS = 30
_FEWEST_RUNS = 8
_FIRST_STREAM = 2**31  # clear of the streams that the other methods use


class _Run(NamedTuple):
    """Where no failure was reached, `probability` is that of the last level: a bound."""

    probability: float
    reached: bool
    samples: int
    undefined: int


def subset_simulation(problem: Problem, budget: int, seed: int, target_cov: float) -> Estimate:
    """Runs are added until `target_cov` is reached or about `budget` samples are spent."""
    chains = min(max(budget // (_CHAIN * 12 * _FEWEST_RUNS), 10), 500)
    runs: list[_Run] = []
    with np.errstate(all="ignore"):
        while len(runs) < _FEWEST_RUNS or _goes_on(runs, budget, target_cov):
            runs.append(_run(problem, chains, generator(seed, _FIRST_STREAM + len(runs))))
    samples, undefined = sum(run.samples for run in runs), sum(run.undefined for run in runs)
    if not any(run.reached for run in runs):
        # Of the last level's samples, only about one in each chain is independent.
        bound = max(run.probability for run in runs) * 3 / chains
        return Estimate(_METHOD, None, math.inf, (0.0, bound), samples, undefined)
    pf, cov = _mean_and_cov(runs)
    return Estimate.from_mean(_METHOD, pf, cov, samples, undefined, float(stdtrit(len(runs) - 1, 0.975)))


def _goes_on(runs: list[_Run], budget: int, target_cov: float) -> bool:
    if sum(run.samples for run in runs) >= budget or not any(run.reached for run in runs):
        return False
    # The scatter of a few runs is too uncertain to stop on.
    return len(runs) < 2 * _FEWEST_RUNS or _mean_and_cov(runs)[1] > target_cov


def _mean_and_cov(runs: list[_Run]) -> tuple[float, float]:
    values = np.array([run.probability * run.reached for run in runs])
    return float(values.mean()), float(values.std(ddof=1) / values.mean() / math.sqrt(len(runs)))


def _run(problem: Problem, chains: int, rng: np.random.Generator) -> _Run:
    samples = undefined = 0

    def margin(points: Array) -> Array:
        nonlocal samples, undefined
        values = problem.margin(points[:, :, None])[:, 0]
        samples, undefined = samples + len(values), undefined + int(np.isnan(values).sum())
        return np.where(np.isnan(values), -np.inf, values)

    u = rng.standard_normal((problem.dimension, chains * _CHAIN))
    g, probability, spread = margin(u), 1.0, 0.6
    for _ in range(_MOST_LEVELS):
        threshold = max(np.partition(g, chains)[chains], 0.0)
        inside = np.flatnonzero(g < threshold)
        if threshold == 0 and inside.size:
            return _Run(probability * inside.size / len(g), True, samples, undefined)
        if not inside.size:  # g is level at its lowest; go on from there, if that narrows anything
            threshold = np.nextafter(threshold, np.inf)
            inside = np.flatnonzero(g < threshold)
            if inside.size == len(g):
                break
        probability *= inside.size / len(g)
        seeds = np.resize(rng.permutation(inside), chains)
        states, values = [u[:, seeds]], [g[seeds]]
        for _ in range(_CHAIN):
            proposal = math.sqrt(1 - spread**2) * states[-1] + spread * rng.standard_normal(states[-1].shape)
            proposed = margin(proposal)
            accepted = proposed < threshold
            states.append(np.where(accepted, proposal, states[-1]))
            values.append(np.where(accepted, proposed, values[-1]))
            spread = min(spread * math.exp(0.5 * (accepted.mean() - 0.44)), 1.0)
        u, g = np.hstack(states[1:]), np.concatenate(values[1:])
    return _Run(probability, False, samples, undefined)
