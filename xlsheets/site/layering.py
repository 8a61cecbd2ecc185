"""A first division of a cone sounding into layers. qc and fs are in MPa."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from xlsheets.arrays import Array, Indices
from xlsheets.errors import InputError
from xlsheets.job.deposits import THICKEST_LENS
from xlsheets.job.ground import Layer
from xlsheets.shaft_inputs import WATER_UNIT_WEIGHT

_SOILS = ("sand", "silt", "clay", "peat")
# Where Robertson's index passes from sand to silt, and from silt to clay.
_INDEX_LIMITS = (2.6, 2.95)
# That index does not tell peat from clay. Ground this soft with this much friction is taken as peat.
_PEAT_QC, _PEAT_FRICTION_PCT = 1.5, 5.0
_PEAT_WEIGHT = 11.0
_THINNEST = 0.2
_MOST_LAYERS = 30
# A change of density: the mean qc over a metre changes by this factor.
_DENSITY_STEP, _DENSITY_WINDOW = 1.6, 1.0
_UNSOUNDED_TOP = 1.0


@dataclass(frozen=True)
class _Run:
    """The readings from `start` up to `stop`."""

    start: int
    stop: int
    soil: str


def soil_types(qc: Array, fs: Array, total_stress: Array, stress: Array) -> list[str]:
    """By Robertson's index, as measured (2010) or normalised by stress (2009), whichever gives the finer soil.

    The first takes deep clay for sand, and the second shallow clay. Stresses are in kPa.
    """
    friction = _friction_pct(qc, fs)
    as_measured = _index(10 * qc, friction)
    net = np.maximum(qc - total_stress / 1000, 0.01)
    normalised = as_measured
    for _ in range(5):
        exponent = np.minimum(0.381 * normalised + 0.05 * stress / 100 - 0.15, 1)
        normalised = _index(10 * net * (100 / stress) ** exponent, _friction_pct(net, fs))
    kinds = np.searchsorted(_INDEX_LIMITS, np.maximum(as_measured, normalised))
    is_peat = (qc < _PEAT_QC) & (friction > _PEAT_FRICTION_PCT)
    return ["peat" if peat else _SOILS[kind] for peat, kind in zip(is_peat, kinds, strict=True)]


def _index(tip: Array, friction_pct: Array) -> Array:
    return np.hypot(3.47 - np.log10(tip), np.log10(friction_pct) + 1.22)


def unit_weights(qc: Array, fs: Array) -> Array:
    """γ/γw = 0.27 log Rf + 0.36 log qc/pa + 1.236 (Robertson and Cabal 2010), held to 11–22 kN/m³."""
    ratio = 0.27 * np.log10(_friction_pct(qc, fs)) + 0.36 * np.log10(10 * qc) + 1.236
    return np.clip(WATER_UNIT_WEIGHT * ratio, 11, 22)


def divide(depth: Array, qc: Array, fs: Array, water_depth: float = 0.0) -> list[Layer]:
    """A layer begins where the soil or its density changes. One with a new density starts a new deposit."""
    usable = np.isfinite(fs) & (qc > 0)
    if usable.mean() < 0.5 or np.ptp(depth[usable]) < 2 * _THINNEST:
        raise InputError("the sounding has too little sleeve friction to tell sand from clay; give a table of layers")
    weights = unit_weights(qc[usable], fs[usable])
    total_stress = np.cumsum(weights * np.diff(depth[usable], prepend=0))
    stress = np.maximum(total_stress - WATER_UNIT_WEIGHT * np.maximum(depth[usable] - water_depth, 0), 1)
    record = _Record(depth[usable], qc[usable], soil_types(qc[usable], fs[usable], total_stress, stress))
    runs = record.joined_to_fit([part for run in record.by_soil() for part in record.by_density(run)])
    bottoms = [round(float(record.edges[run.stop]), 3) for run in runs[:-1]] + [float(depth[-1])]
    layers = []
    for index, (run, (top, bottom)) in enumerate(zip(runs, pairwise([0.0, *bottoms]), strict=True)):
        weight = _PEAT_WEIGHT if run.soil == "peat" else round(float(weights[run.start : run.stop].mean()), 1)
        description = f"{run.soil}, qc {record.usual_qc(run):.2g}"
        continues = "no" if record.has_new_density(runs[:index], run) else None
        layers.append(Layer(run.soil, top, bottom, run.soil, {"unit_weight": weight}, None, continues, description))
    if depth[0] > _UNSOUNDED_TOP:
        unsounded = replace(layers[0], bottom=float(depth[0]), method="none", description="not sounded")
        layers[:1] = [unsounded, replace(layers[0], top=float(depth[0]))]
    return layers


def _friction_pct(qc: Array, fs: Array) -> Array:
    return np.clip(100 * fs / qc, 0.1, 10)


class _Record:
    def __init__(self, depth: Array, qc: Array, soils: list[str]) -> None:
        self._depth = depth
        self._qc = qc
        self._soils = soils
        self._log_sums = np.append(0, np.cumsum(np.log(qc)))
        self.edges = np.concatenate([depth[:1], (depth[1:] + depth[:-1]) / 2, depth[-1:]])

    def by_soil(self) -> list[_Run]:
        """A run too thin to tell from the cone's passage between two soils joins the neighbour most like it."""
        starts = [0, *(i for i in range(1, len(self._soils)) if self._soils[i] != self._soils[i - 1])]
        runs = [_Run(start, stop, self._soils[start]) for start, stop in pairwise([*starts, len(self._soils)])]
        thickness = [self._thickness(run) for run in runs]
        while len(runs) > 1 and min(thickness) < _THINNEST - 1e-9:
            thinnest = thickness.index(min(thickness))
            pairs = [first for first in (thinnest - 1, thinnest) if 0 <= first < len(runs) - 1]
            first = min(pairs, key=lambda at: self._contrast(runs[at], runs[at + 1]))
            last = first + 1
            joined = self._joined(runs[first], runs[last])
            if first and runs[first - 1].soil == joined.soil:
                first -= 1
            if last + 1 < len(runs) and runs[last + 1].soil == joined.soil:
                last += 1
            runs[first : last + 1] = [_Run(runs[first].start, runs[last].stop, joined.soil)]
            thickness[first : last + 1] = [self._thickness(runs[first])]
        return runs

    def by_density(self, run: _Run) -> list[_Run]:
        cuts = np.arange(run.start + 1, run.stop)
        level = self.edges[cuts]
        has_room = (level - _DENSITY_WINDOW >= self.edges[run.start]) & (
            level + _DENSITY_WINDOW <= self.edges[run.stop]
        )
        cuts, level = cuts[has_room], level[has_room]
        if not cuts.size:
            return [run]
        above = np.minimum(np.searchsorted(self._depth, level - _DENSITY_WINDOW), cuts - 1)
        below = np.maximum(np.searchsorted(self._depth, level + _DENSITY_WINDOW), cuts + 1)
        steps = np.abs(self._mean_log(above, cuts) - self._mean_log(cuts, below))
        if steps.max() < np.log(_DENSITY_STEP):
            return [run]
        cut = int(cuts[steps.argmax()])
        return [*self.by_density(replace(run, stop=cut)), *self.by_density(replace(run, start=cut))]

    def joined_to_fit(self, runs: list[_Run]) -> list[_Run]:
        """The pair that is thinnest and most alike goes first, so that a soft seam in dense sand stays to the last."""

        def loss(at: int) -> float:
            pair = runs[at], runs[at + 1]
            return min(map(self._thickness, pair)) * self._contrast(*pair) ** 2

        while len(runs) > _MOST_LAYERS:
            first = min(range(len(runs) - 1), key=loss)
            runs[first : first + 2] = [self._joined(runs[first], runs[first + 1])]
        return runs

    def has_new_density(self, above: list[_Run], run: _Run) -> bool:
        """Against the last layer of its soil, if that is near enough to be taken as the same deposit."""
        alike = [other for other in above if other.soil == run.soil]
        if not alike or self.edges[run.start] - self.edges[alike[-1].stop] > THICKEST_LENS:
            return False
        ratio = self.usual_qc(run) / self.usual_qc(alike[-1])
        return max(ratio, 1 / ratio) >= _DENSITY_STEP

    def usual_qc(self, run: _Run) -> float:
        return float(np.median(self._qc[run.start : run.stop]))

    def _joined(self, first: _Run, second: _Run) -> _Run:
        return _Run(first.start, second.stop, max(first, second, key=self._thickness).soil)

    def _thickness(self, run: _Run) -> float:
        return float(self.edges[run.stop] - self.edges[run.start])

    def _mean_log(self, start: Indices | int, stop: Indices | int) -> Array:
        return np.asarray((self._log_sums[stop] - self._log_sums[start]) / (stop - start))

    def _contrast(self, first: _Run, second: _Run) -> float:
        """In ln qc, and a little for each step from one soil to the next. Peat carries nothing, so it is unlike any."""
        steps = abs(_SOILS.index(first.soil) - _SOILS.index(second.soil))
        of_soil = 0.3 * steps + (1.0 if steps and "peat" in (first.soil, second.soil) else 0.0)
        return abs(float(self._mean_log(first.start, first.stop) - self._mean_log(second.start, second.stop))) + of_soil
