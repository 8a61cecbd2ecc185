"""Spatial averaging."""

from udfs._declaration import Category
from xlsheets.arrays import Values
from xlsheets.declarations import optional
from xlsheets.reliability import spatial

_CATEGORY = Category("Spatial averaging")
MODEL = optional(spatial.MODEL, "exponential")


@_CATEGORY.sweeping(spatial.LENGTH, spatial.THETA, MODEL)
def rbd_vrf(length: Values, theta: Values, model: str) -> Values:
    """Variance reduction factor Γ² of a property averaged over a length (Vanmarcke 1983)."""
    return spatial.variance_reduction(length, theta, model)


@_CATEGORY.sweeping(spatial.LENGTH_1, spatial.LENGTH_2, spatial.THETA, optional(spatial.GAP, 0.0), MODEL)
def rbd_rho(length_1: Values, length_2: Values, theta: Values, gap: Values, model: str) -> Values:
    """Correlation ρ between the averages of one property over two intervals (Vanmarcke 1977)."""
    return spatial.average_correlation(length_1, length_2, theta, gap, model)
