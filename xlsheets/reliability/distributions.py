"""Distributions, each a monotone map from a standard normal z to the variable x."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from xlsheets.arrays import Indices, Values, take


@dataclass(frozen=True)
class Distribution(ABC):
    """Each parameter is one number, or one per member of a batch."""

    @abstractmethod
    def from_standard(self, z: Values) -> Values:
        """The x that has the same probability below it as z."""

    @property
    def is_random(self) -> Values:
        return True

    def take(self, members: Indices) -> Self:
        return type(self)(*(take(parameter, members) for parameter in vars(self).values()))

    def equivalent_normal(self, z: Values) -> tuple[Values, Values]:
        """μN and σN of the normal that has the same probability and density at z (Rackwitz–Fiessler)."""
        step = 1e-5
        sd = (self.from_standard(z + step) - self.from_standard(z - step)) / (2 * step)
        return self.from_standard(z) - sd * z, sd


@dataclass(frozen=True)
class Normal(Distribution):
    mean: Values
    sd: Values

    def from_standard(self, z: Values) -> Values:
        return self.mean + self.sd * z

    @property
    def is_random(self) -> Values:
        return self.sd > 0


@dataclass(frozen=True)
class Lognormal(Distribution):
    median: Values
    log_sd: Values

    @classmethod
    def from_moments(cls, mean: Values, cov: Values, variance_reduction: Values = 1.0) -> Self:
        """Averaging acts on ln x: it narrows the spread and leaves the median where it was."""
        return cls(mean / (1 + cov * cov) ** 0.5, np.sqrt(np.log1p(cov * cov) * variance_reduction))

    def from_standard(self, z: Values) -> Values:
        return self.median * np.exp(self.log_sd * z)

    @property
    def is_random(self) -> Values:
        return self.log_sd > 0
