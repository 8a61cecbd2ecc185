"""How uncertain each layer is: its scatter, the error of its mean, and the error of its method."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from xlsheets.arrays import Array, Indices, Values
from xlsheets.job.capacity import Strata
from xlsheets.job.deposits import readings_in
from xlsheets.job.scatter import Scatter, scatter_of
from xlsheets.job.settings import Settings
from xlsheets.methods.registry import takes_sounding
from xlsheets.reliability.spatial import variance_reduction

PARTS = ("side", "base")
# Of each model error's log-variance, this much is one factor that the whole site shares.
SITE_SHARE = 0.7


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """`theta` and `mean_error` have an entry for each deposit, and the rest one for each layer.

    `mean_error` is the variance of a deposit's estimated mean, as a share of the variance at a point. No length of
    shaft averages it away. `model_covs` and `biases` are by part.
    """

    deposit: Indices
    scatter: tuple[Scatter, ...]
    theta: Array
    mean_error: Array
    model_covs: dict[str, Array]
    biases: dict[str, Array]
    site_share: float

    @classmethod
    def of(cls, strata: Strata, deposit: Indices, settings: Settings) -> "Uncertainty":
        ground = strata.ground
        scatter = tuple(scatter_of(strata, deposit, index, settings.is_format_1) for index in range(len(deposit)))
        members = [np.flatnonzero(deposit == number) for number in range(deposit.max() + 1)]
        theta = np.array([max(scatter[index].theta for index in layers) for layers in members])
        mean_error = np.zeros(len(members))
        if not settings.is_format_1:
            mean_error = np.array([_mean_error(strata, *pair) for pair in zip(members, theta.tolist(), strict=True)])
        usual = np.array(
            [
                (settings.is_notional and method.papers_model_covs) or method.model_covs(layer.soil)
                for layer, method in zip(ground.layers, strata.methods, strict=True)
            ]
        )
        covs = {}
        for part, default in zip(PARTS, usual.T, strict=True):
            typed = ground.column(f"{part}_model_cov")
            covs[part] = np.where(np.isnan(typed), default, typed)
        biases = {part: np.nan_to_num(ground.column(f"{part}_bias"), nan=1.0) for part in PARTS}
        return cls(deposit, scatter, theta, mean_error, covs, biases, 0.0 if settings.is_notional else SITE_SHARE)

    @cached_property
    def log_sd(self) -> Array:
        return np.asarray(log_sd(np.array([each.cov for each in self.scatter])))

    def without_averaging(self) -> "Uncertainty":
        return replace(self, theta=np.full(len(self.theta), math.inf))

    def by_deposit(self, layer: Indices, values: Array) -> Array:
        """Sums (deposits, shafts) of values (parts, 1, shafts) that belong to these layers."""
        return np.asarray((self.deposit[layer] == np.arange(len(self.theta))[:, None]) @ values[:, 0])


def log_sd(cov: Values) -> Values:
    return np.sqrt(np.log1p(cov * cov))


def _mean_error(strata: Strata, layers: Indices, theta: float) -> float:
    """1/n for n tests. A sounding's mean is itself an average over its length, with that average's variance."""
    ground = strata.ground
    errors = [1 / count for count in ground.column("readings")[layers] if not math.isnan(count)]
    inside = readings_in(ground, layers)
    if inside.size and any(takes_sounding(strata.methods[index], ground.layers[index].figures) for index in layers):
        assert ground.sounding is not None
        length = min(np.ptp(ground.sounding.depth[inside]), np.diff(ground.boundaries)[layers].sum())
        errors += [float(variance_reduction(float(length), theta)), 1 / inside.size]
    return float(max(errors, default=0.0))
