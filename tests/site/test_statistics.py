import math

import numpy as np
import pytest

import udfs
from tests.support import is_complaint
from xlsheets.site.statistics import LayerReadings


def field(seed, length, theta, step=0.1):
    """A Markov process about a linear trend, with a standard deviation of 1.5."""
    depths, link = np.arange(0, length, step), math.exp(-2 * step / theta)
    values = np.random.default_rng(seed).standard_normal(len(depths))
    for i in range(1, len(values)):
        values[i] = link * values[i - 1] + math.sqrt(1 - link**2) * values[i]
    return depths, 8 + 0.25 * depths + 1.5 * values


def test_theta_is_recovered_and_its_interval_covers_the_truth():
    layers = [LayerReadings(*field(seed, 12, 0.6), 0, 12) for seed in range(60)]
    assert np.median([layer.scale.theta for layer in layers]) == pytest.approx(0.6, rel=0.15)
    # Fewer than 53 of 60 has a chance of 1 % if the coverage is 95 %.
    assert sum(layer.scale.low <= 0.6 <= layer.scale.high for layer in layers) >= 53
    assert np.median([layer.scale.high / max(layer.scale.low, 1e-9) for layer in layers]) < 8
    assert np.mean([layer.cov for layer in layers]) == pytest.approx(1.5 / 9.5, rel=0.1)


def test_a_short_record_warns_and_a_long_one_does_not():
    assert sum("too short" in LayerReadings(*field(seed, 4, 3), 0, 4).warning for seed in range(20)) >= 18
    assert LayerReadings(*field(1, 30, 0.5), 0, 30).warning == ""


def test_the_trend_is_least_squares_and_a_thin_layer_spoils_only_its_own_row():
    depths, values = field(2, 10, 0.5)
    _, whole, thin = udfs.rbd_site_statistics(depths.tolist(), values.tolist(), [0, 9.5], [10, 10])
    assert whole[2:4] == pytest.approx(np.polyfit(depths, values, 1)[::-1])
    assert "12 are needed" in thin[-1]
    assert is_complaint(udfs.rbd_site_statistics([1, 2], [1, 2, 3], 0, 1), "depths", "readings")


def test_the_autocorrelations_follow_the_true_one():
    depths, values = field(3, 60, 1.0)
    lag, sample, fitted = np.array(udfs.rbd_autocorrelation(depths.tolist(), values.tolist(), 0, 60)).T
    assert np.abs([sample, fitted] - np.exp(-2 * lag)).max() < 0.25
