"""A row of the schedule."""

import math
from typing import NamedTuple

import numpy as np

from xlsheets.job.ground import Head
from xlsheets.papers.naghibi_fenton import MOST_PILES
from xlsheets.quantities import Quantity
from xlsheets.shaft_inputs import LOAD

DEAD = LOAD.called("dead", "Mean dead load on one shaft")
LIVE = LOAD.called("live", "Mean live load on one shaft", lower_excluded=False)
GROUP_SIZE = Quantity("group_size", "Number of shafts under this mark", 1, MOST_PILES, whole=True)
SPACING = Quantity("spacing", "Distance between the centres of a group's shafts", 0.1, 100, "m")
UPLIFT = LOAD.called("uplift", "Mean net upward load on one shaft", lower_excluded=False)
CUT_OFF = Quantity("cut_off", "Depth of the shaft's head", 0, 90, "m")
SCOUR = CUT_OFF.called("scour", "Depth to which the ground may be lost, by scour or by digging")
CASED = CUT_OFF.called("cased", "Depth of the foot of a permanent casing")
# In diameters, where a group's spacing is not given.
USUAL_SPACING = 3.0
# Spacing in diameters against efficiency, from GEC-10 (2018).
EFFICIENCY = ((2.5, 3.0, 4.0), (0.65, 0.8, 1.0))
GRANULAR_SOILS = ("sand", "gravel")


class Mark(NamedTuple):
    """The loads are those on each of its `piles` shafts. A diameter or depth that is given is kept."""

    dead: float
    live: float
    piles: int = 1
    spacing: float | None = None
    diameter: float | None = None
    depth: float | None = None
    borehole: str | None = None
    uplift: float = 0.0
    cut_off: float = 0.0
    scour: float = 0.0
    cased: float = 0.0

    @property
    def load(self) -> float:
        return self.dead + self.live

    @property
    def head(self) -> Head:
        return Head(self.cut_off, self.scour, self.cased)

    @property
    def columns(self) -> int:
        """Of the near-square grid on which its shafts are taken to stand."""
        return math.ceil(math.sqrt(self.piles))

    @property
    def rows(self) -> int:
        return math.ceil(self.piles / self.columns)

    def spacing_for(self, diameter: float) -> float:
        return USUAL_SPACING * diameter if self.spacing is None else self.spacing

    def efficiency(self, diameter: float) -> float:
        """Of its shafts in sand and gravel, with the cap clear of the ground."""
        return float(np.interp(self.spacing_for(diameter) / diameter, *EFFICIENCY)) if self.piles > 1 else 1.0
