import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from xlsheets.errors import ConvergenceError, InputError
from xlsheets.reliability.distributions import Lognormal, Normal
from xlsheets.reliability.form import Status, form, try_form
from xlsheets.reliability.problem import Problem

STANDARD = Normal(0.0, 1.0)


def pair(rho):
    return np.array([[1, rho], [rho, 1.0]])


def test_a_batch_of_linear_problems_from_negative_to_huge_beta():
    betas = np.array([-5, -0.3, 0, 2, 30, 300.0])
    problem = Problem.of(lambda r, s: r - s, [Normal(10 + 5 * betas, 3.0), Normal(10.0, 4.0)], size=6)
    result = form(problem)
    assert result.beta == pytest.approx(betas, abs=1e-7)
    assert result.sensitivity == pytest.approx(np.tile([[0.6], [-0.8]], 6), abs=1e-6)
    assert result.design_point[1] == pytest.approx(10 + 3.2 * betas)


@pytest.mark.parametrize("rho", [-1, -0.7, 0, 0.5, 1 - 1e-12, 1])
@pytest.mark.parametrize("limit", [1e-9, 3000, 3e5])
def test_a_product_of_correlated_lognormals(rho, limit):
    a, b = Lognormal(100.0, 0.5), Lognormal(80.0, 0.2)
    result = form(Problem.of(lambda x, y: x * y - limit, [a, b], pair(rho)))
    assert result.beta[0] == pytest.approx(math.log(8000 / limit) / math.sqrt(0.29 + 0.2 * rho), rel=1e-7)
    assert result.sensitivity[:, 0] == pytest.approx(np.array([0.5, 0.2]) / math.sqrt(0.29), rel=1e-5)


def test_equivalent_normals_of_a_lognormal():
    result = form(Problem.of(lambda x: x - 60, [Lognormal(100.0, 0.3)]))
    mean, sd = result.equivalent_normal
    assert (mean.item(), sd.item()) == pytest.approx((60 * (1 - math.log(0.6)), 60 * 0.3))
    assert result.reduced.item() == pytest.approx(math.log(0.6) / 0.3)


def test_the_sign_comes_from_the_medians():
    beta = form(Problem.of(lambda x: x - 95, [Lognormal.from_moments(100.0, 0.5)])).beta
    assert beta == pytest.approx(-0.12761, abs=5e-6)


def test_a_constant_has_no_importance_even_if_correlated():
    result = form(Problem.of(lambda r, s: r - s, [Normal(4.0, 1.0), Normal(2.0, 0.0)], pair(0.9)))
    assert result.beta == pytest.approx(2)
    assert result.sensitivity[:, 0] == pytest.approx([1, 0])


def test_a_step_outside_the_domain_backtracks():
    assert form(Problem.of(lambda x: np.sqrt(x) - 0.5, [Normal(4.0, 2.0)])).beta == pytest.approx(1.875)


@pytest.mark.parametrize("curvature", [0.1, 1, 10, 100])
def test_curvature_at_which_the_plain_iteration_oscillates(curvature):
    def height(x):
        return 4 + curvature * (x - 1) ** 2

    expected = minimize_scalar(lambda x: math.hypot(x, height(x)), bracket=(0, 1), tol=1e-12).fun
    assert form(Problem.of(lambda x, y: height(x) - y, [STANDARD] * 2)).beta == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("corner", [(2, 3), (2, 3, 1, 0.5), (20, 25)])
def test_a_design_point_on_a_kink(corner):
    def all_exceeded(*x):
        return np.max([limit - value for limit, value in zip(corner, x, strict=True)], axis=0)

    result = form(Problem.of(all_exceeded, [STANDARD] * len(corner)))
    assert result.design_point[:, 0] == pytest.approx(corner, abs=1e-4)


def test_no_gradient_at_the_medians():
    assert form(Problem.of(lambda x, y: 3 - x * y, [STANDARD] * 2)).beta == pytest.approx(math.sqrt(6))


def test_a_stationary_point_that_is_not_the_nearest():
    assert form(Problem.of(lambda x, y: 8 - x * x - y, [STANDARD] * 2)).beta == pytest.approx(math.sqrt(7.75))


@pytest.mark.parametrize(
    ("g", "variable", "status", "beta"),
    [
        (lambda x: x + 1, Lognormal(1.0, 0.2), Status.NEVER_FAILS, math.inf),
        (lambda x: -x - 1, Lognormal(1.0, 0.2), Status.ALWAYS_FAILS, -math.inf),
        (lambda x: x, Normal(1.0, 0.0), Status.NOTHING_RANDOM, math.nan),
        (np.log, Normal(-1.0, 1.0), Status.UNDEFINED, math.nan),
    ],
)
def test_no_design_point_is_a_status_and_an_error(g, variable, status, beta):
    problem = Problem.of(g, [variable])
    result = try_form(problem)
    assert result.status[0] == status
    assert result.beta[0] == pytest.approx(beta, nan_ok=True)
    with pytest.raises(ConvergenceError):
        form(problem)


def test_only_the_members_at_fault_are_named():
    with pytest.raises(ConvergenceError) as raised:
        form(Problem.of(lambda x: x, [Normal(3.0, np.array([1, 0, 2.0]))], size=3))
    assert list(raised.value.faults) == [1]


def test_impossible_correlations_are_refused():
    matrix = np.array([[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]])
    with pytest.raises(InputError, match="positive semi-definite"):
        Problem.of(lambda *x: sum(x), [STANDARD] * 3, matrix)
