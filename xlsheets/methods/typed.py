"""Unit resistances as the engineer types them, from a site report or from load tests."""

import math

import numpy as np

from xlsheets.arrays import Values
from xlsheets.methods.method import SOILS, Cells, Example, Figure, Limit, Method, Points
from xlsheets.quantities import Quantity

UNIT_SIDE = Quantity("unit_side", "Mean ultimate unit side resistance, for the method typed", 0, 5000, "kPa")
UNIT_BASE = Quantity("unit_base", "Mean ultimate unit base resistance, for the method typed", 0, 200_000, "kPa")
# O'Neill and Reese (1999) allow no more in sand without a load test.
_MOST_UNIT_SIDE = 191.0


class Typed(Method):
    name = title = "typed"
    soils = SOILS
    source = "as typed; they must be mean ultimate values, not allowable ones"
    equations = "f and qb are as typed, and vary together. qb is taken to be reached at a settlement of 10 % of B."
    example = Example(
        soil="sand",
        figures={"unit_weight": 20, "unit_side": 80, "unit_base": 2000},
        water_depth=math.inf,
        diameter=0.9,
        depth=10,
        unit_side=80,
        unit_base=2000,
        source="by definition",
    )

    needs = (
        Figure(UNIT_SIDE, "unit side (kPa)", ("unit side resistance", "skin friction", "unit skin friction")),
        Figure(UNIT_BASE, "unit base (kPa)", ("unit base resistance", "end bearing", "unit end bearing", "qb")),
    )
    scatter_of = "the resistances"
    side_power = 1.0
    limits = (
        Limit(
            f"has a unit side resistance above {_MOST_UNIT_SIDE:g} kPa",
            "Load tests in soil seldom show so much, so the side may be overrated. Confirm it by a load test.",
            lambda at, _: (at.figures["unit_side"] > _MOST_UNIT_SIDE) & (at.soil != "rock"),
        ),
    )

    def strength(self, at: Points) -> Values:
        """A factor on both resistances."""
        return np.ones_like(at.stress)

    def unit_side(self, at: Points, strength: Values) -> Values:
        return at.figures["unit_side"] * strength

    def unit_base(self, at: Points, strength: Values) -> Values:
        return at.figures["unit_base"] * strength

    def strength_formula(self, at: Cells) -> str:
        return "1"

    def side_formula(self, at: Cells, strength: str) -> str:
        return f"{at.figures['unit_side']}*{strength}"

    def base_formula(self, at: Cells, strength: str) -> str:
        return f"{at.figures['unit_base']}*{strength}"


METHOD = Typed()
