"""Drained compression capacity of a shaft in uniform sand (Kulhawy 1991, as Luo and Juang 2012 use it).

Effective stresses are held at 0 or above, because a random unit weight can be drawn lighter than water.
"""

import math
from typing import NamedTuple

import numpy as np

from xlsheets.arrays import Values, at_least
from xlsheets.methods.kulhawy import PHI_CEILING, unit_side, unit_tip
from xlsheets.quantities import Quantity
from xlsheets.shaft_inputs import (
    CONCRETE_WEIGHT,
    DEPTH,
    DIAMETER,
    K0,
    SETTLEMENT,
    SOIL_MODULUS,
    UNIT_WEIGHT,
    USUAL_CONCRETE_WEIGHT,
    WATER_DEPTH,
    WATER_UNIT_WEIGHT,
)

PHI_TIP = Quantity("phi_tip", "Friction angle φ′ below the tip", 2, PHI_CEILING, "degrees")
PHI_SIDE = PHI_TIP.called("phi_side", "Friction angle φ′ along the side")
K_RATIO = Quantity("k_ratio", "Operative stress ratio (K/K0)n", 0, 3, lower_excluded=True)
Q_ULS = Quantity("q_uls", "Ultimate capacity", 0, 1e9, "kN")
CURVE_A = Quantity("a", "Load–settlement coefficient a", 0, 20, lower_excluded=True)
CURVE_B = Quantity("b", "Load–settlement exponent b", 0, 1, lower_excluded=True)

USUAL_A, USUAL_B = 4.0, 0.4


class Geometry(NamedTuple):
    """What capacity needs that no random variable changes."""

    diameter: Values
    depth: Values
    area: Values
    side_factor: Values  # π B D (K/K0)n
    embedment: Values  # 2 atan(D/B)
    modulus: Values  # kPa
    water_side: Values  # mean pore pressure along the side
    water_tip: Values  # pore pressure at D
    water_below: Values  # pore pressure at D + B/2
    water_wedge: Values  # rise of pore pressure from D to D + B
    weight: Values

    @classmethod
    def of(
        cls,
        diameter: Values,
        depth: Values,
        soil_modulus_mpa: Values,
        water_depth: Values,
        concrete_weight: Values,
        k_ratio: Values,
    ) -> "Geometry":
        def pore_pressure(z: Values) -> Values:
            return WATER_UNIT_WEIGHT * at_least(z - water_depth, 0.0)

        area, at_tip = math.pi / 4 * diameter * diameter, pore_pressure(depth)
        return cls(
            diameter,
            depth,
            area,
            math.pi * diameter * depth * k_ratio,
            2 * np.arctan(depth / diameter),
            1000 * soil_modulus_mpa,
            at_tip * at_tip / (2 * WATER_UNIT_WEIGHT * depth),
            at_tip,
            pore_pressure(depth + diameter / 2),
            pore_pressure(depth + diameter) - at_tip,
            area * (concrete_weight * depth - at_tip),
        )


def side_resistance(shaft: Geometry, phi: Values, unit_weight: Values, k0: Values) -> Values:
    """Qside = π B D (K/K0)n K0 σ′vm tan φ′ in kN (Eq. 2)."""
    mean_stress = at_least(unit_weight * shaft.depth / 2 - shaft.water_side, 0)
    return unit_side(phi, shaft.side_factor * mean_stress, k0)


def tip_resistance(shaft: Geometry, phi: Values, unit_weight: Values) -> Values:
    surcharge = at_least(unit_weight * shaft.depth - shaft.water_tip, 0)
    stress = at_least(unit_weight * (shaft.depth + shaft.diameter / 2) - shaft.water_below, 1e-9)
    wedge = at_least(unit_weight * shaft.diameter - shaft.water_wedge, 0)
    return shaft.area * unit_tip(phi, surcharge, stress, wedge, shaft.modulus, shaft.embedment)


def q_uls(
    diameter: Values,
    depth: Values,
    phi_tip: Values,
    phi_side: Values,
    unit_weight: Values,
    k0: Values,
    soil_modulus_mpa: Values,
    water_depth: Values,
    concrete_weight: Values = USUAL_CONCRETE_WEIGHT,
    k_ratio: Values = 1.0,
) -> Values:
    """Q_ULS = Qside + Qtip − W in kN (Eq. 1). Lengths in m, angles in degrees, unit weights in kN/m³."""
    shaft = Geometry.of(
        DIAMETER.check(diameter),
        DEPTH.check(depth),
        SOIL_MODULUS.check(soil_modulus_mpa),
        WATER_DEPTH.check(water_depth),
        CONCRETE_WEIGHT.check(concrete_weight),
        K_RATIO.check(k_ratio),
    )
    unit_weight = UNIT_WEIGHT.check(unit_weight)
    side = side_resistance(shaft, PHI_SIDE.check(phi_side), unit_weight, K0.check(k0))
    return side + tip_resistance(shaft, PHI_TIP.check(phi_tip), unit_weight) - shaft.weight


def serviceability_ratio(diameter: Values, settlement_mm: Values, a: Values, b: Values) -> Values:
    """Q_SLS/Q_ULS = 0.625 a (y/B)^b, for a settlement y (Eq. 6)."""
    relative_settlement = SETTLEMENT.check(settlement_mm) / (1000 * DIAMETER.check(diameter))
    return 0.625 * CURVE_A.check(a) * relative_settlement ** CURVE_B.check(b)


def q_sls(q_uls: Values, diameter: Values, settlement_mm: Values, a: Values = USUAL_A, b: Values = USUAL_B) -> Values:
    """The load in kN at which the shaft settles by `settlement_mm` (Eq. 6)."""
    return Q_ULS.check(q_uls) * serviceability_ratio(diameter, settlement_mm, a, b)
