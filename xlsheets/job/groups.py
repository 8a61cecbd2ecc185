"""The β that each shaft needs where the target is the group's (Naghibi and Fenton 2016)."""

import math
from functools import lru_cache

import numpy as np

from xlsheets.arrays import Values
from xlsheets.job.marks import Mark
from xlsheets.job.reliability import Case
from xlsheets.job.settings import Settings
from xlsheets.job.variables import padded
from xlsheets.papers.naghibi_fenton import Group

# However large the group, no shaft is designed to a lower β than this.
_LEAST_PILE_BETA = 1.0
_SAMPLES = 3200


def shares_target(settings: Settings, mark: Mark) -> bool:
    return settings.target_for == "group" and mark.piles > 1


def least_beta(settings: Settings, mark: Mark) -> float:
    """That any shaft of this mark could need against ULS."""
    return min(_LEAST_PILE_BETA, settings.target_uls) if shares_target(settings, mark) else settings.target_uls


def needed_beta(settings: Settings, mark: Mark, ultimate: Case) -> float:
    """It depends on how much of the shaft's uncertainty is the ground's, which differs from shaft to shaft."""
    if not shares_target(settings, mark):
        return settings.target_uls
    limit_state = ultimate.alone()
    beta = np.float64(ultimate.beta)
    averages = limit_state.averages
    mean_error = limit_state.shafts.job.uncertainty.mean_error
    of_ground: Values = 0.0
    for part, variance in (("side", averages.side_variance), ("base", averages.base_variance)):
        # The error of a mean is common to the group, though the same variables carry it.
        differs = np.maximum(1 - mean_error / np.maximum(variance[:, 0], 1e-300), 0)
        of_ground += differs @ padded(ultimate.u)[limit_state.variables.average_rows[part]] ** 2
    share = np.nan_to_num(of_ground / beta**2)
    spread = float(np.nan_to_num(limit_state.margin(np.zeros((limit_state.dimension, 1, 1)))[0, 0] / beta))
    # In tenths, to the safe side, so that many marks share one simulation.
    share = math.floor(10 * share + 1e-6) / 10
    spread = math.ceil(10 * min(max(spread, 0.1), 0.8)) / 10
    return max(_simulated(settings, mark.piles, mark.columns, share, spread), least_beta(settings, mark))


@lru_cache(maxsize=512)
def _simulated(settings: Settings, piles: int, columns: int, share: float, spread: float) -> float:
    """Only the ground differs from pile to pile. Loads and model errors are common to all, so a group gains nothing."""
    assert settings.group_loss is not None
    assert settings.group_theta is not None
    grid = tuple((float(i % columns), float(i // columns)) for i in range(piles))
    ground, common = (math.sqrt(math.expm1(part * spread**2)) for part in (share, 1 - share))
    group = Group(grid, settings.group_loss, ground, common, settings.group_theta, math.inf, _SAMPLES, settings.seed)
    return math.ceil(100 * group.pile_beta(settings.target_uls).high - 1e-4) / 100
