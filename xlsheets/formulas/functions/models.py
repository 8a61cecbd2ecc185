"""The RBD_ functions that give one number for each set of numbers."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from xlsheets.arrays import Values
from xlsheets.declarations import Argument, Declaration, Range, load_functions
from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.formulas.program import Term, Uncompilable, apply
from xlsheets.formulas.values import BLANK, EMPTY_TEXT, NUMBER, Scalar, Value, cell_by_cell, constant, is_known
from xlsheets.quantities import Choice

# The worksheet functions answer with text where they fail, and Excel treats that as text, not as an error.
_COMPLAINT = constant(CELL_ERROR_PREFIX).kind


@cache
def model_functions() -> dict[str, Callable[..., Value]]:
    return {
        declaration.sheet_name: _compiled(declaration, function)
        for declaration, function in load_functions()
        if declaration.sweeps and not any(isinstance(argument.spec, Range) for argument in declaration.arguments)
    }


def _compiled(declaration: Declaration, function: Any) -> Callable[..., Value]:
    def on_cells(*cells: Scalar) -> Scalar:
        arguments = [_argument(*pair) for pair in zip(cells, declaration.arguments, strict=False)]
        number = apply(function.on_arrays, *arguments)
        return Scalar(number, apply(lambda n: np.where(np.isnan(n), _COMPLAINT, NUMBER), number))

    def call(*values: Value) -> Value:
        return cell_by_cell(on_cells, values)

    vars(call)["__signature__"] = function.__signature__
    return call


def _argument(cell: Scalar, argument: Argument) -> Term:
    if is_known(cell.kind) and (cell.text is not None or cell.kind == BLANK):
        return cell.text
    if (isinstance(argument.spec, Choice) or argument.is_single) and not is_known(cell.number, cell.kind):
        raise Uncompilable(f"the argument {argument.name} varies")
    return cell.number if cell.is_number else apply(_numbers_only, cell.number, cell.kind)


def _numbers_only(number: Values, kind: Values) -> Values:
    if np.any((kind == BLANK) | ((kind >= EMPTY_TEXT) & (kind != _COMPLAINT))):
        raise Uncompilable("an argument of an RBD_ function is text or blank in some samples")
    return np.where(kind == NUMBER, number, np.nan)
