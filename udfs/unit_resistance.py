"""Unit resistances in sand and clay (Salgado and Woo)."""

import numpy as np

from udfs._declaration import Category
from xlsheets.arrays import Values, member, refuse
from xlsheets.declarations import optional
from xlsheets.methods import salgado
from xlsheets.methods.salgado import K0, PHI_C, QC, SU, TOTAL_STRESS, VERTICAL_STRESS

_CATEGORY = Category("Unit resistances")

_SAND = (PHI_C, salgado.RELATIVE_DENSITY, VERTICAL_STRESS, K0)


def _checked(sand: dict[str, Values]) -> list[Values]:
    return [quantity.check(sand[quantity.name]) for quantity in _SAND if quantity.name in sand]


@_CATEGORY.sweeping(*_SAND[1:])
def rbd_sand_k(**sand: Values) -> Values:
    """Coefficient K of lateral stress on a drilled shaft in sand (Eq. 4)."""
    return salgado.sand_k(*_checked(sand))


@_CATEGORY.sweeping(*_SAND)
def rbd_sand_unit_side(**sand: Values) -> Values:
    """Limit unit side resistance qsL in sand, in kPa (Eqs. 3, 4)."""
    return salgado.sand_unit_side(*_checked(sand))


@_CATEGORY.sweeping(*_SAND)
def rbd_sand_unit_base(**sand: Values) -> Values:
    """Unit base resistance in sand at a settlement of a tenth of the diameter, in kPa (Eq. 5)."""
    return salgado.sand_unit_base(*_checked(sand))


@_CATEGORY.sweeping(*_SAND)
def rbd_sand_limit_base(**sand: Values) -> Values:
    """Limit unit base resistance qbL in sand, which is also the cone resistance, in kPa (Eq. 6)."""
    return salgado.sand_limit_base(*_checked(sand))


@_CATEGORY.sweeping(QC, PHI_C, VERTICAL_STRESS, K0)
def rbd_relative_density_pct(qc_mpa: Values, **sand: Values) -> Values:
    """Relative density of sand from cone resistance, in per cent (Eq. 11, without its bias of 0.97)."""
    density = salgado.relative_density_from_cone(1000 * QC.check(qc_mpa), *_checked(sand))
    refuse(
        (density < 0) | (density > 100),
        lambda i: f"qc_mpa is {member(qc_mpa, i):g}, which gives a DR of {member(density, i):.0f} %, outside 0–100",
    )
    return density


@_CATEGORY.sweeping(SU, VERTICAL_STRESS, PHI_C, salgado.PHI_RESIDUAL)
def rbd_clay_alpha(su: Values, vertical_stress: Values, phi_c: Values, phi_residual: Values) -> Values:
    """Adhesion factor α of a drilled shaft in clay (Eq. 8)."""
    angles = PHI_C.check(phi_c), salgado.PHI_RESIDUAL.check(phi_residual)
    refuse(
        np.greater(phi_residual, phi_c),
        lambda i: f"phi_residual is {member(phi_residual, i):g}; it must not exceed phi_c",
    )
    return salgado.clay_alpha(SU.check(su), VERTICAL_STRESS.check(vertical_stress), *angles)


@_CATEGORY.sweeping(QC, TOTAL_STRESS, optional(salgado.CONE_FACTOR, 12.3))
def rbd_clay_su(qc_mpa: Values, total_stress: Values, nk: Values) -> Values:
    """Undrained shear strength from cone resistance, in kPa (Eq. 15)."""
    su = salgado.su_from_cone(1000 * QC.check(qc_mpa), TOTAL_STRESS.check(total_stress), salgado.CONE_FACTOR.check(nk))
    refuse(su <= 0, lambda i: f"qc_mpa is {member(qc_mpa, i):g}; it must exceed the total stress")
    return su


@_CATEGORY.sweeping(SU, TOTAL_STRESS, optional(salgado.BEARING_FACTOR, 12.3))
def rbd_clay_unit_base(su: Values, total_stress: Values, nc: Values) -> Values:
    """Limit unit base resistance in clay, Nc su + σv, in kPa (Eq. 10)."""
    return salgado.clay_unit_base(SU.check(su), TOTAL_STRESS.check(total_stress), salgado.BEARING_FACTOR.check(nc))
