"""What the tables of the Working sheet share: their columns, and each method's formulas for a row's ground.

In the formulas here, @ stands for the row of the table.
"""

import re
from collections.abc import Callable
from functools import partial

from xlsheets.job.marks import GRANULAR_SOILS
from xlsheets.job.settings import CONCRETE_STRENGTH
from xlsheets.methods.method import ROCK, SHALLOW_DEPTH, Cells, Method, Step
from xlsheets.methods.registry import all_methods, method_figures
from xlsheets.unit_systems import System
from xlsheets.workbooks.design.calls import WORKING
from xlsheets.workbooks.ground_sheet import total_stress
from xlsheets.workbooks.kit import Column, literal
from xlsheets.workbooks.kit.measures import consistent, from_si, in_si

READY = "[Check.is_ready]"


def column(key: str, title: str, formula: str, digits: str, only_if: str = "") -> Column:
    guarded = f'IF({only_if},{formula},"")' if only_if else formula
    return Column(key, title, lambda row: guarded.replace("@", str(row)), digits)


def normal(name: str) -> str:
    """The standard normal value of the variable whose name a formula gives; 0 where there is none."""
    return f"SUMPRODUCT(--([Check.variable]={name}),[Check.normal])"


def lognormal(name: str, mean: str | float, cov: str) -> str:
    return f"{mean}/SQRT(1+({cov})^2)*EXP(SQRT(LN(1+({cov})^2))*{normal(literal(name))})"


def pore_pressure(depth: str) -> str:
    return f"[Working.water_weight]*MAX({depth}-[Working.water],0)"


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

    def __init__(self, units: System, name: str, depth: str, is_under_base: bool = True) -> None:
        self.units = units
        self.name = name
        top, bottom = (f"INDEX([Working.{edge}],{self['layer']})" for edge in ("from", "to"))
        middle = f"(MAX({top},{depth})+MIN({bottom},{depth}+2*[Check.b]))/2" if is_under_base else depth
        self.is_listed = f"ISNUMBER({self['layer']})"
        self.is_known = f"ISNUMBER({self['mean']})"
        self.depth = depth
        self._steps: dict[tuple[Method, str], tuple[int, Step]] = {}
        length, stress = (partial(in_si, units, si=si) for si in ("m", "kPa"))
        figures = {
            key: in_si(units, self.figure(key), figure.spec.unit, key) for key, figure in method_figures().items()
        }
        # The methods' formulas are in SI, whatever the sheet is in.
        self.before_scour = Cells(
            soil=self.figure("used_soil"),
            figures=figures,
            qc=f'IF({self["qc"]}="","",{stress(self["qc"])})' if units.symbols else self["qc"],
            diameter=length("[Check.b]"),
            depth=length(depth),
            total_stress=stress(f"({self['before']}+{pore_pressure(depth)})"),
            stress=stress(self["before"]),
            stress_half_below=stress(self["stress_half"]),
            stress_one_below=stress(self["stress_one"]),
            shallow_stress=stress(effective_stress(f"MAX({depth},{literal(units.from_si(SHALLOW_DEPTH, 'm'))})")),
            below_top=length(f"({middle}-{top})"),
            concrete_strength=stress(consistent(units, CONCRETE_STRENGTH)),
        )
        scoured = length(f"MAX({depth}-[Check.scour],0)")
        self.cells = self.before_scour._replace(depth=scoured, stress=stress(self["stress"]))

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

    def given(self, key: str, title: str, digits: str, si: str = "") -> Column:
        """A column that comes from Python."""
        entry = WORKING.cell if key == "qc" else WORKING.number
        return Column(
            f"{self.name}_{key}", title, partial(entry, f"{self.name}_{key}", size=self.units.size(si)), digits
        )

    def strength(self, method: Method, key: str) -> str:
        """As the method takes it."""
        return in_si(self.units, self[key], method.strength_unit)

    def stress_format(self, digits: str) -> str:
        return "0.000" if self.units.symbols else digits

    def leading_columns(self) -> list[Column]:
        method = self.column("method", "Method", self.figure("used_method"), "General", self.is_listed)
        return [self.given("layer", "Layer", "0"), method._replace(style="line")]

    def by_method(self, formula: Callable[[Method], str], is_guard: bool = False) -> str:
        """A method that this workbook does not know gives text in the guard, so that the cells cannot seem to agree."""
        alike: dict[str, list[str]] = {}
        for method in all_methods():
            alike.setdefault(formula(method), []).append(f"{self['method']}={literal(method.title)}")
        text = '"unknown method"' if is_guard else max(alike, key=lambda each: len(alike[each]))
        for own, tests in [each for each in reversed(alike.items()) if each[0] != text]:
            test = tests[0] if len(tests) == 1 else f"OR({','.join(tests)})"
            text = f"IF({test},{own},{text})"
        return text

    def mean_columns(self) -> list[Column]:
        def strength(method: Method) -> str:
            formula = method.strength_formula(self.before_scour)
            shown = from_si(self.units, formula, method.strength_unit)
            return formula if shown == formula else f'IFERROR({shown},"")'

        digits = self.stress_format("0.0")
        return [
            self.column("before", "σ′_{v} before scour", effective_stress(self.depth), digits, self.is_listed),
            self.column("stress", "σ′_{v}", _scoured(self["before"]), digits, self.is_listed),
            self.given("qc", "q_{c}", "0", "kPa"),
            self.column("mean", "Mean strength", self.by_method(strength, is_guard=True), "0.00", self.is_listed),
        ]

    def varied_columns(self, part: str, lift: str = "") -> list[Column]:
        """ln(x*/mean) of the deposit's average, and x*. `lift` is the rise of its median, in halves of the variance."""
        variance = f"LN(1+{self.figure('used_cov')}^2)"
        deposit = self.figure("deposit")
        departure = (
            f"SQRT({variance}*INDEX([{part}_variance],{deposit}))*INDEX([{part}_n],{deposit})+{variance}/2*({lift}-1)"
        )

        def value(method: Method) -> str:
            formula = method.varied_formula(self.cells, self.strength(method, "mean"), self["departure"])
            return from_si(self.units, formula, method.strength_unit)

        varied = self.by_method(value)
        return [self.column("departure", "ln(x*/mean)", departure, "0.000"), self.column("value", "x*", varied, "0.00")]

    def error_column(self, part: str) -> Column:
        variance = f"LN(1+{self.figure(f'used_{part}_cov')}^2)"
        own = normal(f'"{part} error, "&{self["method"]}')
        mixed = f"SQRT([site_share])*[site_n]+SQRT(1-[site_share])*{own}"
        error = f"{self.figure(f'used_{part}_bias')}*EXP(SQRT({variance})*({mixed})-{variance}/2)"
        is_granular = "OR(" + ",".join(f"{self.cells.soil}={literal(soil)}" for soil in GRANULAR_SOILS) + ")"
        return self.column("error", "Model error, and group", f"{error}*IF({is_granular},[efficiency],1)", "0.000")

    def resistance(self, formula: Callable[[Method], str]) -> str:
        """A unit resistance by the row's method, which may use its steps."""
        return from_si(self.units, self.by_method(lambda method: self._placed(method, formula(method))), "kPa")

    def step_columns(self, steps: Callable[[Method], tuple[Step, ...]]) -> list[Column]:
        """The methods share them, and `steps_legend` says what each means."""
        own = {method: steps(method) for method in all_methods()}
        self._steps = {(method, step.key): (i, step) for method in own for i, step in enumerate(own[method], 1)}

        def formula(number: int, method: Method) -> str:
            step = own[method][number - 1] if number <= len(own[method]) else None
            return from_si(self.units, self._placed(method, step.formula), step.unit) if step else '""'

        numbers = range(1, max(map(len, own.values())) + 1)
        return [self.column(f"step{i}", f"Step {i}", self.by_method(partial(formula, i)), "0.000") for i in numbers]

    @property
    def steps_legend(self) -> str:
        listed: dict[str, list[str]] = {}
        for (method, _), (_, step) in self._steps.items():
            listed.setdefault(method.title, []).append(step.title)
        return (
            "The steps are, for "
            + "; for ".join(f"{name}: {', '.join(titles)}" for name, titles in listed.items())
            + "."
        )

    def base_columns(self, key: str, spread: str = "") -> list[Column]:
        """The unit base resistance at the strength in the column `key`, and with a `spread` what the layer bears."""
        depth, digits = self.depth, self.stress_format("0.0")
        columns = [
            self.column("stress_half", "σ′_{v} at +B/2", _scoured(effective_stress(f"({depth}+[Check.b]/2)")), digits),
            self.column("stress_one", "σ′_{v} at +B", _scoured(effective_stress(f"({depth}+[Check.b])")), digits),
            *self.step_columns(lambda method: method.base_steps(self.cells, self.strength(method, key))),
        ]
        unit = self.resistance(lambda method: method.base_formula(self.cells, self.strength(method, key)))
        columns.append(self.column("unit", "q_{b}", unit, "0.0"))
        if spread:
            own = in_si(self.units, self["unit"], "kPa")
            bearing = self.resistance(lambda m: m.bearing_formula(self.cells, self.strength(m, key)) or own)
            borne = f"MAX({self['unit']},{spread}*{bearing})"
            # Far below the base it runs to millions, and General fits any number to its column.
            columns.append(self.column("spread_unit", "With spread", borne, "General"))
        return columns

    def _placed(self, method: Method, formula: str) -> str:
        def cell(found: re.Match[str]) -> str:
            number, step = self._steps[method, found[1]]
            return in_si(self.units, self[f"step{number}"], step.unit)

        return re.sub(r"\{(\w+)\}", cell, formula)
