"""Ranges as arguments: broadcast them, compute in batches, and let only the cells at fault fail."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlsheets.arrays import Indices
from xlsheets.cells import to_grid, to_number, to_word
from xlsheets.errors import InputError, XlsheetsError
from xlsheets.quantities import Choice, Quantity

MOST_CELLS = 1_000_000


@dataclass(frozen=True)
class Swept:
    """A range's numbers or words. `faults` holds a message where a cell has neither, and None elsewhere."""

    values: NDArray[Any]
    faults: NDArray[np.object_] | None = None

    @classmethod
    def read(cls, spec: Quantity | Choice, given: Any) -> "Swept | None":
        """None if `given` is a single cell."""
        if isinstance(spec, Quantity) and _is_all_floats(given):
            numbers = np.asarray(given, dtype=np.float64)
            return cls(numbers) if numbers.size > 1 else None
        grid = to_grid(given)
        if len(grid) == len(grid[0]) == 1:
            return None
        is_flat = not any(isinstance(row, list | tuple | np.ndarray) for row in given)
        shape = (len(grid[0]),) if is_flat else (len(grid), len(grid[0]))
        values: list[float | str] = []
        faults = np.full(shape, None)
        for index, cell in enumerate(chain.from_iterable(grid)):
            try:
                values.append(to_word(cell, spec) if isinstance(spec, Choice) else to_number(cell, spec))
            except InputError as error:
                values.append("" if isinstance(spec, Choice) else math.nan)
                faults.flat[index] = str(error)
        return cls(np.reshape(values, shape), faults)


def _is_all_floats(given: Any) -> bool:
    if isinstance(given, np.ndarray):
        return given.dtype.kind == "f" and given.ndim <= 2
    kinds = set(map(type, given))
    if kinds == {list} and len(set(map(len, given))) == 1:
        kinds = set(map(type, chain.from_iterable(given)))
    return kinds == {float}


def sweep(
    body: Callable[..., Any],
    arguments: dict[str, Any],
    shown: Callable[[Any], object],
    complaint: Callable[[str], object],
    dtype: type = object,
) -> NDArray[Any]:
    swept = {name: value for name, value in arguments.items() if isinstance(value, Swept)}
    shape = _common_shape(swept)
    flat = {name: np.broadcast_to(value.values, shape).ravel() for name, value in swept.items()}
    cells: NDArray[Any] = np.empty(math.prod(shape), dtype=dtype)
    readable = np.ones(cells.size, dtype=bool)
    for value in reversed(swept.values()):
        if value.faults is not None:
            faults = np.broadcast_to(value.faults, shape).ravel()
            for index in np.flatnonzero(faults):
                cells[index], readable[index] = complaint(faults[index]), False

    words = {name: flat.pop(name) for name in list(flat) if flat[name].dtype.kind == "U"}
    for chosen, members in _groups(words, np.flatnonzero(readable)):
        while members.size:
            numbers = {name: values[members] for name, values in flat.items()}
            try:
                results = np.ravel(body(**(arguments | numbers | chosen)))
            except XlsheetsError as error:
                failed = error.faults or dict.fromkeys(range(members.size), str(error))
                for position, message in failed.items():
                    cells[members[position]] = complaint(message)
                members = np.delete(members, list(failed))
                continue
            plain = results.dtype.kind == "f" and np.isfinite(results).all()
            cells[members] = results if plain else np.array([shown(r) for r in results], dtype=dtype)
            break
    return cells.reshape(shape)


def _common_shape(swept: dict[str, Swept]) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(*(value.values.shape for value in swept.values()))
    except ValueError:
        sizes = ", ".join(
            f"{name} is {' × '.join(map(str, np.atleast_2d(value.values).shape))}" for name, value in swept.items()
        )
        raise InputError(f"{sizes}; ranges must be of one size, or a row against a column") from None
    if math.prod(shape) > MOST_CELLS:
        raise InputError(f"the ranges give {math.prod(shape):,} cells; the most is {MOST_CELLS:,}")
    return shape


def _groups(words: dict[str, NDArray[Any]], members: Indices) -> Iterator[tuple[dict[str, str], Indices]]:
    """The members that share each combination of words, since a batch has one model and one limit state."""
    while members.size:
        chosen = {name: str(values[members[0]]) for name, values in words.items()}
        same = np.ones(members.size, dtype=bool)
        for name, word in chosen.items():
            same &= words[name][members] == word
        yield chosen, members[same]
        members = members[~same]
