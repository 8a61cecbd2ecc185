"""One shaft at its design point, in cell formulas: a second route that shares no code with the Python one.

In the formulas here, @ stands for the row of the table.
"""

import re
from collections.abc import Callable

from xlsheets.job.averages import SHORTEST, SIDE_POWERS
from xlsheets.job.ground import MOST_LAYERS
from xlsheets.job.strata import KIND_NAMES, MOST_SLICES
from xlsheets.papers.salgado_woo.uncertainty import Uncertainty
from xlsheets.workbooks import unit_resistance
from xlsheets.workbooks.ground_sheet import pore_pressure, total_stress
from xlsheets.workbooks.kit import Column, Sheet, add_table, shown
from xlsheets.workbooks.luo_juang.working import capacity_working

READY = "[is_ready]"
# Rows of RBD_LAYERED_DESIGN_POINT above the first variable, and above the first deposit.
FIRST_VARIABLE, FIRST_DEPOSIT = 4, 15
_TIP_FACTORS = ("n_q", "n_gamma", "zeta_qd", "phi_rel", "poisson", "strain", "i_r", "i_rr", "zeta_qr")


def _column(key: str, title: str, formula: str, digits: str, only_if: str = "") -> Column:
    guarded = f'IF({only_if},{formula},"")' if only_if else formula
    return Column(key, title, lambda row: guarded.replace("@", str(row)), digits)


class _Soil:
    """Formulas for the ground in one row, given how to read its layer's figures."""

    def __init__(self, figure: Callable[[str], str], stress: str, total: str) -> None:
        self.figure, self.stress, self.total = figure, stress, total
        self.phi, self.k0 = figure("phi"), figure("k0")
        self._confinement = f"LN({self.k0}*{stress}/100)"
        self._growth = f"MAX(0.0264-0.0002*{self.phi}-0.0047*{self._confinement},1E-4)"

    def by_kind(self, *formulas: str) -> str:
        kind = self.figure("kind")
        return f'IF({kind}="{KIND_NAMES[0]}",{formulas[0]},IF({kind}="{KIND_NAMES[1]}",{formulas[1]},{formulas[2]}))'

    def cone(self, sounded: str) -> str:
        return f'IF({self.figure("qc_mpa")}&""="",{shown(sounded)},1000*{self.figure("qc_mpa")})'

    def mean(self, qc: str) -> str:
        """φ′, DR (Eqs. 11, 12) or su (Eq. 15); blank where the sounding has no readings."""
        density, su, ratio = map(self.figure, ("relative_density_pct", "su", "su_ratio"))
        excess = f"(LN(MAX({qc},0.001)/164)-0.1041*{self.phi}-0.841*{self._confinement})"
        sand = f'IF({density}&""<>"",1*{density},IF({qc}="","",{Uncertainty.density_bias}*{excess}/{self._growth}))'
        from_cone = f'IF({qc}="","",MAX({qc}-{self.total},0)/{Uncertainty.nk_mean})'
        return self.by_kind(f"1*{self.phi}", sand, f'IF({su}&{ratio}="",{from_cone},{su}+{ratio}*{self.stress})')

    def departure(self, part: str) -> str:
        """ln(value/mean) of the deposit's average."""
        variance, deposit = f"LN(1+{self.figure('used_cov')}^2)", self.figure("deposit")
        reduction = f"INDEX([{part}_reduction],{deposit})"
        lift = f"+{self.by_kind(*map(str, SIDE_POWERS))}*{variance}*(1-{reduction})/2" * (part == "side")
        return f"SQRT({variance}*{reduction})*INDEX([{part}_n],{deposit})-{variance}/2{lift}"

    def varied(self, mean: str, departure: str) -> str:
        scaled = f"{mean}*EXP({departure})"
        return self.by_kind(f"MIN({scaled},75)", f"MIN(MAX({mean}+{departure}/{self._growth},0),100)", scaled)

    def error(self, part: str) -> str:
        variance, first = f"LN(1+{self.figure(f'{part}_cov')}^2)", 1 if part == "side" else 4
        return f"EXP(SQRT({variance})*{self.by_kind(*(f'[n#{first + i}]' for i in range(3)))}-{variance}/2)"

    def unit_side(self, value: str, kulhawy_stress: str) -> str:
        k = unit_resistance.sand_k(f"MIN(MAX({value},0),100)", self.stress, self.k0)
        alpha = unit_resistance.clay_alpha(value, self.stress, f"({self.phi}-{self.figure('phi_residual')})")
        kulhawy = f"{self.k0}*{kulhawy_stress}*TAN(RADIANS({value}))"
        return self.by_kind(kulhawy, f"{k}*TAN(RADIANS({self.phi}))*{self.stress}", f"{alpha}*{value}")


def add_averaging(sheet: Sheet, row: int) -> int:
    def reduction(length: str) -> str:
        x = f"({length}/MAX([theta#@],1E-99))"
        return f"IF(ISNUMBER([theta#@]),IF({x}<0.001,1-2*{x}/3+{x}^2/3,(1+(EXP(-2*{x})-1)/(2*{x}))/{x}),1)"

    def at_point(offset: int, column: int) -> Callable[[int], str]:
        return lambda i: f'IF({used.replace("@", str(i))},[point#{FIRST_DEPOSIT + 2 * i - 1 + offset},{column}],"")'

    used, mine = "@<=MAX([Ground.deposit])", "--([slice_deposit]=@)"
    side, base = (f"MAX([{part}_length#@],{SHORTEST})" for part in ("side", "base"))
    apart = f"{side}^2*[side_reduction#@]", f"{base}^2*[base_reduction#@]"
    rho = f"(({side}+{base})^2*[both_reduction#@]-{apart[0]}-{apart[1]})/(2*SQRT({apart[0]})*SQRT({apart[1]}))"
    effective = f"SUMPRODUCT({mine},[w],[thickness])^2/MAX(SUMPRODUCT({mine},[w],[w],[thickness]),1E-200)"
    rest = "([base_n#@]-[rho#@]*[side_n#@])^2/(1-[rho#@]^2)"
    columns = [
        _column("deposit", "Deposit", "@", "0", used),
        _column("theta", "θ (m)", "INDEX([Ground.used_theta],MATCH(@,[Ground.deposit],0))", "0.00", used),
        _column("side_length", "Side length (m)", effective, "0.00", used),
        _column("base_length", "Base length (m)", "2*[b]*SUMPRODUCT(--([Ground.deposit]=@),[share])", "0.00", used),
        _column("side_reduction", "Γ²_{side}", reduction(side), "0.000", used),
        _column("base_reduction", "Γ²_{base}", reduction(base), "0.000", used),
        _column("both_reduction", "Γ²_{both}", reduction(f"({side}+{base})"), "0.000", used),
        _column("rho", "ρ", f"IF([side_n#@]*[base_n#@]=0,0,MIN(MAX({rho},0),1))", "0.000", used),
        Column("side_n", "n*_{side}", at_point(0, 2), "0.000"),
        Column("base_n", "n*_{base}", at_point(1, 2), "0.000"),
        Column("side_alpha", "α_{side}", at_point(0, 3), "0.000"),
        Column("base_alpha", "α_{base}", at_point(1, 3), "0.000"),
        _column("beta_part", "Part of β²", f"[side_n#@]^2+IF([rho#@]>1-1E-8,0,{rest})", "0.000", used),
    ]
    heading = "Spatial averaging of each deposit (Luo and Juang, Eqs. 7, 8); side length = (Σ w t)²/Σ w² t"
    return add_table(sheet, f"B{row}", heading, MOST_LAYERS, columns, READY)


def add_base(sheet: Sheet, row: int) -> int:
    soil, used = _Soil(lambda name: f"[Ground.{name}#@]", "[stress_tip]", "[total_tip]"), "ISNUMBER([share#@])"
    share = "(MIN([Ground.to#@],[d]+2*[b])-MAX([Ground.from#@],[d]))/(2*[b])"
    tip = capacity_working("[b]", "[d]", "[tip#@]", "", "", "", soil.figure("soil_modulus_mpa"), "", "", "")
    by_kulhawy = f'IF({used},{soil.figure("kind")}="{KIND_NAMES[0]}",FALSE)'
    factors = [
        _column(
            key,
            tip[key][0],
            re.sub(rf"\[({'|'.join(_TIP_FACTORS)})\]", r"[\1#@]", tip[key][1].formula),
            "0.000",
            by_kulhawy,
        )
        for key in _TIP_FACTORS
    ]
    unit = soil.by_kind(
        "[zeta_qr#@]*(0.3*[wedge]*[n_gamma#@]+[stress_tip]*[n_q#@]*(1+TAN(RADIANS([tip#@])))*[zeta_qd#@])",
        unit_resistance.sand_base(soil.phi, "[tip#@]", soil.stress, soil.k0),
        f"{Uncertainty.nc_mean}*[tip#@]+[total_tip]-[water_tip]",
    )
    columns = [
        _column("share", "Share of zone", share, "0.000", f"{share}>1E-9"),
        _column("tip_qc", "q_{c}", soil.cone("INDEX([parts]," + f"{MOST_SLICES}+@,4)"), "0", used),
        _column("tip_mean", "Mean φ′, D_{R} or s_{u}", soil.mean("[tip_qc#@]"), "0.0", used),
        _column("tip_departure", "ln(x*/mean)", soil.departure("base"), "0.000", used),
        _column("tip", "x*", soil.varied("[tip_mean#@]", "[tip_departure#@]"), "0.00", used),
        *factors,
        _column("tip_error", "Model error", soil.error("base"), "0.000", used),
        _column("tip_unit", "q′_{b}", f"[tip_error#@]*{unit}", "0", used),
        _column("tip_softness", "Share/q′_{b}", "[share#@]/MAX([tip_unit#@],1E-9)", "0.00E+00", used),
    ]
    heading = "The base zone, 2B deep, in kPa: one row for each layer (Luo and Juang, Eqs. 3–5; Salgado and Woo, 5, 10)"
    return add_table(sheet, f"B{row}", heading, MOST_LAYERS, [Column("tip_layer", "Layer", float), *columns], READY)


def add_side(sheet: Sheet, row: int) -> int:
    soil = _Soil(lambda name: f"INDEX([Ground.{name}],[layer#@])", "[stress#@]", "[total#@]")
    listed, used, middle = "ISNUMBER([layer#@])", "ISNUMBER([mean#@])", "(([top#@]+[bottom#@])/2)"
    columns = [
        _column("layer", "Layer", shown("[parts#@,1]"), "0"),
        _column("slice_deposit", "Deposit", soil.figure("deposit"), "0", listed),
        _column("top", "From (m)", "[parts#@,2]", "0.00", listed),
        _column("bottom", "To (m)", "[parts#@,3]", "0.00", listed),
        _column("thickness", "t (m)", "[bottom#@]-[top#@]", "0.00", listed),
        _column("total", "σ_{v}", total_stress(middle), "0.0", listed),
        _column("stress", "σ′_{v}", f"MAX([total#@]-{pore_pressure(middle)},1E-6)", "0.0", listed),
        _column("qc", "q_{c}", soil.cone("[parts#@,4]"), "0", listed),
        _column("mean", "Mean φ′, D_{R} or s_{u}", soil.mean("[qc#@]"), "0.0", listed),
        _column("w", "Weight w", soil.unit_side("[mean#@]", "1"), "0.00", used),
        _column("departure", "ln(x*/mean)", soil.departure("side"), "0.000", used),
        _column("value", "x*", soil.varied("[mean#@]", "[departure#@]"), "0.00", used),
        _column("error", "Model error", soil.error("side"), "0.000", used),
        _column("unit", "q_{s}", f"[error#@]*{soil.unit_side('[value#@]', soil.stress)}", "0.0", used),
        _column("force", "Q_{s} (kN)", "PI()*[b]*[thickness#@]*[unit#@]", "0.0", used),
        _column("interface", "K (MPa)", soil.figure("interface_modulus_mpa") + "*1", "0", used),
    ]
    heading = "The side, in kPa: one row for each slice (Luo and Juang, Eq. 2; Salgado and Woo, Eqs. 3, 4, 7, 8)"
    return add_table(sheet, f"B{row}", heading, MOST_SLICES, columns, READY)
