import math
from decimal import Decimal

import numpy as np
import pytest

import udfs
from tests.support import FIG2, is_complaint

SITE = {name: value for name, value in FIG2.items() if name not in ("diameter", "depth")}


def beta(**changes):
    return udfs.rbd_shaft_beta(**{"limit_state": "ULS", **FIG2, **changes})


@pytest.mark.parametrize("length", [2.4, [[2.4]], [2.4], ((2.4,),), np.array(2.4), Decimal("2.4"), " 2.4 "])
def test_one_value_in_any_form_gives_one_float(length):
    value = udfs.rbd_vrf(length, 3)
    assert type(value) is float
    assert value == pytest.approx(0.62648, abs=5e-6)


@pytest.mark.parametrize("theta", ["inf", " INF ", "∞", math.inf, 1e300])
def test_infinite_theta(theta):
    assert beta(theta=theta) == pytest.approx(1.90984, abs=5e-6)


def test_a_row_against_a_column_gives_a_grid():
    grid = udfs.rbd_vrf([[2.4], [4.2]], [[3, "inf", 0]])
    assert np.array(grid) == pytest.approx(np.array([[0.62648, 1, 0], [0.47470, 1, 0]]), abs=5e-6)


def test_words_sweep_too():
    assert beta(limit_state=["uls", " SLS"]) == pytest.approx([2.57491, 0.99584], abs=5e-6)


def test_only_the_cells_at_fault_fail():
    good, negative, text, blank, error, again = beta(depth=[4.2, -1, "deep", None, "#DIV/0!", 4.2])
    assert good == again == pytest.approx(2.57491, abs=5e-6)
    assert is_complaint(negative, "depth is -1", "from 0.1 to 300")
    assert is_complaint(text, "depth", '"deep"')
    assert is_complaint(blank, "depth is blank")
    assert is_complaint(error, "depth", "#DIV/0!")


def test_a_cell_with_no_design_point_fails_alone():
    constant, random = beta(theta=[0.0, 3.0])
    assert is_complaint(constant, "nothing is random")
    assert random == pytest.approx(2.57491, abs=5e-6)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"phi_cov": 20}, ("phi_cov is 20", "0.2")),
        ({"phi_mean": 95}, ("phi_mean is 95", "degrees")),
        ({"diameter": 1200}, ("diameter is 1200", "in m")),
        ({"soil_modulus_mpa": 20_000}, ("soil_modulus_mpa", "MPa")),
        ({"water_depth": None}, ("water_depth is blank",)),
        ({"water_depth": ""}, ("water_depth is blank",)),
        ({"load": True}, ("load is TRUE",)),
        ({"load": "1,200"}, ("load", "1,200")),
        ({"load": "inf"}, ("load is inf",)),
        ({"load": math.nan}, ("load",)),
        ({"load": -2146826243}, ("load", "#SPILL!")),
        ({"load_cov": "#N/A"}, ("load_cov", "#N/A")),
        ({"limit_state": "XLS"}, ("limit_state", '"ULS" or "SLS"')),
        ({"limit_state": "SLS", "settlement_mm": None}, ("settlement_mm is missing",)),
        ({"model": "cubic"}, ("model", "triangular")),
        ({"depth": [2.0, 3.0], "diameter": [1.0, 2.0, 3.0]}, ("depth is 1 × 2", "diameter is 1 × 3")),
    ],
)
def test_bad_input_is_named(change, words):
    assert is_complaint(beta(**change), *words)


def test_a_complaint_passes_through_unchanged():
    first = udfs.rbd_q_uls(-1, 4.2, 32, 32, 20, 1, 20, 0)
    assert is_complaint(first, "diameter")
    assert udfs.rbd_q_sls(first, 1.2, 25) == first


@pytest.mark.parametrize("blank", [None, "", [[None]], 0.0])
def test_a_blank_model_is_the_default(blank):
    assert udfs.rbd_vrf(2.4, 3, blank) == udfs.rbd_vrf(2.4, 3, "Exponential")


def test_q_sls():
    assert udfs.rbd_q_sls(1000, 1, 10, 4, 0.5) == pytest.approx(250)


def test_least_depth_sweeps_and_says_when_none_is_enough():
    depths = udfs.rbd_least_depth("ULS", [[0.9], [0.3]], [[3.2, 99]], 2, 8, 0.2, **SITE | {"phi_cov": 0.07})
    assert [row[0] for row in depths] == [4.0, "No depth in the range is enough"]
    assert all(is_complaint(row[1], "target_beta is 99") for row in depths)


def test_a_table_takes_single_values():
    table = udfs.rbd_shaft_design_point("ULS", **FIG2 | {"depth": [4.0, 5.0]})
    assert is_complaint(table, "depth", "one value")


@pytest.mark.parametrize(
    ("diameters", "costs", "words"),
    [
        ([0.9, 1.2], [250, None], "unit_cost is blank"),
        ([0.9], [1, 2], "must match"),
        ([None], [None], "diameter is blank"),
    ],
)
def test_an_incomplete_offer_is_not_dropped(diameters, costs, words):
    assert is_complaint(udfs.rbd_cheapest_design(diameters, costs, 3.2, 2.6, 2, 8, 0.2, **SITE), words)
