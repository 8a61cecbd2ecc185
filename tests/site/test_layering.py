import numpy as np
import pytest

from xlsheets.errors import InputError
from xlsheets.site.layering import divide, soil_types, unit_weights

DEPTH = np.arange(0.01, 20, 0.02)
# qc in MPa, and the friction ratio in per cent.
SAND, LOOSE, SILT, CLAY, PEAT = (15, 0.7), (5, 0.7), (1.8, 2), (0.6, 3.5), (0.6, 7)


def divided(*strata, depth=DEPTH):
    qc, friction = np.array([soil for _, soil in strata])[np.searchsorted([bottom for bottom, _ in strata], depth)].T
    return divide(depth, qc, qc * friction / 100, water_depth=1)


def test_each_soil_gets_its_layer():
    layers = divided((2, SAND), (5, CLAY), (7, PEAT), (9, SILT), (20, SAND))
    assert [layer.soil for layer in layers] == ["sand", "clay", "peat", "silt", "sand"]
    assert [layer.bottom for layer in layers] == pytest.approx([2, 5, 7, 9, 20], abs=0.02)
    assert layers[2].figures["unit_weight"] == 11


def test_a_thin_lens_is_a_layer_but_a_sliver_is_not():
    layers = divided((9, SAND), (9.3, CLAY), (14, SAND), (14.1, CLAY), (20, SAND))
    assert [(layer.soil, layer.continues) for layer in layers] == [("sand", None), ("clay", None), ("sand", None)]
    assert [layer.bottom for layer in layers] == pytest.approx([9, 9.3, 20], abs=0.02)


def test_a_change_of_density_starts_a_deposit_but_a_steady_rise_does_not():
    loose, dense = divided((8, LOOSE), (20, SAND))
    assert (loose.bottom, dense.soil, dense.continues) == (pytest.approx(8, abs=0.02), "sand", "no")
    qc = 5 + DEPTH
    assert len(divide(DEPTH, qc, 0.007 * qc)) == 1


def test_deep_stiff_clay_is_not_taken_for_sand():
    assert soil_types(np.array([5.0]), np.array([0.17]), np.array([600.0]), np.array([310.0])) != ["sand"]


def test_finely_bedded_ground_fits_the_workbook_and_keeps_its_soft_seam():
    beds = [(0.3 * i, (SILT, CLAY)[i % 2]) for i in range(1, 41)]
    layers = divided(*beds, (16, SAND), (16.25, CLAY), (20, SAND))
    assert len(layers) == 30
    assert (layers[-2].soil, layers[-2].top) == ("clay", pytest.approx(16, abs=0.02))


def test_ground_above_the_first_reading_carries_nothing():
    top, rest = divided((20, SAND), depth=DEPTH[DEPTH > 4])
    assert (top.method, top.bottom, rest.method) == ("none", pytest.approx(4, abs=0.02), None)


def test_unit_weight_by_robertson_and_cabal():
    """At Rf = 1 % and qc = 100 pa, γ/γw = 0.72 + 1.236; ten times the friction adds 0.27, a tenth of qc takes 0.36."""
    weights = unit_weights(np.array([10, 10, 1]), np.array([0.1, 1, 0.01]))
    assert weights == pytest.approx(9.81 * np.array([1.956, 2.226, 1.596]))
    assert divided((20, (10, 1)))[0].figures["unit_weight"] == 19.2


def test_without_friction_there_is_no_telling():
    with pytest.raises(InputError, match="sleeve friction"):
        divide(DEPTH, np.full(len(DEPTH), 5.0), np.full(len(DEPTH), np.nan))
