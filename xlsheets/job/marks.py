"""A row of the schedule."""

import math
from typing import NamedTuple

from xlsheets.papers.naghibi_fenton import MOST_PILES
from xlsheets.quantities import Quantity
from xlsheets.shaft_inputs import LOAD

DEAD = LOAD.called("dead", "Mean dead load on one shaft")
LIVE = LOAD.called("live", "Mean live load on one shaft", lower_excluded=False)
GROUP_SIZE = Quantity("group_size", "Number of shafts under this mark", 1, MOST_PILES, whole=True)
SPACING = Quantity("spacing", "Distance between the centres of a group's shafts", 0.1, 100, "m")
# In diameters, where a group's spacing is not given.
USUAL_SPACING = 3.0


class Mark(NamedTuple):
    """The loads are those on each of its `piles` shafts. A diameter or depth that is given is kept."""

    dead: float
    live: float
    piles: int = 1
    spacing: float | None = None
    diameter: float | None = None
    depth: float | None = None

    @property
    def load(self) -> float:
        return self.dead + self.live

    @property
    def columns(self) -> int:
        """Of the near-square grid on which its shafts are taken to stand."""
        return math.ceil(math.sqrt(self.piles))

    @property
    def rows(self) -> int:
        return math.ceil(self.piles / self.columns)

    def spacing_for(self, diameter: float) -> float:
        return USUAL_SPACING * diameter if self.spacing is None else self.spacing
