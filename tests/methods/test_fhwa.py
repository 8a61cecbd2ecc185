"""The methods of GEC-10 (2018) against its worked examples, in their own units, and jobs against hand calculations."""

import math

import pytest

import udfs
from tests.job.sites import EXACT, checked, design, layer, table, taken
from tests.support import is_complaint
from xlsheets.methods import aashto_clay, fhwa_clay, fhwa_rock, fhwa_sand

PSF, KIP, FOOT = 0.04788026, 4.448222, 0.3048


def kips(unit, diameter_ft, length_ft=None):
    area = math.pi * diameter_ft * (length_ft or diameter_ft / 4) * FOOT**2
    return unit * area / KIP


def test_examples_10_1_to_10_3():
    for n60, phi, stress, length, published in ((9, 38, 862.5, 15, 197.2), (27, 41, 2288.4, 18, 635.6)):
        ratio = fhwa_sand.side_ratio("silt", n60, phi, stress * PSF)
        assert kips(ratio * stress * PSF, 5, length) == pytest.approx(published, rel=0.007)
    assert [round(fhwa_sand.friction_angle(n)) for n in (14, 28)] == [38, 41]
    assert kips(fhwa_clay.unit_side(2571 * PSF), 5, 27) == pytest.approx(479.7, rel=0.001)
    assert kips(fhwa_clay.unit_base(2571 * PSF, 12), 5) == pytest.approx(453.6, rel=0.002)


def test_appendix_a_with_the_stress_before_scour_in_the_ocr():
    sands = (27, 44, 75, 2817, 845), (20, 40, 30, 4645, 2266), (10, 40, 36, 6223, 3844), (10.5, 39, 41, 10645, 8266)
    sides = [kips(fhwa_sand.side_ratio("sand", n, phi, old * PSF) * new * PSF, 8, z) for z, phi, n, old, new in sands]
    sides += [kips(fhwa_clay.unit_side(su * PSF), 8, z) for z, su in ((15, 2057), (80.5, 2523))]
    assert sides == pytest.approx([496.1, 470.7, 354.9, 654.8, 368.1, 2258.4], rel=0.002)
    assert kips(fhwa_sand.unit_base(41), 8) == pytest.approx(2473.1, rel=0.001)


def test_figure_10_8():
    ratios = [fhwa_rock.base_ratio(1, 0, gsi, mi) for mi, gsi in ((4, 70), (10, 60), (10, 70), (33, 70))]
    assert ratios == pytest.approx([0.737, 0.633, 1.015, 1.668], abs=0.02)


def test_bearing_factors_and_caps():
    assert [fhwa_clay.unit_base(su * PSF, 9) / (su * PSF) for su in (300, 1000, 1500)] == pytest.approx(
        [6.5, 8, 8.5], rel=1e-4
    )
    assert fhwa_clay.unit_base(100, 1.5) == pytest.approx(900 * 2 / 3 * 1.25)
    assert fhwa_clay.unit_side(20) == 20
    assert [aashto_clay.unit_base(su, 9) for su in (20, 100, 500)] == pytest.approx([0.67 * 180, 900, 3830])
    assert fhwa_sand.unit_base(80) == pytest.approx(60_000 * PSF, rel=1e-5)


def unit(part, ground, depth, settings=None):
    return udfs.rbd_unit_resistance(part, table([layer(30, ground, unit_weight=20)]), "inf", 1, depth, settings)


def test_near_the_surface():
    sand = {"soil": "sand", "N60": 20}
    assert unit("side", sand, 1) == pytest.approx(unit("side", sand, 2.286) / 2.286)
    for method in ("FHWA", "AASHTO"):
        clay = {"soil": "clay", "su": 50, "method": method}
        assert unit("side", clay, 1.4) == 0 < unit("side", clay, 1.6)
    assert is_complaint(unit("side", sand, 31), "below the profile")


def test_a_socket_is_no_stronger_than_its_concrete():
    assert unit("side", {"soil": "rock", "qu": 90}, 5, [["concrete_strength_mpa", 25]]) == pytest.approx(
        (101.3 * 25_000) ** 0.5
    )
    assert unit("side", {"soil": "rock", "qu": 10.13, "RQD (%)": 60}, 5) == pytest.approx(0.65 * 0.55 * 1013)


def test_stiff_clay_whose_strength_rises_with_depth():
    fill = layer(2, soil="fill", unit_weight=18)
    clay = layer(50, soil="clay", unit_weight=20, su=60, su_gradient=6, alpha=0.5, cov=0.25, theta=1)
    row = checked([fill, clay], 0.6, 22, 500, 200)
    assert row["side"] == pytest.approx(math.pi * 0.6 * 20 * 0.5 * (60 + 6 * 10))
    assert row["base"] == pytest.approx(math.pi * 0.09 * 9 * (60 + 6 * 20.6))
    (sized,) = design([fill, clay], {"dead": 500, "live": 200})
    assert sized["verdict"] == "OK"
    assert 2.8 < sized["factor_of_safety"] < 4


def test_rock_is_not_held_to_the_cap_for_soil_but_soil_under_it_counts():
    rock = layer(20, EXACT, soil="rock", unit_weight=24, qu=8, GSI=100)
    assert checked([rock], 1, 4, 3000)["base"] == pytest.approx(math.pi / 4 * 20_000)
    over_clay = [rock | {"bottom": 7}, layer(20, EXACT, soil="clay", unit_weight=19, su=100)]
    assert checked(over_clay, 1, 4, 3000)["base"] == pytest.approx(math.pi / 4 * 16 * 900)


def test_a_log_in_us_units_chooses_its_methods():
    rows = [
        (6, "Fill", 8, None, None),
        (30, "SM", 18, None, None),
        (48, "CL", 15, 2, None),
        (80, "Limestone", None, None, 400),
    ]
    titles = ("bottom (ft)", "soil", "N60", "su (ksf)", "qu (ksf)")
    ground = [dict(zip(titles, row, strict=True)) | {"unit weight (pcf)": 120} for row in rows]
    assert [row["method"] for row in taken(ground)[:4]] == ["none", "FHWA sand", "FHWA clay", "FHWA rock"]


@pytest.mark.parametrize(
    ("ground", "words"),
    [
        ({"soil": "rock", "qu": 9, "GSI": 50}, "mi is blank"),
        ({"soil": "clay", "su": 0}, "0 throughout"),
        ({"soil": "clay", "qc": 1, "su gradient": 5, "phi": 22, "phi_residual": 12}, "su is blank"),
        ({"soil": "clay", "N60": 12}, "no strength"),
        ({"soil": "rock", "qc": 30}, "no strength"),
    ],
)
def test_what_a_method_cannot_take(ground, words):
    assert is_complaint(unit("side", ground, 5), words)
