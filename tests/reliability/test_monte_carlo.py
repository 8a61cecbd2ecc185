import threading

import numpy as np
import pytest
from scipy.special import ndtr

from xlsheets.reliability.distributions import Normal
from xlsheets.reliability.monte_carlo import monte_carlo
from xlsheets.reliability.problem import Problem


def margin(beta):
    return Problem.of(lambda x: x, [Normal(beta, 1.0)])


def test_the_interval_covers_the_truth_as_often_as_it_claims():
    intervals = [monte_carlo(margin(2.0), 2000, seed).interval for seed in range(300)]
    assert 0.92 < np.mean([low <= ndtr(-2) <= high for low, high in intervals]) < 0.99


def test_no_failure_gives_a_bound_and_no_zero():
    count = monte_carlo(margin(9.0), 1000, 1)
    assert count.pf is None
    assert count.interval == pytest.approx((0, 1 - 0.025 ** (1 / 1000)))


def test_undefined_samples_are_never_safe():
    count = monte_carlo(Problem.of(np.sqrt, [Normal(1.0, 1.0)]), 100_000, 1)
    assert round(count.pf * count.samples) == count.undefined == pytest.approx(100_000 * ndtr(-1), rel=0.03)


def test_results_depend_on_the_seed_and_not_on_threads(monkeypatch):
    monkeypatch.setattr("os.cpu_count", lambda: 4)
    threaded = monte_carlo(margin(1.0), 300_000, 7)
    assert monte_carlo(margin(1.0), 300_000, 8) != threaded

    def cannot_start(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", cannot_start)
    assert monte_carlo(margin(1.0), 300_000, 7) == threaded
