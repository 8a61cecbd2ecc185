"""Each layer's COV and θ: as typed, from the sounding, or typical of its soil."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Indices
from xlsheets.errors import InputError
from xlsheets.job.capacity import Strata
from xlsheets.job.deposits import readings_in
from xlsheets.site.statistics import LayerReadings

_FEWEST_READINGS = 5
_SYMBOLS = {"cov": "COV", "theta": "θ"}


class Typical(NamedTuple):
    """Means within a site, and the top of θ's range, from ISSMGE TC304 (2021). θ is vertical, in m."""

    qc_cov: float
    theta: float
    greatest_theta: float


_SAND = Typical(qc_cov=0.40, theta=1.14, greatest_theta=4.0)
# No COV of qc is published for silt or soft clay. They take the greater one, that of sand.
TYPICAL = {
    "sand": _SAND,
    "gravel": _SAND,
    "fill": _SAND,
    "clay": Typical(qc_cov=0.08, theta=2.47, greatest_theta=12.7),
    "silt": Typical(qc_cov=0.40, theta=2.08, greatest_theta=7.2),
    "peat": Typical(qc_cov=0.40, theta=1.76, greatest_theta=6.0),
    # No θ is published for rock, so it gets no averaging.
    "rock": Typical(qc_cov=0.34, theta=math.inf, greatest_theta=math.inf),
}
TYPICAL_COVS = {"φ′": 0.08, "su": 0.28, "N60": 0.34, "qu": 0.34, "the resistances": 0.34}


class Scatter(NamedTuple):
    cov: float
    theta: float
    remark: str = ""
    is_assumed: bool = False


class _Measured(NamedTuple):
    """`theta` is None where the record is too short to give one, and its upper limit where it is poorly known."""

    cov: float
    theta: float | None
    is_upper_limit: bool


def scatter_of(strata: Strata, deposit: Indices, index: int, is_format_1: bool) -> Scatter:
    """A sounding is read over the whole deposit, so that dividing a layer changes nothing."""
    layer = strata.ground.layers[index]
    uncertain = strata.methods[index].scatter_of
    if not uncertain:
        return Scatter(0.0, 0.0)
    blank = [figure for figure in _SYMBOLS if figure not in layer.figures]
    # The scatter of qc is not that of φ′.
    wanted = [figure for figure in blank if figure == "theta" or uncertain != "φ′"]
    measured = _measure(strata, np.flatnonzero(deposit == deposit[index]), uncertain == "su") if wanted else None
    typical = TYPICAL[layer.soil]
    usual = {"cov": TYPICAL_COVS.get(uncertain, typical.qc_cov), "theta": typical.theta}

    found: dict[str, float] = {}
    doubt = ""
    if is_format_1 and measured:
        found = {"cov": measured.cov, "theta": math.inf if measured.theta is None else measured.theta}
        doubt = "; too thin for θ, so no averaging" if measured.theta is None else ""
    elif measured and measured.theta is not None:
        most_theta = typical.greatest_theta if measured.is_upper_limit else math.inf
        found = {"cov": measured.cov, "theta": min(measured.theta, most_theta)}
    elif measured and measured.cov > usual["cov"]:  # a short record hides scatter, but cannot invent it
        found = {"cov": measured.cov}
    found = {figure: value for figure, value in found.items() if figure in wanted}
    if measured and measured.is_upper_limit:
        doubt = "; θ is poorly known, so its upper limit is used"

    assumed = [figure for figure in blank if figure not in found]
    if assumed and is_format_1:
        if wanted and not measured and strata.ground.sounding is not None:
            raise InputError(f"{layer.name}: {wanted[0]} is blank, and the sounding has too few usable readings there")
        layer.need(*assumed)
    remarks = []
    if found:
        remarks.append(" and ".join(map(_SYMBOLS.__getitem__, found)) + " from the sounding")
        remarks[0] += doubt if "theta" in found else ""
    if assumed:
        remarks.append(" and ".join(map(_SYMBOLS.__getitem__, assumed)) + f" assumed, as typical of {layer.soil}")
    figures = usual | found | dict(layer.figures)
    return Scatter(figures["cov"], figures["theta"], "; ".join(remarks), bool(assumed))


def _measure(strata: Strata, layers: Indices, is_net: bool) -> _Measured | None:
    ground = strata.ground
    inside = readings_in(ground, layers)
    if ground.sounding is None or len(inside) < _FEWEST_READINGS:
        return None
    depth = ground.sounding.depth[inside]
    values = ground.sounding.qc_mpa[inside]
    if is_net:
        values = values - ground.total_stress(depth) / 1000
    if values.mean() <= 0:
        return None
    return _statistics(
        depth.tobytes(), values.tobytes(), ground.layers[layers[0]].top, ground.layers[layers[-1]].bottom
    )


@lru_cache(maxsize=256)
def _statistics(depth_bytes: bytes, value_bytes: bytes, top: float, bottom: float) -> _Measured:
    """Remembered, since several cells of a workbook ask for the same layers."""
    values = np.frombuffer(value_bytes)
    try:
        readings = LayerReadings(np.frombuffer(depth_bytes), values, top, bottom)
    except InputError:
        return _Measured(float(values.std(ddof=1) / values.mean()), None, False)
    if readings.warning:
        return _Measured(readings.cov, readings.scale.high, True)
    return _Measured(readings.cov, readings.scale.theta, False)
