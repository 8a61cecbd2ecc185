"""What a site's boreholes found. Depths are in m below the ground."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from xlsheets.cells import Cell, parse_number, shown_text
from xlsheets.errors import InputError
from xlsheets.quantities import quoted
from xlsheets.units import LENGTH, find_unit

TEST_DRIVE = 0.3
SHORTFALL = 0.001
_WORDS_FOR_REFUSAL = re.compile(r"(?i)\bref(us\w*)?\b|^r$|bounc|>|\d\s*\+$")
_FELL = re.compile(r"(?i)\bw\.?o\.?[hr]\b|self.?weight|own weight")
_STOPPED = re.compile(r"(?i)(\d+)\s*(?:/|for|blows for)\s*(\d*\.?\d+)\s*(mm|cm|in\b|ft|\"|''|'|(?=\W*$))")


class Stratum(NamedTuple):
    hole: str
    top: float | None
    bottom: float | None
    description: str


class Spt(NamedTuple):
    """`blows` are those of the test drive. At a refusal they are as many as were struck, and so a lower bound on N."""

    hole: str
    depth: float | None
    blows: float | None
    is_refusal: bool = False
    driven: float | None = None
    energy_pct: float | None = None

    @property
    def words(self) -> str:
        if not self.is_refusal:
            return "no N" if self.blows is None else f"{self.blows:g}"
        blows = "" if self.blows is None else f"{self.blows:g}"
        return f"refusal {blows}{f'/{1000 * self.driven:.0f} mm' if self.driven and blows else ''}".strip()


@dataclass
class Boreholes:
    """Each list has an entry for each of the file's rows, whether or not it can be used."""

    kind: str
    holes: list[str] = field(default_factory=list)
    strata: list[Stratum] = field(default_factory=list)
    tests: list[Spt] = field(default_factory=list)
    strikes: list[tuple[str, float | None]] = field(default_factory=list)
    account: list[tuple[str, str]] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        """With any hole that has results but is not listed."""
        logged = [stratum.hole for stratum in self.strata] + [test.hole for test in self.tests]
        return list(dict.fromkeys([*self.holes, *logged, *(hole for hole, _ in self.strikes)]))


def metres_per(unit: str, what: str) -> float:
    found = find_unit(unit)
    if found is None or found.kind != LENGTH:
        raise InputError(f"{what} is in {quoted(unit)}, which is not a known unit of length")
    return found.size


def as_reported(hole: str, depth: float | None, report: Cell) -> Spt:
    """From what a driller writes: 23, N=23, 4-6-9, 50/75 mm, 50/3", >50, WOH, or N=50 (7,14/50 for 215mm)."""
    text = "" if report is None else shown_text(report).strip()
    plain = report if isinstance(report, float) else parse_number(text)
    if plain is not None:
        return Spt(hole, depth, plain if plain >= 0 else None)
    if sets := re.fullmatch(r"(\d+)\s*[-,/ ]\s*(\d+)\s*[-,/ ]\s*(\d+)(\s*[-,/ ]\s*\d+)?", text):
        return Spt(hole, depth, float(sets[2]) + float(sets[3]))
    stated = re.match(r"(?i)(?:N\s*[=>]\s*|>\s*|(?=\d+\s*[(+]))(\d+)|.*\bN\s*=\s*(\d+)", text)
    blows = float(stated[1] or stated[2]) if stated else None
    stopped = [None, *_STOPPED.finditer(text)][-1]
    if stopped and (stopped[3] or not stated):
        driven = float(stopped[2]) * metres_per(stopped[3], "a penetration") if stopped[3] else None
        is_whole = driven is not None and driven >= TEST_DRIVE - SHORTFALL
        is_total = blows is None or blows == float(stopped[1])
        return Spt(
            hole, depth, float(stopped[1]) if blows is None else blows, not is_whole, driven if is_total else None
        )
    if _FELL.search(text) and blows is None:
        return Spt(hole, depth, 0.0)
    return Spt(hole, depth, blows, bool(_WORDS_FOR_REFUSAL.search(text)))
