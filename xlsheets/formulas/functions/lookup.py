"""Lookups, in which the value sought and the table may both vary between samples."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from xlsheets.arrays import Values
from xlsheets.formulas.program import Term, Uncompilable, apply
from xlsheets.formulas.values import (
    BLANK,
    EMPTY_TEXT,
    ERROR,
    Scalar,
    Value,
    as_block,
    cells_of,
    is_known,
    known_number,
    pick,
    shape_of,
    stacked,
    transposed,
)

_ONE = Scalar(1.0)


def _position(sought: Scalar, keys: Sequence[Scalar], direction: float) -> Term:
    """Counted from 0. `direction` is 0 for an exact match, 1 for rising keys and −1 for falling ones."""
    if sought.text and re.search(r"[*?~]", sought.text):
        raise Uncompilable("a lookup has a wildcard")
    table = stacked([key.number for key in keys]), stacked([key.kind for key in keys])
    if direction == 0:
        return apply(_exact, sought.number, sought.kind, *table)
    return apply(_approximate, sought.number, sought.kind, *table, np.sign(direction))


def _exact(number: Values, kind: Values, numbers: Values, kinds: Values) -> Values:
    found: Values = np.nan
    for index in range(len(numbers) - 1, -1, -1):
        same = (kinds[index] == kind) & (kind != BLANK) & ((kind >= EMPTY_TEXT) | (numbers[index] == number))
        found = np.where(same, index, found)
    return found


def _approximate(number: Values, kind: Values, numbers: Values, kinds: Values, direction: float) -> Values:
    if np.any(kind >= EMPTY_TEXT):
        raise Uncompilable("a word is looked up without an exact match")
    found: Values = np.nan
    previous: Values = -np.inf
    for index, (key, key_kind) in enumerate(zip(direction * numbers, kinds, strict=True)):
        is_alike = key_kind == np.where(kind == BLANK, 0, kind)
        if np.any(is_alike & (key < previous)):
            raise Uncompilable("the keys of an approximate lookup are not in order")
        found = np.where(is_alike & (key <= direction * number), index, found)
        previous = np.where(is_alike, key, previous)
    return found


def _match(sought: Scalar, keys: Value, direction: Scalar = _ONE) -> Scalar:
    if 1 not in shape_of(keys):
        return ERROR
    return Scalar(apply(np.add, _position(sought, cells_of(keys), known_number(direction, "MATCH's type")), 1.0))


def _cell_at(table: Value, row: Term, column: Term) -> Scalar:
    """Both counted from 0."""
    block, (height, width) = as_block(table), shape_of(table)
    if is_known(column):
        return pick([cells[int(column)] for cells in block], row) if 0 <= column < width else ERROR

    def flat(r: Values, c: Values) -> Values:
        return np.where((r >= 0) & (r < height) & (c >= 0) & (c < width), np.floor(r) * width + np.floor(c), np.nan)

    return pick(cells_of(table), apply(flat, row, column))


def _from_one(position: Scalar) -> Term:
    return apply(np.subtract, position.number, 1.0)


def _index(table: Value, row: Scalar, column: Scalar | None = None) -> Value:
    height, width = shape_of(table)
    if column is None:
        row, column = (_ONE, row) if height == 1 else (row, _ONE if width == 1 else Scalar(0.0))

    def positions(chosen: Scalar, count: int) -> list[Term]:
        """0 stands for the whole row or column."""
        if is_known(chosen.number):
            return [float(i) for i in range(count)] if 0 <= chosen.number < 1 else [_from_one(chosen)]
        return [apply(_one_position, chosen.number, count)]

    rows, columns = positions(row, height), positions(column, width)
    return [[_cell_at(table, r, c) for c in columns] for r in rows]


def _one_position(position: Values, count: int) -> Values:
    is_whole_range = (position >= 0) & (position < 1)
    if count > 1 and np.any(is_whole_range):
        raise Uncompilable("INDEX is given the position 0 in some samples")
    return np.where(is_whole_range, 0, position - 1)


def _vlookup(sought: Scalar, table: Value, column: Scalar, is_approximate: Scalar = _ONE) -> Value:
    direction = float(known_number(is_approximate, "a lookup's last argument") != 0)
    row = _position(sought, [cells[0] for cells in as_block(table)], direction)
    return [[_cell_at(table, row, _from_one(column))]]


def _hlookup(sought: Scalar, table: Value, row: Scalar, is_approximate: Scalar = _ONE) -> Value:
    return _vlookup(sought, transposed(table), row, is_approximate)


def _lookup(sought: Scalar, keys: Value, results: Value | None = None) -> Scalar:
    height, width = shape_of(keys)
    lines = as_block(keys) if width > height else transposed(keys)
    return pick(lines[-1] if results is None else cells_of(results), _position(sought, lines[0], 1))


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "MATCH": _match,
    "INDEX": _index,
    "VLOOKUP": _vlookup,
    "HLOOKUP": _hlookup,
    "LOOKUP": _lookup,
}
