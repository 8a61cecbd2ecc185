"""Correlation matrices, including the singular ones that ρ = 1 gives."""

import numpy as np

from xlsheets.arrays import Array, at_least, refuse

# A pivot below this is a variable that the earlier ones already fix.
_SINGULAR = 1e-13
_ROUNDING = 1e-6


def lower_factor(correlation: Array) -> Array:
    """L with L Lᵀ = `correlation`, which is (n, n) or (n, n, batch). LAPACK refuses singular matrices."""
    factor = np.zeros(correlation.shape)
    for j in range(len(correlation)):
        column = correlation[j:, j] - np.add.reduce(factor[j:, :j] * factor[j, :j], axis=1) if j else correlation[:, 0]
        fixed = ~(column[0] > _SINGULAR)
        if np.count_nonzero(fixed):
            refuse(
                fixed & (np.abs(column).max(axis=0) > _ROUNDING),
                lambda _: "correlation is not positive semi-definite: no variables can have these coefficients",
            )
            column = column * ~fixed
        factor[j:, j] = column / at_least(column[0], _SINGULAR) ** 0.5
    return factor


def symmetric_root(covariance: Array, negligible: float = 0.0) -> Array:
    """S with S S = `covariance`, leaving out modes whose variance is `negligible` or less.

    Sample through this, never through eigenvectors: their signs and order differ between BLAS kernels, and a seed
    would give other numbers on another machine.
    """
    spectrum, vectors = np.linalg.eigh(covariance)
    return np.asarray((vectors * np.sqrt(np.where(spectrum > negligible, spectrum, 0))) @ vectors.T)
