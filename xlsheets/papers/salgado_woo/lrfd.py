"""The design check of Salgado and Woo, Eq. 2."""

from typing import NamedTuple

import numpy as np

from xlsheets.job.ground import BASE_ZONE
from xlsheets.papers.salgado_woo.profile import Profile
from xlsheets.quantities import Quantity

FACTORED_LOAD = Quantity("factored_load", "Sum of the factored loads", 0, 1e7, "kN", lower_excluded=True)
BASE_FACTOR = Quantity("base_factor", "Resistance factor on the base", 0, 1.5)
SIDE_FACTOR = BASE_FACTOR.called("side_factor", "Resistance factor on the side")
NO_DEPTH = "No depth in the profile is enough"


class PublishedFactors(NamedTuple):
    base: float
    side: float


# For load factors of 1.25 and 1.75, by target pf. Those for clay are from §6.2; the paper's conclusions garble them.
PUBLISHED = {
    "sand": {1e-3: PublishedFactors(0.85, 0.75), 1e-4: PublishedFactors(0.70, 0.65)},
    "clay": {1e-3: PublishedFactors(0.70, 0.73), 1e-4: PublishedFactors(0.66, 0.69)},
}


def required_depth(
    profile: Profile, diameter: float, factored_load: float, base_factor: float, side_factor: float, step: float
) -> float | None:
    """The least multiple of `step` that satisfies Eq. 2. A deeper shaft may not, if it nears a weak layer."""
    depths = np.round(step * np.arange(1, (profile.ground.bottom - BASE_ZONE * diameter) / step + 1 + 1e-9), 9)
    base, side = profile.resistances(diameter, depths)
    enough = BASE_FACTOR.check(base_factor) * base + SIDE_FACTOR.check(side_factor) * side >= FACTORED_LOAD.check(
        factored_load
    )
    return float(depths[enough.argmax()]) if enough.any() else None
