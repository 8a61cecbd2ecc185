"""Which layers share one random field. Different deposits are independent."""

import numpy as np

from xlsheets.arrays import Array, Indices
from xlsheets.errors import InputError
from xlsheets.job.capacity import Strata
from xlsheets.job.ground import Ground

# A deposit goes on across other ground up to this thick, or a lens would make its two halves independent.
THICKEST_LENS = 1.0


def number_deposits(strata: Strata, is_format_1: bool) -> Indices:
    """Each layer's deposit, from 0. Layers of one soil are joined unless `continues` is no.

    Were they taken as independent, dividing a layer would average its scatter away and raise β.
    """
    layers = strata.ground.layers
    deposits: list[int] = []
    for index, layer in enumerate(layers):
        alike = [above for above in range(index) if layers[above].soil == layer.soil]
        if is_format_1:
            alike = [above for above in alike if above == index - 1 and strata.methods[above] == strata.methods[index]]
        if layer.continues == "yes" and index and not alike:
            raise InputError(f"{layer.name}: it cannot continue the layer above, whose soil or method differs")
        is_near = bool(alike) and layer.top - layers[alike[-1]].bottom <= THICKEST_LENS + 1e-9
        if alike and (layer.continues == "yes" or (is_near and layer.continues is None)):
            deposits.append(deposits[alike[-1]])
        else:
            deposits.append(max(deposits, default=-1) + 1)
    return np.array(deposits)


def run_bottoms(ground: Ground, deposit: Indices) -> Array:
    """For each layer, the depth down to which its deposit goes on unbroken."""
    ends = np.flatnonzero(np.append(np.diff(deposit) != 0, True))
    return ground.boundaries[1 + ends[np.searchsorted(ends, np.arange(len(deposit)))]]


def readings_in(ground: Ground, layers: Indices) -> Indices:
    """The sounding's readings that lie in these layers, in order of depth."""
    if ground.sounding is None:
        return np.empty(0, dtype=np.intp)
    depth = ground.sounding.depth[:, None]
    inside = np.flatnonzero(
        ((depth >= ground.boundaries[layers]) & (depth <= ground.boundaries[layers + 1])).any(axis=1)
    )
    return inside[np.argsort(ground.sounding.depth[inside], kind="stable")]
