"""Columns of numbers as they are pasted: perhaps with their titles, and with blank rows to spare."""

import unicodedata
from itertools import chain

import numpy as np

from xlsheets.arrays import Array
from xlsheets.cells import Cell, Grid, is_failure, parse_number, to_number
from xlsheets.errors import InputError
from xlsheets.quantities import Quantity, quoted
from xlsheets.tables.measures import measure_in
from xlsheets.units import UNITS, find_unit, mentions, symbols_of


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
    factors = [1.0] * len(columns)
    for number, cells in enumerate(zip(*lists, strict=True), 1):
        is_title = not rows and all(map(_is_words, cells))
        if is_title:
            factors = [_factor(cell, q) or old for cell, q, old in zip(cells, quantities, factors, strict=True)]
        if is_title or (any if allow_gaps else all)(cell is None for cell in cells):
            continue
        try:
            rows.append([q.check(to_number(c, q) * f) for c, q, f in zip(cells, quantities, factors, strict=True)])
        except InputError as error:
            raise InputError(f"in row {number}, {error}") from None
    return list(np.array(rows, dtype=np.float64).reshape(-1, len(columns)).T)


def _factor(title: Cell, quantity: Quantity) -> float | None:
    """From the unit in a title, if it has one."""
    if not isinstance(title, str) or quantity.unit not in UNITS:
        return None
    wanted = UNITS[quantity.unit]
    found = (mention.unit for mention in mentions(unicodedata.normalize("NFKC", title)))
    unit = find_unit(title, wanted.kind) or next(found, None)
    if unit and (unit.kind != wanted.kind or unit.is_ambiguous):
        raise InputError(f"{quantity.name} is headed {quoted(title)}; it must be in any of {symbols_of(wanted.kind)}")
    return unit.factor_to(quantity.unit) if unit else None


def _is_words(cell: Cell) -> bool:
    return cell is None or (
        isinstance(cell, str) and not is_failure(cell) and parse_number(cell) is None and not measure_in(cell)
    )
