"""Correlation matrices, including the singular ones that ρ = 1 gives."""

import numpy as np

from xlsheets.arrays import Array, refuse

# A pivot below this is a variable that the earlier ones already fix.
_SINGULAR = 1e-13
_ROUNDING = 1e-6


def lower_factor(correlation: Array) -> Array:
    """L with L Lᵀ = `correlation`, which is (n, n) or (n, n, batch). LAPACK refuses singular matrices."""
    factor = np.zeros(correlation.shape)
    for j in range(len(correlation)):
        column = correlation[j:, j] - (factor[j:, :j] * factor[j, :j]).sum(axis=1)
        free = column[0] > _SINGULAR
        refuse(
            ~free & (np.abs(column).max(axis=0) > _ROUNDING),
            lambda _: "correlation is not positive semi-definite: no variables can have these coefficients",
        )
        factor[j:, j] = column * free / np.sqrt(np.maximum(column[0], _SINGULAR))
    return factor
