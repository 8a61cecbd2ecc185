import math

import numpy as np
import pytest
from scipy.special import ndtri

import udfs
from tests.examples import BASIS, STRATA
from tests.support import is_complaint
from xlsheets.methods import salgado_clay, salgado_sand

SAND = ["bottom", "soil", "method", "unit_weight", "phi", "k0", "soil_modulus_mpa", "cov", "theta"]
OFFER = [[0.6, 0.9, 1.2], [150, 260, 390], 3.2, 2.6, 4, 22, 0.5]
SEAM = [
    STRATA[0],
    [10, "sand", 19.5, 33, 0.45, 80, None, None, "Salgado", 0.3, 1, 60, 80],
    [13, "clay", 17.5, 21, None, None, 0.2, 12, None, 0.25, 2, 10, 15],
    [30, "sand", 19.5, 33, 0.45, 70, None, None, "Salgado", 0.3, 1, 60, 80],
]


def sand(*bottoms, cov=0.2, theta=3):
    return [SAND, *([bottom, "sand", "Kulhawy", 20, 32, 1, 20, cov, theta] for bottom in bottoms)]


def schedule(layers, water, loads, *job, **options):
    titles, *rows = udfs.rbd_design_schedule(layers, water, [["dead", "live", "group size"], *loads], *job, **options)
    return [dict(zip([*titles[:-1], "verdict"], row, strict=True)) for row in rows]


@pytest.mark.parametrize(
    ("cov", "theta", "depths", "chosen"),
    [
        (0.07, 0.5, (3.4, 4.8, 2.0, 3.2, 2.0, 2.4), 1.2),
        (0.07, 3, (4.0, 5.8, 2.6, 4.0, 2.0, 2.8), 1.5),
        (0.07, "inf", (4.6, 6.2, 2.8, 4.4, 2.0, 3.4), 0.9),
        (0.15, 0.5, (4.6, 6.2, 2.8, 4.4, 2.0, 3.0), 1.5),
        (0.15, 3, (6.0, 8.0, 4.0, 5.8, 2.8, 4.4), 0.9),
        (0.15, "inf", (7.4, 9.4, 5.2, 7.2, 3.6, 5.6), 0.9),
    ],
)
def test_one_sand_gives_tables_2_and_3_of_luo_and_juang(cov, theta, depths, chosen):
    def design(diameters, costs, settlement=25):
        job = diameters, costs, 3.2, 2.6, 2, 12, 0.2, settlement, 0, 0
        return schedule(sand(20, cov=cov, theta=theta), 0, [[800, 0, 1]], *job)[0]

    # A settlement of 1 m leaves ULS alone to govern.
    assert tuple(design(b, 1, settlement)["D (m)"] for b in (0.9, 1.2, 1.5) for settlement in (1000, 25)) == depths
    assert design([0.9, 1.2, 1.5], [77.5, 116, 157])["B (m)"] == chosen


@pytest.mark.parametrize("split", [1.3, 9, 12.5])
@pytest.mark.parametrize("theta", [0.5, 3, "inf"])
def test_splitting_a_layer_changes_nothing(split, theta):
    whole = udfs.rbd_shaft_beta("ULS", 0.6, 12, 900, 32, 0.2, theta, 20, 1, 20, 1.7)
    assert udfs.rbd_layered_beta("ULS", sand(split, 20, theta=theta), 1.7, 0.6, 12, 900, 0, 25, 0, 0) == pytest.approx(
        whole
    )
    parts = [*STRATA[:2], [split + 6, *STRATA[2][1:]], STRATA[2]]
    before, after = (udfs.rbd_layered_beta("SLS", layers, 2, 0.9, 12, 600, 200, *BASIS) for layers in (STRATA, parts))
    assert after == pytest.approx(before, abs=0.005)


def test_model_error_is_not_averaged():
    layers = [[*SAND, "side_model_cov", "base_model_cov"], [*sand(20, theta=0)[1], 0, 0.3]]
    median, weight = 32 / math.sqrt(1.04), math.pi * 0.36 * 4.2 * 14.19
    side = math.pi * 1.2 * 4.2 * 10.19 * 2.1 * math.tan(math.radians(median))
    base = udfs.rbd_q_uls(1.2, 4.2, median, median, 20, 1, 20, 0) + weight - side
    expected = (math.log(base / (800 + weight - side)) - math.log(1.09) / 2) / math.sqrt(math.log(1.09))
    assert udfs.rbd_layered_beta("ULS", layers, 0, 1.2, 4.2, 800, 0, 25, 0, 0) == pytest.approx(expected)


def test_beta_agrees_with_a_plain_simulation_of_point_values():
    """Clay over sand, as Markov chains at 0.2 m, with only the unit resistances shared."""
    rng, count, z = np.random.default_rng(1), 200_000, np.arange(0.1, 13.6, 0.2)[:, None]

    def lognormal(cov, normal):
        return np.exp(math.sqrt(math.log1p(cov**2)) * normal) / math.sqrt(1 + cov**2)

    field = rng.standard_normal((len(z), count))
    for i in [*range(1, 30), *range(31, len(z))]:
        link = math.exp(-0.4 / (2 if i < 30 else 1))
        field[i] = link * field[i - 1] + math.sqrt(1 - link**2) * field[i]
    stress = 17.5 * np.minimum(z, 6) + 19.5 * np.maximum(z - 6, 0) - 9.81 * np.maximum(z - 2, 0)
    su, at_base = 0.25 * stress[:30] * lognormal(0.25, field[:30]), 222 - 98.1

    def density(normal, stress):
        qc = salgado_sand.limit_base(33, 70, stress, 0.45) * lognormal(0.3, normal)
        return np.clip(salgado_sand.relative_density_from_cone(qc, 33, stress, 0.45), 0, 100)

    errors = rng.standard_normal((5, count))
    side = (salgado_clay.alpha(su, stress[:30], 21, 12) * su).sum(axis=0) * lognormal(0.11, errors[0])
    in_sand = salgado_sand.unit_side(33, density(field[30:60], stress[30:60]), stress[30:60], 0.45)
    side += in_sand.sum(axis=0) * lognormal(0.23, errors[1])
    base = salgado_sand.unit_base(33, density(field[60:].mean(axis=0), at_base), at_base, 0.45)
    capacity = math.pi * (0.8 * 0.2 * side + 0.16 * (base * lognormal(0.18, errors[2]) - 24 * 12 + 98.1))
    beta = -ndtri((capacity < 800 * lognormal(0.1, errors[3]) + 300 * lognormal(0.25, errors[4])).mean())

    form, simulated, *_ = udfs.rbd_layered_design_point("ULS", STRATA, 2, 0.8, 12, 800, 300, *BASIS)
    assert 2 < beta < 3
    assert simulated[1] == pytest.approx(beta, abs=0.06)
    assert form[1] == pytest.approx(beta, abs=0.15)


def test_a_row_warns_where_the_two_averages_flatter_the_shaft():
    """A slender shaft, whose side is carried mostly by its lower half, with no other uncertainty."""
    (row,) = schedule(sand(40, theta=8), 0, [[2500, 0, 1]], 0.4, 1, 3.2, 0.1, 5, 35, 0.5, 100, 0, 0)
    assert row["β ULS"] - row["simulated β ULS"] > 0.15
    assert "simulated β ULS is" in row["verdict"]


def test_the_search_finds_what_trying_every_size_finds():
    diameters, depths = np.array(OFFER[0])[:, None], np.arange(4, 22.1, 0.5)
    costs, loads = np.outer(OFFER[1], depths), [[250, 100, 1], [420, 150, 1], [900, 300, 1]]
    for (dead, live, _), row in zip(
        loads, schedule(SEAM, 2, loads, *OFFER, *BASIS, sls_model="Luo-Juang"), strict=True
    ):
        uls, sls = (
            np.array(
                udfs.rbd_layered_beta(state, SEAM, 2, diameters, depths, dead, live, *BASIS, sls_model="Luo-Juang")
            )
            for state in ("ULS", "SLS")
        )
        assert np.diff(uls).min() < -1  # the clay counts while it is still below the base
        assert row["cost"] == pytest.approx(costs[(uls >= 3.2) & (sls >= 2.6)].min())


def test_a_shaft_that_plunges_has_failed_sls_too():
    uls, sls = (
        udfs.rbd_layered_beta(state, SEAM, 2, 0.6, [16, 20, 24, 27], 1100, 400, *BASIS, sls_model="t-z")
        for state in ("ULS", "SLS")
    )
    assert (np.array(sls) <= np.array(uls) + 1e-4).all()


def test_the_settlement_model_follows_the_ground():
    clay = [STRATA[0], [30, *STRATA[1][1:]]]
    grounds = (sand(30), clay, STRATA)
    models = [schedule(layers, 2, [[150, 50, 1]], *OFFER, *BASIS)[0]["SLS model"] for layers in grounds]
    assert models == ["Luo–Juang", "Wang", "t–z"]
    no_moduli = [row[:-1] for row in STRATA], 2, [[150, 50, 1]], *OFFER, *BASIS
    assert "sand curve" in schedule(*no_moduli)[0]["verdict"]
    assert is_complaint(schedule(*no_moduli, sls_model="t-z")[0]["verdict"], "interface_modulus_mpa")


def test_a_group_helps_only_when_asked_and_only_with_what_differs_between_its_shafts():
    job, group = (0.9, 1, 3.2, 0.1, 2, 15, 0.2, 100), {"group_loss": 0, "group_theta": 1}

    def needed(covs, **options):
        return [
            row["β ULS needed"] for row in schedule(sand(20), 0, [[800, 0, 1], [800, 0, 9]], *job, *covs, **options)
        ]

    assert needed((0, 0), **group) == [3.2, 3.2]
    single, shared = needed((0, 0), target_for="group", **group)
    assert single == 3.2
    assert 1 <= shared < 2
    assert shared + 0.4 < needed((0.4, 0), target_for="group", **group)[1] <= 3.2
    assert is_complaint(
        udfs.rbd_design_schedule(sand(20), 0, [["dead", "live"]], *job, 0, 0, target_for="group"), "group_loss"
    )


def test_each_row_stands_alone():
    rows = schedule(
        STRATA, 2, [[500, 200, None], ["lots", 0, 1], [None] * 3, [9e5, 0, 1], [500, 200, 3]], *OFFER, *BASIS
    )
    assert is_complaint(rows[1]["verdict"], "dead", "lots")
    assert [row["verdict"][:6] for row in rows[2:4]] == ["", "NOT OK"]
    assert rows[4]["cost"] == 3 * rows[0]["cost"]


def test_no_verdict_is_a_plain_ok():
    (row,) = schedule(sand(20), 0, [[800, 0, 1]], *OFFER, *BASIS)
    assert row["verdict"].startswith("WARNING: format 1 leaves out real model error")
    assert "xlsheets upgrade" in row["verdict"]


def test_a_column_that_is_not_understood_is_named():
    layers = [[*SAND, "side cov"], [*sand(20)[1], 0.3]]
    assert '"side cov"' in schedule(layers, 0, [[800, 0, 1]], *OFFER, *BASIS)[0]["verdict"]


def test_ground_outside_salgados_range_is_named():
    stiff = [STRATA[0], [30, "clay", 19, 21, None, None, 0.8, 12, None, 0.25, 2, 10, 15]]
    assert "of clay is overconsolidated" in schedule(stiff, 2, [[500, 100, 1]], *OFFER, *BASIS)[0]["verdict"]


def test_layers_that_differ_a_hair_in_cov_are_still_one_deposit():
    def beta(covs):
        rows = [[z, "sand", "Kulhawy", 20, 32, 1, 20, cov, "inf"] for z, cov in zip((3, 6, 9, 20), covs, strict=True)]
        return udfs.rbd_layered_beta("ULS", [SAND, *rows], 0, 0.6, 12, 900, 0, 25, 0, 0)

    whole = udfs.rbd_shaft_beta("ULS", 0.6, 12, 900, 32, 0.2, "inf", 20, 1, 20, 0)
    assert beta([0.2] * 4) == pytest.approx(whole)
    assert whole - 0.02 < beta([0.2, 0.201, 0.2, 0.201]) < whole
