"""The local search for a design point, for all members of a batch at once.

It is the Hasofer–Lind–Rackwitz–Fiessler step with two safeguards. The part of the step that runs along
the limit surface is scaled by a secant estimate of curvature, since the plain step oscillates once
β × curvature passes 1. A step is then halved until it lowers an augmented Lagrangian and stays where g
is defined.
"""

from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Mask
from xlsheets.reliability.problem import Problem

TOLERANCE = 1e-5
_SMALLEST_FRACTION = 1e-4
_PENALTY = 2.0


class Descent(NamedTuple):
    """Where each search ended. `normal` is the unit gradient of g there."""

    u: Array
    normal: Array
    converged: Mask


class _Iterate(NamedTuple):
    u: Array
    normal: Array
    slope: Array  # |∇g|
    gap: Array  # g/|∇g|: the distance to the linearised surface
    drift: Array  # the plain step's part along the surface
    drift_squared: Array
    multiplier: Array
    radius_squared: Array
    scale: Array

    def step(self) -> Array:
        return self.scale * self.drift - self.gap * self.normal

    def merit(self, radius_squared: Array, gap: Array) -> Array:
        return radius_squared / 2 + gap * (self.multiplier + _PENALTY * gap)


def descend(problem: Problem, start: Array, most_trials: int = 80) -> Descent:
    """Search from `start`, which has the shape (dimension, size)."""
    result = Descent(start.copy(), np.zeros(start.shape), np.zeros(problem.size, dtype=bool))
    members = np.arange(problem.size)
    current = _examine(problem, start)
    fraction = np.ones(problem.size)
    for trials_left in range(most_trials, -1, -1):
        error_squared = current.gap * current.gap + current.drift_squared
        converged = error_squared < TOLERANCE**2 * (1 + current.radius_squared)
        going = ~converged & np.isfinite(error_squared) & (fraction > _SMALLEST_FRACTION) & (trials_left > 0)
        if not going.all():
            result.u[:, members] = np.where(converged, current.u + current.step(), current.u)
            result.normal[:, members] = current.normal
            result.converged[members] = converged
            kept = np.flatnonzero(going)
            if not kept.size:
                break
            members, fraction, problem = members[kept], fraction[kept], problem.take(kept)
            current = _Iterate(*(part.take(kept, axis=-1) for part in current))
        current, fraction = _try_step(problem, current, fraction)
    return result


def _examine(problem: Problem, u: Array) -> _Iterate:
    g, gradient = problem.linearise(u)
    slope = np.sqrt(dot(gradient, gradient))
    normal, gap = gradient / slope, g / slope
    along = dot(u, normal)
    drift = along * normal - u
    return _Iterate(u, normal, slope, gap, drift, dot(drift, drift), gap - along, dot(u, u), np.ones(len(g)))


def _try_step(problem: Problem, current: _Iterate, fraction: Array) -> tuple[_Iterate, Array]:
    trial = _examine(problem, current.u + fraction * current.step())
    before = current.merit(current.radius_squared, current.gap)
    after = current.merit(trial.radius_squared, trial.gap * trial.slope / current.slope)
    accepted = after < before

    moved = fraction * current.scale
    secant = moved * current.drift_squared / (current.drift_squared - dot(current.drift, trial.drift))
    # A step mostly across the surface says nothing of the curvature along it.
    informative = (secant > 0) & (current.gap * current.gap < current.drift_squared)
    trial = trial._replace(scale=np.where(informative, np.minimum(secant, 10), current.scale))
    if not accepted.all():
        trial = _Iterate(*(np.where(accepted, new, old) for new, old in zip(trial, current, strict=True)))
    return trial, np.where(accepted, 1.0, fraction / 2)


def dot(a: Array, b: Array) -> Array:
    """Scalar products of vectors that run along the first axis."""
    product: Array = np.add.reduce(a * b)
    return product
