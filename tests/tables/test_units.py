"""The table of units, against the definitions of NIST SP 811."""

import pytest

from xlsheets.units import STRESS, UNIT_WEIGHT, UNITS, find_unit, mentions, unit_of_level

SIZES = {
    **{"ft": 0.3048, "inches": 0.0254, "CM": 0.01, "m (meter)": 1, "m bgl": 1, "'": 0.3048},
    **{"kips": 4.448222, "lbf": 0.004448222, "t": 9.80665, "short tons": 8.896443, "MN": 1000, "kgf": 0.00980665},
    **{"tsf": 95.76052, "ksf": 47.88026, "psf": 0.04788026, "psi": 6.894757, "ksi": 6894.757, "bar": 100},
    **{
        "kgf/cm²": 98.0665,
        "t/m2": 9.80665,
        "N/mm2": 1000,
        "kN m-2": 1,
        "lb/sq ft": 0.04788026,
        "MPa (megaPascal)": 1000,
    },
    **{"pcf": 0.1570875, "kcf": 157.0875, "Mg/m3": 9.80665, "kg/m³": 0.00980665, "kN/m^3": 1, "rad": 57.29578},
}


@pytest.mark.parametrize("written", SIZES)
def test_sizes(written):
    assert find_unit(written).size == pytest.approx(SIZES[written], rel=1e-6)


def test_a_garbled_power_is_known_only_by_its_column():
    assert [find_unit("kN/m?", kind) for kind in ("", STRESS, UNIT_WEIGHT)] == [None, UNITS["kPa"], UNITS["kN/m³"]]
    assert find_unit("kN/m2", UNIT_WEIGHT) == UNITS["kPa"]


def test_levels():
    assert {unit_of_level(text) for text in ("mOD", "m AOD", "m NAP", "RL m", "m+NAP", "AHD")} == {UNITS["m"]}
    assert (unit_of_level("ft NAVD88"), unit_of_level("m"), unit_of_level("rod")) == (UNITS["ft"], None, None)


@pytest.mark.parametrize(
    ("sentence", "symbols"),
    [
        ("Depths in m, su in psf", ["m", "psf"]),
        ("Loads (t)", ["tonnes"]),
        ("Diameters are in inches", ["in"]),
        ("Bar schedule in block M, drawn by T Pa", []),
        ("Piles in north wing at the foot of the slope", []),
    ],
)
def test_everyday_words_are_not_units(sentence, symbols):
    assert [found.unit.symbol for found in mentions(sentence)] == symbols
