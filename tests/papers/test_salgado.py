import math

import numpy as np
import pytest
from scipy.integrate import quad

import udfs
from tests.examples import LAYERS, SAND
from tests.support import is_complaint

DRY_SAND = [["bottom", "soil", "unit_weight", "phi", "k0", "DR"], [15, "sand", 16.4, 33, 0.45, 70]]
CLAY = [["bottom", "soil", "unit_weight", "phi", "phi_residual", "su_ratio"], [15, "clay", 17.5, 21, 9, 0.17]]


def factors(layers, water, theta, pf=1e-3, **options):
    titles, row = udfs.rbd_salgado_factors(layers, water, 0.6, 10, theta, pf, 1, **options)
    return dict(zip(titles, row, strict=True))


def test_the_equations_give_the_independent_values():
    assert udfs.rbd_sand_unit_side(*SAND) == pytest.approx(74.367, abs=5e-4)
    assert udfs.rbd_sand_limit_base(*SAND) == pytest.approx(17424.2, abs=0.05)
    assert udfs.rbd_sand_unit_base(*SAND) == pytest.approx(2524.86, abs=0.005)
    assert udfs.rbd_relative_density_pct(17.4242, 33, 164, 0.45) == pytest.approx(70, abs=1e-3)
    assert np.ravel(udfs.rbd_clay_alpha(17, 100, 21, [9, 16])) == pytest.approx([0.75581, 0.94110], abs=5e-6)
    assert udfs.rbd_clay_unit_base(udfs.rbd_clay_su(1, 200), 200) == pytest.approx(1000)


def test_alpha_is_continuous_where_the_clay_has_no_drop_in_friction():
    assert udfs.rbd_clay_alpha(50, 100, 21, 21) == pytest.approx(udfs.rbd_clay_alpha(50, 100, 21, 21 - 1e-13), rel=1e-3)


def test_layered_resistance_is_the_integral_of_the_unit_resistances():
    def stress(z):
        return 17.5 * min(z, 6) + 19.5 * max(z - 6, 0) - 9.81 * max(z - 2, 0)

    clay = quad(lambda z: udfs.rbd_clay_alpha(stress(z) / 4, stress(z), 21, 12) * stress(z) / 4, 0, 6, points=[2])[0]
    sand = quad(lambda z: udfs.rbd_sand_unit_side(33, 70, stress(z), 0.45), 6, 12)[0]
    base = math.pi * 0.45**2 * udfs.rbd_sand_unit_base(33, 70, stress(12), 0.45)
    found = [udfs.rbd_salgado_resistance(LAYERS, 2, 0.9, 12, part) for part in ("side", "base")]
    assert found == pytest.approx([math.pi * 0.9 * (clay + sand), base], rel=1e-4)


def test_a_sounding_gives_what_the_same_typed_density_gives():
    depths = np.arange(0.01, 15, 0.02)
    qc = np.ravel(udfs.rbd_sand_limit_base(33, 70 / 0.97, (16.4 * depths).tolist(), 0.45)) / 1000
    untyped = [row[:-1] for row in DRY_SAND]
    found = udfs.rbd_salgado_resistance(untyped, "inf", 0.6, 10, "side", depths.tolist(), qc.tolist())
    assert found == pytest.approx(udfs.rbd_salgado_resistance(DRY_SAND, "inf", 0.6, 10, "side"), rel=1e-3)


def test_ground_that_is_unknown_or_out_of_range_is_not_passed_over():
    assert is_complaint(udfs.rbd_salgado_resistance(DRY_SAND, "inf", 0.6, 14), "base zone", "15.2")
    assert is_complaint(udfs.rbd_sand_unit_side(33, 0.7, 164, 0.45), "relative_density_pct")
    assert is_complaint(udfs.rbd_sand_unit_side(33, 70, 164, 0.3), "k0")
    assert "5 diameters" in udfs.rbd_salgado_flags(DRY_SAND, "inf", 1, 4)[0][0]


def test_the_required_depth_is_the_least_that_meets_the_check():
    def factored(depth):
        base, side = (udfs.rbd_salgado_resistance(LAYERS, 2, 0.9, depth, part) for part in ("base", "side"))
        return 0.7 * base + 0.65 * side

    depth = udfs.rbd_lrfd_depth(LAYERS, 2, 0.9, 2000, 0.7, 0.65)
    assert factored(depth - 0.1) < 2000 <= factored(depth)
    assert "No depth" in udfs.rbd_lrfd_depth(LAYERS, 2, 0.9, 90_000, 0.7, 0.65)


@pytest.mark.parametrize("ground", [(DRY_SAND, "inf"), (CLAY, 0)], ids=["sand", "clay"])
def test_the_sublayers_do_not_matter_once_theta_is_given(ground):
    thin, thick = (factors(*ground, 1, sublayer=sublayer, samples=20_000) for sublayer in (0.25, 2))
    assert thin["dead load (kN)"] == pytest.approx(thick["dead load (kN)"], rel=0.015)
    assert [thin["code base"], thin["code side"]] == pytest.approx([thick["code base"], thick["code side"]], abs=0.02)


def test_closing_the_loop_with_a_plain_simulation_of_the_paper():
    """Fully correlated sand, with every variable drawn directly and the equations written out afresh."""
    count, z = 1_000_000, np.arange(0.5, 10)
    qc, phi, density, side_error, base_error, weight, width, dead, live = np.random.default_rng(5).normal(
        size=(9, count)
    )
    phi = 33 * (1 + 0.02 * phi)

    def at(depth):
        confinement, mean = np.log(0.45 * 0.164 * depth * (1 + 0.1 * weight)), 70 / 0.97
        log_qc = 3.4353 + 0.0198 * mean + (0.841 - 0.0047 * mean) * math.log(0.45 * 0.164 * depth) + np.log1p(0.08 * qc)
        slope = 0.0264 - 0.0002 * phi - 0.0047 * confinement
        dr = np.clip(0.97 * (log_qc - 0.1041 * phi - 0.841 * confinement) / slope + 10 * density, 0, 100)
        ratio = np.exp(confinement) / 0.45
        k = 0.315 * np.exp(dr / 100 * (1.3 - 0.2 * np.log(ratio)) - 0.2 * math.sqrt(0.05))
        limit = 164 * np.exp(0.1041 * phi + 0.841 * confinement + slope * dr)
        bias = np.interp(dr, (50, 90), (0.97, 1.16))
        return k * np.tan(np.radians(phi)) * 100 * ratio, 0.23 * np.exp(-0.0066 * dr) * limit * bias

    diameter = 0.6 * (1 + 0.02 * width)
    resistance = math.pi * diameter * sum(at(depth)[0] for depth in z) * (1 + 0.2 * side_error)
    resistance += math.pi / 4 * diameter**2 * at(10)[1] * (1 + 0.1 * base_error)
    load = 1.05 * (1 + 0.1 * dead) + np.exp(math.sqrt(math.log(1.0625)) * live) / math.sqrt(1.0625)

    found = factors(DRY_SAND, "inf", "inf")
    nominal = {part: udfs.rbd_salgado_resistance(DRY_SAND, "inf", 0.6, 10, part) for part in ("base", "side")}
    optimal = sum(found[part] * nominal[part] for part in nominal) / (found["dead"] + found["live"])
    coded = sum(found[f"code {part}"] * nominal[part] for part in nominal) / (1.25 + 1.75)
    assert (resistance < optimal * load).mean() == pytest.approx(1e-3, rel=0.12)
    assert 1e-4 < (resistance < coded * load).mean() < 1e-3


def test_a_factor_from_load_tests_gives_its_target():
    rng = np.random.default_rng(2)
    bias = rng.lognormal(0.05, 0.3, 40)
    found = dict(udfs.rbd_resistance_factor((1000 * bias).tolist(), [1000] * 40, 0.001, 0.5))
    spread = math.sqrt(math.log1p((bias.std(ddof=1) / bias.mean()) ** 2))
    resistance = rng.lognormal(math.log(bias.mean()) - spread**2 / 2, spread, 2_000_000) * (1.25 + 1.75 * 0.5)
    load = rng.normal(1.05, 0.105, 2_000_000) + 0.5 * rng.lognormal(-0.0303, 0.2462, 2_000_000)
    assert (resistance / found["factor by simulation"] < load).mean() == pytest.approx(1e-3, rel=0.2)
    assert found["factor by FORM"] == pytest.approx(found["factor by simulation"], rel=0.03)
