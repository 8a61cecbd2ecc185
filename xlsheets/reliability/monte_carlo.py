"""Plain Monte Carlo simulation."""

import numpy as np

from xlsheets.arrays import Array
from xlsheets.reliability.estimate import Estimate
from xlsheets.reliability.problem import Problem
from xlsheets.reliability.sampling import SAMPLES, SEED, map_chunks


def monte_carlo(problem: Problem, samples: float, seed: float) -> Estimate:
    """Count the failures of a batch of one."""
    total = int(SAMPLES.check(samples))

    def count(u: Array) -> tuple[int, int]:
        g = problem.margin(u[:, :, None])
        return int(np.count_nonzero(g < 0)), int(np.count_nonzero(np.isnan(g)))

    negative, undefined = np.sum(map_chunks(count, problem.dimension, total, int(SEED.check(seed))), axis=0)
    return Estimate.from_count(int(negative + undefined), total, int(undefined))
