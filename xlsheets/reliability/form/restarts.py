"""Further starting points, for when the search from the medians fails or may not be the nearest."""

import numpy as np

from xlsheets.arrays import Array, Indices, Mask, Values
from xlsheets.reliability.form.descent import dot
from xlsheets.reliability.problem import Problem

_ARC = np.radians([4, 13, 30, 55, 90])
_COSINES, _SINES = np.cos(_ARC)[:, None, None], np.sin(_ARC)[:, None, None]
_NEAR_RADII = np.concatenate([np.arange(0, 6, 0.25), np.arange(6, 12.1, 0.5)])
_FAR_RADII = np.geomspace(12, 1000, 24)


def starts_beside(problem: Problem, u: Array, side: Array) -> tuple[Indices, Array]:
    """Members and points that hint at a nearer design point than `u`.

    On the sphere through the nearest design point, g moves away from failure as one leaves the point.
    Arcs are walked in every tangent direction, and a place where g turns back is a start.
    """
    dimension, size = u.shape
    radius = np.sqrt(dot(u, u))
    # A Householder reflection of the axes gives an orthonormal set of tangents.
    mirror = u / radius
    mirror[0] += np.where(mirror[0] < 0, -1, 1)
    tangents = (np.eye(dimension)[:, 1:, None] - mirror[:, None] * mirror[1:] / np.abs(mirror[0])) * radius
    tangents = np.concatenate([tangents, -tangents], axis=1)
    points = (u[:, None, None] * _COSINES + tangents[:, None] * _SINES).reshape(dimension, -1, size)
    safety = side * problem.margin(points).reshape(len(_ARC), -1, size)
    falling = np.concatenate([safety[:1] < 0, safety[1:] < safety[:-1]])
    falling[:-1] &= ~falling[1:]
    falling = falling.reshape(-1, size)
    if dimension > 2:
        # In a plane the arcs pass the axes. In more dimensions they miss failure driven by one variable.
        axes = np.hstack([np.eye(dimension), -np.eye(dimension)])[:, :, None] * radius
        inward = axes + 0.3 * u[:, None]
        inward *= radius / np.sqrt(dot(inward, inward))
        on_axis = side * problem.margin(axes)
        points = np.concatenate([points, axes], axis=1)
        falling = np.vstack([falling, (on_axis < 0) | (on_axis < side * problem.margin(inward))])
    point, members = falling.nonzero()
    return members, points[:, point, members]


def crossings_on_rays(problem: Problem, side: float, rays: int) -> Array:
    """Where rays from the origin first cross the limit surface of a batch of one, nearest first."""
    dimension = problem.dimension
    scattered = np.random.default_rng(0).standard_normal((dimension, rays // 2 if dimension > 1 else 0))
    directions = np.hstack([np.eye(dimension), np.ones((dimension, 1)), scattered])
    directions = np.hstack([directions, -directions]) / np.tile(np.linalg.norm(directions, axis=0), 2)
    for radii in (_NEAR_RADII, _FAR_RADII):
        crossed = is_beyond(problem, directions[:, :, None] * radii[1:], side)
        hit = crossed.any(axis=1)
        if hit.any():
            directions, first = directions[:, hit], crossed[hit].argmax(axis=1)
            found = bisect_rays(problem, directions, radii[first], radii[first + 1], side, halvings=12)
            return np.asarray((directions * found)[:, np.argsort(found, kind="stable")])
    return np.empty((dimension, 0))


def is_beyond(problem: Problem, points: Array, side: float) -> Mask:
    """Whether points (dimension, ...) of a batch of one lie across the surface from the origin."""
    g = problem.margin(points.reshape(problem.dimension, -1, 1)).reshape(points.shape[1:])
    return (g < 0) if side > 0 else (g >= 0)


def bisect_rays(problem: Problem, directions: Array, inner: Values, outer: Values, side: float, halvings: int) -> Array:
    """The radius just beyond the surface, along each direction."""
    for _ in range(halvings):
        middle = (inner + outer) / 2
        past = is_beyond(problem, directions * middle, side)
        inner, outer = np.where(past, inner, middle), np.where(past, middle, outer)
    return np.asarray(outer)
