"""FORM for a whole batch at once, where g moves one way along each ray from the origin but may have kinks.

Caps and tabulated curves make many small kinks. The general solver takes each such case alone; here they stay together.
"""

import numpy as np

from xlsheets.arrays import Array
from xlsheets.reliability.form.descent import descend, dot
from xlsheets.reliability.form.solver import FormResult, Status, try_form
from xlsheets.reliability.problem import Problem

_SMOOTH_TRIALS = 16
# Turns towards the normal, each a share of the way: enough in sum to finish a descent, and ending fine.
_TURNS = 0.35 * 0.75 ** np.arange(18)
_ON_SURFACE = 1e-6


def monotone_form(problem: Problem) -> FormResult:
    """As `try_form`, to which it leaves the members that it cannot settle. It does not look for other design points."""
    if not problem.dimension:
        return try_form(problem)
    with np.errstate(all="ignore"):
        origin = np.zeros((problem.dimension, problem.size))
        side = np.where(problem.margin(origin[:, None])[0] < 0, -1.0, 1.0)
        u = settle(problem, origin, side)
    beta = side * np.sqrt(dot(u, u))
    status = np.full(problem.size, Status.CONVERGED.value)
    unsettled = np.flatnonzero(np.isnan(beta))
    if unsettled.size:
        general = try_form(problem.take(unsettled))
        beta[unsettled], status[unsettled], u[:, unsettled] = general.beta, general.status, general.u
    return FormResult(problem, beta, status, u)


def settle(problem: Problem, start: Array, side: Array) -> Array:
    """The design point that each member reaches from its start, or NaN. `side` is the sign of g at the origin."""
    ended = descend(problem, start, _SMOOTH_TRIALS)
    u = ended.u
    stalled = np.flatnonzero(~ended.converged)
    if stalled.size:
        u[:, stalled] = _along_kinks(problem.take(stalled), u[:, stalled], side[stalled])
    return u


def _along_kinks(problem: Problem, u: Array, side: Array) -> Array:
    """The direction turns towards the normal of each face that it meets, by less each time, so ending between them."""
    best, least = u, np.full(problem.size, np.inf)
    for turn in _TURNS:
        g, gradient = problem.linearise(u)
        radius = np.sqrt(dot(u, u))
        direction = u / radius
        reach = radius - g / dot(gradient, direction)
        # Only a point close to the surface tells how far away the surface is.
        is_better = (reach < least) & (np.abs(reach - radius) < 0.02)
        best = np.where(is_better, direction * reach, best)
        least = np.where(is_better, reach, least)
        direction = (1 - turn) * direction - turn * side * gradient / np.sqrt(dot(gradient, gradient))
        u = direction * (dot(gradient, u) - g) / dot(gradient, direction)
    for _ in range(3):
        g, gradient = problem.linearise(best)
        best = best * (1 - g / dot(gradient, best))
    return np.where((np.abs(g) < _ON_SURFACE) & (least < np.inf), best, np.nan)
