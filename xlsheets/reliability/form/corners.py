"""A design point on a kink of the limit surface, where no single gradient points at it.

Gradients are sampled around the current point, so that every face of the corner is linearised. The
next point is the nearest one behind all those planes, and the sample shrinks as the point settles.
"""

import numpy as np

from xlsheets.arrays import Array
from xlsheets.reliability.form.descent import TOLERANCE
from xlsheets.reliability.problem import Problem

_MOST_ROUNDS = 150


def settle_in_corner(problem: Problem, start: Array, side: float) -> Array | None:
    """The design point near `start` of a batch of one, or None. `side` is the sign of g at the origin."""
    dimension = problem.dimension
    around = problem.take(np.zeros(2 * dimension + 1, dtype=np.intp))
    rng = np.random.default_rng(0)
    u, reach = start, 0.05
    previous = np.zeros(dimension)
    for _ in range(_MOST_ROUNDS):
        size = 1 + float(np.linalg.norm(u))
        axes = np.linalg.qr(rng.standard_normal((dimension, dimension)))[0]
        points = u[:, None] + reach * size * np.hstack([np.zeros((dimension, 1)), axes, -axes])
        g, gradient = around.linearise(points)
        target = _nearest_behind_planes(points / size, side * g / size, side * gradient)
        if target is None:
            return None
        step = target - u / size
        length = float(np.linalg.norm(step))
        if length > reach:
            u = u + step * (size * reach / length)
            reach = min(1.5 * reach, 0.5) if step @ previous > 0 else 0.7 * reach
        elif reach > TOLERANCE:
            u, reach = target * size, reach / 4
        else:
            return target * size
        if reach < TOLERANCE / 10:
            return None
        previous = step
    return None


def _nearest_behind_planes(points: Array, g: Array, gradient: Array) -> Array | None:
    """The shortest v with g + ∇g·(v − point) ≤ 0 for all points (Lawson and Hanson's least distance)."""
    from scipy.optimize import nnls  # slow to import, and few problems come here

    planes = np.vstack([-gradient, g - (gradient * points).sum(axis=0)]) / np.linalg.norm(gradient, axis=0)
    planes = planes[:, np.isfinite(planes).all(axis=0)]
    if not planes.size:
        return None
    last = np.eye(len(planes))[-1]
    try:
        residual = planes @ nnls(planes, last, maxiter=100 * planes.size)[0] - last
    except (RuntimeError, np.linalg.LinAlgError):
        return None
    return None if residual[-1] > -1e-12 else np.asarray(-residual[:-1] / residual[-1])
