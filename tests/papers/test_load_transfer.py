import math

import numpy as np
import pytest
from scipy.linalg import solve_banded

import udfs
from tests.examples import TZ
from tests.support import is_complaint
from xlsheets.papers.misra_roberts.load_transfer import Springs, capacity, profile, settlement

SHAFTS = {
    "the paper's": Springs.of(*TZ),
    "pulled out": Springs.of(*TZ, direction="pull-out"),
    "a tip that plunges": Springs.of(*TZ, tip_capacity=600),
    "a tip that yields before the side": Springs.of(*TZ, tip_capacity=60),
    "long and stiff": Springs.of(0.6, 40, 0, 900, 150, 25_000, 300, 0.3),
}


def by_finite_differences(s, head, nodes=4001):
    """Load and displacements for a head settlement, from a chain of springs and sliders."""
    step, bar = s.bonded / (nodes - 1), s.axial * (nodes - 1) / s.bonded
    share = np.r_[0.5, np.ones(nodes - 2), 0.5] * step
    free = s.axial / max(s.free, 1e-9)
    u = np.zeros(nodes)
    for _ in range(500):
        slides, tip_yields = s.modulus * u > s.strength, s.tip * u[-1] > s.tip_capacity
        diagonal = 2 * bar * share / step + s.modulus * share * ~slides
        force = -s.strength * share * slides
        diagonal[0], force[0] = diagonal[0] + free, force[0] + free * head
        diagonal[-1], force[-1] = diagonal[-1] + s.tip * (not tip_yields), force[-1] - s.tip_capacity * tip_yields
        previous, u = u, solve_banded((1, 1), [np.full(nodes, -bar), diagonal, np.full(nodes, -bar)], force)
        if np.array_equal(u, previous):
            break
    return np.minimum(s.modulus * u, s.strength) @ share + min(s.tip * u[-1], s.tip_capacity), u


@pytest.mark.parametrize("name", SHAFTS)
@pytest.mark.parametrize("head", [0.0004, 0.002, 0.0033, 0.0036, 0.008, 0.05])
def test_the_closed_form_against_finite_differences(name, head):
    s = SHAFTS[name]
    load, displacements = by_finite_differences(s, head)
    assert capacity(s, head) == pytest.approx(load, rel=1e-5)
    if load < 0.999 * s.plunging_load:
        assert settlement(s, capacity(s, head)) == pytest.approx(head, rel=1e-9)
        forces, moved = profile(s, float(capacity(s, head)), s.free + np.linspace(0, s.bonded, 5))
        assert moved == pytest.approx(displacements[::1000], rel=1e-3, abs=1e-4 * head)
        assert forces[1:4] == pytest.approx(
            -s.axial * np.gradient(displacements, s.bonded / 4000)[1000:4000:1000], abs=1e-3 * load
        )


def test_a_shaft_so_long_that_cosh_overflows():
    s = Springs.of(0.05, 300, 0, 50_000, 10_000, 1000, 75, 0.4)
    assert settlement(s, 1.0) == pytest.approx(1 / math.sqrt(s.axial * s.modulus))


def test_the_side_has_fully_yielded_at_pu_times_one_plus_kappa():
    full = math.pi * 0.9 * 10 * 90 * (1 + 0.3 * math.pi * 0.9 * 75 / 0.84 / 890)
    before, after = udfs.rbd_tz_yielded_length([full - 0.1, full + 0.1], *TZ)
    assert 9.9 < before < after == 10


def test_only_the_loads_that_plunge_fail():
    standing, plunging = udfs.rbd_tz_settlement_mm([3000.0, 3200.0], *TZ, 600)
    assert standing == udfs.rbd_tz_settlement_mm(3000, *TZ)
    assert is_complaint(plunging, "load is 3200", "gives way at 3144.69")


def test_counting_and_form_against_the_exact_probability():
    """At 10 mm a weak shaft has fully yielded, so its capacity is linear in τu and does not involve K."""
    axial, tip = 26.3e6 * math.pi * 0.81 / 4, 0.3 * math.pi * 0.9 * 75_000 / 0.84
    spring = tip / (1 + tip * 11 / axial)
    strength = (2000 - spring * 0.01) / (1 - spring * 6 / axial) / (math.pi * 9)
    beta = math.log(90 / math.sqrt(1.09) / strength) / math.sqrt(math.log(1.09))
    table = udfs.rbd_tz_reliability(2000, 10, beta, 1_000_000, 1, *TZ, 0.3, 0.3)
    assert udfs.rbd_tz_beta(2000, 10, *TZ, 0.3, 0.3) == table[2][3] == pytest.approx(beta)
    assert table[5][2] < math.erfc(beta / math.sqrt(2)) / 2 < table[6][2]
    assert table[3][2:] == pytest.approx([2000, 2000], rel=2e-3)


def test_both_of_the_papers_methods_count_the_same_samples():
    by_capacity = udfs.rbd_tz_exceedance([2000.0, 3000.0], 10, 5000, 1, *TZ, 0.3, 0.3, 0.6)
    by_settlement = udfs.rbd_tz_exceedance(3000, [4.0, 10.0], 5000, 1, *TZ, 0.3, 0.3, 0.6)
    assert by_capacity[1] == by_settlement[1] < by_settlement[0]
