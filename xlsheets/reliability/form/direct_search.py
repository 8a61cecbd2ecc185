"""A design point without gradients, for a g that jumps or is flat, as lookups and rounding make it.

A cloud of directions is drawn, each is followed to the limit surface, and the cloud is refitted to the
shortest ones (the cross-entropy method).
"""

import numpy as np

from xlsheets.arrays import Array
from xlsheets.reliability.correlation import symmetric_root
from xlsheets.reliability.form.restarts import bisect_rays, is_beyond
from xlsheets.reliability.problem import Problem

_MOST_ROUNDS = 300
_SETTLED = 3e-6


def search_without_gradients(problem: Problem, start: Array, side: float) -> Array | None:
    """From a point just beyond the surface of a batch of one; None if the cloud does not settle."""
    dimension, rng = problem.dimension, np.random.default_rng(0)
    count = 40 + 16 * dimension
    best, radius = start, float(np.linalg.norm(start))
    centre, covariance, excess = start / radius, np.eye(dimension) * 0.1 / dimension, 0.5
    for _ in range(_MOST_ROUNDS):
        cloud = centre[:, None] + symmetric_root(covariance) @ rng.standard_normal((dimension, count))
        cloud /= np.linalg.norm(cloud, axis=0)
        # The next radii lie about as close to the best as the last ones did, so few halvings are needed.
        inner, outer = radius / (1 + 4 * excess), radius * (1 + 4 * excess)
        directions = cloud[:, is_beyond(problem, cloud * outer, side)]
        if directions.shape[1] < 3:
            centre, covariance = best / radius, covariance / 4
            continue
        starts = np.where(is_beyond(problem, directions * inner, side), 0, inner)
        radii = bisect_rays(problem, directions, starts, outer, side, halvings=8 if starts.all() else 24)
        elite = np.argsort(radii, kind="stable")[: count // 5]
        if radii[elite[0]] < radius:
            best, radius = directions[:, elite[0]] * radii[elite[0]], float(radii[elite[0]])
        excess = max(float(radii[elite[-1]]) / radius - 1, excess / 4)
        if excess < _SETTLED:
            return best
        # Measured from the old centre, so that the cloud stretches along the way it is going.
        moves = directions[:, elite] - centre[:, None]
        centre, covariance = directions[:, elite].mean(axis=1), 0.4 * covariance + 0.6 * moves @ moves.T / len(elite)
    return None
