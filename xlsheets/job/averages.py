"""Luo and Juang's two averages, for each deposit: one along the side and one below the base.

A deposit's side average is taken over an effective length, (∫w)²/∫w², where w is the unit side resistance: ground
that carries little does little to even out the rest. For Kulhawy's method w leaves out the rise of stress with
depth, as the paper does, so that a uniform sand averages over the whole depth.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices, Values, refuse
from xlsheets.errors import ConvergenceError
from xlsheets.job.embedment import Embedment, Parts
from xlsheets.job.ground import BASE_ZONE
from xlsheets.job.limit_states import TZ, Basis, Shafts
from xlsheets.job.strata import Kind, Strata
from xlsheets.reliability.distributions import Normal
from xlsheets.reliability.form import REASONS, FormResult, Status, local_design_points, try_form
from xlsheets.reliability.form.descent import dot
from xlsheets.reliability.problem import Problem
from xlsheets.reliability.spatial import two_averages

# Unit side resistance goes roughly as this power of qc in sand and of su in clay. Averaging a power keeps its mean,
# which lifts the median. Luo and Juang keep the median of φ′.
SIDE_POWERS = np.array([0.0, 0.55, 0.95])
SHORTEST = 0.001
NO_MODULI = "the t–z model needs interface_modulus_mpa along the shaft and soil_modulus_mpa under its base"


class AveragedShafts(NamedTuple):
    """`reductions` (2, deposits, shafts) holds Γ² of side and base, and is 0 where a shaft does not meet a deposit."""

    shafts: Shafts
    reductions: Array
    rho: Array

    @classmethod
    def of(cls, strata: Strata, basis: Basis, diameter: Array, depth: Array) -> "AveragedShafts":
        embedment = Embedment.of(strata, diameter, depth)
        side, base = embedment.side, embedment.base

        def by_deposit(parts: Parts, values: Array) -> Array:
            return np.array([values[strata.deposit[parts.layer] == d, 0].sum(axis=0) for d in range(len(strata.theta))])

        forces = embedment.side_forces(0.0)
        forces = np.where((strata.kind[side.layer] == Kind.KULHAWY)[:, None, None], forces / side.soil.stress, forces)
        squares = by_deposit(side, forces**2 / np.maximum(side.size, 1e-30))
        lengths = np.array(
            [
                by_deposit(side, forces) ** 2 / np.maximum(squares, 1e-200),
                by_deposit(base, base.size) * BASE_ZONE * diameter,
            ]
        )
        along, below = np.maximum(lengths, SHORTEST)
        *reductions, rho = two_averages(along, below, strata.theta[:, None], 0.0, "exponential")
        return cls(Shafts.of(embedment, basis), np.array(reductions) * (lengths > 0), rho * (lengths > 0).all(axis=0))

    @classmethod
    def checked(cls, strata: Strata, basis: Basis, state: str, diameter: Array, depth: Array) -> "AveragedShafts":
        foot = strata.ground.foot_of_base_zone(diameter, depth)
        batch = cls.of(strata, basis, diameter, depth)
        unread = ~batch.shafts.embedment.has_known_base
        refuse(unread, lambda i: f"the sounding has no readings in the base zone, above {foot[i]:.4g} m")
        refuse(batch.shafts.lacks_moduli & (state == "SLS"), lambda _: NO_MODULI)
        return batch

    def take(self, shafts: Indices) -> "AveragedShafts":
        return AveragedShafts(self.shafts.take(shafts), self.reductions[..., shafts], self.rho[:, shafts])

    def problem(self, state: str, dead: Values, live: Values, gives_load: bool = False) -> Problem:
        """The variables are each deposit's side average, then each one's base average, then `Shafts.variables`.

        With `gives_load`, g is the load that the shaft carries.
        """
        strata, (deposits, size) = self.shafts.embedment.strata, self.rho.shape
        varies = np.array([strata.log_sd[strata.deposit == d].any() for d in range(deposits)])[:, None]
        averages = [Normal(0.0, 1.0 * row) for row in np.vstack((self.reductions > 0) & varies)]
        variables = [*averages, *self.shafts.variables(state, dead, live)]
        correlation, each = np.multiply.outer(np.eye(len(variables)), np.ones(size)), np.arange(deposits)
        correlation[each, each + deposits] = correlation[each + deposits, each] = self.rho

        def margin(*values: Values) -> Values:
            batch = self if size == 1 == len(values[-1]) else self.take(values[-1])
            shape = np.broadcast_shapes((1, 1), *map(np.shape, values))
            normals = np.array([np.broadcast_to(v, shape) for v in values[: 2 * deposits]])
            drawn = *batch._departures(normals.reshape(2, deposits, *shape)), values[2 * deposits : -1]
            return (
                np.subtract(*batch.shafts.carried(state, *drawn))
                if gives_load
                else batch.shafts.log_safety(state, *drawn)
            )

        return Problem.of(margin, variables, correlation, (np.arange(size),), size)

    def solve(self, state: str, dead: Values, live: Values, ultimate: FormResult | None = None) -> FormResult:
        """Under t–z a shaft fails SLS by being soft or by plunging, so the ULS design point is a second start."""
        result = try_form(problem := self.problem(state, dead, live))
        if state == "ULS" or not (self.shafts.model == TZ).any() or not problem.dimension:
            return result
        ultimate, start = ultimate or self.solve("ULS", dead, live), np.zeros(result.u.shape)
        start[np.isin(problem.random, ultimate.problem.random)] = np.where(result.beta > 0, ultimate.u, np.nan)
        with np.errstate(all="ignore"):
            u = local_design_points(problem, start, np.sign(result.beta))
            radius = np.sqrt(dot(u, u))
        nearer = radius < result.beta
        return replace(result, beta=np.where(nearer, radius, result.beta), u=np.where(nearer, u, result.u))

    def betas(self, state: str, dead: Array, live: Array) -> Array:
        """A few shafts at a time, since every point tried holds a value for each slice."""
        blocks = np.array_split(np.arange(len(dead)), -(-len(dead) // 50))
        results = [self.take(block).solve(state, dead[block], live[block]) for block in blocks]
        status = np.concatenate([result.status for result in results])
        refuse(status != Status.CONVERGED, lambda i: REASONS[Status(status[i])], ConvergenceError)
        return np.concatenate([result.beta for result in results])

    def _departures(self, normals: Array) -> tuple[Array, Array]:
        embedment = self.shafts.embedment
        strata, reductions = embedment.strata, self.reductions[:, :, None]
        spread, averages = strata.log_sd[:, None, None], (np.sqrt(reductions) * normals)[:, strata.deposit]
        along, below = spread * averages - spread**2 / 2
        along += SIDE_POWERS[strata.kind, None, None] * spread**2 * (1 - reductions[0, strata.deposit]) / 2
        return along[embedment.side.layer], below[embedment.base.layer]
