"""Shafts against the job's design code: with the layers as logged, in the weakest way that each can fail."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array
from xlsheets.codes.code import CLAY, ROCK, SAND, Combination, Resistances
from xlsheets.job.bearing import Way, block_side_share
from xlsheets.job.capacity import Parts, softness
from xlsheets.job.job import Job
from xlsheets.job.marks import Mark
from xlsheets.job.shafts import Shafts


class Factored(NamedTuple):
    """What a code lets each of some sizes carry. It depends on a mark's group, but not on its loads."""

    combinations: list[Combination]
    # Of the length that stands clear of the ground, which no displaced ground offsets.
    free_weight: Array

    @classmethod
    def of(cls, job: Job, diameter: Array, depth: Array, mark: Mark) -> "Factored":
        code, factors = job.settings.design_code, job.settings.code_factors
        assert code is not None
        ways = Shafts.of(job, diameter, depth, [mark] * len(depth))
        covs = np.array([each.cov for each in job.uncertainty.scatter])
        departure = np.log(np.broadcast_to(code.share_of_mean(covs, factors), covs.shape))[:, None, None]
        sides = ways.side_forces(departure[ways.side.layer]) * _trusted(ways, ways.side, "side")
        units = ways.unit_bases(departure[ways.base.layer]) * _trusted(ways, ways.base, "base")
        # Layers in series share the base as they share its softness, so the weakest sets its factor most.
        soft = softness(ways.base.size, units)
        bases = ways.area * soft / np.maximum(soft.sum(axis=0), 1e-300) ** 2
        by_class = _by_class(job, ways.side, sides), _by_class(job, ways.base, bases)
        found = Resistances(*by_class, ways.bearings.way == Way.BLOCK, mark.piles == 1)
        pulled = np.minimum(block_side_share(ways.diameter, [mark] * len(ways.depth)), 1) if mark.piles > 1 else 1.0
        in_uplift = found._replace(sides={ground: pulled * force for ground, force in found.sides.items()})
        weight = np.asarray(ways.weight)
        pairs = zip(
            code.combinations(found, weight, factors), code.combinations(in_uplift, weight, factors), strict=True
        )
        combinations = [
            down._replace(carried=_least(ways, down.carried, len(depth)), held_down=up.held_down[: len(depth)])
            for down, up in pairs
        ]
        head = job.ground.head
        free_length = max(head.scour - head.cut_off, 0)
        return cls(combinations, math.pi / 4 * diameter**2 * free_length * job.settings.concrete_weight)

    def utilisation(self, mark: Mark) -> Array:
        """Factored load over factored resistance, in the worst combination and direction."""
        return np.asarray(np.max([*self._ratios(mark)], axis=0))

    def _ratios(self, mark: Mark) -> Iterator[Array]:
        for dead, live, carried, held_down in self.combinations:
            yield (dead * (mark.dead + self.free_weight) + live * mark.live) / np.maximum(carried, 1e-6)
            yield live * mark.uplift / np.maximum(held_down, 1e-6)


def utilisation_of(job: Job, mark: Mark, diameter: float, depth: float) -> float | None:
    """None where the job has no code."""
    if job.settings.design_code is None:
        return None
    return float(Factored.of(job, np.array([diameter]), np.array([depth]), mark).utilisation(mark)[0])


def _trusted(ways: Shafts, parts: Parts, part: str) -> Array:
    """A typed bias may lower a code's resistance, but never raise it."""
    bias = ways.job.uncertainty.biases[part][parts.layer, None, None]
    return np.asarray(np.minimum(bias, 1) * ways.efficiencies(parts))


def _by_class(job: Job, parts: Parts, forces: Array) -> dict[str, Array]:
    classes = np.array([_class_of(job, index) for index in parts.layer])
    return {name: forces[classes == name].sum(axis=(0, 1)) for name in (SAND, CLAY, ROCK)}


def _class_of(job: Job, index: int) -> str:
    """Ground that is not plainly granular takes clay's factors, which are the lower."""
    soil, uncertain = job.ground.layers[index].soil, job.strata.methods[index].scatter_of
    if soil == "rock":
        return ROCK
    return SAND if soil in ("sand", "gravel") or uncertain in ("N60", "φ′") else CLAY


def _least(ways: Shafts, values: Array, count: int) -> Array:
    least = np.full(count, np.inf)
    np.minimum.at(least, ways.bearings.shaft, values)
    return least
