"""The second-order correction of Hohenbichler and Rackwitz (1988), summed over the design points."""

import numpy as np
from scipy.special import log_ndtr, ndtr

from xlsheets.arrays import Array
from xlsheets.errors import ConvergenceError
from xlsheets.reliability.form.design_points import DesignPoints
from xlsheets.reliability.problem import Problem


def sorm_pf(problem: Problem, found: DesignPoints) -> float:
    with np.errstate(all="ignore"):
        beyond = 0.0
        for index, point in enumerate(found.points.T):
            # At a kink the curvature depends on the step used to measure it.
            fine, coarse = (_beyond(problem, point, found.side, step) for step in (0.002, 0.02))
            if np.isclose(fine, coarse, rtol=0.02, atol=0):
                beyond += fine
            elif index == 0 or ndtr(-np.linalg.norm(point)) > 0.05 * beyond:
                raise ConvergenceError("SORM does not apply: the surface has a kink or bends back too sharply")
    if not 1e-300 < beyond < 1:
        raise ConvergenceError("SORM gives no usable probability here")
    return beyond if found.side > 0 else 1 - beyond


def _beyond(problem: Problem, point: Array, side: float, step: float) -> float:
    """The probability on the far side of the paraboloid that fits the surface at one design point."""

    def margin(offsets: Array) -> Array:
        points = point[:, None] + step * offsets.reshape(len(point), -1)
        return side * problem.margin(points[:, :, None]).reshape(offsets.shape[1:])

    axes = np.eye(len(point))
    gradient = (margin(axes) - margin(-axes)) / (2 * step)
    tangents = np.linalg.qr(np.nan_to_num(gradient)[:, None], mode="complete")[0][:, 1:]
    bending = np.zeros((0, 0))
    if tangents.size:
        a, b = tangents[:, :, None], tangents[:, None, :]
        bending = (margin(a + b) - margin(a - b) - margin(b - a) + margin(-a - b)) / (4 * step * step)
        bending = bending / np.linalg.norm(gradient)
    if not np.isfinite(bending).all():
        return np.nan
    beta = float(np.linalg.norm(point))
    hazard = np.exp(-beta * beta / 2 - log_ndtr(-beta)) / np.sqrt(2 * np.pi)
    factors = 1 + hazard * np.linalg.eigvalsh(bending)
    return float(ndtr(-beta) / np.sqrt(factors).prod()) if (factors > 0.02).all() else np.nan
