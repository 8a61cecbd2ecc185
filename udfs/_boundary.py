"""Between cells and Python, for every host: arguments in, and an answer or a `#RBD!` line out."""

import math
from collections.abc import Callable, Mapping
from itertools import zip_longest
from typing import Any

import numpy as np

from udfs._sweep import Swept, sweep
from xlsheets.arrays import Values
from xlsheets.cells import Cell, Grid, to_cell, to_grid, to_number, to_word
from xlsheets.declarations import Argument, Declaration, Range
from xlsheets.errors import CELL_ERROR_PREFIX, InputError, XlsheetsError
from xlsheets.quantities import Choice, Quantity

# Excel can refuse a longer string from a function.
_LONGEST_TEXT = 255


def answer(declaration: Declaration, body: Callable[..., Any], given: Mapping[str, object]) -> object:
    try:
        with np.errstate(all="ignore"):
            arguments = {
                argument.spec.name: _read(argument, given.get(argument.spec.name), declaration.sweeps)
                for argument in declaration.arguments
            }
            if Swept in map(type, arguments.values()):
                return sweep(body, arguments, _shown, _complaint).tolist()
            result = body(**arguments)
        if not declaration.sweeps:
            return [[_shown(cell) for cell in row] for row in result]
        return _shown(np.ravel(result)[0] if isinstance(result, list | np.ndarray) else result)
    except XlsheetsError as error:
        return _complaint(str(error))
    except Exception as error:  # a cell must never show a traceback
        return _complaint(f"internal error in {declaration.name}, {type(error).__name__}: {error}")


def answer_on_arrays(declaration: Declaration, body: Callable[..., Any], *values: object) -> Values:
    """For compiled formulas: a number for each sample, and NaN where the cell would show text."""

    def number(value: object) -> float:
        return value if isinstance(value, float) and math.isfinite(value) else math.nan

    try:
        arguments = {a.name: _read(a, value, True) for a, value in zip_longest(declaration.arguments, values)}
        if any(isinstance(value, Swept) for value in arguments.values()):
            return sweep(body, arguments, number, number, float)
        return number(np.ravel(body(**arguments))[0])
    except XlsheetsError:
        return math.nan


def _read(argument: Argument, value: object, sweeps: bool) -> object:
    spec = argument.spec
    if type(value) is float and type(spec) is Quantity:
        return value
    if value is None and argument.is_optional:
        return argument.default
    if isinstance(spec, Range):
        return _read_range(argument, to_grid(value))
    if isinstance(value, list | tuple | np.ndarray):
        swept = Swept.read(spec, value)
        if swept is not None:
            if sweeps and not argument.is_single:
                return swept
            raise InputError(f"{spec.name} is a range of {swept.values.size} cells; it must be one value")
        value = to_grid(value)[0][0]
    cell = to_cell(value)
    # Some hosts pass a blank as 0, which no word can be.
    if argument.is_optional and (cell is None or (isinstance(spec, Choice) and _is_zero(cell))):
        return argument.default
    return to_word(cell, spec) if isinstance(spec, Choice) else to_number(cell, spec)


def _read_range(argument: Argument, grid: Grid) -> Grid | None:
    is_blank = len(grid) == len(grid[0]) == 1 and (grid[0][0] is None or _is_zero(grid[0][0]))
    return None if argument.is_optional and is_blank else grid


def _is_zero(cell: Cell) -> bool:
    return type(cell) is float and cell == 0


def _shown(value: Any) -> float | str:
    if value is None:
        return ""
    if isinstance(value, str):
        return _clipped(str(value))
    return float(value) if math.isfinite(value) else _complaint("these inputs give no finite result")


def _complaint(message: str) -> str:
    return _clipped(f"{CELL_ERROR_PREFIX} {' '.join(message.split())}")


def _clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 1] + "…"
