"""A compiled formula: a list of numpy calls, each over all samples at once. Nothing is ever passed to eval."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, TypeAlias

import numpy as np

from xlsheets.arrays import Array, Values
from xlsheets.errors import InputError

MOST_STEPS = 200_000
# Samples are taken in slices small enough for all the intermediate results that are alive at once.
_MOST_LIVE_NUMBERS = 2**22

_serials = count()


@dataclass(frozen=True, eq=False, repr=False)
class Step:
    """A value that varies between samples. An input has no function."""

    function: Callable[..., Any] | None = None
    arguments: tuple["Term", ...] = ()
    serial: int = field(default_factory=_serials.__next__)


# A Step, or a value that is known while compiling.
Term: TypeAlias = Any


class Uncompilable(InputError):
    """Valid in Excel, but beyond the compiler."""


def apply(function: Callable[..., Any], *arguments: Term) -> Term:
    """Call now if every argument is known, and otherwise for each batch of samples."""
    for argument in arguments:
        if type(argument) is Step:
            return Step(function, arguments)
    with np.errstate(all="ignore"):
        result = function(*arguments)
    return result.reshape(())[()] if isinstance(result, np.ndarray) and result.shape in ((), (1,)) else result


class Program:
    def __init__(self, inputs: Sequence[Step], output: Term) -> None:
        self._inputs, self._output = tuple(inputs), output
        needed, pending = set(), [output]
        while pending:
            term = pending.pop()
            if type(term) is Step and term not in needed:
                needed.add(term)
                pending.extend(term.arguments)
        if len(needed) > MOST_STEPS:
            raise InputError(f"g takes {len(needed):,} operations; the most is {MOST_STEPS:,}")
        self.uses = [step in needed for step in inputs]
        steps = sorted((step for step in needed if step.function), key=lambda step: step.serial)
        last_use = {term: step for step in steps for term in step.arguments if type(term) is Step}
        self._steps: list[tuple[Step, list[Step]]] = []
        live = most_live = len(inputs)
        for step in steps:
            spent = list({term for term in step.arguments if type(term) is Step and last_use[term] is step})
            self._steps.append((step, spent))
            most_live = max(most_live, live + len(step.arguments))
            live += 1 - len(spent)
        self._slice = max(_MOST_LIVE_NUMBERS // (most_live + 1), 64)

    def __call__(self, *values: Values) -> Array:
        """The result for arrays that broadcast, with NaN wherever Excel would show an error."""
        shape = np.broadcast_shapes(*map(np.shape, values))
        flat: list[Values] = [np.broadcast_to(v, shape).ravel() if np.ndim(v) else np.float64(v) for v in values]
        result = np.empty(shape).ravel()
        with np.errstate(all="ignore"):
            for start in range(0, result.size, self._slice):
                part = slice(start, start + self._slice)
                result[part] = self._run([value[part] if value.ndim else value for value in flat])
        result[np.isinf(result)] = np.nan
        return result.reshape(shape)

    def _run(self, values: list[Any]) -> Any:
        known = dict(zip(self._inputs, values, strict=True))
        for step, spent in self._steps:
            assert step.function
            known[step] = step.function(*[known[term] if type(term) is Step else term for term in step.arguments])
            for term in spent:
                del known[term]
        return known[self._output] if type(self._output) is Step else self._output
