import json
import math

import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad
from scipy.special import ndtr

import udfs
from tests.support import REFERENCE_DATA, is_complaint, needs_reference_data

BENCHMARKS = REFERENCE_DATA / "benchmarks.json"
PROBLEMS = json.loads(BENCHMARKS.read_text()) if BENCHMARKS.exists() else []


def table(*rows):
    return [["name", "distribution", "mean", "sd", "lower", "upper"], *map(list, rows)]


def standard(count):
    return table(*((f"x{i}", "normal", 0, 1) for i in range(1, count + 1)))


def report(*arguments, **named):
    rows = udfs.rbd_form_report(*arguments, **named)
    return dict(rows[:12]) | {"warnings": " | ".join(row[1] for row in rows[12:] if row[1])}


YZM = (
    "Y*Z-M",
    table(("Y", "LN", 40, 5), ("Z", "LN", 50, 2.5), ("M", "Gumbel", 1000, 200)),
    [[1, 0.4, 0], [0.4, 1, 0], [0, 0, 1]],
)
PAIR = table(("a", "lognormal", 100, 50), ("b", "lognormal", 100, 50))
FOUR_BRANCH = "MIN(3+0.1*(x1-x2)^2-ABS(x1+x2)/SQRT(2),7/SQRT(2)-ABS(x1-x2))"


def exponentials(limit):
    return "+".join(f"x{i}" for i in range(20)) + f"-{limit}", table(*((f"x{i}", "exponential", 1) for i in range(20)))


@needs_reference_data
@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem["id"])
def test_public_benchmarks(problem):
    rows = [[v.get(key) for key in ("name", "dist", "mean", "sd", "lower", "upper")] for v in problem["variables"]]
    arguments = problem["g"], table(*rows), problem.get("correlation")
    assert udfs.rbd_form_beta(*arguments) == pytest.approx(problem["beta"], abs=1e-3)
    assert udfs.rbd_pf(*arguments) == pytest.approx(problem["pf"], rel=0.15)


@pytest.mark.parametrize(
    ("arguments", "beta"),
    [
        (YZM, "2.66462"),
        (("SQRT(X)-0.5", table(("X", "normal", 4, 2))), "1.87500"),
        (("X-95", table(("X", "lognormal", 100, 50))), "-0.12761"),
        (("R-S", table(("R", "normal", 4, 1), ("S", "normal", 2, 0))), "2.00000"),
        (
            ("X-2-G", [["Name", "COV", "Mean", "Distribution"], ["X", 0.1, 1.47, "N"], ["G", 0.1, -1, "gumbel"]]),
            "2.501",
        ),
        (("a*b-3000", PAIR, -0.7), "2.6806"),
        (("a*b-3000", PAIR, -0.7, "Pearson"), "3.954"),
        (("8000-M", table(("M", "Gumbel", 1000, 200))), "9.1997"),
        (("MIN(8-x1^2-x2,6-x1/5-x2)", standard(2)), "2.78388"),
        (("3-x1*x2", standard(2)), "2.44949"),
        ((FOUR_BRANCH, standard(2)), "3.00000"),
    ],
)
def test_faults_that_other_tools_have_shipped(arguments, beta):
    assert f"{udfs.rbd_form_beta(*arguments):.{len(beta.partition('.')[2])}f}" == beta


@pytest.mark.parametrize(
    ("g", "count", "beta", "pf"),
    [
        ("MIN(20-x1,(4.5+x2)*100)", 2, 4.5, ndtr(-4.5)),  # the gradient at the medians leads away
        ("MAX(3-x1,3-x2,2.5-x3)", 3, math.sqrt(24.25), ndtr(-3) ** 2 * ndtr(-2.5)),
        ("MIN(5-ABS(x1),5.2-ABS(x2),5.1-x3)", 6, 5, 2 * ndtr(-5) + 2 * ndtr(-5.2) + ndtr(-5.1)),
        ("36-SUMSQ(x1,x2,x3)", 3, 6, stats.chi2(3).sf(36)),
        ("IF(x1+x2>6,-1,1)", 2, 6 / math.sqrt(2), ndtr(-6 / math.sqrt(2))),
        ("IF(x2>3.5,0,10)+5-x1-7*(x2>3.5)*(x1>-99)-4*(x2>3.5)", 2, 3.5, ndtr(-3.5)),
        ("ROUND(4.25-(x1+x2+x3+x4)/2,0)", 4, 4.75, ndtr(-4.75)),
        ("(x1-4)^2+(x2-3)^2-0.25", 2, 4.5, stats.ncx2(2, 25).cdf(0.25)),
        ("x1-2.5", 1, -2.5, ndtr(2.5)),
        ("1E-12*(7-x1)", 1, 7, ndtr(-7)),
    ],
)
def test_awkward_shapes_with_exact_answers(g, count, beta, pf):
    assert udfs.rbd_form_beta(g, standard(count)) == pytest.approx(beta, abs=1e-3)
    assert udfs.rbd_pf(g, standard(count)) == pytest.approx(pf, rel=0.15)


def test_the_design_point_and_its_partial_factors():
    _, y, z, m = udfs.rbd_form_design_point(*YZM)
    assert [y[1], z[1], m[1]] == pytest.approx([33.785, 47.757, 1613.5], rel=3e-5)
    assert [y[7], m[7]] == pytest.approx([40 / 33.785, 1.6135], rel=3e-5)


@pytest.mark.parametrize(("limit", "form_beta"), [(8.951, 1.59), (5, None)])
def test_the_user_is_told_when_form_is_far_out(limit, form_beta):
    found = report(*exponentials(limit))
    assert found["Simulated pf"] == pytest.approx(stats.gamma(20).cdf(limit), rel=0.15)
    assert form_beta in (None, round(found["FORM β"], 2))
    assert "FORM and simulation disagree" in found["warnings"]


def test_other_design_points_are_reported():
    found = report(FOUR_BRANCH, standard(2))
    assert found["Design points found"] == 4
    assert "β = 3.00, 3.50, 3.50" in found["warnings"]
    assert report(*YZM)["warnings"] == ""


def test_sorm_on_a_paraboloid():
    exact = quad(lambda x: stats.norm.pdf(x) * ndtr(-4 - 0.15 * x * x), -9, 9)[0]
    assert udfs.rbd_pf("4+0.15*x1^2-x2", standard(2), None, "sorm") == pytest.approx(exact, rel=0.01)
    assert is_complaint(udfs.rbd_pf("MAX(2-x1,3-x2)", standard(2), None, "sorm"), "kink")


@pytest.mark.parametrize(("method", "samples"), [("importance", 2000), ("subset", 20_000)])
def test_intervals_cover_the_truth(method, samples):
    runs = [report("3.5-ABS(x1)", standard(2), None, method, samples, seed) for seed in range(60)]
    assert np.mean([run["95 % from"] < 2 * ndtr(-3.5) < run["95 % to"] for run in runs]) >= 0.85
    assert runs[7] == report("3.5-ABS(x1)", standard(2), None, method, samples, 7) != runs[8]


def test_impossible_failure_is_said_and_is_never_pf_0():
    arguments = "a-b", table(("a", "uniform", None, None, 2, 3), ("b", "uniform", None, None, 0, 1))
    assert is_complaint(udfs.rbd_form_beta(*arguments), "failure is impossible")
    assert is_complaint(udfs.rbd_form_design_point(*arguments), "failure is impossible")
    assert is_complaint(udfs.rbd_pf(*arguments), "no failure was seen", "impossible")
    assert is_complaint(udfs.rbd_pf("6-x1", standard(1), None, "mc", 1000), "below 0.0037")


def test_auto_says_when_it_falls_short():
    assert is_complaint(udfs.rbd_pf("4-x1", standard(1), None, "auto", 200), "not 5 %")


def test_undefined_samples_count_as_failures_and_are_reported():
    arguments = "LN(x1+4)+50", standard(1)
    found = report(*arguments)
    assert found["Simulated pf"] == pytest.approx(ndtr(-4), rel=0.1)
    assert found["Undefined samples"] > 0
    assert "g is undefined in" in found["warnings"]
    assert is_complaint(udfs.rbd_form_beta("SQRT(x1+2)+5-x2", standard(2)), "undefined 2.0", "x1 = -2")


def test_inverse_form():
    variables = table(("R", "normal", 10, 3), ("S", "normal", 4, 4))
    assert udfs.rbd_form_inverse("R-S", variables, "r", 3, 0, 50) == pytest.approx(19)
    assert udfs.rbd_form_inverse([["c", 1], ["g", "R+c-S"]], variables, "c", 3, 0, 50) == pytest.approx(9)
    assert is_complaint(udfs.rbd_form_inverse("R-S", variables, "R", 3, 0, 5), "stays between")
    assert is_complaint(udfs.rbd_form_inverse("R-S", variables, "k", 3, 0, 5), "does not depend")


def test_the_model_functions_can_be_used_in_g():
    def averaged(name, reduction):
        log_sd = math.sqrt(math.log(1.04) * reduction)
        mean = 32 / math.sqrt(1.04) * math.exp(log_sd**2 / 2)
        return name, "lognormal", mean, mean * math.sqrt(math.expm1(log_sd**2))

    variables = table(averaged("tip", 0.6264817), averaged("side", 0.4746964))
    g = "RBD_Q_ULS(1.2,4.2,tip,side,20,1,20,0)-800"
    assert udfs.rbd_form_beta(g, variables, 0.3068121) == pytest.approx(2.57491, abs=1e-5)


@pytest.mark.parametrize(
    "correlation",
    [
        [[1, None, None], [0.4, 1, None], [None, None, 1]],
        [[None, "M", "z", "Y"], ["M", 1, 0, 0], ["Z", 0, 1, 0.4], ["Y", 0, 0.4, 1]],
        [["Y", "Z"], [1, 0.4], [0.4, 1]],
    ],
)
def test_correlation_as_people_lay_it_out(correlation):
    assert udfs.rbd_form_beta(*YZM[:2], correlation) == pytest.approx(2.66462, abs=5e-6)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((*YZM[:2], [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]), "not positive semi-definite"),
        ((*YZM[:2], [[1, 0.4, 0], [0.3, 1, 0], [0, 0, 1]]), "both 0.4 and 0.3"),
        ((*YZM[:2], [[1, 0.4], [0.4, 1]]), "must be 3 × 3"),
        ((*YZM[:2], [["Y", "Q"], [1, 0.4], [0.4, 1]]), "not a variable"),
        (("a*b", PAIR, -0.85, "pearson"), "from -0.8 to 1"),
        (("a*b", PAIR, 40), "from -1 to 1"),
        (("a*c", PAIR), '"c" is neither'),
        (("a*pi", PAIR), "PI()"),
        (("SQR(a)", PAIR), "did you mean SQRT"),
        (("__import__(a)", PAIR), "cannot be compiled"),
        (("a<b", PAIR), "margin"),
        ((12.5, PAIR), "as text"),
        (([["p", "q+a"], ["q", "p"]], PAIR), "circular"),
        (("a", table(("a", "normal", 1, 1), ("A", "normal", 1, 1))), "used twice"),
        (("a", [["name", "distribution", "mean", "cov"], ["a", "normal", 1, 20]]), "cov is 20"),
        (("a", table(("a", "cauchy", 1, 1))), "cauchy"),
        (("a", [["a", "normal", 1, 1]]), "header row"),
        (("a+" * 5000 + "a", PAIR), "8,192"),
        (("(" * 65 + "a" + ")" * 65, PAIR), "64 deep"),
        (("x1", standard(101)), "1 to 100"),
    ],
)
def test_bad_input_is_named(arguments, words):
    assert is_complaint(udfs.rbd_form_beta(*arguments), words)
