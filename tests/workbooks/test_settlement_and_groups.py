"""Cells of the misra-roberts, wang and naghibi-fenton workbooks."""

import pytest

import udfs
from tests.support import calculated, is_complaint, open_template


@pytest.mark.parametrize(
    ("load", "settlement", "stage"),
    [(1000, 1.30282, "elastic"), (2700, 3.68632, "partly yielded"), (4000, 21.08520, "fully yielded")],
)
def test_settlement_in_each_stage(load, settlement, stage):
    get = calculated("misra-roberts", load=load)
    assert (get("head_settlement_mm"), get("stage")) == (pytest.approx(settlement, abs=5e-6), stage)


@pytest.mark.parametrize(
    ("length", "lam", "kappa", "beta", "median"), [(10, 0.722, 0.0851, 2.0, 3090), (9, 0.650, 0.0946, 1.7, 2860)]
)
def test_the_papers_case_and_the_length_that_its_text_gives(length, lam, kappa, beta, median):
    get = calculated("misra-roberts", bonded_length=length)
    assert get("Settlement!F11") / 1.09**0.125 == pytest.approx(lam, abs=1e-3)
    assert get("Settlement!F12") == pytest.approx(kappa, abs=5e-5)
    assert (round(get("methods")[2][1], 1), get("methods")[7][2]) == (beta, pytest.approx(median, rel=0.005))


@pytest.mark.parametrize(
    ("inputs", "start"),
    [
        ({"direction": "pull-out", "load": 2500}, "NOT OK"),
        ({"tip_capacity": 40, "load": 2400}, "NOT OK"),
        ({"tip_capacity": 100, "load": 2700}, "NOT OK"),
        ({"load": 500, "test_loads": [], "test_settlements": []}, "OK: FORM's β (cannot fail)"),
    ],
)
def test_other_shafts(inputs, start):
    assert calculated("misra-roberts", **inputs)("verdict").startswith(start)


def test_a_pasted_test_that_never_yielded():
    get = calculated("misra-roberts", test_loads=[500, 1000, 1500], test_settlements=[0.6514, 1.3028, 1.9542])
    assert (get("fitted_modulus_mpa"), get("fitted_strength")) == (pytest.approx(89, rel=1e-3), "not given")
    assert "never yielded" in get("test_verdict")


@pytest.mark.parametrize(
    ("method", "ends"),
    [("semi-empirical", [3.210, 3.417]), ("static test", [2.742, 3.219]), ("dynamic", [3.122, 3.512])],
)
def test_wangs_figure_3(method, ends):
    curve = calculated("wang")(f"chart_curve_{['semi-empirical', 'static test', 'dynamic'].index(method)}_2")
    # The sheet keeps the digits of R that the paper rounds to 1.124 and 0.210.
    assert [curve[0][0], curve[-1][0]] == pytest.approx(ends, abs=0.005)


def test_wangs_own_method_and_its_inverse():
    get = calculated("wang", design_method="own", structure="own", a_sd=0.0001, b_sd=0.01)
    assert get("beta_uls") == pytest.approx(udfs.rbd_lognormal_beta(3000, 0.3, 1000, 0.2))
    assert get("simulated_beta_sls") == pytest.approx(get("beta_sls"), abs=0.002)
    ratio = udfs.rbd_hyperbolic_ratio(40, 0.9), udfs.rbd_ratio_cov(0.9, 40, 0, 0.004, 0.0001, 0.7798, 0.01)
    assert udfs.rbd_beta_sls(get("beta_uls_needed"), *ratio, 0.3, 0.2) == pytest.approx(2.6)
    assert udfs.rbd_beta_uls_needed(2.6, *ratio, 0.3, 0.2) == pytest.approx(get("beta_uls_needed"))


def test_wang_warns_where_the_taylor_series_flatters():
    get = calculated("wang", structure="25 mm", diameter=1.3, target_sls=2.9)
    assert get("simulated_beta_sls") < 2.9 < get("beta_sls")
    assert get("verdict").startswith("WARNING")


def test_performance_levels():
    assert udfs.rbd_performance_level([0.2, 2.49, 2.5, 3.9, 7]) == [
        "Hazardous",
        "Poor",
        "Below average",
        "Above average",
        "High",
    ]


def test_the_group_figures_and_typed_coordinates():
    get = calculated("naghibi-fenton", layout="typed", pile_x=[0, 2.5, None, 0, 2.5], pile_y=[0, 0, None, 2.5, 2.5])
    assert (get("pile_count"), get("pile_beta_needed")) == (4, pytest.approx(2.79, abs=0.03))
    expected = {2: [1.70, 1.20, 0.92], 3: [2.79, 2.53, 2.34], 4: [3.13, 2.92, 2.76]}
    for figure, betas in expected.items():
        assert get(f"chart_figure_{figure}")[3] == pytest.approx(betas, abs=0.05)
    assert get("verdict").startswith("NOT OK")


@pytest.mark.parametrize(
    ("template", "inputs", "words"),
    [
        ("misra-roberts", {"free_length": None}, "free_length is blank"),
        ("misra-roberts", {"strength_cov": 30}, "strength_cov is 30"),
        ("misra-roberts", {"Test!C8": "n/a"}, "row 2, settlements_mm"),
        ("wang", {"structure": "tower"}, "structure"),
        ("wang", {"design_method": "own", "own_capacity_cov": 0, "load_cov": 0}, "both COVs are 0"),
        ("naghibi-fenton", {"pile_rows": 40}, "the most is 100"),
        ("naghibi-fenton", {"layout": "typed", "pile_x": [1, 1], "pile_y": [2, 2]}, "two piles stand at"),
    ],
)
def test_bad_input_is_named(template, inputs, words):
    book = open_template(template, **inputs)
    assert is_complaint(book.calculation.get("verdict"), words)
    assert words in book.problem()
