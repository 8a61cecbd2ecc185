"""The closed-form t–z model of Misra and Roberts (2006): an elastic shaft on elastic–plastic springs.

The side yields from the top down. Below the yielded length lies an elastic part of length x, whose top carries
N = S(x) u. The paper's Eqs. 7–20 are written here in that form, with tanh, so that nothing overflows.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Array, Values
from xlsheets.quantities import Choice, Quantity
from xlsheets.shaft_inputs import DIAMETER

BONDED_LENGTH = Quantity("bonded_length", "Length of the interaction zone Lb", 0.1, 300, "m")
FREE_LENGTH = Quantity("free_length", "Length above it that carries no shear, Ld", 0, 300, "m")
INTERFACE_MODULUS = Quantity("interface_modulus_mpa", "Shear modulus of the interface K", 0.01, 50_000, "MPa")
INTERFACE_STRENGTH = Quantity("interface_strength", "Shear strength of the interface τu", 0.5, 10_000, "kPa")
CONCRETE_MODULUS = Quantity("concrete_modulus_mpa", "Young's modulus of the shaft", 1000, 250_000, "MPa")
TIP_MODULUS = Quantity("tip_modulus_mpa", "Young's modulus of the soil at the tip Es", 0, 50_000, "MPa")
TIP_POISSON = Quantity("tip_poisson", "Poisson's ratio of the soil at the tip", 0, 0.5)
TIP_CAPACITY = Quantity("tip_capacity", "Force at which the tip plunges", 0, unit="kN", may_be_infinite=True)
DIRECTION = Choice(
    "direction", "Direction of the load", ("compression", "pull-out"), {"tension": "pull-out", "uplift": "pull-out"}
)


class Springs(NamedTuple):
    """In kN and m."""

    bonded: Values
    free: Values
    axial: Values  # Km = EA
    modulus: Values  # K
    strength: Values  # q0 = π D τu
    tip: Values  # Kt
    tip_capacity: Values

    @classmethod
    def of(
        cls,
        diameter: Values,
        bonded_length: Values,
        free_length: Values,
        interface_modulus_mpa: Values,
        interface_strength: Values,
        concrete_modulus_mpa: Values,
        tip_modulus_mpa: Values,
        tip_poisson: Values,
        tip_capacity: Values = None,
        direction: str = "compression",
    ) -> "Springs":
        diameter = DIAMETER.check(diameter)
        tip = tip_stiffness(diameter, TIP_MODULUS.check(tip_modulus_mpa), TIP_POISSON.check(tip_poisson))
        return cls(
            BONDED_LENGTH.check(bonded_length),
            FREE_LENGTH.check(free_length),
            1000 * CONCRETE_MODULUS.check(concrete_modulus_mpa) * math.pi * diameter**2 / 4,
            1000 * INTERFACE_MODULUS.check(interface_modulus_mpa),
            math.pi * diameter * INTERFACE_STRENGTH.check(interface_strength),
            tip * (DIRECTION.check(direction) == "compression"),
            # Finite, so that it can be multiplied by 0.
            np.minimum(TIP_CAPACITY.check(math.inf if tip_capacity is None else tip_capacity), 1e100),
        )

    @property
    def plunging_load(self) -> Values:
        return self.strength * self.bonded + np.where(self.tip > 0, self.tip_capacity, 0)

    @property
    def slip(self) -> Values:
        """u0, at which the interface yields."""
        return self.strength / self.modulus

    @property
    def decay(self) -> Values:
        """λ/Lb."""
        return np.sqrt(self.modulus / self.axial)


def tip_stiffness(diameter: Values, tip_modulus_mpa: Values, tip_poisson: Values) -> Values:
    """Eq. 6, in kN/m."""
    return 300 * math.pi * diameter * tip_modulus_mpa / (1 - tip_poisson**2)


def settlement(s: Springs, load: Values) -> Values:
    """Of the head, in m; infinite where the shaft plunges."""
    yielded, below = _state(s, load)
    return below + (load * (yielded + s.free) - s.strength * yielded**2 / 2) / s.axial


def yielded_length(s: Springs, load: Values) -> Values:
    """Lb (1 − ξ0), by Eq. 17."""
    return _solve_yielded(s, load, _load_at)


def capacity(s: Springs, head: Values) -> Values:
    """The load at a head settlement in m."""
    stiff, soft, held, _ = _elastic_part(s, s.bonded)
    free = s.free / s.axial
    elastic = np.minimum(stiff * head / (1 + stiff * free), (soft * head + held) / (1 + soft * free))
    side, flexibility = s.strength * s.bonded, (s.bonded + s.free) / s.axial
    at_tip = s.tip * (head - side * (s.bonded / (2 * s.axial) + free)) / (1 + s.tip * flexibility)
    yielded = _solve_yielded(s, head, _head_at)
    partly = _load_at(s, yielded)[0]
    return np.where(
        yielded <= 0, elastic, np.where(yielded < s.bonded, partly, side + np.minimum(at_tip, s.tip_capacity))
    )


def profile(s: Springs, load: float, depths: Array) -> tuple[Array, Array]:
    """Axial force and displacement at depths below the head, for one shaft that does not plunge."""
    yielded, top = _state(s, load)
    length, stiffness = s.bonded - yielded, s.axial * s.decay
    in_yield = np.clip(depths - s.free, 0, yielded)
    down = np.clip(depths - s.free - yielded, 0, length)

    def over_cosh(sign: int, distance: Values) -> Values:
        """cosh (1) or sinh (−1) of decay × distance, over cosh of decay × length."""
        grown = np.exp(s.decay * (distance - length)) + sign * np.exp(-s.decay * (distance + length))
        return grown / (1 + np.exp(-2 * s.decay * length))

    tip_force = min(s.tip_capacity, s.tip * top * over_cosh(1, 0) / (1 + s.tip / stiffness * np.tanh(s.decay * length)))
    elastic_force = stiffness * top * over_cosh(-1, length - down) + tip_force * over_cosh(1, down)
    force = np.where(down > 0, elastic_force, load - s.strength * in_yield)
    shortening = (
        load * (yielded - in_yield + np.maximum(s.free - depths, 0)) - s.strength * (yielded**2 - in_yield**2) / 2
    )
    return force, top * over_cosh(1, length - down) - tip_force / stiffness * over_cosh(-1, down) + shortening / s.axial


def _elastic_part(s: Springs, length: Values) -> tuple[Values, Values, Values, Values]:
    """N = min(stiff × u, soft × u + held): with an elastic tip, and with one at its capacity. Also tanh."""
    stiffness, fade = s.axial * s.decay, np.exp(-s.decay * length)
    tanh, sech = np.tanh(s.decay * length), 2 * fade / (1 + fade * fade)
    return (stiffness * tanh + s.tip) / (1 + s.tip / stiffness * tanh), stiffness * tanh, s.tip_capacity * sech, tanh


def _load_at(s: Springs, yielded: Values) -> tuple[Values, Values]:
    """The load at which that length has yielded, and its slope."""
    stiff, soft, held, tanh = _elastic_part(s, s.bonded - yielded)
    with_spring, at_capacity = stiff * s.slip, soft * s.slip + held
    slope = np.where(
        with_spring <= at_capacity, stiff * with_spring / s.axial, tanh * (s.strength * tanh + held * s.decay)
    )
    return np.minimum(with_spring, at_capacity) + s.strength * yielded, slope


def _head_at(s: Springs, yielded: Values) -> tuple[Values, Values]:
    """Eq. 19, and its slope."""
    load, slope = _load_at(s, yielded)
    head = s.slip + (load * (yielded + s.free) - s.strength * yielded**2 / 2) / s.axial
    return head, (slope * (yielded + s.free) + load - s.strength * yielded) / s.axial


def _state(s: Springs, load: Values) -> tuple[Values, Values]:
    """The yielded length, and the displacement at its foot."""
    yielded = yielded_length(s, load)
    stiff, soft, held, _ = _elastic_part(s, s.bonded)
    with np.errstate(all="ignore"):
        on_tip = np.where(load < s.plunging_load, np.divide(load - s.strength * s.bonded, s.tip), np.inf)
    elastic = np.maximum(load / stiff, (load - held) / soft)
    return yielded, np.where(yielded <= 0, elastic, np.where(yielded < s.bonded, s.slip, on_tip))


def _solve_yielded(s: Springs, target: Values, rising: Callable[[Springs, Values], tuple[Values, Values]]) -> Values:
    """The yielded length at which `rising` meets `target`: Newton's method, kept inside its bracket."""
    target, *fields = np.broadcast_arrays(target, *s)
    first, last = rising(s, 0.0)[0], rising(s, s.bonded)[0]
    result = np.where(target >= last, s.bonded, 0.0)
    partly = (target > first) & (target < last)
    if not partly.any():
        return result
    part, wanted = Springs(*(field[partly] for field in fields)), target[partly]
    low, high = np.zeros(wanted.shape), part.bonded
    length = high / 2
    for _ in range(100):
        value, slope = rising(part, length)
        is_met = np.abs(value - wanted) <= 1e-14 * wanted
        if is_met.all():
            break
        low, high = np.where(value < wanted, length, low), np.where(value < wanted, high, length)
        newton = length - (value - wanted) / np.maximum(slope, 1e-300)
        length = np.where(is_met, length, np.where((newton > low) & (newton < high), newton, (low + high) / 2))
    result[partly] = length
    return result
