"""What the tables of the Working sheet share: their columns, and each method's formulas for a row's ground.

In the formulas here, @ stands for the row of the table.
"""

import re
from collections.abc import Callable
from functools import partial

from xlsheets.job.marks import GRANULAR_SOILS
from xlsheets.methods.method import ROCK, SHALLOW_DEPTH, Cells, Method, Step
from xlsheets.methods.registry import all_methods, method_figures
from xlsheets.workbooks.design.calls import WORKING
from xlsheets.workbooks.ground_sheet import pore_pressure, total_stress
from xlsheets.workbooks.kit import Column, literal

READY = "[Check.is_ready]"


def column(key: str, title: str, formula: str, digits: str, only_if: str = "") -> Column:
    guarded = f'IF({only_if},{formula},"")' if only_if else formula
    return Column(key, title, lambda row: guarded.replace("@", str(row)), digits)


def normal(name: str) -> str:
    """The standard normal value of the variable whose name a formula gives; 0 where there is none."""
    return f"SUMPRODUCT(--([Check.variable]={name}),[Check.normal])"


def lognormal(name: str, mean: str | float, cov: str) -> str:
    return f"{mean}/SQRT(1+({cov})^2)*EXP(SQRT(LN(1+({cov})^2))*{normal(literal(name))})"


def effective_stress(depth: str) -> str:
    """At any depth, with the layers at the level being worked. The last one goes on below the profile."""
    beyond = f"MAX({depth}-[Working.foot],0)*[Working.last_weight]"
    return f"MAX({total_stress(depth, 'Working')}+{beyond}-{pore_pressure(depth)},1E-6)"


def _scoured(stress: str) -> str:
    return f"MAX({stress}-[Working.removed],1E-6)"


def cap_in(soil: str) -> str:
    return f'IF({soil}="{ROCK}",1E+99,[Working.cap])'


class Rows:
    """A table with one part of the ground in each row. Its keys start with `name`, as do its labels in the function."""

    def __init__(self, name: str, depth: str, is_under_base: bool = True) -> None:
        self.name = name
        top, bottom = (f"INDEX([Working.{edge}],{self['layer']})" for edge in ("from", "to"))
        middle = f"(MAX({top},{depth})+MIN({bottom},{depth}+2*[Check.b]))/2" if is_under_base else depth
        self.is_listed = f"ISNUMBER({self['layer']})"
        self.is_known = f"ISNUMBER({self['mean']})"
        self.depth = depth
        self.before_scour = Cells(
            soil=self.figure("used_soil"),
            figures={key: self.figure(key) for key in method_figures()},
            qc=self["qc"],
            diameter="[Check.b]",
            depth=depth,
            total_stress=f"({self['before']}+{pore_pressure(depth)})",
            stress=self["before"],
            stress_half_below=self["stress_half"],
            stress_one_below=self["stress_one"],
            shallow_stress=effective_stress(f"MAX({depth},{SHALLOW_DEPTH})"),
            below_top=f"({middle}-{top})",
            concrete_strength="1000*concrete_strength_mpa",
        )
        self.cells = self.before_scour._replace(depth=f"MAX({depth}-[Check.scour],0)", stress=self["stress"])

    def __getitem__(self, key: str) -> str:
        return f"[{self.name}_{key}#@]"

    @property
    def cap(self) -> str:
        return cap_in(self.cells.soil)

    def whole(self, key: str) -> str:
        return f"[{self.name}_{key}]"

    def figure(self, key: str) -> str:
        return f"INDEX([Ground.{key}],{self['layer']})"

    def column(self, key: str, title: str, formula: str, digits: str, only_if: str = "") -> Column:
        return column(f"{self.name}_{key}", title, formula, digits, only_if or self.is_known)

    def given(self, key: str, title: str, digits: str) -> Column:
        """A column that comes from Python."""
        entry = WORKING.cell if key == "qc" else WORKING.number
        return Column(f"{self.name}_{key}", title, partial(entry, f"{self.name}_{key}"), digits)

    def leading_columns(self) -> list[Column]:
        method = self.column("method", "Method", self.figure("used_method"), "General", self.is_listed)
        return [self.given("layer", "Layer", "0"), method._replace(style="text")]

    def by_method(self, formula: Callable[[Method], str]) -> str:
        """A method that this workbook does not know gives text, so that the cells cannot seem to agree."""
        text = '"unknown method"'
        for method in reversed(all_methods()):
            text = f"IF({self['method']}={literal(method.title)},{formula(method)},{text})"
        return text

    def mean_columns(self) -> list[Column]:
        strength = self.by_method(lambda method: method.strength_formula(self.before_scour))
        return [
            self.column("before", "σ′_{v} before scour", effective_stress(self.depth), "0.0", self.is_listed),
            self.column("stress", "σ′_{v}", _scoured(self["before"]), "0.0", self.is_listed),
            self.given("qc", "q_{c}", "0"),
            self.column("mean", "Mean strength", strength, "0.0", self.is_listed),
        ]

    def varied_columns(self, part: str, lift: str = "") -> list[Column]:
        """ln(x*/mean) of the deposit's average, and x*. `lift` is the rise of its median, in halves of the variance."""
        variance = f"LN(1+{self.figure('used_cov')}^2)"
        deposit = self.figure("deposit")
        departure = (
            f"SQRT({variance}*INDEX([{part}_variance],{deposit}))*INDEX([{part}_n],{deposit})+{variance}/2*({lift}-1)"
        )
        varied = self.by_method(lambda method: method.varied_formula(self.cells, self["mean"], self["departure"]))
        return [self.column("departure", "ln(x*/mean)", departure, "0.000"), self.column("value", "x*", varied, "0.00")]

    def error_column(self, part: str) -> Column:
        variance = f"LN(1+{self.figure(f'used_{part}_cov')}^2)"
        own = normal(f'"{part} error, "&{self["method"]}')
        mixed = f"SQRT([site_share])*[site_n]+SQRT(1-[site_share])*{own}"
        error = f"{self.figure(f'used_{part}_bias')}*EXP(SQRT({variance})*({mixed})-{variance}/2)"
        is_granular = "OR(" + ",".join(f"{self.cells.soil}={literal(soil)}" for soil in GRANULAR_SOILS) + ")"
        return self.column("error", "Model error, and group", f"{error}*IF({is_granular},[efficiency],1)", "0.000")

    def by_method_with_steps(self, formula: Callable[[Method], str]) -> str:
        return self.by_method(lambda method: self._placed(method, formula(method)))

    def step_columns(self, steps: Callable[[Method], tuple[Step, ...]]) -> list[Column]:
        """Each is filled only in the rows of its method."""
        return [
            self.column(
                f"{method.title}_{key}",
                title,
                self._placed(method, formula),
                "0.000",
                f"AND({self.is_known},{self['method']}={literal(method.title)})",
            )
            for method in all_methods()
            for key, title, formula in steps(method)
        ]

    def base_columns(self, strength: str, spread: str = "") -> list[Column]:
        """The unit base resistance, and with a `spread` what the layer bears."""
        depth = self.depth
        unit = self.by_method_with_steps(lambda method: method.base_formula(self.cells, strength))
        columns = [
            self.column("stress_half", "σ′_{v} at +B/2", _scoured(effective_stress(f"({depth}+[Check.b]/2)")), "0.0"),
            self.column("stress_one", "σ′_{v} at +B", _scoured(effective_stress(f"({depth}+[Check.b])")), "0.0"),
            *self.step_columns(lambda method: method.base_steps(self.cells, strength)),
            self.column("unit", "q_{b}", unit, "0"),
        ]
        if spread:
            bearing = self.by_method_with_steps(lambda m: m.bearing_formula(self.cells, strength) or self["unit"])
            columns.append(self.column("spread_unit", "With spread", f"MAX({self['unit']},{spread}*{bearing})", "0"))
        return columns

    def _placed(self, method: Method, formula: str) -> str:
        return re.sub(r"\{(\w+)\}", lambda found: self[f"{method.title}_{found[1]}"], formula)
