"""The check on the two averages: a simulation in which every thin slice of ground has a value of its own."""

from itertools import pairwise

import numpy as np
from scipy.special import ndtri

from xlsheets.arrays import Array, Values
from xlsheets.errors import ConvergenceError
from xlsheets.job.averages import SIDE_POWERS
from xlsheets.job.embedment import Embedment
from xlsheets.job.limit_states import TZ, Shafts
from xlsheets.job.strata import Kind
from xlsheets.reliability.correlation import symmetric_root
from xlsheets.reliability.distributions import Normal
from xlsheets.reliability.estimate import Estimate
from xlsheets.reliability.form.descent import descend
from xlsheets.reliability.importance import importance_sampling
from xlsheets.reliability.problem import Problem
from xlsheets.reliability.spatial import covariance_of_averages

# FORM and simulation are meant to agree to 0.15; this leaves room for the simulation's own error.
AGREEMENT = 0.12
_SAMPLES = 2000
_MOST_CELLS_PER_SLICE = 4


class RandomField:
    """For a batch of one."""

    def __init__(self, shaft: Shafts) -> None:
        strata, diameter, depth = shaft.embedment[:3]
        theta = strata.theta[strata.deposit]
        cuts = []
        for top, bottom in pairwise(np.minimum(strata.slice_edges(depth[0]), depth[0])):
            wanted = np.ceil(2 * (bottom - top) / max(theta[strata.ground.layer_at(top)], 1e-9))
            cuts.append(np.linspace(top, bottom, int(np.clip(wanted, 1, _MOST_CELLS_PER_SLICE)), endpoint=False))
        embedment = Embedment.of(strata, diameter, depth, np.concatenate([*cuts, depth]))
        self._shaft, self._cells = shaft._replace(embedment=embedment), len(embedment.side.layer)
        side, base = embedment.side, embedment.base
        layer = np.append(side.layer, base.layer)
        top, bottom = np.append(side.top, base.top), np.append(side.bottom, base.bottom)
        bottom = np.maximum(bottom, top + 0.001)
        covariance = covariance_of_averages(top[:, None], bottom[:, None], top, bottom, theta[layer])
        covariance *= strata.deposit[layer, None] == strata.deposit[layer]
        spread = strata.log_sd[layer]
        self._modes = spread[:, None] * symmetric_root(covariance, 1e-6)
        # What varies within a cell keeps its mean, here for φ′ too. The base rests on averages of logarithms.
        powers = np.where(strata.kind == Kind.KULHAWY, 1, SIDE_POWERS[strata.kind])[layer]
        powers[self._cells :] = 0
        self._medians = spread**2 / 2 * (powers * (1 - covariance.diagonal()) - 1)

    def estimate(self, state: str, dead: float, live: float, seed: int) -> Estimate:
        problem = self._problem(state, dead, live)
        if not problem.dimension:
            raise ConvergenceError("nothing is random")
        centres = _rough_design_point(problem)
        if state == "SLS" and self._shaft.model[0] == TZ:  # it can also fail by plunging
            ultimate, centres = self._problem("ULS", dead, live), np.hstack([centres, 0 * centres])
            centres[np.isin(problem.random, ultimate.random), 1:] = _rough_design_point(ultimate)
        side = 1.0 if problem.margin(np.zeros((problem.dimension, 1, 1)))[0, 0] >= 0 else -1.0
        return importance_sampling(problem, centres, side, _SAMPLES, seed)

    def _problem(self, state: str, dead: float, live: float) -> Problem:
        count = self._modes.shape[1]

        def margin(*values: Values) -> Values:
            shape = np.broadcast_shapes((1, 1), *map(np.shape, values))
            normals: Array = np.reshape(values[:count], (count, *shape))
            departures = np.tensordot(self._modes, normals, 1) + self._medians[:, None, None]
            return self._shaft.log_safety(state, departures[: self._cells], departures[self._cells :], values[count:])

        return Problem.of(margin, [*[Normal(0.0, 1.0)] * count, *self._shaft.variables(state, dead, live)])

    def betas(self, state: str, dead: float, live: float, seed: int) -> tuple[float | None, ...]:
        """β and the ends of its 95 % interval, or None for each where the samples give no answer."""
        try:
            found = self.estimate(state, dead, live, seed)
        except ConvergenceError:
            return None, None, None
        ends = (-float(ndtri(pf)) if 0 < pf < 1 and found.beta is not None else None for pf in found.interval[::-1])
        return found.beta, *ends


def _rough_design_point(problem: Problem) -> Array:
    origin = np.zeros((problem.dimension, 1))
    with np.errstate(all="ignore"):
        return descend(problem, origin, most_trials=8).u if problem.dimension else origin
