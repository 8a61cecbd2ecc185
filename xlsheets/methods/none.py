"""Ground that is not counted on. It still has weight."""

import numpy as np

from xlsheets.arrays import Values
from xlsheets.methods.method import SOILS, Cells, Example, Method, Points


class NoResistance(Method):
    name = title = "none"
    other_names = ("no resistance",)
    soils = SOILS
    source = "the default for fill and peat"
    equations = "f = 0 and qb = 0. A base above such a layer is given no resistance either."
    example = Example(
        soil="peat",
        figures={"unit_weight": 11},
        water_depth=0,
        diameter=0.9,
        depth=5,
        unit_side=0,
        unit_base=0,
        source="by definition",
    )

    scatter_of = ""
    side_power = 0.0

    def model_covs(self, soil: str) -> tuple[float, float]:
        return 0.0, 0.0

    def strength(self, at: Points) -> Values:
        return np.zeros_like(at.stress)

    def unit_side(self, at: Points, strength: Values) -> Values:
        return 0 * strength

    def unit_base(self, at: Points, strength: Values) -> Values:
        return 0 * strength

    def strength_formula(self, at: Cells) -> str:
        return "0"

    def side_formula(self, at: Cells, strength: str) -> str:
        return "0"

    def base_formula(self, at: Cells, strength: str) -> str:
        return "0"


METHOD = NoResistance()
