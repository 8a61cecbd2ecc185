import math

import numpy as np
import pytest

from tests.job.sites import CONE_SAND, EXACT, checked, layer
from xlsheets.methods.lcpc import METHOD
from xlsheets.methods.method import Points

# Bustamante and Gianeselli (1982), category IA: the greatest qc in MPa, kc, α, and fmax in kPa.
PUBLISHED = {
    "clay": [(1, 0.40, 30, 15), (5, 0.35, 40, 35), (math.inf, 0.45, 60, 35)],
    "silt": [(5, 0.40, 60, 35), (math.inf, 0.45, 60, 35)],
    "sand": [(5, 0.40, 60, 35), (12, 0.40, 100, 80), (math.inf, 0.30, 150, 120)],
}
QC = np.arange(0.055, 40, 0.01)


def ours(soil, mean_qc, ratio=1):
    at = Points(soil, {}, 1000 * mean_qc, *[None] * 9)
    return np.array([METHOD.unit_side(at, ratio * at.qc), METHOD.unit_base(at, ratio * at.qc)])


@pytest.mark.parametrize(
    ("soil", "transitions"), [("clay", [(0.875, 1.2), (5, 6)]), ("silt", [(5, 6)]), ("sand", [(5, 6), (9, 12)])]
)
def test_it_is_the_table_except_beside_a_class_limit_where_it_is_less(soil, transitions):
    classes = [next(row for row in PUBLISHED[soil] if qc <= row[0]) for qc in QC]
    _, kc, alpha, most = np.transpose(classes)
    table = np.array([np.minimum(1000 * QC / alpha, most), 1000 * kc * QC])
    is_beside = np.any([(low < QC) & (high > QC) for low, high in transitions], axis=0)
    assert ours(soil, QC)[:, ~is_beside] == pytest.approx(table[:, ~is_beside])
    assert (ours(soil, QC) <= table + 1e-9).all()
    assert (ours(soil, QC) >= 0.6 * table).all()


@pytest.mark.parametrize("soil", PUBLISHED)
@pytest.mark.parametrize("ratio", [1, 0.7, 0.35])
def test_it_never_falls_or_jumps_as_qc_rises(soil, ratio):
    rises = np.diff(np.log(ours(soil, QC, ratio)[:, 40:]))
    assert rises.min() > -1e-12
    assert rises.max() < 0.06


def test_a_shaft_by_hand():
    row = checked([layer(6, CONE_SAND, EXACT, soil="clay", qc=2), layer(30, CONE_SAND, EXACT, qc=15)], 0.8, 14, 500)
    assert row["side"] == pytest.approx(math.pi * 0.8 * (6 * 35 + 8 * 15_000 / 150))
    assert row["base"] == pytest.approx(math.pi * 0.16 * 0.3 * 15_000)


def test_the_base_feels_weak_ground_just_above_it_and_not_a_spike():
    def base(qc_at):
        depth = np.arange(0.001, 20, 0.002)
        sand = layer(19, CONE_SAND, EXACT, qc=None)
        return checked([sand], 1, 10, 100, sounding=(depth, qc_at(depth)))["base"] / (math.pi / 4)

    # The mean is 5; the 2 above is held up to 3.5, and the 8 below down to 6.5.
    assert base(lambda z: np.where(z < 10, 2, 8)) == pytest.approx(0.4 * 5000, rel=0.01)
    # The mean is 4 + 36/15; the spike is held to 1.3 times that, and the rest above to 0.7 times.
    trimmed = (2 * 1.3 * 6.4 + 15 * 0.7 * 6.4 + 13 * 4) / 30
    assert base(lambda z: np.where(abs(z - 10.5) < 0.1, 40, 4)) == pytest.approx(400 * trimmed, rel=0.02)
