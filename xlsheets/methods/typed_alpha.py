"""Clay with the engineer's own adhesion factor."""

import math

from xlsheets.arrays import Values
from xlsheets.methods.method import Cells, Example, Figure, Limit, Points
from xlsheets.methods.undrained import Undrained
from xlsheets.quantities import Quantity

ALPHA = Figure(Quantity("alpha", "Adhesion factor α, for the method alpha", 0, 1), "α", ("α", "adhesion factor"))
_NC = 9
# Both are usual limits in stiff clay, not a code's.
_MOST_UNIT_SIDE = 140.0
_STIFF = 75.0


class TypedAlpha(Undrained):
    name = title = "alpha"
    other_names = ("α", "typed alpha")
    source = "total stress, with α as typed (Skempton 1959)"
    equations = "f = α su over the whole layer, and qb = 9 su. To leave out the top of a layer, divide it."
    example = Example(
        soil="clay",
        figures={"unit_weight": 20, "alpha": 0.5, "su": 60, "su_gradient": 6},
        water_depth=math.inf,
        diameter=0.6,
        depth=9.5,
        unit_side=60,
        unit_base=1080,
        source="by hand, for the metre below that depth, where su is 120 kPa",
    )

    needs = (ALPHA,)
    side_power = 1.0
    least_slenderness = 4.0
    limits = (
        Limit(
            f"has α above 0.6 with su above {_STIFF:g} kPa",
            "Bored shafts in stiff clay seldom show so much, so the side may be overrated. Lower α, or test it.",
            lambda at, su: (at.figures["alpha"] > 0.6) & (su > _STIFF),
        ),
        Limit(
            f"has a unit side resistance above {_MOST_UNIT_SIDE:g} kPa",
            "Load tests in clay seldom show so much, so the side may be overrated. Confirm it by a load test.",
            lambda at, su: at.figures["alpha"] * su > _MOST_UNIT_SIDE,
        ),
    )

    def unit_side(self, at: Points, strength: Values) -> Values:
        return at.figures["alpha"] * strength

    def unit_base(self, at: Points, strength: Values) -> Values:
        return _NC * strength

    def side_formula(self, at: Cells, strength: str) -> str:
        return f"{at.figures['alpha']}*{strength}"

    def base_formula(self, at: Cells, strength: str) -> str:
        return f"{_NC}*{strength}"


METHOD = TypedAlpha()
