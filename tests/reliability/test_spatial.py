import math
from decimal import Decimal, localcontext

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from xlsheets.errors import InputError
from xlsheets.reliability.spatial import MODELS, average_correlation, variance_reduction

# Written out from Vanmarcke (1983), as functions of lag over θ.
CORRELATIONS = {
    "exponential": lambda x: math.exp(-2 * x),
    "squared exponential": lambda x: math.exp(-math.pi * x**2),
    "second-order Markov": lambda x: (1 + 4 * x) * math.exp(-4 * x),
    "triangular": lambda x: max(1 - x, 0),
}
every_model = pytest.mark.parametrize("model", MODELS)
magnitudes = st.floats(-12, 12).map(lambda power: 10.0**power)


@every_model
@pytest.mark.parametrize("ratio", [1e-7, 0.0199, 0.0201, 0.3, 1, 2.5, 40])
def test_variance_reduction_is_the_integral_of_the_correlation(model, ratio):
    kinks = [min(1 / ratio, 1)]
    expected = quad(lambda t: 2 * (1 - t) * CORRELATIONS[model](ratio * t), 0, 1, points=kinks, epsabs=1e-14)[0]
    assert variance_reduction(3 * ratio, 3, model) == pytest.approx(expected, rel=1e-11)


@every_model
@pytest.mark.parametrize("gap", [0, 0.7])
def test_correlation_of_averages_is_the_double_integral(model, gap):
    def overlap(lag):
        return min(lag, 2.4, 6.6 - lag) * CORRELATIONS[model]((gap + lag) / 3)

    covariance = quad(overlap, 0, 6.6, points=[2.4, 4.2, 3 - gap])[0] / (2.4 * 4.2)
    sds = math.sqrt(variance_reduction(2.4, 3, model) * variance_reduction(4.2, 3, model))
    assert average_correlation(2.4, 4.2, 3, gap, model) == pytest.approx(covariance / sds, rel=1e-9)


@every_model
def test_theta_is_the_scale_of_fluctuation(model):
    assert 1e7 * variance_reduction(1e7, 2, model) == pytest.approx(2, rel=1e-6)


def test_theta_is_twice_the_decay_length():
    assert variance_reduction(10, 2) == pytest.approx(0.1800, abs=5e-5)


@pytest.mark.parametrize("theta", [1e3, 1e6, 1e9, 1e15])
def test_no_cancellation_at_large_theta(theta):
    with localcontext(prec=80):
        y = 2 * Decimal("4.2") / Decimal(theta)
        expected = float(2 * (y - 1 + (-y).exp()) / y**2)
    assert variance_reduction(4.2, theta) == pytest.approx(expected, rel=1e-14)


@every_model
def test_limits(model):
    assert variance_reduction(4, math.inf, model) == variance_reduction(0, 0, model) == 1
    assert variance_reduction(4, 0, model) == variance_reduction(4, -0.0, model) == 0
    assert average_correlation(2, 4, math.inf, 1, model) == 1
    assert average_correlation(2, 4, 0, 0, model) == 0


def test_short_intervals_far_apart_are_points():
    assert average_correlation(0.001, 0.001, 9000, 9000) == pytest.approx(math.exp(-2), rel=1e-6)


@given(magnitudes, magnitudes, st.sampled_from(list(MODELS)))
def test_reduction_is_a_fraction_that_falls_with_length(length, theta, model):
    reduction = variance_reduction(length, theta, model)
    assert 0 < reduction <= 1
    assert variance_reduction(1.5 * length, theta, model) <= reduction + math.ulp(1)


@pytest.mark.parametrize("arguments", [(-1, 3), (2, -3), (2, math.nan), (2, "x"), (2, 3, "cubic"), (None, 3)])
def test_the_python_api_raises(arguments):
    with pytest.raises(InputError):
        variance_reduction(*arguments)
