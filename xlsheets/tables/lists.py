"""Columns of numbers as they are pasted: perhaps with their titles, and with blank rows to spare."""

from itertools import chain

import numpy as np

from xlsheets.arrays import Array
from xlsheets.cells import Cell, Grid, is_failure, parse_number, to_number
from xlsheets.errors import InputError
from xlsheets.quantities import Quantity


def paired_numbers(*columns: tuple[Grid, Quantity], allow_gaps: bool = False) -> list[Array]:
    """One array for each column. A row with some cells blank is an error, or with `allow_gaps` is left out."""
    quantities = [quantity for _, quantity in columns]
    lists = [list(chain.from_iterable(grid)) for grid, _ in columns]
    for grid, quantity in columns:
        if len(grid) > 1 and len(grid[0]) > 1:
            raise InputError(f"{quantity.name} is {len(grid)} × {len(grid[0])} cells; it must be one row or column")
    if len(set(map(len, lists))) > 1:
        sizes = " and ".join(f"{q.name} has {len(cells)} cells" for q, cells in zip(quantities, lists, strict=True))
        raise InputError(f"{sizes}; they must match")
    rows: list[list[float]] = []
    for number, cells in enumerate(zip(*lists, strict=True), 1):
        is_title = not rows and all(map(_is_words, cells))
        if is_title or (any if allow_gaps else all)(cell is None for cell in cells):
            continue
        try:
            rows.append([q.check(to_number(cell, q)) for cell, q in zip(cells, quantities, strict=True)])
        except InputError as error:
            raise InputError(f"in row {number}, {error}") from None
    return list(np.array(rows, dtype=np.float64).reshape(-1, len(columns)).T)


def _is_words(cell: Cell) -> bool:
    return cell is None or (isinstance(cell, str) and not is_failure(cell) and parse_number(cell) is None)
