"""An analysis as tables, the same for a worksheet, the command line and a results workbook."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from xlsheets.arrays import Array
from xlsheets.cells import Cell, Grid, to_grid
from xlsheets.errors import ConvergenceError
from xlsheets.reliability.analysis import Analysis
from xlsheets.reliability.estimate import Estimate
from xlsheets.reliability.sampling import map_chunks

DESIGN_POINT_HEADER: list[Cell] = ["variable", "x*", "μN", "σN", "(x* − μN)/σN", "α", "x*/mean", "partial factor"]
_SIMULATION_LABELS = (
    "Simulation",
    "Simulated β",
    "Simulated pf",
    "95 % from",
    "95 % to",
    "COV",
    "Samples",
    "Undefined samples",
)


def design_point_rows(analysis: Analysis) -> Grid:
    """The partial factor takes the mean to x*: it divides a resistance and multiplies a load."""
    result = analysis.form
    numbers = np.hstack([result.design_point, *result.equivalent_normal, result.reduced, result.sensitivity])
    rows: Grid = []
    for variable, (x, mean_n, sd_n, reduced, alpha) in zip(analysis.variables, numbers.tolist(), strict=True):
        mean, sd = variable.distribution.moments()
        ratio = x / mean if abs(mean) > 1e-9 * sd else None
        factor = None if ratio is None or ratio <= 0 else 1 / ratio if alpha * mean > 0 else ratio
        rows.append([variable.name, x, mean_n, sd_n, reduced, alpha, ratio, factor])
    return rows


@dataclass(frozen=True)
class Solution:
    """`beta` is −Φ⁻¹(`pf`) by the method asked for, and None where that has no finite value."""

    analysis: Analysis
    method: str
    pf: float | None
    beta: float | None
    form_beta: float | None
    estimate: Estimate | None
    seed: int

    @cached_property
    def design_point(self) -> Grid:
        return [] if self.form_beta is None else design_point_rows(self.analysis)

    @cached_property
    def warnings(self) -> list[str]:
        return self.analysis.warnings(self.estimate)

    @property
    def shortfall(self) -> str:
        """Why there is no pf, or ""."""
        return self.analysis.shortfall(self.estimate) if self.estimate and self.pf is None else ""

    @property
    def headline(self) -> str:
        if self.pf is None:
            return self.shortfall or f"β = {self.beta:.3f} by FORM; pf is below 1e-300"
        return (
            f"pf = {self.pf:.3g}" + (f" (β = {self.beta:.3f})" if self.beta is not None else "") + f" by {self.method}"
        )

    @cached_property
    def figures(self) -> Grid:
        """Label and value. The rows never change places, so that a sheet can refer to them."""
        sorm_beta = None
        with suppress(ConvergenceError):
            sorm_beta = _index(self.analysis.approximate("sorm"))
        rows: Grid = [
            ["FORM β", "none" if self.form_beta is None else self.form_beta],
            ["FORM pf", "none" if self.form_beta is None else float(ndtr(-self.form_beta)) or "below 1e-300"],
            ["Design points found", float(self.analysis.design_points.points.shape[1])],
            ["SORM β", "does not apply" if sorm_beta is None else sorm_beta],
        ]
        values: list[Cell] = ["not run", *[None] * (len(_SIMULATION_LABELS) - 1)]
        if estimate := self.estimate:
            unseen = "none failed" if estimate.pf is None else "all failed"
            values = [
                estimate.method,
                unseen if estimate.beta is None else estimate.beta,
                estimate.pf or unseen,
                *estimate.interval,
                estimate.cov if np.isfinite(estimate.cov) else None,
                float(estimate.samples),
                float(estimate.undefined),
            ]
        return rows + [[label, value] for label, value in zip(_SIMULATION_LABELS, values, strict=True)]


def solve(analysis: Analysis, method: str, samples: float | None, seed: float) -> Solution:
    if method == "form":
        return Solution(analysis, "FORM", float(ndtr(-analysis.beta)) or None, analysis.beta, analysis.beta, None, 0)
    if method == "sorm":
        pf = analysis.approximate(method)
        return Solution(analysis, "SORM", pf, _index(pf), analysis.beta, None, 0)
    estimate, form_beta = analysis.simulate(method, samples, seed), None
    with suppress(ConvergenceError):
        form_beta = analysis.beta
    return Solution(analysis, estimate.method, estimate.pf, estimate.beta, form_beta, estimate, int(seed))


def _index(pf: float) -> float | None:
    return -float(ndtri(pf)) if 0 < pf < 1 else None


def histogram_rows(analysis: Analysis, bins: int, samples: int, seed: int) -> Grid:
    """Each bin's lower edge, upper edge and share of the samples. The end bins take what lies beyond them."""
    problem = analysis.problem

    def defined(u: Array) -> Array:
        g = problem.margin(u[:, :, None])
        return g[np.isfinite(g)]

    (pilot,) = map_chunks(defined, problem.dimension, min(samples, 20_000), seed)
    if not pilot.size:
        raise ConvergenceError("g is undefined in every sample")
    low, high = np.quantile(pilot, [0.0002, 0.9998])
    width = (high - low) / max(bins - 1, 1) or max(abs(low), 1.0) / bins
    edges = width * (np.floor(low / width) + np.arange(bins + 1))  # so that g = 0 is an edge

    def count(u: Array) -> Array:
        return np.bincount(np.searchsorted(edges[1:-1], defined(u), side="right"), minlength=bins) / samples

    shares = np.sum(map_chunks(count, problem.dimension, samples, seed), axis=0)
    return to_grid(np.column_stack([edges[:-1], edges[1:], shares]))
