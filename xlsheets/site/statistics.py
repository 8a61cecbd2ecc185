"""Trend, scatter and scale of fluctuation of readings down one layer.

θ is estimated by restricted maximum likelihood, which allows for the trend having been fitted to the same
readings, for noise, and for the cone's own smoothing. Fitting a curve to the sample autocorrelation allows for none
of these, and gives too short a θ, which is the unsafe side.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlsheets.arrays import Array
from xlsheets.cells import Cell
from xlsheets.errors import InputError
from xlsheets.reliability.spatial import MODELS

FEWEST_READINGS = 12
STATISTICS_HEADER: list[Cell] = [
    "readings",
    "mean",
    "trend at top",
    "trend per m",
    "COV",
    "θ (m)",
    "95 % from",
    "95 % to",
    "warning",
]

# Closer readings than this say more about the cone's own smoothing than about the ground.
_LEAST_SPACING = 0.1
_MOST_POINTS = 160
_NOISE_SHARES = np.array([1e-6, 0.003, 0.01, 0.03, 0.07, 0.15, 0.25, 0.4, 0.6])
# The cone averages over a length of its own, which takes variance from the shortest waves: noise in reverse.
_SMOOTHING = np.array([0.35, 0.67, 0.9])
_HALF_CHI_SQUARE = 1.92
_LENGTHS_NEEDED = 15


@dataclass(frozen=True)
class Scale:
    """θ with its 95 % interval. `high` is infinite where the record sets no upper limit."""

    theta: float
    low: float
    high: float
    noise_share: float


class LayerReadings:
    def __init__(self, depths: Array, values: Array, top: float, bottom: float, model: str = "exponential") -> None:
        if bottom <= top:
            raise InputError(f"the layer from {top:g} to {bottom:g} m has no thickness")
        inside = np.flatnonzero((depths >= top) & (depths <= bottom))
        inside = inside[np.argsort(depths[inside], kind="stable")]
        self.depths, self.values, self._correlation = depths[inside], values[inside], MODELS[model].correlation
        self.length = float(np.ptp(self.depths)) if inside.size else 0.0
        self._thinned = np.unique(np.floor((self.depths - top) / self._spacing + 1e-6), return_index=True)[1]
        if len(self._thinned) < FEWEST_READINGS:
            raise InputError(
                f"from {top:g} to {bottom:g} m there are {len(self._thinned)} readings at least {_LEAST_SPACING} m "
                f"apart; {FEWEST_READINGS} are needed"
            )
        self.mean, centred = float(self.values.mean()), self.depths - self.depths.mean()
        self.slope = float((centred * self.values).sum() / (centred * centred).sum())
        self.at_top = self.mean + self.slope * float(top - self.depths.mean())
        self.residuals = self.values - self.mean - self.slope * centred
        kept_depths, kept = centred[self._thinned], self.values[self._thinned]
        self._kept_residuals = kept - np.polyval(np.polyfit(kept_depths, kept, 1), kept_depths)
        if self.mean <= 0 or self._kept_residuals.std() <= 1e-9 * np.abs(kept).max():
            raise InputError(f"from {top:g} to {bottom:g} m the readings have no scatter, or no mean above 0")
        self.cov = float(self.residuals.std(ddof=2)) / self.mean

    @property
    def _spacing(self) -> float:
        return max(_LEAST_SPACING, self.length / _MOST_POINTS)

    @cached_property
    def scale(self) -> Scale:
        depths, values = self.depths[self._thinned], self._kept_residuals / self._kept_residuals.std()
        lags, trend = np.abs(depths[:, None] - depths), np.column_stack([np.ones(len(depths)), depths - depths.mean()])
        coarse = np.linspace(math.log(float(np.median(np.diff(depths))) / 4), math.log(8 * self.length), 26)
        likelihoods = np.array([_log_likelihoods(self._correlation(lags / math.exp(t)), trend, values) for t in coarse])
        fine = np.linspace(coarse[0], coarse[-1], 1001)
        curves = _cubic(coarse, likelihoods, fine)
        profile = curves.max(axis=1)
        plausible = np.flatnonzero(profile >= profile.max() - _HALF_CHI_SQUARE)
        best = int(profile.argmax())
        low = math.exp(fine[plausible[0]]) if plausible[0] else 0.0
        high = math.exp(fine[plausible[-1]]) if plausible[-1] < len(fine) - 1 else math.inf
        return Scale(
            math.exp(fine[best]), low, high, float(np.append(_NOISE_SHARES, 0 * _SMOOTHING)[curves[best].argmax()])
        )

    @property
    def warning(self) -> str:
        scale = self.scale
        if scale.high == math.inf or self.length < _LENGTHS_NEEDED * scale.theta:
            return "the record is too short for θ, and the COV may be too low; take θ as inf, or as its upper limit"
        return "θ is shorter than the readings can resolve; take its upper limit" * (scale.low == 0)

    def autocorrelation(self, count: int) -> Array:
        """Rows of lag, sample autocorrelation and fitted one, out to a third of the record or a few θ."""
        step = max(float(np.median(np.diff(np.unique(self.depths)))), self.length / 5000)
        slots = np.round((self.depths - self.depths[0]) / step).astype(np.intp)
        filled = np.bincount(slots)
        series = np.bincount(slots, self.residuals) / np.maximum(filled, 1)
        reach = min(self.length / 3, 4 * self.scale.theta)
        shifts = np.minimum(np.round(np.linspace(0, max(reach / step, count - 1), count)).astype(int), len(series) - 1)
        sample = [series[k:] @ series[: len(series) - k] / (series @ series) for k in shifts]
        fitted = np.where(shifts, 1 - self.scale.noise_share, 1) * self._correlation(shifts * step / self.scale.theta)
        return np.column_stack([shifts * step, sample, fitted])


def statistics_row(depths: Array, values: Array, top: float, bottom: float, model: str) -> list[Cell]:
    """Under STATISTICS_HEADER. A layer with too little to go on says so in its own row."""
    try:
        layer = LayerReadings(depths, values, top, bottom, model)
    except InputError as error:
        return [*[None] * (len(STATISTICS_HEADER) - 1), str(error)]
    scale = layer.scale
    theta = scale.theta if scale.theta < layer.length else "inf"
    high = scale.high if scale.high < math.inf else "inf"
    return [
        float(len(layer.values)),
        layer.mean,
        layer.at_top,
        layer.slope,
        layer.cov,
        theta,
        scale.low,
        high,
        layer.warning or None,
    ]


def _log_likelihoods(correlation: Array, trend: Array, values: Array) -> Array:
    """For each share of noise and each degree of smoothing, with the variance and the trend eliminated."""
    spectrum, vectors = np.linalg.eigh(correlation)
    spectrum = np.maximum(spectrum, 1e-6)
    noisy = np.outer(1 - _NOISE_SHARES, spectrum) + _NOISE_SHARES[:, None]
    variances = np.vstack([noisy, spectrum - _SMOOTHING[:, None] * min(spectrum[0], 0.5)])
    rotated = vectors.T @ np.column_stack([trend, values])
    moments = np.einsum("ni,sn,nj->sij", rotated, 1 / variances, rotated)
    of_trend = np.linalg.slogdet(moments[:, :2, :2])[1]
    of_residual = np.linalg.slogdet(moments)[1] - of_trend
    return np.asarray(-(np.log(variances).sum(axis=1) + of_trend + (len(values) - 2) * of_residual) / 2)


def _cubic(x: Array, rows: Array, at: Array) -> Array:
    from scipy.interpolate import CubicSpline  # slow to import

    return np.asarray(CubicSpline(x, rows)(at))
