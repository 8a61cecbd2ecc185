"""Capacity in cell formulas: a second route to Q_ULS that shares no code with the Python one."""

from xlsheets.shaft_inputs import ATMOSPHERIC_PRESSURE, WATER_UNIT_WEIGHT
from xlsheets.workbooks.kit import Calc


def capacity_working(
    b: str,
    d: str,
    phi_tip: str,
    phi_side: str,
    k0: str,
    gamma: str,
    modulus_mpa: str,
    water: str,
    concrete: str,
    k_ratio: str,
) -> dict[str, tuple[str, Calc]]:
    """Each quantity's label and cell, by key. The arguments are formula text."""
    gamma_w = WATER_UNIT_WEIGHT
    tan, sin = f"TAN(RADIANS({phi_tip}))", f"SIN(RADIANS({phi_tip}))"
    zeta_r = f"MIN(1,EXP(-3.8*{tan}+3.07*{sin}*LOG10(2*[i_rr])/(1+{sin})))"
    tip = (
        f"[area]*(0.5*{b}*[gamma_tip]*[n_gamma]*[zeta_gs]*[zeta_gd]*[zeta_gr]"
        "+[stress_tip]*[n_q]*[zeta_qs]*[zeta_qd]*[zeta_qr])"
    )
    cells = {
        "n_gamma": ("N_{γ}", f"2*([n_q]+1)*{tan}", "0.0000"),
        "n_q": ("N_{q}", f"TAN(RADIANS(45+{phi_tip}/2))^2*EXP(PI()*{tan})", "0.0000"),
        "zeta_gs": ("ζ_{γs}", "0.6", "0.0000"),
        "zeta_qs": ("ζ_{qs}", f"1+{tan}", "0.0000"),
        "zeta_gd": ("ζ_{γd}", "1", "0.0000"),
        "zeta_qd": ("ζ_{qd}", f"1+2*{tan}*(1-{sin})^2*ATAN({d}/{b})", "0.0000"),
        "zeta_gr": ("ζ_{γr}", "[zeta_qr]", "0.0000"),
        "zeta_qr": ("ζ_{qr}", zeta_r, "0.0000"),
        "area": ("A (m²)", f"PI()*{b}^2/4", "0.0000"),
        "submerged": ("D − z_{w} (m)", f"{d}-[water]", "0.00"),
        "water": ("z_{w} (m)", f"IF(ISNUMBER({water}),MIN({water},{d}+{b}),{d}+{b})", "0.00"),
        "stress_side": (
            "σ′_{vm} (kPa)",
            f"MAX({gamma}*{d}/2-{gamma_w}*MAX([submerged],0)^2/(2*{d}),0)",
            "0.000",
        ),
        "stress_tip": ("σ′_{D} (kPa)", f"MAX({gamma}*{d}-{gamma_w}*MAX([submerged],0),0)", "0.000"),
        "stress_below": (
            "σ′_{D+B/2} (kPa)",
            f"MAX({gamma}*({d}+{b}/2)-{gamma_w}*MAX([submerged]+{b}/2,0),1E-9)",
            "0.000",
        ),
        "gamma_tip": ("γ′ (kN/m³)", f"MAX({gamma}-{gamma_w}*MIN(1+[submerged]/{b},1),0)", "0.000"),
        "phi_rel": ("φ_{rel}", f"MIN(MAX(({phi_tip}-25)/20,0),1)", "0.0000"),
        "poisson": ("ν_{d}", "0.1+0.3*[phi_rel]", "0.0000"),
        "strain": ("Δ", f"0.005*(1-[phi_rel])*[stress_below]/{ATMOSPHERIC_PRESSURE}", "0.0000"),
        "i_r": ("I_{r}", f"1000*{modulus_mpa}/(2*(1+[poisson])*[stress_below]*{tan})", "0.00"),
        "i_rr": ("I_{rr}", "[i_r]/(1+[i_r]*[strain])", "0.00"),
        "q_side": (
            "Q_{side} (kN)",
            f"PI()*{b}*{d}*{k_ratio}*{k0}*[stress_side]*TAN(RADIANS({phi_side}))",
            "0.00",
        ),
        "q_tip": ("Q_{tip} (kN)", tip, "0.00"),
        "weight": ("W (kN)", f"[area]*({concrete}*{d}-{gamma_w}*MAX([submerged],0))", "0.00"),
        "q_uls": ("Q_{ULS} (kN)", "[q_side]+[q_tip]-[weight]", "0.00"),
    }
    return {key: (title, Calc(key, formula, digits)) for key, (title, formula, digits) in cells.items()}
