"""Load tests: the update against closed forms and whole simulated sites, and what each guard says."""

import json
import math

import numpy as np
import pytest

import udfs
from tests.job import whole_sites
from tests.job.sites import CONE_SAND, EXACT, by_label, checked, design, layer, table
from tests.job.whole_sites import DIAMETER, LAYERS
from tests.support import REFERENCE_DATA, is_complaint, needs_reference_data

ULS_ALONE = {"target_sls": 0.5, "settlement_mm": 200}


def pile(load, outcome="held", **more):
    return {"diameter": DIAMETER, "depth": 20, "load": load, "outcome": outcome} | more


def beta(tests, layers=LAYERS, diameter=DIAMETER, depth=20, dead=1200, live=400):
    return udfs.rbd_job_beta("ULS", table(layers), "inf", diameter, depth, dead, live, tests=tests and table(tests))


def findings(tests, points=None, layers=LAYERS, settings=None):
    curves = points and [["load", "settlement"], *map(list, points)]
    found = udfs.rbd_job_tests(table(layers), "inf", settings, tests=table(tests), curves=curves)
    return found if isinstance(found, str) else by_label(found)


@pytest.mark.parametrize(
    ("held", "failed", "expected"),
    [
        (None, None, 2.079),
        (1.5, None, 2.659),
        (2, None, 3.167),
        ([2, 2, 2], None, 3.817),
        (None, 2.5, 3.219),
        (None, 1.5, 1.857),
    ],
)
def test_the_beta_of_an_untested_pile(held, failed, expected):
    """The values are from a separate integration of the same model."""
    assert udfs.rbd_tested_beta(2.5, 0.35, 0.2, 1, 0.1, held, failed) == pytest.approx(expected, abs=0.0006)


def test_a_bound_is_not_a_capacity():
    untested, token, huge = (udfs.rbd_tested_beta(2.5, 0.35, 0.2, 1, 0.1, held) for held in (None, 0.01, 1000))
    assert token == pytest.approx(untested)
    assert huge == pytest.approx(udfs.rbd_tested_beta(2.5, 0.35, 0.2, 1, 0.1, None, 1000), rel=0.02)
    assert udfs.rbd_tested_beta(2.5, 0, 0.2, 1, 0.1, 2, 1) == udfs.rbd_tested_beta(2.5, 0, 0.2, 1, 0.1)
    assert udfs.rbd_tested_beta(2.5, 1e-117, 0.2, 1, 0.1, 2) == udfs.rbd_tested_beta(2.5, 0, 0.2, 1, 0.1)
    assert is_complaint(udfs.rbd_tested_beta(2.5, 0.35, 0.2, 1, 0.1, [2, "two"]), "held")


@pytest.mark.parametrize(
    ("tests", "depth"),
    [
        ([(3000, "held")], 20),
        ([(3500, "held")] * 3, 15),
        ([(2500, "held")] * 5, 18),
        ([(2100, "failed")], 25),
        ([(4000, "held"), (3500, "failed")], 18),
    ],
)
def test_the_update_is_that_of_whole_simulated_sites(tests, depth):
    simulated = whole_sites.beta_after(tests, 20, depth, 1200, 400)
    assert beta([pile(*test) for test in tests], depth=depth) == pytest.approx(simulated, abs=0.1)
    assert abs(beta(None, depth=depth) - simulated) > 0.2


def test_the_plan_is_that_of_whole_simulated_sites():
    marks, depths = [(900, 300), (600, 200)], np.arange(4, 60.1, 1)
    settings = [*map(list, ULS_ALONE.items()), ["depth_max", 60], ["depth_step", 1], ["slenderness_limit", "inf"]]
    schedule = [["dead", "live"], *map(list, marks)]
    rows = by_label(udfs.rbd_job_plan(table(LAYERS), "inf", schedule, DIAMETER, 1, 3300, None, settings))
    simulated = whole_sites.plan(marks, rows[0]["depth"], 3300, depths, 3.2, 5)
    for row, (chance, if_so, expected) in zip(rows[1:], simulated, strict=True):
        assert row["chance_all_hold"] == pytest.approx(chance, abs=0.025)
        assert row["cost_if_all_hold"] == pytest.approx(if_so, abs=2)  # a step for each mark
        assert row["expected_cost"] == pytest.approx(expected, rel=0.03)
        assert row["expected_cost"] > 1.05 * row["cost_if_all_hold"]


def test_a_poor_result_lengthens_the_shafts_and_a_good_one_shortens_them():
    def depth(*tests):
        return design(LAYERS, {"dead": 900}, offer={DIAMETER: 1}, water="inf", tests=tests)[0]["depth"]

    assert depth(pile(1500, "failed")) > depth() > depth(pile(2500)) > depth(pile(4000))
    assert depth(pile(2500), pile(1500, "failed")) > depth(pile(2500))


def test_a_friction_pile_says_little_of_a_socket():
    rock = layer(50, soil="rock", unit_weight=24, qu=8, GSI=60, mi=10)
    ground = [LAYERS[0] | {"bottom": 24}, rock]
    friction, socket = ({"layers": ground, "depth": depth, "dead": dead} for depth, dead in ((20, 1200), (28, 5000)))
    gains = [beta([pile(4000)], **shaft) - beta(None, **shaft) for shaft in (friction, socket)]
    assert 0 < gains[1] < 0.3 * gains[0]
    assert checked(ground, DIAMETER, 28, 5000, water="inf", tests=[pile(4000)])["resemblance"] < 0.4


def test_a_test_in_sand_does_not_hide_the_clay_below():
    sand = layer(12, EXACT, soil="sand", unit_weight=20, **{"unit side": 5, "unit base": 3000})
    clay = layer(30, EXACT, soil="clay", unit_weight=20, **{"unit side": 5, "unit base": 560})
    shaft = {"layers": [sand, clay], "depth": 9.5, "dead": 1500, "live": 0}
    strong = [pile(4500, "failed", depth=7)] * 3
    without_clay = shaft | {"layers": [sand | {"bottom": 30}]}
    assert beta(None, **shaft) == pytest.approx(beta(None, **without_clay))
    assert beta(strong, **shaft | {"dead": 700}) < beta(strong, **without_clay | {"dead": 700}) - 0.1


def test_each_test_is_predicted_on_its_own_borehole():
    holes = [LAYERS[0] | {"borehole": "A"}, LAYERS[0] | {"borehole": "B", "unit side": 30}]
    on_a, on_b, *_ = findings([pile(2000, borehole="A"), pile(2000, borehole="b", cased=5)], layers=holes)
    base = whole_sites.AREA * 1200
    assert on_a["predicted"] == pytest.approx(math.pi * 0.9 * 20 * 60 + base)
    assert on_b["predicted"] == pytest.approx(math.pi * 0.9 * 15 * 30 + base)
    assert is_complaint(findings([pile(2000)], layers=holes), "test 1", "name its own")


@pytest.mark.parametrize(
    ("tests", "words"),
    [
        ([pile(4000)], "OK"),
        ([pile(20_000)], "WARNING: is surprisingly good"),
        ([pile(900, "failed")], "WARNING: is surprisingly poor"),
        ([pile(900)], "OK"),
        ([pile(2200, "failed"), pile(7000, "failed")], "WARNING: is surprisingly poor"),
    ],
)
def test_a_surprise_is_a_warning_on_every_mark(tests, words):
    assert findings(tests)[0]["verdict"] == words
    assert checked(LAYERS, DIAMETER, 30, 100, water="inf", tests=tests)["verdict"][:2] == words[:2]


def test_without_a_site_factor_the_tests_say_so():
    assert "not used" in findings([pile(4000)], settings=[["model_error", "papers"]])[0]["verdict"]


RISING = [(1000, 1), (2000, 3), (3000, 8), (3600, 20), (4200, 40)]
UNTYPED = {"diameter": DIAMETER, "depth": 20}
# Davisson's line for this pile, in mm.
_OFFSET, _SLOPE = 3.81 + 900 / 120, 20 / (26_300 * whole_sites.AREA)


@pytest.mark.parametrize(
    ("typed", "points", "outcome", "load"),
    [
        ({"criterion": "10 % of B"}, RISING, "held", 4200),
        ({"criterion": 0.04}, RISING, "failed", 4080),
        ({"criterion": "davisson"}, RISING, "failed", (_OFFSET + 52) / (0.02 - _SLOPE)),
        ({"criterion": "4%"}, [(-p, -s) for p, s in reversed(RISING)], "failed", 4080),
        ({"criterion": "4%"}, [*RISING[:3], (0, 5), (3000, 9), *RISING[3:], (0, 30)], "failed", 4080),
        ({"criterion": "10%"}, [*RISING, (3900, 70), (3700, 95)], "failed", 4200),
        ({"criterion": "10%"}, [*RISING, (4200, 95)], "failed", 4200),
        ({"criterion": "Davisson"}, [(1500, 5), (3000, 14), (0, 12)], "held", 3000),
        ({"criterion": "10%", "load": 4100, "outcome": "failed"}, RISING, "failed", 4100),
        ({"criterion": "10%", "outcome": "failed"}, RISING, "failed", 4200),
        ({"criterion": "4%", "load": 4200, "outcome": "passed"}, RISING, "failed", 4080),
    ],
    ids=["short", "share", "Davisson", "negative", "cycles", "peak", "creep", "residual", "typed", "no load", "passed"],
)
def test_a_curve_gives_its_capacity_or_a_bound(typed, points, outcome, load):
    found = findings([UNTYPED | typed], points)[0]
    assert (found["outcome"], found["load"]) == (outcome, pytest.approx(load))


@pytest.mark.parametrize(
    ("criterion", "points", "words"),
    [
        ("10%", [(1000, 1), (2400, 5), (2500, 30)], "may have plunged"),
        ("20%", [*RISING, (4500, 200)], "read beyond its method"),
        (None, [(1000, 15), (2000, 30), (3000, 44)], "is soft"),
        (None, RISING, "OK"),
    ],
)
def test_a_curve_that_would_mislead_is_warned_of(criterion, points, words):
    assert words in findings([UNTYPED | {"criterion": criterion}], points)[0]["verdict"]


@pytest.mark.parametrize(
    ("tests", "points", "words"),
    [
        ([UNTYPED | {"load": 3000}], None, "needs a load and an outcome"),
        ([pile(3000, "maybe")], None, "outcome"),
        ([pile(3000, criterion=10)], None, "criterion"),
        ([pile(3000, **{"cut-off": 20})], None, "below its cut-off"),
        ([pile(3000, depth=79)], None, "not known"),
        ([pile(3000, test="A"), pile(3000, test="a")], None, "same name"),
        ([pile(3000), pile(3000)], RISING, "names none"),
        ([UNTYPED], [(1000, 1), (2000, "lost")], "row 2"),
        ([UNTYPED], [(0, 0), (2000, 3)], "2 points"),
    ],
)
def test_a_test_that_cannot_be_used_stops_the_design(tests, points, words):
    assert is_complaint(findings(tests, points), words)


def test_eurocode_7_from_four_tests_as_in_smiths_example():
    """He finds 169 kN in Combination 2, with SLS verified."""
    ground = [layer(30, CONE_SAND)]
    tests = [{"diameter": 0.4, "depth": 10, "load": load, "outcome": "failed"} for load in (382, 425, 365, 412)]
    options = {"code": "EC7 UK", "ec7_uk_r4_total": 1.7, "tests": tests}
    assert checked(ground, 0.4, 10, 169, code_tests="yes", **options)["utilisation"] == pytest.approx(1, abs=0.002)
    assert (
        checked(ground, 0.4, 10, 169, **options)["utilisation"]
        == checked(ground, 0.4, 10, 169, code="EC7 UK")["utilisation"]
    )


def test_aashto_takes_the_least_test_and_a_light_proof_test_costs_nothing():
    def utilisation(*tests, depth=20):
        options = {"code": "AASHTO", "code_tests": "yes", "aashto_single": 1, "water": "inf"}
        return checked(LAYERS, DIAMETER, depth, 1000, tests=tests, **options)["utilisation"]

    assert utilisation(pile(5000), pile(4000)) == pytest.approx(1250 / (0.7 * 4000))
    assert utilisation(pile(1500)) == utilisation()
    assert utilisation(pile(1500, "failed")) == pytest.approx(1250 / (0.7 * 1500))
    assert utilisation(pile(5000), depth=5) == utilisation(depth=5)


@needs_reference_data
@pytest.mark.parametrize("criterion", ["10%", "Davisson"])
def test_real_curves_are_read_on_their_own_points(criterion):
    folder = REFERENCE_DATA / "load-tests"
    for test in json.loads((folder / "index.json").read_text()):
        points = np.loadtxt(folder / test["file"], delimiter=",", skiprows=1)
        diameter, depth = test["diameter_m"], test["length_m"]
        row = {"diameter": diameter, "depth": depth, "criterion": criterion}
        found = findings([row], points.tolist(), [layer(60, CONE_SAND)])[0]
        elastic = depth / (26_300 * math.pi / 4 * diameter**2) * found["load"]
        limit = 100 * diameter if criterion == "10%" else 3.81 + diameter / 0.12 + elastic
        if found["outcome"] == "held":
            assert (found["load"], points[:, 1].max() < limit) == (points[:, 0].max(), True)
        else:
            assert np.interp(limit, points[:, 1], points[:, 0]) == pytest.approx(found["load"])


def test_a_pile_that_is_given_no_resistance_cannot_be_compared():
    assert is_complaint(findings([pile(3000)], layers=[layer(40, soil="fill", unit_weight=18)]), "no resistance")


def test_the_simulation_follows_the_update_and_an_end_bearing_test_says_little_of_uplift():
    ground = [LAYERS[0] | {"unit side": 3, "unit base": 4500}]
    mark = {"dead": 900, "uplift": 200, "diameter": DIAMETER, "depth": 20}
    before, after = (design(ground, mark, water="inf", tests=tests)[0] for tests in ((), [pile(4000)]))
    assert after["simulated_uls"] == pytest.approx(after["beta_uls"], abs=0.15)
    assert after["beta_uls"] > before["beta_uls"] + 1
    assert after["beta_uplift"] == pytest.approx(before["beta_uplift"], abs=0.05)
    shaft, tests = (DIAMETER, 20, 900, 0), table([pile(4000)])
    pulled = by_label(udfs.rbd_job_working("uplift", table(ground), "inf", *shaft, uplift=200, tests=tests))[0]
    assert pulled["simulated"] == pytest.approx(before["beta_uplift"], abs=0.1)


def test_a_test_pile_starts_at_its_cut_off():
    davisson = UNTYPED | {"criterion": "Davisson"}
    whole, cut = (findings([davisson | {"cut-off": level}], RISING)[0] for level in (0, 5))
    assert whole["predicted"] - cut["predicted"] == pytest.approx(5 * math.pi * DIAMETER * whole_sites.SIDE)
    assert cut["load"] == pytest.approx((_OFFSET + 52) / (0.02 - _SLOPE * 15 / 20))


def test_a_plan_owns_up_to_marks_left_short_and_to_a_crushing_load():
    given = [["dead", "live", "diameter", "depth"], [800, 0, DIAMETER, 20]]
    rows = by_label(
        udfs.rbd_job_plan(table(LAYERS), "inf", given, DIAMETER, 1, 17_000, None, [*map(list, ULS_ALONE.items())])
    )
    assert 0.01 < rows[1]["chance_short"] < 0.5
    assert "crush" in rows[0]["warning"]
