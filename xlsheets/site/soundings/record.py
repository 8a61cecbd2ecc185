"""A sounding as a file gives it, before units, voids and order are dealt with."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from xlsheets.arrays import Array
from xlsheets.cells import Cell, parse_number

METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
MEGAPASCALS = {
    "MPa": 1.0,
    "kPa": 1e-3,
    "Pa": 1e-6,
    "tsf": 0.0957605,
    "ksf": 0.0478803,
    "psf": 4.78803e-5,
    "psi": 0.00689476,
    "bar": 0.1,
    "kg/cm2": 0.0980665,
}
_SPELLINGS = {
    **{unit.lower(): unit for unit in (*METRES, *MEGAPASCALS)},
    **dict.fromkeys(("meter", "meters", "metre", "metres", "mbgl", "mbsf", "m-mv"), "m"),
    **dict.fromkeys(("feet", "foot"), "ft"),
    **dict.fromkeys(("mn/m2", "n/mm2", "mnm-2"), "MPa"),
    **dict.fromkeys(("kn/m2", "knm-2"), "kPa"),
    **dict.fromkeys(("ton/ft2", "tons/ft2", "t/ft2"), "tsf"),
    "kgf/cm2": "kg/cm2",
}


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
    """`channels` has the keys depth and qc, and perhaps fs and u2."""

    name: str
    kind: str
    channels: dict[str, Channel]
    assumed: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


def known_unit(text: str) -> str | None:
    plain = re.sub(r"[\s^()\[\]]", "", unicodedata.normalize("NFKC", text).lower())
    return _SPELLINGS.get(re.sub(r"(?<=/m)[^2]+2?$|(?<=/m)$", "2", plain))  # a wrong code page garbles the ²


def numbers(cells: Iterable[Cell]) -> Array:
    values = (
        parse_number(cell) if isinstance(cell, str) else cell if isinstance(cell, float) else None for cell in cells
    )
    return np.array([np.nan if value is None else value for value in values], dtype=np.float64)


def cover_the_same_depths(runs: list[Array]) -> bool:
    """True of separate soundings, and false of the successive pushes of one."""
    spans = [(np.nanmin(run), np.nanmax(run)) for run in map(np.abs, runs) if np.isfinite(run).any()]
    whole = max((high for _, high in spans), default=0) - min((low for low, _ in spans), default=0)
    return bool(sum(high - low for low, high in spans) > 1.25 * whole)
