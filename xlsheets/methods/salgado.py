"""Unit resistances of a drilled shaft in sand and clay, as Salgado and Woo give them. Stresses in kPa."""

import numpy as np

from xlsheets.arrays import Values
from xlsheets.quantities import Quantity

REFERENCE_STRESS = 100.0

PHI_C = Quantity("phi_c", "Critical-state friction angle φc", 10, 45, "degrees")
PHI_RESIDUAL = Quantity("phi_residual", "Least residual friction angle φr,min", 2, 45, "degrees")
RELATIVE_DENSITY = Quantity("relative_density_pct", "Relative density DR", 2, 100, "per cent", hint="70 per cent is 70")
VERTICAL_STRESS = Quantity("vertical_stress", "Vertical effective stress σ′v", 0, 10_000, "kPa", lower_excluded=True)
TOTAL_STRESS = VERTICAL_STRESS.called("total_stress", "Total vertical stress σv", lower_excluded=False)
K0 = Quantity("k0", "At-rest coefficient K0; Eq. 4 does not hold below 0.4", 0.4, 3)
SU = Quantity("su", "Undrained shear strength su", 0, 2000, "kPa", lower_excluded=True)
QC = Quantity("qc_mpa", "Cone resistance qc", 0, 150, "MPa", lower_excluded=True)
CONE_FACTOR = Quantity("nk", "Cone factor Nk", 5, 30)
BEARING_FACTOR = Quantity("nc", "Bearing capacity factor Nc", 5, 20)


def sand_k(relative_density: Values, stress: Values, k0: Values) -> Values:
    """Eq. 4, with C1 = 0.7."""
    growth = relative_density / 100 * (1.3 - 0.2 * np.log(stress / REFERENCE_STRESS))
    return 0.7 * k0 * np.exp(growth - 0.2 * np.sqrt(k0 - 0.4))


def sand_unit_side(phi_c: Values, relative_density: Values, stress: Values, k0: Values) -> Values:
    """Eq. 3, with δ = φc."""
    return sand_k(relative_density, stress, k0) * np.tan(np.radians(phi_c)) * stress


def sand_limit_base(phi_c: Values, relative_density: Values, stress: Values, k0: Values) -> Values:
    """Eq. 6, which is also the cone resistance."""
    confinement = (0.841 - 0.0047 * relative_density) * np.log(k0 * stress / REFERENCE_STRESS)
    return 1.64 * REFERENCE_STRESS * np.exp(0.1041 * phi_c + (0.0264 - 0.0002 * phi_c) * relative_density + confinement)


def sand_unit_base(phi_c: Values, relative_density: Values, stress: Values, k0: Values) -> Values:
    """Eq. 5: at a settlement of a tenth of the diameter."""
    return 0.23 * np.exp(-0.0066 * relative_density) * sand_limit_base(phi_c, relative_density, stress, k0)


def relative_density_from_cone(qc: Values, phi_c: Values, stress: Values, k0: Values) -> Values:
    """Eq. 11, the inverse of Eq. 6. It can fall outside 0–100."""
    confinement = np.log(k0 * stress / REFERENCE_STRESS)
    excess = np.log(np.maximum(qc, 1e-3) / (1.64 * REFERENCE_STRESS)) - 0.1041 * phi_c - 0.841 * confinement
    return excess / cone_growth(phi_c, stress, k0)


def cone_growth(phi_c: Values, stress: Values, k0: Values) -> Values:
    """The rise of ln qc for each point of DR, by Eq. 6."""
    return np.maximum(0.0264 - 0.0002 * phi_c - 0.0047 * np.log(k0 * stress / REFERENCE_STRESS), 1e-4)


def clay_alpha(su: Values, stress: Values, phi_c: Values, phi_residual: Values) -> Values:
    """Eq. 8. Where φc = φr,min the equation's own limit is taken: no loss if A2 > 0, and the full loss if A2 < 0."""
    drop, log_ratio = np.maximum(phi_c - phi_residual, 0), np.log(np.maximum(su, 1e-9) / stress)
    floor = np.clip(1 - 0.05 * drop, 0.4, 0.75)  # A1: 0.75 up to 5°, 0.4 from 12°
    with np.errstate(divide="ignore", over="ignore"):
        decay = np.exp(-stress / REFERENCE_STRESS * np.power(drop, 0.4 + 0.3 * log_ratio))
    return np.exp(-0.05 * log_ratio) * (floor + (1 - floor) * decay)


def su_from_cone(qc: Values, total_stress: Values, nk: Values) -> Values:
    """Eq. 15."""
    return np.maximum(qc - total_stress, 0) / nk


def clay_unit_base(su: Values, total_stress: Values, nc: Values) -> Values:
    """Eq. 10."""
    return nc * su + total_stress
