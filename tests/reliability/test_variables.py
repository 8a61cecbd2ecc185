"""One contract for every distribution, against scipy.stats."""

import math

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

from xlsheets.errors import InputError
from xlsheets.reliability.nataf import normal_correlation
from xlsheets.reliability.variables import DISTRIBUTION, Variable


def by_moments(kind, reference, **bounds):
    return Variable("x", kind, reference.mean(), reference.std(), **bounds), reference


CASES = [
    by_moments("normal", stats.norm(-3, 2)),
    by_moments("lognormal", stats.lognorm(0.6, scale=30)),
    by_moments("lognormal", stats.lognorm(0.6, 10, 30), lower=10),
    by_moments("Gumbel", stats.gumbel_r(-5, 3)),
    by_moments("Gumbel min", stats.gumbel_l(50, 3)),
    by_moments("Weibull", stats.weibull_min(0.8, scale=7)),
    by_moments("Weibull", stats.weibull_min(25, 2, 7), lower=2),
    by_moments("gamma", stats.gamma(3.5, scale=2)),
    by_moments("exponential", stats.expon(0, 4)),
    by_moments("exponential", stats.expon(1, 4)),
    by_moments("uniform", stats.uniform(2, 6)),
    by_moments("beta", stats.beta(2, 5, 1, 9), lower=1, upper=10),
    by_moments("triangular", stats.triang(0.5, 1, 4)),
    (Variable("x", "uniform", lower=0, upper=3), stats.uniform(0, 3)),
    (Variable("x", "triangular", mean=4, lower=0, upper=10), stats.triang(0.2, 0, 10)),
    (Variable("x", "PERT", lower=0, upper=10, mode=2.5), stats.beta(2, 4, 0, 10)),
    (Variable("x", "truncated normal", 5, 2, lower=0, upper=8), stats.truncnorm(-2.5, 1.5, 5, 2)),
    (Variable("x", "truncated normal", 0, 1, lower=9), stats.truncnorm(9, math.inf)),
]
every_case = pytest.mark.parametrize(("variable", "reference"), CASES, ids=[variable.kind for variable, _ in CASES])


def test_every_kind_has_a_case():
    assert {variable.kind for variable, _ in CASES} == set(DISTRIBUTION.options) - {"constant"}


@every_case
def test_quantiles_in_both_tails(variable, reference):
    z = np.array([0, 0.4, 2, 5, 7.5])
    assert variable.distribution.from_standard(-z) == pytest.approx(reference.ppf(ndtr(-z)), rel=1e-7)
    if math.isfinite(reference.support()[1]):
        z = z[:-1]
        assert variable.distribution.from_standard(z) == pytest.approx(reference.isf(ndtr(-z)), rel=1e-7)
    else:
        z = np.append(z, [12, 25])
        assert reference.logsf(variable.distribution.from_standard(z)) == pytest.approx(np.log(ndtr(-z)), rel=1e-7)


@every_case
def test_the_map_is_monotone_and_finite_far_out(variable, reference):
    x = variable.distribution.from_standard(np.linspace(-60, 60, 1201))
    assert np.isfinite(x).all()
    assert (np.diff(x) >= -1e-12 * np.abs(x[1:])).all()
    assert variable.distribution.moments() == pytest.approx((reference.mean(), reference.std()), rel=1e-4)


@every_case
def test_the_equivalent_normal_has_the_same_density(variable, reference):
    x, (_, sd) = variable.distribution.from_standard(-1.3), variable.distribution.equivalent_normal(-1.3)
    assert stats.norm.pdf(-1.3) / sd == pytest.approx(reference.pdf(x), rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "figures", "words"),
    [
        ("normal", {"mean": 1}, "needs sd or cov"),
        ("normal", {"mean": 0, "cov": 0.1}, "mean is 0"),
        ("normal", {"mean": 1, "sd": -1}, "negative"),
        ("normal", {"mean": 10, "sd": 1, "cov": 0.2}, "only one"),
        ("normal", {"mean": 1, "sd": 1, "lower": 0}, "truncated normal"),
        ("lognormal", {"mean": -1, "sd": 1}, "above 0"),
        ("uniform", {"lower": 3, "upper": 2}, "lower must be the less"),
        ("uniform", {"lower": 0, "upper": 1, "mean": 0.8}, "other figures give 0.5"),
        ("triangular", {"lower": 0, "upper": 10, "mean": 1}, "headed mode"),
        ("beta", {"lower": 0, "upper": 1, "mean": 0.5, "sd": 0.6}, "below 0.5"),
        ("constant", {"mean": 1, "sd": 1}, "no sd"),
    ],
)
def test_figures_that_cannot_be_honoured_are_refused(kind, figures, words):
    with pytest.raises(InputError, match=f"variable x: .*{words}"):
        _ = Variable("x", kind, **figures).distribution


@pytest.mark.parametrize(
    ("variable", "expected"),
    [
        (Variable("x", "uniform", lower=0, upper=1), 2 * math.sin(math.pi * 0.6 / 6)),
        (Variable("x", "lognormal", 1, 1.5), math.log(1 + 0.6 * 2.25) / math.log(3.25)),
    ],
)
def test_nataf_against_closed_forms(variable, expected):
    assert normal_correlation([variable] * 2, np.array([[1, 0.6], [0.6, 1]]))[0, 1] == pytest.approx(expected, abs=1e-7)
