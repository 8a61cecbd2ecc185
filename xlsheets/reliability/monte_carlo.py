"""Plain Monte Carlo simulation, with an exact interval."""

from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv

from xlsheets.arrays import Array
from xlsheets.reliability.problem import Problem
from xlsheets.reliability.sampling import SAMPLES, SEED, map_chunks


@dataclass(frozen=True)
class Count:
    """`failures` includes the samples at which g is undefined: they are never taken as safe."""

    samples: int
    failures: int
    undefined: int

    @property
    def pf(self) -> float | None:
        """None where no failure was seen: `interval` then gives the bound."""
        return self.failures / self.samples if self.failures else None

    @property
    def interval(self) -> tuple[float, float]:
        """The 95 % interval of Clopper and Pearson."""
        safe = self.samples - self.failures
        return (
            float(betaincinv(self.failures, safe + 1, 0.025)) if self.failures else 0.0,
            float(betaincinv(self.failures + 1, safe, 0.975)) if safe else 1.0,
        )


def monte_carlo(problem: Problem, samples: float, seed: float) -> Count:
    """Count the failures of a batch of one."""
    total = int(SAMPLES.check(samples))

    def count(u: Array) -> tuple[int, int]:
        g = problem.margin(u[:, :, None])
        return int(np.count_nonzero(g < 0)), int(np.count_nonzero(np.isnan(g)))

    negative, undefined = np.sum(map_chunks(count, problem.dimension, total, int(SEED.check(seed))), axis=0)
    return Count(total, int(negative + undefined), int(undefined))
