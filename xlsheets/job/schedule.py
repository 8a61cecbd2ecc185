"""The design of every mark of a schedule, with its checks."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from xlsheets import progress
from xlsheets.job.job import Job
from xlsheets.job.limit_state import STATES
from xlsheets.job.marks import Mark
from xlsheets.job.notes import Note, shaft_notes, simulation_notes
from xlsheets.job.reasons import NoDesign, explain, faults_of, what_governs
from xlsheets.job.reliability import Cases, governing
from xlsheets.job.search import Demand, Offer, Shortfall, Trial
from xlsheets.job.settlement import Stiffness
from xlsheets.job.shafts import Shafts
from xlsheets.job.simulation import Simulated, simulate
from xlsheets.job.sizing import Sized, Sizer, is_given
from xlsheets.papers import wang

_BATCH = 25


@dataclass(frozen=True)
class Design:
    """Forces are those of the mean ground, in kN. Costs are for all shafts of the mark, and None where not known.

    `betas` and `simulated` are by limit state. `faults` says why a given size is not enough.
    """

    shaft: Shafts
    betas: dict[str, float]
    simulated: dict[str, Simulated]
    needed: float
    governs: str
    side: float
    base: float
    factor_of_safety: float
    settlement_mm: float | None
    cost: float | None
    cost_without_averaging: float | None
    faults: list[str] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)


def design_marks(job: Job, offer: Offer, marks: Sequence[Mark]) -> list[Design | NoDesign | str]:
    """A message stands where a mark cannot be calculated."""
    sizer = Sizer(job, offer)
    without_averaging = Sizer(job.without_averaging(), offer)
    designs: list[Design | NoDesign | str] = []
    for start in range(0, len(marks), _BATCH):
        batch = sizer.size(marks[start : start + _BATCH])
        chosen = [sized.demand.mark for sized in batch if _was_chosen(sized)]
        rivals = iter(without_averaging.size(chosen))
        for sized in batch:
            demand, found = sized
            if isinstance(found, Trial):
                rival = next(rivals).found if _was_chosen(sized) else found
                designs.append(_assess(job, offer, demand, found, rival if isinstance(rival, Trial) else None))
            else:
                designs.append(explain(job, offer, demand, found) if isinstance(found, Shortfall) else found)
        progress.report(len(designs), len(marks))
    return designs


def check_mark(job: Job, mark: Mark) -> tuple[Design | NoDesign | str, Cases]:
    """For a mark with a diameter and a depth. Its cost is not known."""
    offer = Offer(np.empty(0), np.empty(0), np.empty(0))
    ((demand, found),) = Sizer(job, offer).size([mark])
    if isinstance(found, Trial):
        return _assess(job, offer, demand, found, None), found.cases
    return explain(job, offer, demand, found) if isinstance(found, Shortfall) else found, {}


def _was_chosen(sized: Sized) -> bool:
    return isinstance(sized.found, Trial) and not is_given(sized.demand.mark)


def _assess(job: Job, offer: Offer, demand: Demand, trial: Trial, rival: Trial | None) -> Design:
    mark = demand.mark
    ways = Shafts.one(job, trial.diameter, trial.depth, mark)
    shaft = ways.take(np.array([0]))
    weakest = ways.take(ways.weakest())
    side, base = (round(float(force[0]), 6) for force in weakest.mean_resistances())
    worst = {state: governing(trial.cases[state]) for state in STATES}
    simulated = {
        "ULS": simulate(trial.cases["ULS"]),
        "SLS": simulate(trial.cases["SLS"], trial.cases["ULS"]),
    }
    notes = list(shaft_notes(shaft, mark, list(worst.values())))
    faults = faults_of(job, demand, trial)
    for state, case in worst.items():
        notes += simulation_notes(state, case.beta, simulated[state].beta, demand.needed(case))
    return Design(
        shaft=shaft,
        betas={state: case.beta for state, case in worst.items()},
        simulated=simulated,
        needed=demand.uls,
        governs=next(iter(faults), "") or what_governs(job, demand, trial),
        side=side,
        base=base,
        factor_of_safety=(side + base - float(shaft.weight[0])) / mark.load,
        settlement_mm=None if job.settings.is_format_1 else _settlement_mm(weakest, side, base, mark.load),
        cost=_cost(offer, mark, trial),
        cost_without_averaging=rival and _cost(offer, mark, rival),
        faults=list(faults.values()),
        notes=notes,
    )


def _cost(offer: Offer, mark: Mark, trial: Trial) -> float | None:
    prices = offer.unit_costs[np.isclose(offer.diameters, trial.diameter)]
    return float(f"{prices.min() * trial.depth:.12g}") * mark.piles if prices.size else None


def _settlement_mm(shaft: Shafts, side: float, base: float, load: float) -> float | None:
    """Under the mean load, in the mean ground. None where the shaft plunges."""
    from scipy.optimize import brentq  # slow to import

    mean = Stiffness(1.0, wang.DATABASE["a"], wang.DATABASE["b"])

    def excess(settlement_mm: float) -> float:
        resistance, share = shaft.response.carried(
            shaft.job, settlement_mm, np.array([[side]]), np.array([[base]]), mean
        )
        return float((resistance - share * shaft.weight)[0, 0]) - load

    least, most = 0.1, 1000.0
    if not excess(most) > 0:
        return None
    return least if excess(least) > 0 else float(brentq(excess, least, most, xtol=1e-6))
