"""What a simulation reports."""

import math
from dataclasses import dataclass

from scipy.special import betaincinv, ndtri


@dataclass(frozen=True)
class Estimate:
    """`pf` is None where no failure was seen; `interval` (95 %) then gives the bound.

    Samples at which g is undefined count as failures, and are reported in `undefined`.
    """

    method: str
    pf: float | None
    cov: float
    interval: tuple[float, float]
    samples: int
    undefined: int = 0

    @classmethod
    def from_count(cls, failures: int, samples: int, undefined: int = 0) -> "Estimate":
        """With the exact interval of Clopper and Pearson."""
        safe = samples - failures
        interval = (
            float(betaincinv(failures, safe + 1, 0.025)) if failures else 0.0,
            float(betaincinv(failures + 1, safe, 0.975)) if safe else 1.0,
        )
        cov = math.sqrt(safe / (samples * failures)) if failures else math.inf
        return cls("Monte Carlo", failures / samples or None, cov, interval, samples, undefined)

    @classmethod
    def from_mean(
        cls, method: str, pf: float, cov: float, samples: int, undefined: int, sds: float = 1.96
    ) -> "Estimate":
        """The interval is lognormal, so that it stays above 0."""
        factor = math.exp(sds * math.sqrt(math.log1p(cov * cov)))
        return cls(method, min(pf, 1.0), cov, (pf / factor, min(pf * factor, 1.0)), samples, undefined)

    @property
    def beta(self) -> float | None:
        """The generalised index −Φ⁻¹(pf), or None where every sample, or none, failed."""
        return -float(ndtri(self.pf)) if self.pf and self.pf < 1 else None
