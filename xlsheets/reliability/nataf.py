"""From Pearson's correlation of the variables to the correlation of their standard normals (Nataf)."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from xlsheets.arrays import Array
from xlsheets.errors import InputError
from xlsheets.reliability.correlation import lower_factor
from xlsheets.reliability.distributions import NODES, WEIGHTS, Distribution
from xlsheets.reliability.variables import Variable


def normal_correlation(variables: Sequence[Variable], pearson: Array) -> Array:
    # By Mehler's formula, Pearson's ρ is a power series in the normal one, in the Hermite coefficients.
    series = [_hermite_coefficients(v.distribution) if v.distribution.is_random else None for v in variables]
    normal = np.eye(len(variables))
    for i, j in combinations(range(len(variables)), 2):
        first, second = series[i], series[j]
        if pearson[i, j] and first is not None and second is not None:
            pair = f"{variables[i].name} and {variables[j].name}"
            normal[i, j] = normal[j, i] = _invert(first * second, pearson[i, j], pair)
    try:
        lower_factor(normal)
    except InputError:
        raise InputError("correlation is not positive semi-definite once taken to normal space (Nataf)") from None
    return normal


def _hermite_coefficients(distribution: Distribution, terms: int = 24) -> Array:
    x = distribution.from_standard(NODES)
    x = x - x @ WEIGHTS
    previous, current, coefficients = np.ones(len(NODES)), NODES, [0.0]
    for order in range(1, terms + 1):
        coefficients.append(float(x * current @ WEIGHTS))
        previous, current = current, (NODES * current - math.sqrt(order) * previous) / math.sqrt(order + 1)
    return np.asarray(np.divide(coefficients, math.hypot(*coefficients)))


def _invert(series: Array, pearson: float, pair: str) -> float:
    curve = np.polynomial.Polynomial(series)
    least, most = curve(-1.0), curve(1.0)
    if not least - 1e-9 <= pearson <= most + 1e-9:
        raise InputError(
            f"a Pearson correlation of {pearson:g} between {pair} is unattainable with their distributions; "
            f"it must be from {least:.3g} to {most:.3g}"
        )
    low, high = -1.0, 1.0
    for _ in range(52):
        middle = (low + high) / 2
        low, high = (middle, high) if curve(middle) < pearson else (low, middle)
    return round(middle, 12)
