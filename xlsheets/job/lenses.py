"""A lens of sand in a clay shows as a spike of qc. It says nothing of the clay's strength, so it is levelled."""

from dataclasses import replace

import numpy as np

from xlsheets.arrays import Indices
from xlsheets.job.deposits import THICKEST_LENS, readings_in
from xlsheets.job.ground import Ground
from xlsheets.methods.method import FINE_SOILS

# As the LCPC method trims its readings.
_SPIKE = 1.3


def without_lenses(ground: Ground, deposit: Indices) -> Ground:
    """In fine soil, a reading well above the median around it takes the lesser of that and the readings beside it."""
    if ground.sounding is None:
        return ground
    from scipy.ndimage import median_filter  # slow to import

    qc = ground.sounding.qc_mpa.copy()
    for number in np.unique(deposit):
        layers = np.flatnonzero(deposit == number)
        inside = readings_in(ground, layers)
        if ground.layers[layers[0]].soil not in FINE_SOILS or len(inside) < 3:
            continue
        spacing = max(float(np.median(np.diff(ground.sounding.depth[inside]))), 0.001)
        reach = min(max(round(THICKEST_LENS / spacing), 1), len(inside) - 1)
        usual = median_filter(qc[inside], size=2 * reach + 1, mode="mirror")
        is_spike = qc[inside] > _SPIKE * np.abs(usual)
        if is_spike.any():
            depth = ground.sounding.depth[inside]
            across = np.interp(depth, depth[~is_spike], qc[inside][~is_spike])
            qc[inside] = np.where(is_spike, np.minimum(usual, across), qc[inside])
    return replace(ground, sounding=ground.sounding._replace(qc_mpa=qc))
