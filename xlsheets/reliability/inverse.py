"""Inverse FORM: the value of a design parameter that gives a target β."""

from collections.abc import Callable
from functools import cache

import numpy as np

from xlsheets.errors import ConvergenceError, InputError
from xlsheets.reliability.analysis import Analysis
from xlsheets.reliability.form import Status

_SCAN = 7
_FAR = 50.0


def value_for_beta(analysis_at: Callable[[float], Analysis], target: float, lower: float, upper: float) -> float:
    from scipy.optimize import brentq  # slow to import

    if lower >= upper:
        raise InputError(f"lower is {lower:g} and upper {upper:g}; lower must be the less")

    @cache
    def excess(value: float) -> float:
        analysis = analysis_at(value)
        found = analysis.design_points
        is_one_sided = found.status in (Status.NEVER_FAILS, Status.ALWAYS_FAILS)
        return (found.side * _FAR if is_one_sided else min(max(analysis.beta, -_FAR), _FAR)) - target

    trials = np.linspace(lower, upper, _SCAN).tolist()
    excesses = np.array([excess(value) for value in trials])
    changes = np.flatnonzero(np.diff(excesses >= 0))
    if not changes.size:
        low, high = target + excesses.min(), target + excesses.max()
        raise ConvergenceError(f"from {lower:g} to {upper:g}, β stays between {low:.3g} and {high:.3g}, not {target:g}")
    if changes.size > 1:
        raise ConvergenceError(f"β passes {target:g} more than once from {lower:g} to {upper:g}; narrow the range")
    start, end = trials[changes[0]], trials[changes[0] + 1]
    root = float(brentq(excess, start, end, xtol=1e-12 * (end - start), rtol=1e-8, disp=False))
    if abs(excess(root)) > 1e-3:
        raise ConvergenceError(f"β jumps past {target:g} at {root:.6g} without taking that value")
    return root
