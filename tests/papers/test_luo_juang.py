import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from tests.support import FIG2
from xlsheets.errors import InputError
from xlsheets.papers.luo_juang.capacity import q_uls
from xlsheets.papers.luo_juang.reliability import Shaft, shaft_beta, shaft_problem
from xlsheets.reliability.form import Status, try_form
from xlsheets.reliability.spatial import MODELS
from xlsheets.shaft_inputs import trial_depths

ordinary_shafts = st.fixed_dictionaries(
    {
        "diameter": st.floats(0.6, 2),
        "load": st.floats(200, 3000),
        "phi_mean": st.floats(28, 40),
        "phi_cov": st.floats(0.03, 0.2),
        "theta": st.floats(0.3, 100) | st.just(math.inf),
        "unit_weight": st.floats(17, 21),
        "k0": st.floats(0.4, 1.5),
        "soil_modulus_mpa": st.floats(10, 100),
        "water_depth": st.floats(0, 30),
        "settlement_mm": st.floats(10, 50),
        "load_cov": st.sampled_from([0, 0.15]),
        "model": st.sampled_from(list(MODELS)),
    }
)


def capacity(phi=32, unit_weight=20, water_depth=0, concrete=24):
    return q_uls(1.2, 4.2, phi, phi, unit_weight, 1, 20, water_depth, concrete)


def test_submerged_ground_is_dry_ground_of_buoyant_weight():
    assert capacity() == pytest.approx(capacity(unit_weight=10.19, water_depth=math.inf, concrete=14.19))


def test_capacity_rises_smoothly_as_the_water_table_falls_and_stops_one_diameter_below_the_tip():
    capacities = capacity(water_depth=np.linspace(0, 5.4, 541))
    assert np.diff(capacities).max() < 10
    assert (np.diff(capacities[:421]) > 0).all()
    assert capacities[-1] == pytest.approx(capacity(water_depth=100))


def test_a_random_load_alone_has_a_closed_form():
    log_sd = math.sqrt(math.log(1.09))
    expected = (math.log(capacity() / 800) + log_sd**2 / 2) / log_sd
    assert shaft_beta("ULS", Shaft(**FIG2 | {"phi_cov": 0, "load_cov": 0.3})) == pytest.approx(expected)


@pytest.mark.parametrize("theta", [1e9, 1e300, math.inf])
@pytest.mark.parametrize(("cov", "load"), [(0.2, 800), (0.01, 800), (0.05, 7000)])
def test_a_uniform_field_has_a_closed_form(theta, cov, load):
    critical = brentq(lambda phi: capacity(phi) - load, 5, 60)
    log_sd = math.sqrt(math.log1p(cov**2))
    expected = (math.log(32 / critical) - log_sd**2 / 2) / log_sd
    shaft = Shaft(**FIG2 | {"theta": theta, "phi_cov": cov, "load": load})
    assert shaft_beta("ULS", shaft) == pytest.approx(expected, rel=1e-6)


@given(ordinary_shafts, st.sampled_from(["ULS", "SLS"]))
def test_beta_rises_with_depth(shaft, limit_state):
    assert (np.diff(shaft_beta(limit_state, Shaft(depth=np.arange(4, 20.0), **shaft))) > 0).all()


@given(ordinary_shafts)
def test_a_batch_equals_its_single_calls(shaft):
    depths = np.array([3, 8, 30.0])
    singles = [shaft_beta("SLS", Shaft(depth=depth, **shaft)) for depth in depths]
    assert shaft_beta("SLS", Shaft(depth=depths, **shaft)) == pytest.approx(singles, rel=1e-8, abs=1e-8)


def test_no_failure_lies_nearer_than_the_design_point():
    """By brute force around the circle, on shafts far from ordinary: deep, soft, overloaded."""
    rng = np.random.default_rng(5)

    def between(low, high):
        return np.exp(rng.uniform(math.log(low), math.log(high), 400))

    sizes = (between(0.3, 3), between(2, 60), between(100, 20_000))
    ground = (between(24, 42), between(0.03, 0.35), between(0.2, 300), 19, between(0.3, 2), between(3, 100), 0)
    problem = shaft_problem("ULS", Shaft(*sizes, *ground))
    result = try_form(problem)
    assert set(result.status) <= {Status.CONVERGED, Status.ALWAYS_FAILS}
    found = np.flatnonzero(result.status == Status.CONVERGED)
    beta, angles = result.beta[found], np.linspace(0, 2 * math.pi, 2000)[:, None]
    circle = np.array([np.cos(angles), np.sin(angles)]) * np.abs(beta)
    assert beta.min() < -5 < 30 < beta.max()
    assert (np.sign(beta) * problem.take(found).margin(0.999 * circle) > 0).all()
    assert np.abs(problem.margin(result.u[:, None])[0, found]).max() < 1e-6


def test_trial_depths_keep_their_last_step():
    assert trial_depths(2, 8, 0.2)[[0, 14, -1]].tolist() == [2, 4.8, 8]


@pytest.mark.parametrize("change", [{"phi_cov": 20}, {"depth": -1}, {"phi_mean": 0.56}, {"load": None}])
def test_the_python_api_raises(change):
    with pytest.raises(InputError, match=next(iter(change))):
        Shaft(**FIG2 | change)
