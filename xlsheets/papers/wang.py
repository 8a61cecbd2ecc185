"""The serviceability index that an ultimate limit state design implies, in undrained compression (Wang 2009)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from xlsheets.arrays import Array, Values, refuse
from xlsheets.quantities import COV, Quantity
from xlsheets.reliability.distributions import Lognormal
from xlsheets.reliability.estimate import Estimate
from xlsheets.reliability.sampling import SAMPLES, SEED, map_chunks
from xlsheets.shaft_inputs import DIAMETER, SETTLEMENT

BETA = Quantity("beta", "Reliability index", -50, 50)
BETA_ULS = BETA.called("beta_uls", "Reliability index against ULS")
BETA_SLS = BETA.called("beta_sls", "Reliability index against SLS")
CAPACITY_MEAN = Quantity("capacity_mean", "Mean capacity", 0, 1e9, "kN", lower_excluded=True)
LOAD_MEAN = CAPACITY_MEAN.called("load_mean", "Mean load")
CAPACITY_COV = COV.called("capacity_cov", "COV of the ultimate capacity")
LOAD_COV = COV.called("load_cov", "COV of the load")
RATIO_MEAN = Quantity("ratio_mean", "Mean of R = Q_SLS/Q_ULS", 0, 10, lower_excluded=True)
RATIO_COV = COV.called("ratio_cov", "COV of R", upper=2)
SETTLEMENT_SD = Quantity("settlement_sd_mm", "Standard deviation of the tolerable settlement", 0, 1000, "mm")
A = Quantity("a", "Hyperbolic parameter a, or its mean", 0, 0.5, lower_excluded=True)
B = Quantity("b", "Hyperbolic parameter b, or its mean", 0, 3, lower_excluded=True)
A_SD = Quantity("a_sd", "Standard deviation of a", 0, 0.5)
B_SD = Quantity("b_sd", "Standard deviation of b", 0, 1)

# From 27 load tests in clay (Phoon et al. 1995).
DATABASE_DIAMETERS = (0.18, 1.3)
DATABASE = {"a": 0.0040, "a_sd": 0.0024, "b": 0.7798, "b_sd": 0.1492}
# The level that each β reaches (U.S. Army Corps of Engineers 1997).
PERFORMANCE_LEVELS = {
    1.0: "Hazardous",
    1.5: "Unsatisfactory",
    2.0: "Poor",
    2.5: "Below average",
    3.0: "Above average",
    4.0: "Good",
    5.0: "High",
}


def lognormal_beta(capacity_mean: Values, capacity_cov: Values, load_mean: Values, load_cov: Values) -> Values:
    """Eq. 1."""
    capacity, load = _log_variance(CAPACITY_COV, capacity_cov), _log_variance(LOAD_COV, load_cov)
    margin = np.log(CAPACITY_MEAN.check(capacity_mean) / LOAD_MEAN.check(load_mean)) + (load - capacity) / 2
    return margin / _spread(capacity + load)


def hyperbolic_ratio(settlement_mm: Values, diameter: Values, a: Values, b: Values) -> Values:
    """Q/Q_ULS at a settlement (Eqs. 5 and 6)."""
    relative = SETTLEMENT.check(settlement_mm) / (1000 * DIAMETER.check(diameter))
    return relative / (A.check(a) + B.check(b) * relative)


def sls_line(ratio_mean: Values, ratio_cov: Values, capacity_cov: Values, load_cov: Values) -> tuple[Values, Values]:
    """C0 and C1 of β_SLS = C0 + C1 β_ULS (Eqs. 2–4)."""
    ratio = _log_variance(RATIO_COV, ratio_cov)
    ultimate = _log_variance(CAPACITY_COV, capacity_cov) + _log_variance(LOAD_COV, load_cov)
    total = np.sqrt(ratio + ultimate)
    return np.divide(np.log(RATIO_MEAN.check(ratio_mean)) - ratio / 2, total), _spread(ultimate) / total


def performance_level(beta: Values) -> list[str]:
    """The highest level reached; anything below 1.5 is hazardous."""
    reached = np.searchsorted(list(PERFORMANCE_LEVELS), np.ravel(BETA.check(beta)), side="right")
    return [list(PERFORMANCE_LEVELS.values())[max(index - 1, 0)] for index in reached]


@dataclass(frozen=True)
class Ratio:
    """R = Q_SLS/Q_ULS, where the tolerable settlement, a and b are independent."""

    diameter: Values
    settlement_mm: Values
    settlement_sd_mm: Values
    a: Values = DATABASE["a"]
    a_sd: Values = DATABASE["a_sd"]
    b: Values = DATABASE["b"]
    b_sd: Values = DATABASE["b_sd"]

    @property
    def mean(self) -> Values:
        """Eq. 7."""
        return hyperbolic_ratio(self.settlement_mm, self.diameter, self.a, self.b)

    @property
    def cov(self) -> Values:
        """Eq. 8, over the mean."""
        mean, relative = self.mean, self.settlement_mm / (1000 * self.diameter)
        of_settlement = self.a * SETTLEMENT_SD.check(self.settlement_sd_mm) / self.settlement_mm
        return (
            mean
            / relative
            * np.sqrt(A_SD.check(self.a_sd) ** 2 + (relative * B_SD.check(self.b_sd)) ** 2 + of_settlement**2)
        )

    @property
    def variables(self) -> list[Lognormal]:
        """Settlement over diameter, a and b. The paper gives only moments; lognormals keep all three positive."""
        _ = self.cov
        relative = Lognormal.from_moments(
            self.settlement_mm / (1000 * self.diameter), self.settlement_sd_mm / self.settlement_mm
        )
        return [relative, *(Lognormal.from_moments(m, sd / m) for m, sd in ((self.a, self.a_sd), (self.b, self.b_sd)))]

    def simulate(
        self, beta_uls: float, capacity_cov: float, load_cov: float, samples: float, seed: float
    ) -> tuple[float, float, Estimate]:
        """R's mean and COV, and pf at SLS. Given R that pf is known exactly, so only R is sampled."""
        spread = _spread(_log_variance(CAPACITY_COV, capacity_cov) + _log_variance(LOAD_COV, load_cov))
        variables, count, beta_uls = self.variables, int(SAMPLES.check(samples)), BETA_ULS.check(beta_uls)

        def sums(u: Array) -> list[float]:
            relative, a, b = (variable.from_standard(z) for variable, z in zip(variables, u, strict=True))
            ratio = relative / (a + b * relative)
            pf = ndtr(-beta_uls - np.log(ratio) / spread)
            return [ratio.sum(), (ratio * ratio).sum(), pf.sum(), (pf * pf).sum()]

        mean, square, pf, pf_square = np.sum(map_chunks(sums, 3, count, int(SEED.check(seed))), axis=0) / count
        cov = np.sqrt(max(pf_square / pf**2 - 1, 0) / count)
        return mean, np.sqrt(max(square / mean**2 - 1, 0)), Estimate.from_mean("Monte Carlo", pf, cov, count, 0)


def _log_variance(quantity: Quantity, cov: Values) -> Values:
    return np.log1p(quantity.check(cov) ** 2)


def _spread(variance: Values) -> Values:
    refuse(variance <= 0, lambda _: "both COVs are 0, so there is no finite β")
    return np.sqrt(variance)
