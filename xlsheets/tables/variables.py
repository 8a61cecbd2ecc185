"""The table of random variables and the correlation matrix, from a range or a file."""

from collections.abc import Sequence

import numpy as np

from xlsheets.arrays import Array
from xlsheets.cells import Cell, Grid, describe, is_failure, pass_on_failure, to_number, to_word
from xlsheets.errors import InputError
from xlsheets.quantities import COV, Choice, Quantity
from xlsheets.reliability.nataf import normal_correlation
from xlsheets.reliability.variables import DISTRIBUTION, Variable
from xlsheets.tables.columns import Layout, Table, has_percent_sign
from xlsheets.units import find_unit

MOST_VARIABLES = 100

LAYOUT = Layout(
    "variables",
    {
        "name": ("variable", "variables", "symbol", "cell"),
        "distribution": ("dist", "distr", "type"),
        "mean": ("mu", "μ", "average", "mean value"),
        "sd": ("std", "stdev", "std dev", "standard deviation", "sigma", "σ"),
        "cov": ("cv", "coefficient of variation"),
        "lower": ("min", "minimum", "lower bound", "lower limit"),
        "upper": ("max", "maximum", "upper bound", "upper limit"),
        "mode": ("most likely",),
    },
    required=("name", "distribution"),
)
CORRELATION_TYPE = Choice(
    "correlation_type",
    "Whether the correlation is that of the standard normals, or Pearson's of the variables (Nataf)",
    ("normal", "pearson"),
    {"nataf": "pearson", "normal space": "normal"},
)
VARIABLE_COV = COV.called("cov", "Coefficient of variation", upper=2, hint="20 per cent is 0.2; for more, give the sd")
COEFFICIENT = Quantity("correlation", "Correlation coefficient", -1, 1)
FIGURES = {name: Quantity(name, name.capitalize(), -1e100, 1e100) for name in ("mean", "sd", "lower", "upper", "mode")}


def read_variables(table: Table) -> list[Variable | None]:
    """None for a blank row, so that results and correlations can line up with the table."""
    _refuse_mixed_units(table)
    rows = list(table.rows())
    count = sum(row is not None for row in rows)
    if not 0 < count <= MOST_VARIABLES:
        raise InputError(f"variables has {count} rows; it must have from 1 to {MOST_VARIABLES}")
    return [_variable(table, row, number) if row else None for number, row in enumerate(rows, table.first_row)]


def _variable(table: Table, row: dict[str, Cell], number: int) -> Variable:
    name = row["name"]
    pass_on_failure(name)
    if not isinstance(name, str) or is_failure(name):
        raise InputError(f"row {number} of variables has {describe(name)} for a name")
    try:
        kind = to_word(row["distribution"], DISTRIBUTION)
        figures = {key: _figure(row[key], key) for key in FIGURES if row.get(key) is not None}
        if row.get("sd") is not None and (has_percent_sign(row["sd"]) or table.unit("sd") == "%"):
            figures["sd"] = _sd_from_share(table, row, figures)
        if row.get("cov") is not None:
            figures["cov"] = VARIABLE_COV.check(table.fraction("cov", row["cov"], VARIABLE_COV))
    except InputError as error:
        raise InputError(f"variable {name.strip()}: {error}") from None
    variable = Variable(name.strip(), kind, **{key: value for key, value in figures.items() if value is not None})
    _ = variable.distribution
    return variable


def _sd_from_share(table: Table, row: dict[str, Cell], figures: dict[str, float | None]) -> float | None:
    """A standard deviation in per cent is a share of the mean, unless the mean is in per cent too."""
    mean = figures.get("mean")
    if mean is not None and (has_percent_sign(row["mean"]) or table.unit("mean") == "%"):
        if has_percent_sign(row["mean"]) != has_percent_sign(row["sd"]):
            raise InputError("its mean and sd are in per cent in different ways; write both alike, or give a cov")
        return figures["sd"]
    if not mean:
        raise InputError("its sd is in per cent, but it has no mean for that to be a share of")
    return abs(mean) * table.fraction("sd", row["sd"], FIGURES["sd"])


def _refuse_mixed_units(table: Table) -> None:
    """The figures go into the user's formulas as they are, so nothing is converted."""
    units = {key: unit.symbol for key in FIGURES if key in table.columns and (unit := find_unit(table.unit(key)))}
    if len(set(units.values())) > 1:
        raise InputError(f"variables has {' and '.join(f'{k} in {u}' for k, u in units.items())}; use one unit")


def _figure(cell: Cell, key: str) -> float | None:
    if isinstance(cell, str) and cell.strip().casefold() in _NO_BOUND.get(key, ()):
        return None
    number: float = FIGURES[key].check(to_number(cell, FIGURES[key]))
    return number


_NO_BOUND = {"lower": ("-inf", "−∞", "-∞"), "upper": ("inf", "∞", "+inf")}


def read_correlation(grid: Grid | None, rows: Sequence[Variable | None], kind: str) -> Array | None:
    """In normal space, for the rows that hold a variable. Blanks are 0, and one triangle is enough."""
    if grid is None:
        return None
    variables = [row for row in rows if row]
    names = [variable.name for variable in variables]
    matrix = np.eye(len(names))
    given: dict[tuple[int, int], float] = {}
    for i, j, cell in _entries(grid, rows):
        if cell is None:
            continue
        pair = f"{names[i]} and {names[j]}"
        try:
            value = given[i, j] = COEFFICIENT.check(to_number(cell, COEFFICIENT))
        except InputError as error:
            raise InputError(f"between {pair}, {error}") from None
        if i == j and value != 1:
            raise InputError(f"correlation has {value:g} on its diagonal, for {names[i]}; that must be 1")
        if abs(given.get((j, i), value) - value) > 1e-9:
            raise InputError(f"correlation between {pair} is both {given[j, i]:g} and {value:g}")
        matrix[i, j] = matrix[j, i] = value
    if np.array_equal(matrix, np.eye(len(names))):
        return None
    return normal_correlation(variables, matrix) if CORRELATION_TYPE.check(kind) == "pearson" else matrix


def _entries(grid: Grid, rows: Sequence[Variable | None]) -> list[tuple[int, int, Cell]]:
    position = {row.name.casefold(): index for index, row in enumerate(filter(None, rows))}
    across, down = ([_position_of(cell, position) for cell in line] for line in (grid[0], [row[0] for row in grid]))
    if any(index is not None for index in across):
        has_side = any(index is not None for index in down[1:])
        across, down = across[has_side:], (down[1:] if has_side else across)
        labels = [*grid[0][has_side:], *(row[0] for row in grid[1:] if has_side)]
        for label in labels:
            if label is not None and _position_of(label, position) is None:
                raise InputError(f"correlation is headed {describe(label)}, which is not a variable")
        grid = [row[has_side:] for row in grid[1:]]
    elif len(position) == 2 and len(grid) == len(grid[0]) == 1:
        down, across = [0], [1]
    elif len(grid) == len(grid[0]) and len(grid) in (len(position), len(rows)):
        lines = rows if len(grid) == len(rows) else list(filter(None, rows))
        down = across = [position[row.name.casefold()] if row else None for row in lines]
    else:
        size = len(position)
        raise InputError(
            f"correlation is {len(grid)} × {len(grid[0])}; with {size} variables it must be {size} × {size}"
        )
    entries = []
    for r, (i, cells) in enumerate(zip(down, grid, strict=False)):
        for c, (j, cell) in enumerate(zip(across, cells, strict=True)):
            if i is not None and j is not None:
                entries.append((i, j, cell))
            elif cell and r != c:
                raise InputError(
                    f"correlation has {describe(cell)} in row {r + 1}, column {c + 1}, which has no variable"
                )
    return entries


def _position_of(cell: Cell, position: dict[str, int]) -> int | None:
    return position.get(cell.strip().casefold()) if isinstance(cell, str) else None
