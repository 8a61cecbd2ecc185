"""Array types, and the convention for batches: a value is one number for all, or one per member."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlsheets.errors import InputError, XlsheetsError

Array: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
# A float or an Array. numpy's stubs cannot follow that union through ufuncs.
Values: TypeAlias = Any


def keep_temporaries_on_the_heap() -> None:
    """Call before work on many short-lived arrays.

    glibc returns each freed array to the system, and faults it in again, until it has once seen a larger one freed.
    That doubles the time. The block here is never touched, so it takes no memory.
    """
    np.empty(2**21)


def take(values: Values, members: Indices) -> Values:
    """The values of some members of a batch; the batch runs along the last axis."""
    if isinstance(values, np.ndarray) and values.ndim:
        return values.take(members, axis=-1)
    return values


def choose(condition: Values, if_true: Values, if_false: Values) -> Values:
    """np.where, without its cost where the condition is one value for all."""
    if isinstance(condition, np.ndarray):
        return np.where(condition, if_true, if_false)
    return if_true if condition else if_false


def at_least(values: Values, floor: float) -> Values:
    """np.maximum, without its cost on a single number. NaN stays NaN."""
    return np.maximum(values, floor) if isinstance(values, np.ndarray) else max(values, floor)


def refuse(bad: Values, describe: Callable[[int], str], error: type[XlsheetsError] = InputError) -> None:
    """Raise for the members marked `bad`, each with the message for its flat index."""
    if not isinstance(bad, np.ndarray):
        if bad:
            raise error(describe(0))
    elif bad.any():
        faults = {index: describe(index) for index in np.flatnonzero(bad).tolist()}
        raise error(next(iter(faults.values())), faults if bad.size > 1 else None)


def member(values: Values, index: int) -> float:
    """One member's value, for a message."""
    flat = np.ravel(values)
    return float(flat[index if flat.size > 1 else 0])


def each_member(function: Callable[..., float], **arguments: Values) -> Array:
    """For work that cannot be batched: one call for each member of a flat batch, failing only those at fault."""
    size = max(np.size(value) for value in arguments.values())
    results, faults = np.full(size, np.nan), {}
    for index in range(size):
        try:
            results[index] = function(
                **{k: member(v, index) if isinstance(v, np.ndarray) else v for k, v in arguments.items()}
            )
        except XlsheetsError as error:
            faults[index] = error
    if faults:
        first = next(iter(faults.values()))
        raise type(first)(str(first), {index: str(error) for index, error in faults.items()} if size > 1 else None)
    return results
