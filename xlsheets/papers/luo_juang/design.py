"""The search over depths and diameters for the cheapest shaft that meets its targets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlsheets.arrays import Array, Mask, Values, refuse
from xlsheets.errors import ConvergenceError, InputError
from xlsheets.papers.luo_juang.reliability import Shaft, shaft_problem
from xlsheets.reliability.form import REASONS, Status, try_form
from xlsheets.shaft_inputs import TARGET_BETA, TARGET_SLS, TARGET_ULS, UNIT_COST

MOST_TRIALS = 1_000_000
NO_DEPTH = "No depth in the range is enough"


@dataclass(frozen=True)
class Option:
    """One diameter's design. A depth is None where none in the range is enough."""

    diameter: float
    depth_uls: float | None
    depth_sls: float | None
    depth: float | None
    cost: float | None

    @property
    def governing(self) -> str:
        uls, sls = self.depth_uls or math.inf, self.depth_sls or math.inf
        return "both" if uls == sls else "ULS" if uls > sls else "SLS"


def least_depths(limit_state: str, shaft: Shaft, target_beta: Values, depths: Array) -> list[float | None]:
    """For each of a flat batch of shafts, whose own depth is ignored, the least depth that is enough."""
    enough = _meets(limit_state, shaft, TARGET_BETA.check(target_beta), depths)
    return [_first(depths, row) for row in enough]


def design_options(
    shaft: Shaft, unit_cost: Values, target_uls: float, target_sls: float, depths: Array
) -> list[Option]:
    """One option for each diameter of `shaft`. β is not assumed to rise with depth."""
    uls = _meets("ULS", shaft, TARGET_ULS.check(target_uls), depths)
    sls = _meets("SLS", shaft, TARGET_SLS.check(target_sls), depths)
    diameters, costs = np.broadcast_arrays(np.ravel(shaft.diameter), UNIT_COST.check(unit_cost))
    options = []
    for diameter, cost, meets_uls, meets_sls in zip(diameters.tolist(), costs.tolist(), uls, sls, strict=True):
        depth = _first(depths, meets_uls & meets_sls)
        price = None if depth is None else depth * cost
        options.append(Option(diameter, _first(depths, meets_uls), _first(depths, meets_sls), depth, price))
    return options


def cheapest(options: Sequence[Option]) -> Option | None:
    """The first listed wins a tie."""
    feasible = [option for option in options if option.cost is not None]
    return min(feasible, key=lambda option: float(f"{option.cost:.12g}"), default=None)


def _meets(limit_state: str, shaft: Shaft, target: Values, depths: Array) -> Mask:
    """(shafts, depths): whether β reaches the target."""
    count = math.prod(shaft.shape)
    if count * len(depths) > MOST_TRIALS:
        raise InputError(f"{count} shafts at {len(depths)} depths are more than {MOST_TRIALS} trials")
    columns = {name: value[:, None] for name, value in shaft.flattened().arrays.items()}
    columns["depth"] = depths
    problem = shaft_problem(limit_state, replace(shaft, **columns))
    # A shaft that fails at the medians misses every target, and its design point can be very hard to find.
    hopeful = np.flatnonzero(~(problem.margin(np.zeros((problem.dimension, 1, problem.size)))[0] < 0))
    beta, status = np.full((count, len(depths)), -np.inf), np.zeros((count, len(depths)), dtype=np.intp)
    if hopeful.size:
        result = try_form(problem.take(hopeful))
        beta.flat[hopeful], status.flat[hopeful] = result.beta, result.status
    unknown = np.isnan(beta)

    def describe(index: int) -> str:
        at = unknown[index].argmax()
        return f"at a depth of {depths[at]:g} m, {REASONS[Status(status[index, at])]}"

    refuse(unknown.any(axis=1), describe, ConvergenceError)
    return np.asarray(beta >= np.reshape(target, (-1, 1)))


def _first(depths: Array, enough: Mask) -> float | None:
    return float(depths[enough.argmax()]) if enough.any() else None
