import math

import numpy as np
import pytest
from scipy.special import ndtri

import udfs
from tests.job.sites import (
    CONE_SAND,
    DENSE_SAND,
    EXACT,
    NO_MODEL_ERROR,
    SALGADO_SAND,
    SOFT_CLAY,
    beta,
    checked,
    design,
    layer,
    table,
    taken,
)
from tests.support import is_complaint

FIXED_LOADS = {"dead_cov": 0, "live_cov": 0}


def variance(cov):
    return math.log1p(cov**2)


def weight(diameter, depth, water=1):
    return math.pi / 4 * diameter**2 * (24 * depth - 9.81 * (depth - water))


def field(rng, depth, theta):
    """A standard normal Markov chain."""
    values = rng.standard_normal(len(depth))
    for i, link in enumerate(np.exp(-2 * np.diff(depth) / theta), 1):
        values[i] = link * values[i - 1] + math.sqrt(1 - link**2) * values[i]
    return values


@pytest.mark.parametrize(("soil", "cov"), [("sand", 0.30), ("gravel", 0.30), ("clay", 0.35), ("silt", 0.35)])
@pytest.mark.parametrize("bias", [None, 0.8])
def test_a_friction_shaft_has_the_beta_of_its_lognormal_error(soil, cov, bias):
    layers = [layer(20, CONE_SAND, EXACT, soil=soil, qc=3, side_bias=bias), layer(30, CONE_SAND, method="none")]
    side = math.pi * 0.6 * 15 * 35
    expected = (math.log((bias or 1) * side / (300 + weight(0.6, 15))) - variance(cov) / 2) / math.sqrt(variance(cov))
    assert beta(layers, 0.6, 15, 300, **FIXED_LOADS) == pytest.approx(expected, abs=1e-5)


def test_more_methods_do_not_average_the_site_factor_away():
    layers = [layer(8, DENSE_SAND, EXACT), layer(14, SALGADO_SAND, EXACT), layer(30, CONE_SAND, EXACT)]
    options = {"level_tolerance": 0, **FIXED_LOADS}
    sides = np.diff([0, *(checked(layers, 0.6, depth, 100)["side"] for depth in (8, 14, 20))])
    forces = np.append(sides, math.pi * 0.09 * 2800)[:, None]
    normals = np.random.default_rng(1).standard_normal((5, 400_000))
    errors = np.exp(math.sqrt(variance(0.3)) * (0.7**0.5 * normals[0] + 0.3**0.5 * normals[1:]) - variance(0.3) / 2)
    counted = -ndtri(((forces * errors).sum(axis=0) < 1250 + weight(0.6, 20)).mean())
    assert 2 < counted < 3
    row = checked(layers, 0.6, 20, 1250, **options)
    assert row["beta_uls"] == pytest.approx(counted, abs=0.06)
    assert row["simulated_uls"] == pytest.approx(counted, abs=0.04)


def test_clay_needs_a_factor_of_safety_near_three():
    (row,) = design(
        [layer(50, SOFT_CLAY, unit_weight=18, phi_residual=20, su_ratio=0.3, cov=0.25, theta=1)],
        {"dead": 300, "live": 100},
        water=0,
    )
    assert 3 < row["factor_of_safety"] < 4


@pytest.mark.parametrize("readings", [1, 4, 25])
def test_a_mean_from_few_readings_carries_its_own_error(readings):
    """With θ = 0 nothing else of the ground is left. Below 0.45 MPa the side is qc/30."""
    clay = layer(20, CONE_SAND, NO_MODEL_ERROR, soil="clay", qc=0.3, cov=0.3, theta=0, readings=readings)
    layers = [clay, layer(30, CONE_SAND, method="none")]
    median = math.pi * 0.6 * 15 * 10 * math.exp(-variance(0.3) / 4)
    expected = math.log(median / (120 + weight(0.6, 15))) / math.sqrt(variance(0.3) / readings)
    assert beta(layers, 0.6, 15, 120, **FIXED_LOADS) == pytest.approx(expected, abs=1e-4)


def test_the_mean_of_a_sounding_is_an_average_over_its_length():
    depth = np.arange(0, 12.01, 0.05)
    sounding = depth, 8 + np.sin(9 * depth)
    row = taken([layer(12, CONE_SAND, qc=None, theta=2)], sounding=sounding)[0]
    assert row["mean_error"] == pytest.approx(udfs.rbd_vrf(12, 2))
    assert taken([layer(12, CONE_SAND, theta=2)], sounding=sounding)[0]["mean_error"] == 0


def test_dividing_a_layer_by_a_hair_or_a_lens_does_not_raise_beta():
    sand = DENSE_SAND | {"phi": 32, "cov": 0.2, "theta": "inf"}
    whole = beta([layer(30, sand)], 0.6, 12, 400)
    by_hairs = [layer(z, sand, cov=cov) for z, cov in ((3, 0.2), (6, 0.201), (9, 0.2), (30, 0.201))]
    assert whole - 0.02 < beta(by_hairs, 0.6, 12, 400) <= whole
    by_lens = [layer(7, sand), layer(7.05, sand, soil="silt", cov=0), layer(30, sand)]
    assert beta(by_lens, 0.6, 12, 400) == pytest.approx(whole, abs=0.02)
    assert beta([layer(9, sand), layer(30, sand, continues="no")], 0.6, 12, 400) > whole + 0.2


def test_dividing_a_sounded_layer_leaves_its_scatter():
    depth = np.arange(0.02, 20, 0.02)
    sounding = depth, np.where(depth < 10, 5, 9) * np.exp(0.1 * field(np.random.default_rng(2), depth, 0.5))
    sand = CONE_SAND | {"qc": None}
    whole, divided = [layer(20, sand)], [layer(10, sand), layer(20, sand)]
    assert taken(divided, sounding=sounding)[1]["cov"] == taken(whole, sounding=sounding)[0]["cov"]
    options = {"sounding": sounding, "level_tolerance": 0}
    assert beta(divided, 0.6, 15, 400, **options) == pytest.approx(beta(whole, 0.6, 15, 400, **options))


def test_where_theta_is_poorly_known_its_upper_limit_is_taken():
    depth = np.arange(0.02, 6, 0.02)
    qc = 8 * np.exp(0.2 * field(np.random.default_rng(8), depth, 0.5))
    *_, theta, low, high, warning = udfs.rbd_site_statistics(depth[:, None], qc[:, None], 0, 6)[1]
    assert warning
    assert low < theta < high < 4
    row = taken([layer(6, CONE_SAND, qc=None)], sounding=(depth, qc))[0]
    assert row["theta"] == pytest.approx(high)
    assert "upper limit" in row["remark"]
    released = udfs.rbd_layer_figures(table([layer(6, SALGADO_SAND, DR=None)]), 1, depth, qc)[0]
    assert released[3] == pytest.approx(high)


def test_with_no_upper_limit_theta_is_the_top_of_the_published_range():
    depth = np.arange(0.02, 5, 0.02)
    sounding = depth, 8 + np.sin(depth * 1.3)
    assert taken([layer(5, CONE_SAND, qc=None)], sounding=sounding)[0]["theta"] == 4


def test_a_blank_scatter_is_typical_and_listed_as_assumed():
    layers = [layer(5, DENSE_SAND), layer(9, SOFT_CLAY), layer(30, CONE_SAND)]
    rows = taken(layers)[:3]
    assert [(row["cov"], row["theta"]) for row in rows] == [(0.08, 1.14), (0.28, 2.47), (0.40, 1.14)]
    assert all("assumed" in row["remark"] for row in rows)
    assert "typical" in checked(layers, 0.6, 15, 100)["remarks"][0]


def test_a_lens_does_not_lift_a_clays_strength():
    depth = np.arange(0.02, 20, 0.02)
    clay = [layer(20, SOFT_CLAY, su_ratio=None, cov=0.2, theta=1)]
    plain = 0.2 + 0.04 * depth
    with_lenses = np.where((abs(depth - 7) < 0.15) | (abs(depth - 12.6) < 0.3), 12, plain)
    rows = [checked(clay, 0.6, 12, 100, sounding=(depth, qc)) for qc in (plain, with_lenses)]
    assert [rows[1][key] for key in ("side", "base")] == pytest.approx(
        [rows[0][key] for key in ("side", "base")], rel=0.001
    )


@pytest.mark.parametrize(
    ("cov", "theta", "depths", "chosen"),
    [
        (0.07, 0.5, (3.4, 4.8, 2.0, 3.2, 2.0, 2.4), 1.2),
        (0.07, 3, (4.0, 5.8, 2.6, 4.0, 2.0, 2.8), 1.5),
        (0.07, "inf", (4.6, 6.2, 2.8, 4.4, 2.0, 3.4), 0.9),
        (0.15, 0.5, (4.6, 6.2, 2.8, 4.4, 2.0, 3.0), 1.5),
        (0.15, 3, (6.0, 8.0, 4.0, 5.8, 2.8, 4.4), 0.9),
        (0.15, "inf", (7.4, 9.4, 5.2, 7.2, 3.6, 5.6), 0.9),
    ],
)
def test_with_the_papers_errors_one_sand_gives_tables_2_and_3(cov, theta, depths, chosen):
    sand = [layer(20, DENSE_SAND, phi=32, k0=1, soil_modulus_mpa=20, cov=cov, theta=theta)]
    marks = [{"dead": 800, "diameter": diameter} for diameter in (0.9, 1.2, 1.5, None)]
    job = {"model_error": "papers", "depth_min": 2, "depth_max": 12, "depth_step": 0.2, **FIXED_LOADS}
    offer = {0.9: 77.5, 1.2: 116, 1.5: 157}
    # A settlement of 1 m leaves ULS alone to govern.
    uls, both = (design(sand, *marks, water=0, offer=offer, settlement_mm=mm, **job) for mm in (1000, 25))
    assert tuple(rows[i]["depth"] for i in range(3) for rows in (uls, both)) == depths
    assert both[3]["diameter"] == chosen
    assert both[3]["verdict"] == "WARNING: β is notional"


def test_a_model_cov_that_no_load_tests_bear_out_is_warned_of():
    assert (
        checked([layer(30, CONE_SAND, EXACT, side_model_cov=0.05)], 0.6, 15, 100)["verdict"]
        == "WARNING: a model COV is low"
    )
    assert checked([layer(30, CONE_SAND, EXACT, side_model_cov=0.25)], 0.6, 15, 100)["verdict"] == "OK"


def test_a_column_that_is_not_understood_is_never_dropped_silently():
    layers = [layer(30, CONE_SAND, EXACT, {"side cov": 0.5, "empty": None})]
    (row,) = design(layers, {"dead": 100, "wind": 40})
    assert row["verdict"] == 'WARNING: not understood: "side cov", "wind"'
    assert is_complaint(beta(layers, 0.6, 15, 100), "side cov")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ([["level tolerence", 1]], "level tolerence"),
        ([["model errors", "papers"]], "model errors"),
        ([["seed", 1], ["Seed", 2]], "twice"),
        ([["target_uls", None]], "target_uls is blank"),
        ([["target_for", "group"]], "group_loss"),
    ],
)
def test_a_setting_that_cannot_be_used_is_refused(settings, words):
    assert is_complaint(udfs.rbd_job_layers(table([layer(30, CONE_SAND)]), 1, settings), words)
