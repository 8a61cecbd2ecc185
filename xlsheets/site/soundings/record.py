"""A sounding as a file gives it, before units, voids and order are dealt with."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from xlsheets.arrays import Array
from xlsheets.cells import Cell, parse_number
from xlsheets.errors import InputError

_MOST_OVERLAP = 0.5  # in m or ft
USED_QT = "the file has no qc, so the corrected cone resistance qt is used"


class UnrecognisedError(InputError):
    """A table that shows no sign of being a sounding."""


@dataclass(frozen=True)
class Hints:
    """The command line's answers to what a file leaves open. A column is a title, or a number from 1."""

    sounding: str | None = None
    depth_column: str | None = None
    qc_column: str | None = None
    fs_column: str | None = None
    depth_unit: str | None = None
    qc_unit: str | None = None
    fs_unit: str | None = None
    decimal: str | None = None


@dataclass(frozen=True)
class Channel:
    """NaN where there is no number. `unit` is as written, and "" where none is."""

    title: str
    unit: str
    values: Array


@dataclass
class Record:
    """`channels` has the keys depth and qc, and perhaps fs and u2. `excavated` is the depth dug first, in m."""

    name: str
    kind: str
    channels: dict[str, Channel]
    assumed: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    excavated: float = 0.0


def numbers(cells: Iterable[Cell]) -> Array:
    values = (
        parse_number(cell) if isinstance(cell, str) else cell if isinstance(cell, float) else None for cell in cells
    )
    return np.array([np.nan if value is None else value for value in values], dtype=np.float64)


def cover_the_same_depths(runs: list[Array]) -> bool:
    """True of separate soundings and of a repeat, and false of the successive pushes of one, which barely overlap."""
    spans = sorted((np.nanmin(run), np.nanmax(run)) for run in map(np.abs, runs) if np.isfinite(run).any())
    top, reached = spans[0] if spans else (0, 0)
    for low, high in spans[1:]:
        overlap = min(high, reached) - low
        if overlap > 0 and (overlap > _MOST_OVERLAP or overlap > 0.5 * max(high - low, reached - top)):
            return True
        top, reached = low, max(high, reached)
    return False
