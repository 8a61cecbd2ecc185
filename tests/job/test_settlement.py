import math

import numpy as np
import pytest

from benchmarks.load_tests import Curve, chen_kulhawy_ratios, comparisons
from tests.job.sites import CONE_SAND, DENSE_SAND, EXACT, SALGADO_SAND, SOFT_CLAY, beta, checked, design, layer
from tests.support import REFERENCE_DATA, is_complaint, needs_reference_data
from xlsheets.job.ground import Layer

MODULI = {"soil_modulus_mpa": 40, "interface_modulus_mpa": 30}
# The clay's share of the resistance falls through a tenth on the way down.
MIXED = [
    layer(3, DENSE_SAND, phi=30, cov=0.1, theta=1),
    layer(9, SOFT_CLAY, su=5, su_ratio=0.3, cov=0.25, theta=2),
    layer(45, SALGADO_SAND, cov=0.3, theta=1.5),
]


def curve(diameter=1.0, depth=20.0, concrete_modulus_mpa=250_000, **figures):
    sand = Layer("sand", 0, 60, "sand", {"unit_weight": 19, "qc_mpa": 7, **figures})
    return Curve([sand], diameter, depth, math.inf, concrete_modulus_mpa=concrete_modulus_mpa)


def test_a_curve_by_hand():
    """Uniform friction acts at half the depth. The base is taken at 10 mm, and is defined at 100 mm."""
    side, base, axial = math.pi * 20 * 70, math.pi / 4 * 2800, 30e6 * math.pi / 4
    on_side, on_base = side * (10 / 12) / (100 / 102), base * (10 / 80) / (100 / 170)
    head = 10 + 1000 * (on_side * 10 + on_base * 20) / axial
    assert curve(concrete_modulus_mpa=30_000).resistance(head) == pytest.approx(on_side + on_base)


def test_the_base_reaches_its_resistance_only_at_a_tenth_of_the_diameter():
    for shaft in (curve(), curve(soil_modulus_mpa=2000)):
        whole = (shaft.side + shaft.base).item()
        assert shaft.resistance(90) < whole
        assert shaft.resistance(101) == pytest.approx(whole)


def test_moduli_set_the_stiffness_at_first():
    stiffness = 30_000 * 20 + 40_000 / 0.6
    shortening = (30_000 * 20 * 10 + 40_000 / 0.6 * 20) / (250e6 * math.pi / 4)
    assert curve(**MODULI).resistance(1e-4) == pytest.approx(1e-7 * stiffness / (1 + shortening), rel=1e-4)


def test_a_row_gives_the_settlement_under_its_load():
    row = checked([layer(60, CONE_SAND, EXACT)], 1, 20, 1500, 500, water="inf")
    assert curve(concrete_modulus_mpa=26_300).load(row["settlement_mm"]) == pytest.approx(2000)
    assert checked([layer(60, CONE_SAND, EXACT)], 1, 20, 7000)["settlement_mm"] == "none"


@pytest.mark.parametrize("moduli", [{}, MODULI])
def test_beta_has_no_jump_with_depth_and_stays_under_that_of_uls(moduli):
    layers, depths = [moduli | each for each in MIXED], np.arange(12, 36, 0.25).tolist()
    uls, sls = (np.array(beta(layers, 0.9, depths, 1300, 500, state)) for state in ("ULS", "SLS"))
    assert 0 < np.diff(sls).min() < np.diff(sls).max() < 0.12
    assert np.abs(np.diff(sls, 2)).max() < 0.02
    assert (sls < uls - 0.1).all()


def test_a_little_more_load_takes_a_little_more_shaft():
    rows = design(MIXED, *({"dead": dead, "live": 500} for dead in range(1200, 1501, 50)), offer={0.9: 260})
    assert set(np.diff([row["depth"] for row in rows])) <= {0, 0.5, 1}


def test_the_papers_models_remain_as_choices():
    layers = [MODULI | each for each in MIXED]
    rows = {model: checked(layers, 0.9, 20, 900, sls_model=model) for model in ("auto", "Luo-Juang", "Wang", "t-z")}
    assert [row["sls_model"] for row in rows.values()] == ["mobilisation", "Luo–Juang", "Wang", "t–z"]
    ratio = 0.625 * 4 * (rows["Luo-Juang"]["settlement_mm"] / 900) ** 0.4
    assert ratio * rows["Luo-Juang"]["factor_of_safety"] == pytest.approx(1)
    assert is_complaint(checked(MIXED, 0.9, 20, 900, sls_model="t-z")["verdict"], "interface_modulus_mpa")
    assert "outside Wang's" in checked(layers, 1.5, 30, 900, sls_model="Wang")["verdict"]


@pytest.mark.parametrize("soil", ["sand", "clay"])
def test_at_working_settlements_it_is_near_chen_and_kulhawy(soil):
    _, at_one_percent, at_two_percent, _ = chen_kulhawy_ratios(soil).T
    assert np.abs(np.append(at_one_percent, at_two_percent) - 1).max() < 0.15


@needs_reference_data
def test_no_real_test_settled_more_than_predicted_at_working_load():
    found = list(comparisons(REFERENCE_DATA / "load-tests"))
    assert len(found) == 5
    assert min(min(test.shape_ratios) for test in found) > 1
    assert np.nanmin([test.blind_ratios for test in found]) > 1
