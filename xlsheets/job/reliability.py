"""β of shafts: the least over every way of failing, with the layers at every level that the tolerance allows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Indices, Mask, refuse
from xlsheets.errors import ConvergenceError
from xlsheets.job.averages import Averages
from xlsheets.job.bearing import Way, block_side_share
from xlsheets.job.job import Job
from xlsheets.job.limit_state import UPLIFT, LimitState
from xlsheets.job.marks import Mark
from xlsheets.job.settlement import NO_MODULI
from xlsheets.job.shafts import Shafts
from xlsheets.job.variables import padded
from xlsheets.reliability.form import REASONS, FormResult, Status, try_form
from xlsheets.reliability.form.descent import dot
from xlsheets.reliability.form.monotone import monotone_form, settle
from xlsheets.reliability.problem import SurfaceProblem

# The secant of the ground's effect is taken over this many standard deviations.
_SECANT = -2.0
# A secant whose direction has this cosine with the design point's leads nowhere new.
_SAME_DIRECTION = 0.99
_BLOCK = 100


class Case(NamedTuple):
    """A design point of one member of a batch, which may have several. `beta` is NaN where it could not be found."""

    beta: float
    status: Status
    u: Array
    batch: LimitState
    member: int

    @property
    def way(self) -> Way:
        return Way(self.batch.shafts.bearings.way[self.member])

    @property
    def shift(self) -> float:
        return self.batch.shafts.job.ground.shift

    @property
    def doubt(self) -> str:
        """Why there is no β."""
        lacks_moduli = self.batch.state == "SLS" and self.batch.shafts.response.lacks_moduli[self.member]
        return NO_MODULI if lacks_moduli else REASONS[self.status]

    def alone(self) -> LimitState:
        return self.batch.take(np.array([self.member]))

    def design_point(self) -> dict[str, tuple[float, float]]:
        """By variable, its standard normal value and its α. One on which this shaft does not depend has 0 for both."""
        limit_state = self.alone()
        normals = limit_state.correlate(self.u[:, None, None])[:-1, 0, 0]
        alphas = limit_state.sensitivity(self.u[:, None])[:, 0]
        return dict(zip(limit_state.variables.names, zip(normals.tolist(), alphas.tolist(), strict=True), strict=True))


# For each limit state, every case of one shaft.
Cases = dict[str, list[Case]]


def governing(cases: Sequence[Case]) -> Case:
    """One with no β comes first. Of equals, it is the plainest: the base's own zone, with the layers as logged."""
    return min(cases, key=lambda case: -math.inf if math.isnan(case.beta) else round(case.beta, 7))


def solve(job: Job, diameter: Array, depth: Array, marks: Sequence[Mark], states: Sequence[str]) -> list[Cases]:
    """Each base zone must lie in known ground. ULS is always solved, since a shaft that plunges has failed SLS too."""
    found: list[Cases] = [{state: [] for state in ("ULS", *states)} for _ in marks]
    for start in range(0, len(marks), _BLOCK):
        block = slice(start, start + _BLOCK)
        for level in job.levels:
            shafts = Shafts.of(level, diameter[block], depth[block], marks[block])
            # Shifting the layers can bring a gap of the sounding into the zone; the other levels then decide.
            known = np.flatnonzero(shafts.has_known_base)
            if not known.size:
                continue
            for case in _solve_level(shafts.take(known), "SLS" in states) + _pulled(shafts, marks[block]):
                of_shaft = found[start + case.batch.shafts.bearings.shaft[case.member]]
                of_shaft.setdefault(case.batch.state, []).append(case)
    return found


def checked_cases(job: Job, state: str, diameter: Array, depth: Array, marks: Sequence[Mark]) -> list[list[Case]]:
    """Refused, shaft by shaft, where the ground is not known or there is no finite β."""
    foot = job.ground.foot_of_base_zone(diameter, depth)
    shafts = Shafts.of(job, diameter, depth, marks).take(np.arange(len(marks)))
    refuse(~shafts.has_known_base, lambda i: f"the sounding has no readings in the base zone, above {foot[i]:.4g} m")
    refuse(shafts.response.lacks_moduli & (state == "SLS"), lambda _: NO_MODULI)
    found = [cases[state] for cases in solve(job, diameter, depth, marks, [state])]
    worst = list(map(governing, found))
    refuse(np.array([case.status != Status.CONVERGED for case in worst]), lambda i: worst[i].doubt, ConvergenceError)
    return found


def _solve_level(shafts: Shafts, with_sls: bool) -> list[Case]:
    averages = Averages.of(shafts)
    uls = LimitState.of(shafts, "ULS", averages)
    ultimate = _design_points(uls)
    if not with_sls:
        return ultimate
    sls = LimitState.of(shafts, "SLS", averages)
    serviceable = _design_points(sls)
    # A shaft fails SLS by being soft or by plunging, so the ULS design point is a second start.
    starts = padded(np.array([case.u for case in _nearest(ultimate)]).T)[uls.variables.rows(sls.variables.names)]
    has_failed = sls.margin(np.nan_to_num(starts)[:, None])[0] < 1e-6
    is_nearer = np.sqrt(dot(starts, starts)) < [case.beta for case in _nearest(serviceable)]
    return ultimate + serviceable + _nearer_from(serviceable, starts, has_failed & is_nearer)


def _pulled(shafts: Shafts, marks: Sequence[Mark]) -> list[Case]:
    """A group may come out as a block. The ground inside it would help, but is left out."""
    members = np.flatnonzero(shafts.uplift[: len(marks)])
    if not members.size:
        return []
    shafts = shafts.take(members)
    share = block_side_share(shafts.diameter, [marks[member] for member in members.tolist()])
    shafts = shafts._replace(bearings=shafts.bearings._replace(side_share=share))
    return _design_points(LimitState.of(shafts, UPLIFT, Averages.of(shafts)))


def _design_points(batch: LimitState) -> list[Case]:
    """One for each member in order, and then any nearer ones."""
    problem = SurfaceProblem.over(batch)
    if batch.shafts.job.settings.is_format_1:
        return _cases(batch, np.arange(batch.size), try_form(problem))
    nowhere = np.full(batch.dimension, np.nan)
    cases = [Case(-math.inf, Status.ALWAYS_FAILS, nowhere, batch, member) for member in range(batch.size)]
    carrying = np.flatnonzero(np.add(*batch.shafts.mean_resistances()) > 1e-3)
    if carrying.size:
        for case in _cases(batch, carrying, monotone_form(problem.take(carrying))):
            cases[case.member] = case
    # On a cap or a plateau the gradient does not see the ground, though weaker ground would leave it.
    betas = np.array([case.beta for case in cases])
    u = np.array([case.u for case in cases]).T
    secant = batch.linearise(np.zeros(u.shape), _SECANT)[1]
    starts = -betas * secant / np.sqrt(dot(secant, secant))
    return cases + _nearer_from(cases, starts, dot(starts, u) < _SAME_DIRECTION * betas**2)


def _cases(batch: LimitState, members: Indices, result: FormResult) -> list[Case]:
    found = zip(result.beta.tolist(), map(Status, result.status), result.u.T, members.tolist(), strict=True)
    return [Case(beta, status, u, batch, member) for beta, status, u, member in found]


def _nearer_from(cases: Sequence[Case], starts: Array, is_worth_it: Mask) -> list[Case]:
    """The design points that some members' starts lead to, where they are nearer than any of `cases`."""
    batch = cases[0].batch
    betas = np.array([case.beta for case in _nearest(cases)])
    members = np.flatnonzero(is_worth_it & (betas > 0) & np.isfinite(starts).all(axis=0))
    if not members.size or not batch.dimension:
        return []
    u = settle(SurfaceProblem.over(batch.take(members)), starts[:, members], np.ones(len(members)))
    found = zip(np.sqrt(dot(u, u)).tolist(), u.T, members.tolist(), strict=True)
    return [Case(beta, Status.CONVERGED, u, batch, member) for beta, u, member in found if beta < betas[member] - 1e-5]


def _nearest(cases: Sequence[Case]) -> list[Case]:
    """For each member. Its cases were listed as they were found, each nearer than the last."""
    return list({case.member: case for case in cases}.values())
