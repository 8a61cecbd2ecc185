"""Each stratum with its soil and the SPT results in it, and what an engineer should look at before designing on it."""

from collections import defaultdict
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from xlsheets.site.boreholes.log import Boreholes, Spt, Stratum
from xlsheets.site.descriptions import soil_of

_LEVEL = 0.005


class Reviewed(NamedTuple):
    hole: str
    top: float
    bottom: float
    description: str
    soil: str | None
    tests: list[Spt]
    strikes: list[float]
    remarks: list[str]

    @property
    def counted(self) -> list[Spt]:
        return [test for test in self.tests if test.blows is not None]

    @property
    def refusals(self) -> int:
        return sum(test.is_refusal for test in self.tests)

    @property
    def mean_n(self) -> float | None:
        """A refusal counts at the blows struck. Scaling it to 300 mm would turn a cobble into strong ground."""
        return fmean(test.blows or 0 for test in self.counted) if self.counted else None

    @property
    def mean_n60(self) -> float | None:
        """Only where every test has its hammer's energy ratio."""
        if not self.counted or not all(test.energy_pct and 30 <= test.energy_pct <= 100 for test in self.counted):
            return None
        return fmean((test.blows or 0) * (test.energy_pct or 0) / 60 for test in self.counted)


def review(found: Boreholes) -> tuple[list[Reviewed], list[tuple[str, str]]]:
    """The strata, hole by hole from the top, and lines on what could not be put in one."""
    strata: dict[str, list[Stratum]] = defaultdict(list)
    tests: dict[str, list[Spt]] = defaultdict(list)
    strikes: dict[str, list[float]] = defaultdict(list)
    for stratum in found.strata:
        strata[stratum.hole].append(stratum)
    for test in sorted(found.tests, key=lambda test: test.depth or 0):
        tests[test.hole].append(test)
    for hole, depth in found.strikes:
        strikes[hole] += [] if depth is None else [depth]
    rows = [row for hole in found.names for row in _hole(strata[hole], tests[hole], strikes[hole])]
    counts = {
        "strata with no top above their bottom": len(found.strata) - len(rows),
        "SPT results that lie in no stratum": len(found.tests) - sum(len(row.tests) for row in rows),
        "water strikes that lie in no stratum": len(found.strikes) - sum(len(row.strikes) for row in rows),
    }
    return rows, [("Left out", f"{what}: {count}") for what, count in counts.items() if count]


def _hole(strata: list[Stratum], tests: list[Spt], strikes: list[float]) -> Iterator[Reviewed]:
    extents = sorted(
        (top, bottom, hole, description)
        for hole, top, bottom, description in strata
        if top is not None and bottom is not None and 0 <= top < bottom
    )
    above = 0.0
    for number, (top, bottom, hole, description) in enumerate(extents, 1):
        # A test that starts on a boundary is driven into the stratum below it; at the hole's foot there is none.
        start, end = max(top, above), bottom + _LEVEL * (number == len(extents))
        inside = [test for test in tests if test.depth is not None and start <= test.depth < end]
        row = Reviewed(
            hole, top, bottom, description, soil_of(description), inside, [z for z in strikes if start <= z < end], []
        )
        row.remarks.extend(_remarks(row, above))
        yield row
        above = max(above, bottom)


def _remarks(row: Reviewed, above: float) -> Iterator[str]:
    if abs(row.top - above) > _LEVEL:
        yield f"{'a gap' if row.top > above else 'an overlap'} of {abs(row.top - above):.2f} m above it"
    if row.soil is None:
        yield "choose its soil"
    if row.refusals and row.soil != "rock":
        yield "a refusal may be a cobble, not the soil"
    if row.counted and row.mean_n60 is None:
        yield "no energy ratio, so no N60"
