import math

import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtri

import udfs
from tests.support import is_complaint
from xlsheets.papers.naghibi_fenton import Group, critical_factor, rectangle


def collapses(resistances, loads, loss):
    """The paper's own steps, one group at a time."""
    failed = np.zeros(len(loads), dtype=bool)
    while not failed.all():
        shed = (loads - (1 - loss) * resistances)[failed].sum() / (~failed).sum()
        overloaded = ~failed & (resistances < loads + shed)
        if not overloaded.any():
            return False
        failed |= overloaded
    return True


@pytest.mark.parametrize("loss", [0, 0.3, 1])
def test_the_critical_factor_against_the_papers_cascade(loss):
    resistances, loads = np.exp(np.random.default_rng(0).normal(0, 0.4, (2, 300, 7)))
    for r, f, factor in zip(resistances, loads, critical_factor(resistances, loads, loss), strict=True):
        assert collapses(r * factor * (1 - 1e-7), f, loss)
        assert not collapses(r * factor * (1 + 1e-7), f, loss)


@pytest.mark.parametrize("loss", [0, 0.5, 1])
def test_one_pile_and_full_correlation_give_no_redundancy(loss):
    assert udfs.rbd_group_beta(2.7, [1, 4], [1, 4], loss, 0.15, 0.1, [1, "inf"]) == pytest.approx([2.7, 2.7])


@pytest.mark.parametrize(("piles", "pile_beta"), [(4, 2.0), (16, 2.8)])
def test_daniels_bundle(piles, pile_beta):
    """Independent brittle piles under a fixed load, by Daniels' (1945) recursion."""
    sd = math.sqrt(math.log(1.09))
    fibre = stats.lognorm(sd, scale=math.exp(pile_beta * sd))
    breaks = [1.0]
    for n in range(1, piles + 1):
        # The k weakest of n must lie below the thresholds of the whole bundle's first k failures.
        thresholds = fibre.cdf(piles / (piles - np.arange(n)))
        breaks.append(
            sum((-1) ** (r + 1) * math.comb(n, r) * thresholds[n - r] ** r * breaks[n - r] for r in range(1, n + 1))
        )
    found = Group(rectangle(piles, 1), 1, 0.3, 0, 0, 0, 16_000).system_beta(pile_beta)
    assert found.value == pytest.approx(-ndtri(breaks[-1]), abs=0.04)


def test_an_irregular_group_with_two_thetas_against_plain_simulation():
    x, y = np.array([0, 2, 5, 1, 9.0]), np.array([0, 0, 1, 4, 3.0])
    distances, rng = np.hypot(x[:, None] - x, y[:, None] - y), np.random.default_rng(1)
    r, f = (
        stats.multivariate_normal(cov=math.log1p(cov**2) * np.exp(-2 * distances / theta)).rvs(40_000, rng)
        for cov, theta in ((0.2, 3), (0.3, 12))
    )
    scale = math.exp(1.2 * math.sqrt(math.log(1.04 * 1.09)))
    pf = np.mean([collapses(scale * np.exp(a), np.exp(b), 0.4) for a, b in zip(r, f, strict=True)])
    ((beta, _, _),) = udfs.rbd_group_table("pile", 1.2, x, y, 0.4, 0.2, 0.3, 3, 12)
    assert beta == pytest.approx(-ndtri(pf), abs=0.03)


@pytest.mark.parametrize("loss", [0.5, 1])
def test_a_system_beta_of_4_5_is_resolved_with_little_work(loss):
    group = Group(rectangle(4, 4), loss, 0.15, 0.1, 1, 1)
    found = group.system_beta(group.pile_beta(4.5).value)
    assert found.value == pytest.approx(4.5, abs=1e-3)
    assert found.high - found.low < 0.1
    assert group.work < 96 / stats.norm.sf(4.5) / 20


def test_the_interval_is_honest():
    runs = [Group(rectangle(2, 2), 1, 0.15, 0.1, 1, 1, 1600, seed).system_beta(4) for seed in range(30)]
    centre = np.mean([run.value for run in runs])
    assert np.mean([run.low < centre < run.high for run in runs]) >= 0.85


def test_the_mean_resistance_gives_back_its_beta():
    assert udfs.rbd_lognormal_beta(udfs.rbd_mean_resistance(2.3, 25, 0.15, 0.1), 0.15, 25, 0.1) == pytest.approx(2.3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((11, 10, 0.5, 0.15, 0.1, 1), "110 piles"),
        ((2.5, 2, 0.5, 0.15, 0.1, 1), "whole"),
        ((2, 2, 50, 0.15, 0.1, 1), "resistance_loss"),
        ((2, 2, 0.5, 0, 0, 1), "both 0"),
    ],
)
def test_bad_input_is_named(arguments, words):
    assert is_complaint(udfs.rbd_group_beta(2, *arguments), words)
