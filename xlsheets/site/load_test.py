"""A pasted load test, and the two load–settlement models fitted to it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from xlsheets.arrays import Array
from xlsheets.cells import Grid
from xlsheets.errors import ConvergenceError, InputError
from xlsheets.papers.misra_roberts import load_transfer
from xlsheets.papers.misra_roberts.load_transfer import Springs, capacity, yielded_length
from xlsheets.quantities import Quantity
from xlsheets.tables.lists import paired_numbers

TEST_LOAD = Quantity("loads", "Loads of the test", -1e7, 1e7, "kN")
TEST_SETTLEMENT = Quantity("settlements_mm", "Settlements of the test", -5000, 5000, "mm")

_MOST_POINTS = 2000


@dataclass(frozen=True)
class LoadTest:
    """The first-loading curve, in kN and m. `left_out` counts the points of unloading and reloading."""

    loads: Array
    heads: Array
    left_out: int

    @classmethod
    def read(cls, loads: Grid, settlements_mm: Grid) -> "LoadTest":
        load, head = paired_numbers((loads, TEST_LOAD), (settlements_mm, TEST_SETTLEMENT))
        if len(load) > _MOST_POINTS:
            raise InputError(f"the load test has {len(load):,} points; the most is {_MOST_POINTS:,}")
        # Either may be recorded with downward as negative, and the whole test from its end.
        load, head = (-values if values.sum() < 0 else values for values in (load, head))
        if (np.diff(load) <= 0).all():
            load, head = load[::-1], head[::-1]
        is_loaded = (load > 0) & (head > 0)
        kept = is_loaded & (load >= np.maximum.accumulate(load))
        if len(set(load[kept])) < 3:
            raise InputError(f"the load test has {len(set(load[kept]))} rising loads above 0; it needs at least 3")
        return cls(load[kept], head[kept] / 1000, int((is_loaded & ~kept).sum()))

    @property
    def softening(self) -> float:
        """The stiffness over the last quarter of the load, as a share of that over the first half."""
        early, late = (np.interp(share * self.loads[-1], [0, *self.loads], [0, *self.heads]) for share in (0.5, 0.75))
        return float(0.5 * early / max(self.heads[-1] - late, 1e-12))

    def remark(self, *remarks: str) -> str:
        return "; ".join(filter(None, [*remarks, f"{self.left_out} unloading points left out" * bool(self.left_out)]))


@dataclass(frozen=True)
class SpringFit:
    """None is a value that the test cannot give."""

    modulus_mpa: float
    strength: float | None
    tip_stiffness: float | None
    springs: Springs
    rms: float
    remark: str


def fit_springs(test: LoadTest, diameter: float, known: Springs) -> SpringFit:
    """Least squares on load. `known` gives the lengths, and the tip spring to assume if the test cannot find it."""
    secant, perimeter = float(test.loads[0] / test.heads[0]), math.pi * diameter
    has_tip = bool(known.tip_capacity)

    def three(values: Array) -> Springs:
        return known._replace(modulus=values[0], strength=values[1], tip=values[2] * has_tip)

    def elastic(values: Array) -> Springs:
        return known._replace(modulus=values[0], strength=1e30)

    modulus, strength = secant / known.bonded, test.loads[-1] / known.bonded
    starts = product([modulus, 6 * modulus], [0.4 * strength, 0.65 * strength, 0.9 * strength], [0.05 * secant])
    springs = three(_fit(test, lambda values: capacity(three(values), test.heads), list(starts)))
    full = np.count_nonzero(yielded_length(springs, capacity(springs, test.heads)) >= known.bonded)
    has_yielded = test.softening < 0.5 and full >= (2 if has_tip else 1) and len(test.loads) >= 4
    remark = "" if has_yielded else "the side never yielded fully, so the test cannot give τu or the tip's stiffness"
    if not has_yielded:
        half = test.loads <= max(0.6 * test.loads[-1], test.loads[1])
        first = LoadTest(test.loads[half], test.heads[half], 0)
        springs = elastic(_fit(first, lambda values: capacity(elastic(values), first.heads), [(modulus,)]))
        remark += "; K rests on the tip modulus assumed"
    limits = load_transfer.INTERFACE_MODULUS
    if not limits.lower <= springs.modulus / 1000 <= limits.upper:
        raise ConvergenceError("no interface modulus fits this test: check its units, the lengths and the moduli")
    if has_yielded and not (capacity(springs, test.heads) < _first_yield(springs)).any():
        remark = "no point lies on the elastic part, so K is poorly known"
    return SpringFit(
        springs.modulus / 1000,
        springs.strength / perimeter if has_yielded else None,
        springs.tip if has_yielded and has_tip else None,
        springs,
        _rms(test, capacity(springs, test.heads)),
        test.remark(remark),
    )


def fit_hyperbola(test: LoadTest, diameter: float, q_uls: float) -> tuple[float, float, float, str]:
    """a, b, the rms error in kN and a remark, for Q/Q_uls = (y/B)/(a + b y/B)."""
    relative = test.heads / diameter

    def loads(values: Array) -> Array:
        return np.asarray(q_uls * relative / (values[0] + values[1] * relative))

    values = _fit(test, loads, [(q_uls * relative[0] / test.loads[0], 0.8 * q_uls / test.loads[-1])])
    reached = test.loads[-1] * values[1] / q_uls
    remark = f"the test reached only {reached:.0%} of the fitted asymptote, so b is an extrapolation" * bool(
        reached < 0.7
    )
    return float(values[0]), float(values[1]), _rms(test, loads(values)), test.remark(remark)


def _first_yield(springs: Springs) -> float:
    loads = np.linspace(0, 1, 400) * springs.strength * springs.bonded
    return float(loads[yielded_length(springs, loads) < 0.5 * springs.bonded].max())


def _fit(test: LoadTest, model: Callable[[Array], Array], starts: Sequence[Sequence[float]]) -> Array:
    """The positive parameters that fit best, from any of the starts."""
    from scipy.optimize import least_squares  # slow to import

    def residuals(logs: Array) -> Array:
        return np.asarray((model(np.exp(logs)) - test.loads) / test.loads[-1])

    fits = [least_squares(residuals, x, bounds=(x - 14, x + 14), max_nfev=60) for x in np.log(starts)]
    return np.asarray(np.exp(min(fits, key=lambda fit: round(fit.cost, 10)).x))


def _rms(test: LoadTest, loads: Array) -> float:
    return float(np.sqrt(np.mean((loads - test.loads) ** 2)))
