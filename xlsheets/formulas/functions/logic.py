"""Choices and tests. Both branches are computed for every sample, and an error in the other one is dropped."""

from collections.abc import Callable
from functools import reduce

import numpy as np

from xlsheets.arrays import Values
from xlsheets.formulas.operators import compare
from xlsheets.formulas.program import Term, apply
from xlsheets.formulas.values import (
    BLANK,
    EMPTY_TEXT,
    ERROR,
    NUMBER,
    TRUTH,
    Scalar,
    Value,
    cell_by_cell,
    cells_of,
    constant,
    is_error,
    is_known,
    pick,
    truth,
)


def as_condition(cell: Scalar) -> Term:
    """0 for false, NaN for an error or text, and anything else for true."""
    if is_known(cell.kind) and cell.kind < EMPTY_TEXT:
        return cell.number
    return apply(lambda number, kind: np.where(kind < EMPTY_TEXT, number, np.nan), cell.number, cell.kind)


def _choose_between(test: Scalar, if_true: Scalar, if_false: Scalar) -> Scalar:
    condition = as_condition(test)
    if is_known(condition):
        return ERROR if np.isnan(condition) else if_true if condition else if_false
    number = apply(lambda c, a, b: np.where(c != 0, a, b) + 0 * c, condition, if_true.number, if_false.number)
    if is_known(if_true.kind, if_false.kind) and if_true.kind == if_false.kind < EMPTY_TEXT:
        return Scalar(number, if_true.kind)
    kind = apply(
        lambda c, a, b: np.where(np.isnan(c), NUMBER, np.where(c != 0, a, b)), condition, if_true.kind, if_false.kind
    )
    return Scalar(number, kind)


def _if(test: Value, if_true: Value, if_false: Value = constant(False)) -> Value:  # noqa: B008
    return cell_by_cell(_choose_between, [test, if_true, if_false])


def _ifs(test: Value, result: Value, *more: Value) -> Value:
    otherwise: Value = ERROR
    for condition, outcome in reversed([(test, result), *zip(more[::2], more[1::2], strict=False)]):
        otherwise = _if(condition, outcome, otherwise)
    return otherwise


def _switch(subject: Value, case: Value, result: Value, *more: Value) -> Value:
    otherwise = more[-1] if len(more) % 2 else ERROR
    for option, outcome in reversed([(case, result), *zip(more[::2], more[1::2], strict=False)]):
        otherwise = _if(cell_by_cell(lambda a, b: compare("=", a, b), [subject, option]), outcome, otherwise)
    return otherwise


def _choose(index: Value, first: Value, *more: Value) -> Value:
    return cell_by_cell(lambda at, *cells: pick(cells, apply(np.subtract, at.number, 1.0)), [index, first, *more])


def _test(holds: Callable[[Values, Values], Values]) -> Callable[[Scalar], Scalar]:
    return lambda cell: truth(apply(lambda number, kind: holds(number, kind) * 1.0, cell.number, cell.kind))


_is_error = _test(is_error)


def _iferror(value: Value, fallback: Value) -> Value:
    return cell_by_cell(lambda cell, other: _choose_between(_is_error(cell), other, cell), [value, fallback])


def _combine(decide: Callable[[Values, Values], Values]) -> Callable[..., Scalar]:
    """`decide` gets how many of the values are true, and how many there are. Text and blanks are skipped."""

    def combined(first: Value, *more: Value) -> Scalar:
        trues, totals = [], []
        for value in (first, *more):
            for cell in cells_of(value):
                if isinstance(value, Scalar):
                    number, counts = as_condition(cell), 1.0
                else:
                    counts = apply(lambda kind: ((kind == NUMBER) | (kind == TRUTH)) * 1.0, cell.kind)
                    number = apply(lambda n, c: np.where(c, n, 0.0), cell.number, counts)
                trues.append(apply(lambda n: np.abs(np.sign(n)), number))
                totals.append(counts)
        true, total = (reduce(lambda a, b: apply(np.add, a, b), terms) for terms in (trues, totals))
        return truth(apply(lambda t, n: np.where(n > 0, decide(t, n), np.nan) + 0 * t, true, total))

    return combined


FUNCTIONS: dict[str, Callable[..., Value]] = {
    "IF": _if,
    "IFS": _ifs,
    "SWITCH": _switch,
    "CHOOSE": _choose,
    "IFERROR": _iferror,
    "AND": _combine(lambda true, total: true == total),
    "OR": _combine(lambda true, total: true > 0),
    "XOR": _combine(lambda true, total: true % 2 == 1),
    "NOT": lambda cell: truth(apply(lambda c: (c == 0) + 0 * c, as_condition(cell))),
    "TRUE": lambda: constant(True),
    "FALSE": lambda: constant(False),
    "NA": lambda: ERROR,
    "ISERROR": _is_error,
    "ISNUMBER": _test(lambda number, kind: (kind == NUMBER) & ~np.isnan(number)),
    "ISTEXT": _test(lambda number, kind: kind >= EMPTY_TEXT),
    "ISBLANK": _test(lambda number, kind: (kind == BLANK) & ~np.isnan(number)),
}
