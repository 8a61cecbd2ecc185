"""Low and Tang's method for any limit state, written as formula text."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from udfs._declaration import Category
from xlsheets.cells import Cell, Grid, describe, to_grid
from xlsheets.declarations import Range, optional, single
from xlsheets.errors import InputError
from xlsheets.formulas.named import NamedFormulas
from xlsheets.quantities import Quantity
from xlsheets.reliability import reporting
from xlsheets.reliability.analysis import METHOD, Analysis
from xlsheets.reliability.inverse import value_for_beta
from xlsheets.reliability.sampling import SAMPLES, SEED
from xlsheets.reliability.variables import Variable
from xlsheets.tables.columns import Table
from xlsheets.tables.variables import CORRELATION_TYPE, LAYOUT, read_correlation, read_variables

_CATEGORY = Category("Any limit state")

_G = Range("g", 'Formula text such as "Y*Z-M", or two columns of name and formula ending in g; failure is g < 0')
_VARIABLES = Range("variables", "Range with a header row: name, distribution, mean, sd or cov, lower, upper, mode")
_CORRELATION = optional(Range("correlation", "Correlation matrix, in the variables' order or headed by their names"))
_TYPE = single(CORRELATION_TYPE, "normal")
_SIMULATION = (single(METHOD, "auto"), replace(optional(SAMPLES), is_single=True), single(SEED, 1.0))
_BINS = Quantity("bins", "Number of bins", 2, 1000, whole=True)


class _Model:
    def __init__(self, g: Grid, variables: Grid, correlation: Grid | None, correlation_type: str) -> None:
        self.rows = read_variables(Table(variables, LAYOUT))
        listed = [row for row in self.rows if row]
        self.formulas = NamedFormulas(g, [variable.name for variable in listed])
        matrix = read_correlation(correlation, self.rows, correlation_type)
        self.analysis = Analysis(self.formulas.limit_state, listed, matrix)


@_CATEGORY.sweeping(_G, _VARIABLES, _CORRELATION, _TYPE)
def rbd_form_beta(**model: Any) -> float:
    """FORM reliability index β of any limit state, at the nearest design point.

    FORM can be far from the truth where the surface is curved or has several design points; RBD_FORM_REPORT says when.
    """
    return _Model(**model).analysis.beta


@_CATEGORY.sweeping(_G, _VARIABLES, _CORRELATION, *_SIMULATION, _TYPE)
def rbd_pf(method: str, samples: float | None, seed: float, **model: Any) -> float:
    """Probability of failure of any limit state.

    "auto" simulates to a COV of 5 % or better, or says that it could not. Where no failure is seen the answer is
    a `#RBD!` line with the bound. Samples at which g is undefined count as failures.
    """
    return _Model(**model).analysis.pf(method, samples, seed)


@_CATEGORY.tabular(_G, _VARIABLES, _CORRELATION, *_SIMULATION, _TYPE)
def rbd_form_report(method: str, samples: float | None, seed: float, **model: Any) -> Grid:
    """Table (16 × 2) of FORM, SORM and a simulation side by side, with the interval and any warnings."""
    # Asked for FORM or SORM alone, the table still shows both, and says where one does not apply.
    solution = reporting.solve(_Model(**model).analysis, "form" if method == "sorm" else method, samples, seed)
    warnings: list[Cell] = [*solution.warnings, None, None, None, None]
    return solution.figures + [["Warning" if warning else None, warning] for warning in warnings[:4]]


@_CATEGORY.tabular(_G, _VARIABLES, _CORRELATION, _TYPE)
def rbd_form_design_point(**model: Any) -> Grid:
    """Table (8 columns) of the design point, sensitivity factors α and implied partial factors.

    Under a header row comes one row for each row of `variables`. The partial factor takes the mean to x*: it
    divides a resistance and multiplies a load.
    """
    built = _Model(**model)
    found = iter(reporting.design_point_rows(built.analysis))
    header = reporting.DESIGN_POINT_HEADER
    blank: list[Cell] = [None] * len(header)
    return [header, *(next(found) if row else blank for row in built.rows)]


@_CATEGORY.tabular(_G, _VARIABLES, _CORRELATION, _TYPE)
def rbd_form_working(**model: Any) -> Grid:
    """Table (2 columns) of each named formula's value at the means and at the design point, row for row."""
    built = _Model(**model)
    points = [v.distribution.moments()[0] for v in built.analysis.variables], built.analysis.form.design_point[:, 0]
    table: Grid = []
    for row in built.formulas.rows:
        values = [built.formulas.value_of(row[0], list(point)) for point in points] if row else []
        table.append(["no number" if math.isnan(value) else value for value in values] or [None, None])
    return table


@_CATEGORY.tabular(
    _G, _VARIABLES, _CORRELATION, single(_BINS, 30.0), single(SAMPLES, 100_000.0), single(SEED, 1.0), _TYPE
)
def rbd_form_histogram(bins: float, samples: float, seed: float, **model: Any) -> Grid:
    """Table (3 columns) of a histogram of g: each bin's lower edge, upper edge and share of the samples."""
    counts = (int(_BINS.check(bins)), int(SAMPLES.check(samples)), int(SEED.check(seed)))
    return reporting.histogram_rows(_Model(**model).analysis, *counts)


@_CATEGORY.tabular(_VARIABLES, _CORRELATION, _TYPE)
def rbd_normal_correlation(variables: Grid, correlation: Grid | None, correlation_type: str) -> Grid:
    """Table of the correlation matrix in normal space that FORM uses, one row and column for each row of variables."""
    rows = read_variables(Table(variables, LAYOUT))
    matrix, full = read_correlation(correlation, rows, correlation_type), np.eye(len(rows))
    if matrix is not None:
        filled = [index for index, row in enumerate(rows) if row]
        random = np.array([bool(row.distribution.is_random) for row in rows if row])
        full[np.ix_(filled, filled)] = np.where(random & random[:, None], matrix, np.eye(len(filled)))
    return to_grid(full)


@_CATEGORY.sweeping(
    _G,
    _VARIABLES,
    Range("parameter", "Name of a variable whose mean is to be found, or of a design parameter that g uses"),
    single(Quantity("target_beta", "Target β", -10, 30)),
    single(Quantity("lower", "Least value to try", -1e100, 1e100)),
    single(Quantity("upper", "Greatest value to try", -1e100, 1e100)),
    _CORRELATION,
    _TYPE,
)
def rbd_form_inverse(
    g: Grid,
    variables: Grid,
    parameter: Grid,
    target_beta: float,
    lower: float,
    upper: float,
    correlation: Grid | None,
    correlation_type: str,
) -> float:
    """Inverse FORM: the value of a design parameter, or of a variable's mean, that gives a target β.

    A variable keeps its sd or its COV, whichever the table gives, as its mean moves.
    """
    name = parameter[0][0]
    if not isinstance(name, str) or len(parameter) * len(parameter[0]) > 1:
        raise InputError(f"parameter is {describe(name)}; it must be one name")
    rows, name = read_variables(Table(variables, LAYOUT)), name.strip()
    listed = [row for row in rows if row]
    extra = [] if name.casefold() in (v.name.casefold() for v in listed) else [Variable(name, "constant", 0.0)]
    # A named formula of the same name gives way to the parameter.
    g = [row for row in g if len(row) != 2 or str(row[0]).strip().casefold() != name.casefold() or not extra]
    limit_state = NamedFormulas(g or [[None]], [v.name for v in listed + extra]).limit_state
    chosen = [v.name.casefold() == name.casefold() for v in listed + extra]
    if not limit_state.uses[chosen.index(True)]:
        raise InputError(f"parameter is {describe(name)}, on which g does not depend")

    def analysis_at(value: float) -> Analysis:
        moved = [replace(v, mean=value) if v and v.name.casefold() == name.casefold() else v for v in [*rows, *extra]]
        matrix = read_correlation(correlation, moved[: len(rows)], correlation_type)
        if matrix is not None and extra:
            matrix = np.pad(matrix, (0, 1))
        return Analysis(limit_state, [v for v in moved if v], matrix)

    return value_for_beta(analysis_at, target_beta, lower, upper)
