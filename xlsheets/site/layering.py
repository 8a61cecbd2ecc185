"""What a sounding says about layers: where they lie, and each one's COV and θ."""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array
from xlsheets.errors import InputError
from xlsheets.job.ground import MOST_LAYERS, Ground, Layer
from xlsheets.shaft_inputs import WATER_UNIT_WEIGHT
from xlsheets.site.statistics import LayerReadings

_CLAY_INDEX = 2.6
_THINNEST = 0.4


class Scatter(NamedTuple):
    cov: float
    theta: float
    remark: str


def divide(depth: Array, qc: Array, fs: Array) -> list[Layer]:
    """Sand or clay by Robertson's (2010) index, with unit weights by Robertson and Cabal (2010). qc and fs in MPa."""
    usable = np.isfinite(fs) & (qc > 0)
    if usable.mean() < 0.5 or np.ptp(depth) < _THINNEST:
        raise InputError("the sounding has too little sleeve friction to tell sand from clay; give a table of layers")
    z, tip, ratio = depth[usable], np.log10(10 * qc[usable]), np.log10(np.clip(100 * fs[usable] / qc[usable], 0.1, 10))
    is_clay = np.hypot(3.47 - tip, ratio + 1.22) > _CLAY_INDEX
    weight = np.clip(WATER_UNIT_WEIGHT * (0.27 * ratio + 0.36 * tip + 1.236), 11, 22)
    edges = [0.0, *z[1:][np.diff(is_clay)].tolist(), float(depth[-1])]
    soils = [bool(soil) for soil, _ in groupby(is_clay)]
    while len(soils) > 1 and (len(soils) > MOST_LAYERS or np.diff(edges).min() < _THINNEST):
        # The thinnest layer joins its neighbours, which are both of the other soil.
        at = int(np.diff(edges).argmin())
        first, last = max(at - 1, 0), min(at + 1, len(soils) - 1)
        soils[first : last + 1], edges[first + 1 : last + 1] = [not soils[at]], []
    layers = []
    for top, bottom, clay in zip(edges, edges[1:], soils, strict=False):
        mean, soil = float(weight[(z >= top) & (z <= bottom)].mean()), "clay" if clay else "sand"
        layers.append(Layer(soil, top, bottom, soil, round(mean, 1), method="Salgado", description=f"{soil} (cone)"))
    return layers


def complete(ground: Ground) -> tuple[Ground, list[str]]:
    """With each blank COV and θ taken from the sounding, and a remark for each layer."""
    layers, remarks = [], []
    for layer in ground.layers:
        # The scatter of qc is not that of φ′.
        blank = [f for f in ("cov", "theta")[layer.method == "Kulhawy" :] if getattr(layer, f) is None]
        if ground.sounding is None or not blank:
            layers.append(layer)
            remarks.append("")
            continue
        depth, qc = ground.sounding
        inside = (depth >= layer.top) & (depth <= layer.bottom)
        values = qc[inside] - (layer.soil == "clay") * ground.total_stress(depth[inside]) / 1000
        if inside.sum() < 5 or values.mean() <= 0:
            raise InputError(f"{layer.name}: {blank[0]} is blank, and the sounding has too few usable readings there")
        found = _scatter(depth[inside].tobytes(), values.tobytes(), layer.top, layer.bottom)
        layers.append(replace(layer, **{figure: getattr(found, figure) for figure in blank}))
        source = " and ".join({"cov": "COV", "theta": "θ"}[figure] for figure in blank) + " from the sounding"
        remarks.append(source + found.remark * ("theta" in blank))
    return replace(ground, layers=tuple(layers)), remarks


@lru_cache(maxsize=4 * MOST_LAYERS)
def _scatter(depth_bytes: bytes, value_bytes: bytes, top: float, bottom: float) -> Scatter:
    """Remembered, since several cells of a workbook ask for the same layers."""
    values = np.frombuffer(value_bytes)
    try:
        readings = LayerReadings(np.frombuffer(depth_bytes), values, top, bottom)
    except InputError:
        return Scatter(float(values.std(ddof=1) / values.mean()), math.inf, "; too thin for θ, so no averaging")
    if readings.warning:
        return Scatter(readings.cov, readings.scale.high, "; θ is poorly known, so its upper limit is used")
    return Scatter(readings.cov, readings.scale.theta, "")
