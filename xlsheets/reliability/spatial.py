"""Averages of a stationary random field over intervals (Vanmarcke 1977, 1983)."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import erf

from xlsheets.arrays import Values, at_least, choose
from xlsheets.quantities import Choice, Quantity


class CorrelationModel(NamedTuple):
    """Functions of distance over θ. θ is twice the area under `correlation`, in every model."""

    correlation: Callable[[Values], Values]
    variance_reduction: Callable[[Values], Values]


MODELS = {
    "exponential": CorrelationModel(
        lambda x: np.exp(-2 * x),
        lambda x: (1 + np.expm1(-2 * x) / (2 * x)) / x,
    ),
    "squared exponential": CorrelationModel(
        lambda x: np.exp(-math.pi * x * x),
        lambda x: (erf(math.sqrt(math.pi) * x) + np.expm1(-math.pi * x * x) / (math.pi * x)) / x,
    ),
    "second-order Markov": CorrelationModel(
        lambda x: (1 + 4 * x) * np.exp(-4 * x),
        lambda x: (1 + np.exp(-4 * x) / 2 + 3 * np.expm1(-4 * x) / (8 * x)) / x,
    ),
    "triangular": CorrelationModel(
        lambda x: np.maximum(1 - x, 0),
        lambda x: np.where(x <= 1, 1 - x / 3, (1 - 1 / (3 * x)) / x),
    ),
}

MODEL = Choice(
    "model",
    "Correlation model",
    tuple(MODELS),
    {
        "exp": "exponential",
        "single exponential": "exponential",
        "gaussian": "squared exponential",
        "markov 2": "second-order Markov",
        "2nd order markov": "second-order Markov",
    },
)
THETA = Quantity("theta", "Scale of fluctuation θ", 0, unit="m", may_be_infinite=True)
LENGTH = Quantity("length", "Averaging length", 0, unit="m")
LENGTH_1 = Quantity("length_1", "Length of the first interval", 0.001, 10_000, "m")
LENGTH_2 = LENGTH_1.called("length_2", "Length of the second interval")
GAP = Quantity("gap", "Clear distance between the intervals", 0, 10_000, "m")

# Below this length over θ the closed forms cancel, and Γ² = 2∫(1 − t) ρ(xt) dt is integrated instead.
_SHORT = 0.02
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_NODES = (_NODES + 1) / 2
_WEIGHTS = _WEIGHTS * (1 - _NODES)
# Stands in for θ = 0 or a ratio that overflows, so that no model meets ∞ × 0.
_FAR = 1e150


def variance_reduction(length: Values, theta: Values, model: str = "exponential") -> Values:
    """Γ²: the variance of the average over `length`, as a fraction of the point variance."""
    return _reduction(LENGTH.check(length), THETA.check(theta), MODELS[MODEL.check(model)])


def average_correlation(
    length_1: Values, length_2: Values, theta: Values, gap: Values = 0.0, model: str = "exponential"
) -> Values:
    """ρ between the averages over two intervals `gap` apart. With no gap, Eq. 8 of Luo and Juang (2012)."""
    return two_averages(length_1, length_2, theta, gap, model)[2]


def two_averages(
    length_1: Values, length_2: Values, theta: Values, gap: Values, model: str
) -> tuple[Values, Values, Values]:
    """Γ² of each interval, and ρ between their averages."""
    first, second, gap = LENGTH_1.check(length_1), LENGTH_2.check(length_2), GAP.check(gap)
    theta, field = THETA.check(theta), MODELS[MODEL.check(model)]
    reduction_1, reduction_2 = _reduction(first, theta, field), _reduction(second, theta, field)

    def integral_variance(length: Values) -> Values:
        return length * length * _reduction(length, theta, field)

    is_apart = np.count_nonzero(gap)
    if is_apart:
        excess = integral_variance(gap) - integral_variance(gap + first) - integral_variance(gap + second)
    else:
        excess = -first * first * reduction_1 - second * second * reduction_2
    covariance = (integral_variance(first + gap + second) + excess) / (2 * first * second)
    if is_apart:
        # Far apart the differences above cancel, and the intervals act as points.
        as_points = field.correlation(_ratio(gap + (first + second) / 2, theta))
        covariance = np.where(first + second < 1e-4 * gap, as_points, covariance)
    rho = at_least(covariance / at_least((reduction_1 * reduction_2) ** 0.5, 1 / _FAR), 0.0)
    return reduction_1, reduction_2, choose((theta == math.inf) | (rho > 1), 1.0, rho)


def covariance_of_averages(
    top_1: Values, bottom_1: Values, top_2: Values, bottom_2: Values, theta: Values, model: str = "exponential"
) -> Values:
    """Between the averages of a field of unit variance over any two intervals, overlapping or not, of some length."""

    def integral_variance(length: Values) -> Values:
        return length * length * _reduction(np.abs(length), theta, MODELS[model])

    crossed = integral_variance(bottom_2 - top_1) + integral_variance(bottom_1 - top_2)
    aligned = integral_variance(top_2 - top_1) + integral_variance(bottom_2 - bottom_1)
    return (crossed - aligned) / (2 * (bottom_1 - top_1) * (bottom_2 - top_2))


def _ratio(length: Values, theta: Values) -> Values:
    if type(length) is type(theta) is float and theta > 0:
        return min(length / theta, _FAR)
    with np.errstate(all="ignore"):
        return np.where(length == 0, 0.0, np.minimum(np.divide(length, np.abs(theta)), _FAR))


def _reduction(length: Values, theta: Values, field: CorrelationModel) -> Values:
    x = _ratio(length, theta)
    if type(x) is float and _SHORT <= x < _FAR:
        return float(field.variance_reduction(x))
    x = np.asarray(x)
    reduction = np.where(x < _FAR, field.variance_reduction(np.maximum(x, _SHORT)), 0.0)
    short = x < _SHORT
    if short.any():
        reduction[short] = 1 - ((1 - field.correlation(x[short][:, None] * _NODES)) * _WEIGHTS).sum(axis=1)
    return reduction[()]
