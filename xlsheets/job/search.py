"""The cheapest shaft on offer for each of many loads.

Candidates are tried in order of cost, so β need not rise with depth. Most never reach FORM: a point of failure
nearer to the origin than the target β proves that a candidate falls short.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array
from xlsheets.errors import InputError
from xlsheets.job.averages import NO_MODULI, AveragedShafts
from xlsheets.job.ground import BASE_ZONE
from xlsheets.job.limit_states import Basis
from xlsheets.job.strata import DEPTH, Strata, log_sd
from xlsheets.reliability.form import REASONS, FormResult, Status
from xlsheets.reliability.form.descent import dot

STATES = ("ULS", "SLS")
_RADII = np.linspace(0, 1, 17) ** 0.5
_BLOCK = 100


class Offer(NamedTuple):
    diameters: Array
    unit_costs: Array
    depths: Array


class Demand(NamedTuple):
    dead: float
    live: float
    targets: tuple[float, float]


class Choice(NamedTuple):
    """`spatial_share` is the part of β² at ULS that is due to the ground, and `spread` the sd of ln(R/load)."""

    diameter: float
    depth: float
    cost: float
    betas: tuple[float, float]
    spatial_share: float
    spread: float


class Search:
    def __init__(self, strata: Strata, basis: Basis, offer: Offer, usual_targets: tuple[float, float]) -> None:
        self.strata, self.basis = strata, basis
        diameter, depth = (grid.ravel() for grid in np.meshgrid(offer.diameters, offer.depths, indexing="ij"))
        cost = np.array([float(f"{c:.12g}") for c in np.outer(offer.unit_costs, offer.depths).ravel()])
        order = np.argsort(cost, kind="stable")
        order = order[((depth + BASE_ZONE * diameter <= strata.ground.bottom + 1e-9) & (depth <= DEPTH.upper))[order]]
        if not order.size:
            foot = offer.depths[0] + BASE_ZONE * offer.diameters.min()
            raise InputError(f"no shaft on offer fits: {strata.ground.below_profile(foot)}")
        self._diameter, self._depth, self._cost = diameter[order], depth[order], cost[order]
        self._radii = np.outer(usual_targets, _RADII)
        self._blocks: dict[int, Array] = {}

    def cheapest(self, demands: Sequence[Demand]) -> list[Choice | str | None]:
        """None where no shaft is enough; a message where that cannot be told."""
        found: list[Choice | str | None] = [None] * len(demands)
        queues = dict(enumerate(map(self._candidates, demands)))
        while trials := {i: trial for i, queue in queues.items() if (trial := next(queue, None)) is not None}:
            for index, outcome in zip(
                trials, self._try(list(trials.values()), [demands[i] for i in trials]), strict=True
            ):
                if outcome is not None:
                    found[index] = outcome
                    del queues[index]
        return found

    def _try(self, trials: list[int], demands: list[Demand]) -> Iterator[Choice | str | None]:
        batch = AveragedShafts.of(self.strata, self.basis, self._diameter[trials], self._depth[trials])
        dead, live = np.array([demand[:2] for demand in demands]).T
        ultimate = batch.solve("ULS", dead, live)
        results = [ultimate, batch.solve("SLS", dead, live, ultimate)]
        shares, spreads = _spatial_part(ultimate, 2 * len(self.strata.theta))
        for i, (trial, demand) in enumerate(zip(trials, demands, strict=True)):
            betas, size = (
                (float(results[0].beta[i]), float(results[1].beta[i])),
                (self._diameter[trial], self._depth[trial]),
            )
            doubts = [REASONS[Status(result.status[i])] for result in results if np.isnan(result.beta[i])]
            if np.less(betas, demand.targets).any():
                yield None
            elif doubts:
                cause = NO_MODULI if batch.shafts.lacks_moduli[i] else doubts[0]
                yield f"at B = {size[0]:g} m and D = {size[1]:g} m, {cause}"
            else:
                yield Choice(float(size[0]), float(size[1]), float(self._cost[trial]), betas, shares[i], spreads[i])

    def _candidates(self, demand: Demand) -> Iterator[int]:
        targets = np.array(demand.targets)[:, None]
        loads = self._adverse_load(demand, np.sqrt(np.maximum(targets**2 - self._radii**2, 0)))
        loads[self._radii > targets] = -np.inf
        for start in range(0, len(self._cost), _BLOCK):
            if start not in self._blocks:
                self._blocks[start] = self._weakened(slice(start, start + _BLOCK))
            refuted = (self._blocks[start] < loads[..., None] * (1 - 1e-6)).any(axis=(0, 1))
            yield from (start + np.flatnonzero(~refuted)).tolist()

    def _adverse_load(self, demand: Demand, radius: Array) -> Array:
        """Nearly the greatest load at each distance from the origin."""
        spread = log_sd(np.array([self.basis.dead_cov, self.basis.live_cov]))[:, None, None]
        loads = medians = np.array(demand[:2])[:, None, None] * np.exp(-(spread**2) / 2)
        for _ in range(3):
            rise = loads * spread
            loads = medians * np.exp(spread * radius * rise / np.maximum(np.sqrt(dot(rise, rise)), 1e-300))
        return np.asarray(loads.sum(axis=0))

    def _weakened(self, block: slice) -> Array:
        """(states, radii, candidates): the load carried at each distance along a direction that weakens it fast."""
        carried = []
        with np.errstate(all="ignore"):
            batch = AveragedShafts.of(self.strata, self.basis, self._diameter[block], self._depth[block])
            for state, radii in zip(STATES, self._radii, strict=True):
                problem = batch.problem(state, 0.0, 0.0, gives_load=True)
                direction = np.zeros((problem.dimension, problem.size))
                for _ in range(3 if problem.dimension else 0):
                    gradient = problem.linearise(0.9 * radii[-1] * direction)[1]
                    direction = np.nan_to_num(-gradient / np.sqrt(dot(gradient, gradient)))
                carried.append(problem.margin(direction[:, None] * radii[:, None]))
        return np.where(batch.shafts.embedment.has_known_base, carried, -np.inf)


def _spatial_part(result: FormResult, averages: int) -> tuple[list[float], list[float]]:
    problem = result.problem
    with np.errstate(all="ignore"):
        share = (result.u[np.less(problem.random, averages)] ** 2).sum(axis=0) / result.beta**2
        spread = problem.margin(np.zeros((problem.dimension, 1, problem.size)))[0] / result.beta
    return np.nan_to_num(share).tolist(), np.nan_to_num(spread).tolist()
