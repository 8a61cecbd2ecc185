"""Clay by AASHTO's LRFD specification, Article 10.8, after O'Neill and Reese (1999)."""

import math

import numpy as np

from xlsheets.arrays import Values
from xlsheets.methods.method import Cells, Example, Limit, Points
from xlsheets.methods.undrained import INACTIVE_DEPTH, TOO_SOFT, VERY_SOFT, Undrained
from xlsheets.shaft_inputs import ATMOSPHERIC_PRESSURE

MOST_UNIT_BASE = 3830.0
_MOST_SU = 2.5 * ATMOSPHERIC_PRESSURE


def unit_side(su: Values) -> Values:
    return np.interp(su / ATMOSPHERIC_PRESSURE, [1.5, 2.5], [0.55, 0.45]) * su


def unit_base(su: Values, slenderness: Values) -> Values:
    """The code's factor of 0.67 ends with a jump, which FORM cannot follow. This ramp never lies above it."""
    softness = np.interp(su, [VERY_SOFT, 1.5 * VERY_SOFT], [0.67, 1])
    return np.minimum(softness * np.minimum(6 * (1 + 0.2 * slenderness), 9) * su, MOST_UNIT_BASE)


class AashtoClay(Undrained):
    name = "AASHTO"
    title = "AASHTO clay"
    source = "AASHTO LRFD, Article 10.8, as two open implementations give it; the specification itself was not read"
    equations = (
        "f = α su below 1.5 m, with α = 0.55 up to su = 1.5 pa, falling to 0.45 at 2.5 pa. qb = Nc su ≤ 3,830 kPa, "
        "with Nc = 6 (1 + 0.2 D/B) ≤ 9. Nc is multiplied by 0.67 up to su = 24 kPa, rising to 1 at 36 kPa."
    )
    example = Example(
        soil="clay",
        figures={"unit_weight": 20, "su": 202.6},
        water_depth=math.inf,
        diameter=1.5,
        depth=3,
        unit_side=101.3,
        unit_base=1701.8,
        source="by hand: su is 2 pa, so α is 0.5, and Nc is 8.4",
    )

    is_chosen_only_by_name = True
    side_power = 1.0
    limits = (
        TOO_SOFT,
        Limit(
            f"has su above {_MOST_SU:.0f} kPa",
            "The code takes it as an intermediate material, and α = 0.45 may overrate it. Confirm it by a load test.",
            lambda at, su: su > _MOST_SU,
        ),
    )

    def unit_side(self, at: Points, strength: Values) -> Values:
        return unit_side(strength) * (at.depth > INACTIVE_DEPTH)

    def unit_base(self, at: Points, strength: Values) -> Values:
        return unit_base(strength, at.depth / at.diameter)

    def side_formula(self, at: Cells, strength: str) -> str:
        alpha = f"MAX(0.45,MIN(0.55,0.7-0.1*{strength}/{ATMOSPHERIC_PRESSURE}))"
        return f"IF({at.depth}>{INACTIVE_DEPTH},{alpha}*{strength},0)"

    def base_formula(self, at: Cells, strength: str) -> str:
        softness = f"MAX(0.67,MIN(1,0.01+0.66*{strength}/{VERY_SOFT}))"
        return f"MIN({softness}*MIN(6+1.2*{at.depth}/{at.diameter},9)*{strength},{MOST_UNIT_BASE:g})"


METHOD = AashtoClay()
