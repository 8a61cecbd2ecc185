"""Clay by FHWA's GEC-10 (2018), from su as a CIUC test gives it."""

import math

import numpy as np

from xlsheets.arrays import Values
from xlsheets.methods.method import Cells, Example, Limit, Points, Step
from xlsheets.methods.undrained import INACTIVE_DEPTH, TOO_SOFT, VERY_SOFT, Undrained
from xlsheets.shaft_inputs import ATMOSPHERIC_PRESSURE

_MOST_SU = 2.5 * ATMOSPHERIC_PRESSURE


def unit_side(su: Values) -> Values:
    """α su, with α = 0.30 + 0.17 pa/su and at most 1."""
    return np.minimum(0.30 * su + 0.17 * ATMOSPHERIC_PRESSURE, su)


def unit_base(su: Values, slenderness: Values) -> Values:
    n_c = np.interp(su, VERY_SOFT * np.array([1, 2, 4]), [6.5, 8, 9])
    return np.minimum(2 / 3 * (1 + slenderness / 6), 1) * n_c * su


class FhwaClay(Undrained):
    name = "FHWA"
    title = "FHWA clay"
    other_names = ("GEC-10",)
    source = "FHWA GEC-10 (2018), Chapter 10"
    equations = (
        "f = α su below 1.5 m, with α = 0.30 + 0.17 pa/su ≤ 1. qb = Nc su, with Nc = 6.5, 8 and 9 at su = 24, 48 and "
        "96 kPa, times (2/3)(1 + D/6B) under 3B. su is as in a CIUC test; a UU strength errs on the safe side."
    )
    example = Example(
        soil="clay",
        figures={"unit_weight": 19.6, "su": 123.1},
        water_depth=math.inf,
        diameter=1.524,
        depth=14,
        unit_side=54.17,
        unit_base=1108,
        source="GEC-10's Example 10-3, where su is 2,571 psf, α 0.44 and Nc 9",
    )

    side_power = 0.65
    limits = (
        TOO_SOFT,
        Limit(
            f"has su above {_MOST_SU:.0f} kPa",
            "It is nearly rock, and its side may be overrated if it smears. Confirm it by a load test.",
            lambda at, su: su > _MOST_SU,
        ),
    )

    def unit_side(self, at: Points, strength: Values) -> Values:
        return unit_side(strength) * (at.depth > INACTIVE_DEPTH)

    def unit_base(self, at: Points, strength: Values) -> Values:
        return unit_base(strength, at.depth / at.diameter)

    def side_formula(self, at: Cells, strength: str) -> str:
        alpha = f"MIN(0.3+0.17*{ATMOSPHERIC_PRESSURE}/MAX({strength},1E-9),1)"
        return f"IF({at.depth}>{INACTIVE_DEPTH},{alpha}*{strength},0)"

    def base_steps(self, at: Cells, strength: str) -> tuple[Step, ...]:
        ratio = f"{strength}/{VERY_SOFT}"
        return (Step("n_c", "N_{c}", f"MAX(6.5,MIN(5+1.5*{ratio},7+0.5*{ratio},9))"),)

    def base_formula(self, at: Cells, strength: str) -> str:
        return f"MIN(2/3+{at.depth}/(9*{at.diameter}),1)*{{n_c}}*{strength}"


METHOD = FhwaClay()
