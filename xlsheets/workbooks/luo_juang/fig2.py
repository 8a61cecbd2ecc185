"""The blocks of Fig. 2. Inputs stand on the ULS sheet; the SLS sheet shows them as links."""

from dataclasses import dataclass

from xlsheets.methods.kulhawy import PHI_COV, PHI_MEAN
from xlsheets.papers.luo_juang import capacity
from xlsheets.papers.luo_juang import reliability as luo_juang
from xlsheets.quantities import Choice, Quantity
from xlsheets.reliability import spatial
from xlsheets.shaft_inputs import (
    CONCRETE_WEIGHT,
    DEPTH,
    DIAMETER,
    K0,
    LOAD,
    SETTLEMENT,
    SOIL_MODULUS,
    UNIT_WEIGHT,
    WATER_DEPTH,
)
from xlsheets.workbooks.kit import (
    Book,
    Calc,
    Input,
    Item,
    Sheet,
    first_problem,
    headers,
    label,
    note,
    result,
    unless,
    verdict,
)
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY
from xlsheets.workbooks.luo_juang.inputs import NAMES, PAPER
from xlsheets.workbooks.luo_juang.working import capacity_working

WIDTHS = [20, *[9] * 4, 12.5, *[9] * 3, *[12.5, 9.5] * 4]
VARIABLES = ("φ′_{tip} (deg)", "φ′_{side} (deg)", "K_{0}", "γ_{soil} (kN/m³)", "F_{50} (kN)")
MEANS = ("phi_mean", "phi_side_mean", "k0_mean", "unit_weight", "load")
COVS = ("phi_cov", "phi_side_cov", "k0_cov", "unit_weight_cov", "load_cov")
FORMATS = ("0.000", "0.000", "0.000", "0.000", "0.0")
# Above this the correlation matrix is too near singular to invert, and the two averages move as one.
AS_ONE = "[r12]>1-1E-8"

_WORKING_LAYOUT = (
    ("n_gamma", "n_q", "area", "water"),
    ("zeta_gs", "zeta_qs", "submerged", "gamma_tip"),
    ("zeta_gd", "zeta_qd", "stress_tip", "stress_below"),
    ("zeta_gr", "zeta_qr", "stress_side", "phi_rel"),
    ("poisson", "strain", "i_r", "i_rr"),
    ("q_side", "q_tip", "weight", "q_uls"),
)


@dataclass(frozen=True)
class Fig2:
    """One limit state's sheet."""

    sheet: Sheet

    @classmethod
    def on_new_sheet(cls, book: Book, state: str, finder: str) -> "Fig2":
        where = "Type in the yellow cells." if state == "ULS" else "The shared inputs are on the ULS sheet."
        title = f"Drilled shaft in sand: {'ultimate' if state == 'ULS' else 'serviceability'} limit state ({state})"
        introduction = (
            f"After Fig. 2 of Luo and Juang (2012). {where} {finder} finds the design point x*; the cell formulas "
            "then show that g(x*) = 0 and work out β from it."
        )
        return cls(book.sheet(state, title, introduction, WIDTHS))

    @property
    def state(self) -> str:
        return self.sheet.title

    @property
    def is_uls(self) -> bool:
        return self.state == "ULS"

    def named(self, stem: str) -> str:
        return f"{stem}_{self.state.lower()}"

    @property
    def ready(self) -> str:
        return self.named("ready")

    def entry(
        self,
        spec: Quantity | Choice,
        digits: str,
        value: float | str | None = None,
        link: str = "",
        span: int = 1,
    ) -> Item:
        name = NAMES[spec.name]
        if not self.is_uls:
            return Calc("", f'IF({name}="","",{name})', digits, span=span)
        return Input(spec, PAPER.get(spec.name, value), digits, "shaft", name, link=link, span=span)

    def add_parameters(self) -> None:
        design: list[list[Item]] = [
            ["B (m)", self.entry(DIAMETER, "0.00")],
            ["D (m)", self.entry(DEPTH, "0.00")],
            ["F_{50} (kN)", self.entry(LOAD, "0")],
        ]
        if not self.is_uls:
            design.append(["y_{a} (mm)", Input(SETTLEMENT, PAPER["settlement_mm"], "0.0", "settlement")])
        self.sheet.block("B5", "Design parameters", design)
        self.sheet.block(
            "E5",
            "Constant inputs",
            [
                [
                    label("Concrete γ_{con} (kN/m³)", 3),
                    self.entry(CONCRETE_WEIGHT, "0.0", 24, span=2),
                ],
                [label("Stress ratio (K/K_{0})_{n}", 3), self.entry(capacity.K_RATIO, "0.00", 1, span=2)],
                [label("Soil modulus E_{d} (MPa)", 3), self.entry(SOIL_MODULUS, "0.0", span=2)],
                [label("Water table depth (m)", 3), self.entry(WATER_DEPTH, "0.0", span=2)],
            ],
        )

    def add_soil(self, design_point: list[str]) -> None:
        """`design_point` holds the formula of each x*."""
        moments: list[list[Item]] = [
            [self.entry(PHI_MEAN, "0.0"), self.entry(PHI_COV, "0.000")],
            [
                self.entry(luo_juang.PHI_SIDE_MEAN, "0.0", link="phi_mean"),
                self.entry(luo_juang.PHI_SIDE_COV, "0.000", link="phi_cov"),
            ],
            [self.entry(K0, "0.00"), self.entry(luo_juang.K0_COV, "0.000", 0)],
            [self.entry(UNIT_WEIGHT, "0.0"), self.entry(luo_juang.UNIT_WEIGHT_COV, "0.000", 0)],
            [Calc("", "load", "0"), self.entry(luo_juang.LOAD_COV, "0.000", 0)],
        ]
        self.sheet.block(
            "B11",
            "Soil parameters and load (lognormal), and their equivalent normals at the design point",
            [
                headers("", "Mean", "COV", "η", "λ", "x*", "μ^{N}", "σ^{N}"),
                *([title, *pair] for title, pair in zip(VARIABLES, moments, strict=True)),
            ],
        )
        logarithms: list[list[Item]] = [
            [
                Calc(f"eta{i}", f"SQRT(LN(1+{cov}^2))", "0.000"),
                Calc(f"lambda{i}", f"LN({mean})-[eta{i}]^2/2", "0.000"),
            ]
            for i, (mean, cov) in enumerate(zip(MEANS, COVS, strict=True), 1)
        ]
        self.sheet.rows("E13", logarithms, when='[Checks.shaft]=""')
        normals: list[list[Item]] = [
            [
                Calc(f"x{i}", formula, digits),
                Calc(f"mu{i}", f"[x{i}]*(1-LN([x{i}])+[lambda{i}])", digits),
                Calc(f"sigma{i}", f"[x{i}]*{log_sd(i)}", "0.0000" if i < 5 else "0.0"),
            ]
            for i, (formula, digits) in enumerate(zip(design_point, FORMATS, strict=True), 1)
        ]
        self.sheet.rows("G13", normals, when=self.ready)
        self.sheet.define("x", "G13:G17", self.named("design_point"))

    def add_working(self) -> None:
        cells = capacity_working(
            b="diameter",
            d="depth",
            phi_tip="[x1]",
            phi_side="[x2]",
            k0="[x3]",
            gamma="[x4]",
            modulus_mpa="soil_modulus_mpa",
            water="water_depth",
            concrete="concrete_weight",
            k_ratio="k_ratio",
        )
        rows = [[item for key in keys for item in cells[key]] for keys in _WORKING_LAYOUT]
        heading = "Calculate W, Q_{side} and Q_{tip} at x* (Eqs. 1–5; ζ factors after Kulhawy 1991)"
        self.sheet.block("K5", heading, rows, when=self.ready)
        if self.is_uls:
            return
        self.sheet.block(
            "K13",
            "Load at the allowable settlement: Q_{SLS} = 0.625 a (y_{a}/B)^{b} Q_{ULS} (Eq. 6)",
            [
                [
                    "a",
                    Input(capacity.CURVE_A, capacity.USUAL_A, "0.00", "settlement", "curve_a"),
                    "b",
                    Input(capacity.CURVE_B, capacity.USUAL_B, "0.00", "settlement", "curve_b"),
                    "Q_{SLS}/Q_{ULS}",
                    Calc("ratio", "0.625*curve_a*(settlement_mm/1000/diameter)^curve_b", "0.0000"),
                    "Q_{SLS} (kN)",
                    Calc("q_sls", "[ratio]*[q_uls]", "0.00"),
                ]
            ],
            when=self.ready,
        )

    def add_spatial(self, reductions: list[str], rho: str) -> None:
        """`reductions` are the formulas of Γ² over `[length1]`, `[length2]` and `[length12]`."""
        lengths = (
            ("1", "tip, 2B", "2*diameter"),
            ("2", "side, D", "depth"),
            ("12", "both", "[length1]+[length2]"),
        )
        self.sheet.block(
            "B19",
            "Spatial parameters (Eqs. 7, 8)",
            [
                ["θ (m)", self.entry(spatial.THETA, "General"), "ρ_{1,2}"],
                [],
                [],
                [],
                ["Correlation model", self.entry(spatial.MODEL, "General", "exponential", span=3)],
            ],
        )
        checked = '[Checks.shaft]=""'
        self.sheet.rows("E20", [[Calc("rho", rho, "0.000")]], when=checked)
        rows: list[list[Item]] = [
            [
                f"D_{{{index}}}: {meaning} (m)",
                Calc(f"length{index}", length, "0.00"),
                f"Γ²(D_{{{index}}})",
                Calc(f"reduction{index}", reduction, "0.000"),
            ]
            for (index, meaning, length), reduction in zip(lengths, reductions, strict=True)
        ]
        self.sheet.rows("B21", rows, when=checked)

    def add_matrix(self) -> None:
        matrix: list[list[Item]] = [[float(i == j) for j in range(5)] for i in range(5)]
        # A constant is correlated with nothing.
        matrix[0][1] = Calc("r12", f"IF({log_sd(1)}*{log_sd(2)}>0,[rho],0)", "0.000")
        matrix[1][0] = Calc("", "[r12]", "0.000")
        self.sheet.block("G19", "Correlation matrix ρ", matrix, when=self.ready)
        self.sheet.define("matrix", "G20:K24")
        reduced = [[Calc(f"n{i}", f"IF([sigma{i}]>0,([x{i}]-[mu{i}])/[sigma{i}],0)", "0.0000")] for i in range(1, 6)]
        self.sheet.block("M19", "(x* − μ^{N})/σ^{N}", reduced, when=self.ready)

    def add_results(self) -> None:
        def length(first: int) -> str:
            n, matrix = f"[n{first}:n5]", f"[matrix#{first}-,{first}-]"
            return f"SQRT(SUMPRODUCT({n},MMULT(MINVERSE({matrix}),{n})))"

        # β is negative where x* lies on the strong side of the medians.
        beta = f"IF(SUM([n1:n4])>[n5],-1,1)*IF({AS_ONE},{length(2)},{length(1)})"
        capacity = "[q_uls]" if self.is_uls else "[q_sls]"
        name = self.named("beta")
        self.sheet.block(
            "O19",
            "Results",
            [
                [
                    label(f"Q_{{{self.state}}} (kN)", 2),
                    Calc("", f'IF({self.ready},{capacity},"")', "0.00", span=2),
                ],
                [
                    label("g(x*) (kN)", 2),
                    Calc(
                        "g",
                        f'IF({self.ready},{capacity}-[x5],"")',
                        "0.000",
                        name=self.named("g"),
                        span=2,
                    ),
                ],
                [label("β", 2), result(name, unless("[problem]", beta), BETA, 2)],
                [
                    label("p_{f}", 2),
                    result(self.named("pf"), f"IF(ISNUMBER({name}),NORMSDIST(-{name}),{name})", PROBABILITY, 2),
                ],
            ],
        )

    def add_verdict(self, row: int, problem: str, doubt: str, *elsewhere: str) -> None:
        """`problem` withholds the working and β; `doubt` and the problems `elsewhere` withhold the verdict."""
        groups = ("[Checks.shaft]",) if self.is_uls else ("[Checks.shaft]", "[Checks.settlement]")
        messages = {"input_problem": first_problem(*groups), "problem": problem, "doubt": doubt}
        self.sheet.hidden_rows(row, messages | {"ready": '[problem]=""'})
        self.sheet.names[self.ready] = self.sheet.keys["ready"]
        beta, target = self.named("beta"), self.named("target")
        outcome = (
            f'IF({beta}>={target},"OK: ","NOT OK: ")&"{self.state} β = "&FIXED({beta},3,TRUE)'
            f'&IF({beta}>={target}," meets"," is below")&" the target of "&{target}'
        )
        overall = first_problem("[Checks.all]", "[doubt]", *elsewhere, otherwise=outcome)
        self.sheet.rows("B3", [[verdict(self.named("verdict"), overall, self.sheet.width)]])

    def add_notes(self) -> None:
        notes = (
            "Averaging acts on ln φ′: σ^{N} = x* η Γ, while λ keeps the unreduced η. A COV of 0 makes a constant.",
            "φ′_{side} follows φ′_{tip} until you type over it. θ and the water table may be inf.",
        )
        self.sheet.rows("K16", [[note(text, 8)] for text in notes])


def log_sd(variable: int) -> str:
    """The standard deviation of ln x, after averaging."""
    return f"[eta{variable}]" + (f"*SQRT([reduction{variable}])" if variable <= 2 else "")
