"""The design of every mark of a schedule, with its checks."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlsheets import progress, quantities
from xlsheets.errors import XlsheetsError
from xlsheets.job.averages import AveragedShafts
from xlsheets.job.limit_states import SLS_MODELS, WANG, Basis
from xlsheets.job.random_field import AGREEMENT, RandomField
from xlsheets.job.search import STATES, Choice, Demand, Offer, Search
from xlsheets.job.strata import Strata
from xlsheets.papers import naghibi_fenton, wang

TARGET_FOR = quantities.Choice("target_for", "Whose β the ULS target is", ("shaft", "group"), {"single": "shaft"})
# Short names, since Excel's wizard allows 255 characters for all of a function's arguments.
GROUP_LOSS = replace(naghibi_fenton.RESISTANCE_LOSS, name="group_loss")
GROUP_THETA = replace(naghibi_fenton.THETA_OVER_SPACING, name="group_theta")
# However large the group, no shaft is designed to a lower β than this.
LEAST_PILE_BETA = 1.0
_BATCH = 25


class Mark(NamedTuple):
    """The loads are those on each of its `piles` shafts."""

    dead: float
    live: float
    piles: int


class Sharing(NamedTuple):
    """How a group sheds load, for Naghibi and Fenton's model."""

    resistance_loss: float
    theta_over_spacing: float


class Design(NamedTuple):
    """Pairs are ULS and SLS. Costs are for all shafts of the mark. A simulated β is None where it gave no answer."""

    diameter: float
    depth: float
    betas: tuple[float, float]
    targets: tuple[float, float]
    simulated: list[float | None]
    sls_model: str
    factor_of_safety: float
    cost: float
    cost_without_averaging: float | None
    warnings: list[str]

    @property
    def governing(self) -> str:
        return STATES[int(np.subtract(self.betas, self.targets).argmin())]


@dataclass(frozen=True)
class Job:
    """With `sharing`, the ULS target is the group's."""

    strata: Strata
    basis: Basis
    offer: Offer
    targets: tuple[float, float]
    sharing: Sharing | None = None
    seed: int = 1

    def design(self, marks: Sequence[Mark]) -> list[Design | str | None]:
        """None where no shaft on offer is enough; a message where a mark cannot be designed."""
        searches = [
            Search(s, self.basis, self.offer, self.targets) for s in (self.strata, self.strata.without_averaging())
        ]
        designs: list[Design | str | None] = []
        for start in range(0, len(marks), _BATCH):
            batch = marks[start : start + _BATCH]
            averaged, uniform = (self._choose(search, batch) for search in searches)
            for mark, (choice, target), (rival, _) in zip(batch, averaged, uniform, strict=True):
                rival_cost = rival.cost * mark.piles if isinstance(rival, Choice) else None
                designs.append(
                    self._checked(mark, choice, target, rival_cost) if isinstance(choice, Choice) else choice
                )
            progress.report(len(designs), len(marks))
        return designs

    def _choose(self, search: Search, marks: Sequence[Mark]) -> list[tuple[Choice | str | None, float]]:
        """Each choice with the ULS β that it needs. In a group that depends on the shaft, so it is raised until met."""
        in_group = [self.sharing is not None and mark.piles > 1 for mark in marks]
        needed = [min(LEAST_PILE_BETA, self.targets[0]) if grouped else self.targets[0] for grouped in in_group]
        choices: list[Choice | str | None] = [None] * len(marks)
        pending = list(range(len(marks)))
        while pending:
            found = search.cheapest([Demand(*marks[i][:2], (needed[i], self.targets[1])) for i in pending])
            short = []
            for index, choice in zip(pending, found, strict=True):
                choices[index] = choice
                if isinstance(choice, Choice) and in_group[index]:
                    try:
                        needed[index] = self._pile_beta(marks[index].piles, choice)
                    except XlsheetsError as error:
                        choices[index] = str(error)
                    else:
                        short += [index] * (choice.betas[0] < needed[index])
            pending = short
        return list(zip(choices, needed, strict=True))

    def _pile_beta(self, piles: int, choice: Choice) -> float:
        """In tenths, to the safe side, so that many marks share one simulation."""
        share, spread = math.floor(10 * choice.spatial_share + 1e-6) / 10, math.ceil(10 * choice.spread) / 10
        assert self.sharing is not None
        found = _needed_in_group(piles, self.targets[0], self.sharing, share, min(max(spread, 0.1), 0.8), self.seed)
        return max(found, min(LEAST_PILE_BETA, self.targets[0]))

    def _checked(self, mark: Mark, choice: Choice, target: float, rival_cost: float | None) -> Design:
        shaft = AveragedShafts.of(self.strata, self.basis, np.array([choice.diameter]), np.array([choice.depth])).shafts
        ground = RandomField(shaft)
        simulated = [ground.betas(state, mark.dead, mark.live, self.seed)[0] for state in STATES]
        warnings = [
            f"simulated β {state} is {'unknown' if other is None else f'{other:.2f}'}"
            for state, beta, other in zip(STATES, choice.betas, simulated, strict=True)
            if (beta < math.inf if other is None else abs(other - beta) > AGREEMENT)
        ]
        if shaft.is_stand_in[0]:
            warnings.append("mixed ground has no moduli for t–z, so the sand curve was used")
        if shaft.model[0] == WANG and not wang.DATABASE_DIAMETERS[0] <= choice.diameter <= wang.DATABASE_DIAMETERS[1]:
            warnings.append("B is outside Wang's load tests")
        return Design(
            choice.diameter,
            choice.depth,
            choice.betas,
            (target, self.targets[1]),
            simulated,
            SLS_MODELS[shaft.model[0]],
            float(shaft.mean_capacity[0]) / (mark.dead + mark.live),
            choice.cost * mark.piles,
            rival_cost,
            warnings + shaft.embedment.flags(),
        )


@lru_cache(maxsize=512)
def _needed_in_group(piles: int, target: float, sharing: Sharing, share: float, spread: float, seed: int) -> float:
    """Only the ground differs from pile to pile. Loads and model errors are common to all, so a group gains nothing."""
    columns = math.ceil(math.sqrt(piles))
    grid = tuple((float(i % columns), float(i // columns)) for i in range(piles))
    ground, common = (math.sqrt(math.expm1(part * spread**2)) for part in (share, 1 - share))
    group = naghibi_fenton.Group(
        grid, sharing.resistance_loss, ground, common, sharing.theta_over_spacing, math.inf, 3200, seed
    )
    return math.ceil(100 * group.pile_beta(target).high - 1e-4) / 100
