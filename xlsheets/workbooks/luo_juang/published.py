"""Every number that Luo and Juang (2012) print for their example, and how to compute it."""

from xlsheets.workbooks.kit import Book, literal, worksheet_call
from xlsheets.workbooks.kit.published_sheet import Figure, add_published
from xlsheets.workbooks.luo_juang import inputs
from xlsheets.workbooks.luo_juang.inputs import PAPER, paper_call
from xlsheets.workbooks.luo_juang.working import capacity_working

_ULS, _SLS = literal("ULS"), literal("SLS")
_NOT_NEAREST = "The published x* lies on g = 0 but is not the nearest such point, as when Solver stops early."

# For each COV and θ: (ULS depth, SLS depth, cost) at B = 0.9, 1.2 and 1.5 m, then the diameter chosen.
_TABLES = {
    (2, 0.07): (
        ((3.4, 4.8, 1240), (2.0, 3.2, 1240), (2.0, 2.4, 1260), 1.2),
        ((4.0, 5.8, 1500), (2.6, 4.0, 1550), (2.0, 2.8, 1465), 1.5),
        ((4.6, 6.2, 1600), (2.8, 4.4, 1700), (2.0, 3.4, 1780), 0.9),
    ),
    (3, 0.15): (
        ((4.6, 6.2, 1600), (2.8, 4.4, 1700), (2.0, 3.0, 1570), 1.5),
        ((6.0, 8.0, 2070), (4.0, 5.8, 2245), (2.8, 4.4, 2300), 0.9),
        ((7.4, 9.4, 2430), (5.2, 7.2, 2785), (3.6, 5.6, 2930), 0.9),
    ),
}
_LARGER_LOAD_DEPTHS = ("6.0", "8.0", "9.8")
_FIG2_CELLS = {
    "n_gamma": "6.1263",
    "n_q": "7.0136",
    "zeta_gs": "0.6000",
    "zeta_qs": "1.3822",
    "zeta_gd": "1.0000",
    "zeta_qd": "1.4085",
    "zeta_gr": "1.0000",
    "zeta_qr": "1.0000",
    "stress_side": "21.399",
    "phi_rel": "0.0000",
    "poisson": "0.1000",
    "strain": "0.0024",
    "i_r": "486.24",
    "i_rr": "223.67",
    "q_side": "181",
    "q_tip": "686.34",
    "weight": "67",
    "q_uls": "800",
}
_DEPTHS = {"depth": None, "depth_min": 2, "depth_max": 12, "depth_step": 0.2}


def add_published_figures(book: Book) -> None:
    tip, side = map(literal, inputs.PAPER_DESIGN_POINT)
    working = capacity_working("1.2", "4.2", tip, side, "1", "20", "20", "0", "24", "1")
    sections = {
        "Fig. 2 and §4.2: B = 1.2 m, D = 4.2 m, COV = 0.2, θ = 3 m": _example(),
        f"Fig. 2's cells, with its own x* typed in ({tip}°, {side}°); the tolerance allows for their rounding": [
            *(
                _at_typed_point(working[key][0], printed, working[key][1].formula, key)
                for key, printed in _FIG2_CELLS.items()
            ),
            *_equivalent_normals(),
        ],
        **{f"Table {n}: COV = {cov}; costs are printed to the nearest 5 or 10": _table(n, cov) for n, cov in _TABLES},
        "§4.6: F = 1200 kN, B = 1.2 m, COV = 0.15": _larger_load(),
        "Not in the paper: values from an independent implementation": _further_checks(),
    }
    sheet = add_published(book, "Luo and Juang (2012)", sections)
    rest = [pair for key, pair in working.items() if key not in _FIG2_CELLS]
    sheet.block(f"B{sheet.last_row + 2}", "Further working at the published x*", rest)
    sheet.unshown_table("point", paper_call("rbd_shaft_design_point", limit_state=_ULS), 6, 6)
    for number, cov in _TABLES:
        for index, theta in enumerate(inputs.PAPER_THETAS):
            sheet.unshown_table(f"table{number}_{index}", _search(cov, theta), 4, 7)


def _example() -> list[Figure]:
    def reduction(length: float) -> str:
        return worksheet_call("rbd_vrf", length=length, theta=3)

    beta = paper_call("rbd_shaft_beta", limit_state=_ULS)
    return [
        Figure("Γ²(2.4 m)", "0.626", reduction(2.4), "0.62648"),
        Figure("Γ²(4.2 m)", "0.475", reduction(4.2), "0.47470"),
        Figure("Γ²(6.6 m)", "0.353", reduction(6.6), "0.35251"),
        Figure(
            "ρ between the two averages",
            "0.307",
            worksheet_call("rbd_rho", length_1=2.4, length_2=4.2, theta=3),
            "0.30681",
        ),
        Figure("ULS β", "2.588", beta, "2.57491", _NOT_NEAREST),
        Figure("ULS p_{f}", "0.0048", f"NORMSDIST(-{beta})", "0.00501", "Follows from β."),
        Figure("x* of φ′_{tip} (deg)", "20.9", "[point#2,2]", "20.997", "The nearest design point; see β."),
        Figure("x* of φ′_{side} (deg)", "28.1", "[point#3,2]", "27.290", "The nearest design point; see β."),
        Figure(
            "ULS p_{f} at θ = 100 m",
            "0.0267",
            f"NORMSDIST(-{paper_call('rbd_shaft_beta', limit_state=_ULS, theta=100)})",
            "0.02670",
        ),
        Figure(
            "Q_{ULS} in the Results block (kN)",
            "3829",
            _capacity(32, 4.2),
            "2743.15",
            "Not reproduced. Q_{ULS} is 800 kN at x*, as Fig. 2's own working shows, and this at the mean φ′.",
        ),
    ]


def _at_typed_point(item: str, printed: str, formula: str, key: str = "") -> Figure:
    """±0.005° in x* moves a cell by up to 0.07 %."""
    half_digit = 0.5 / 10 ** len(printed.partition(".")[2])
    return Figure(item, printed, formula, tolerance=float(f"{max(half_digit, 0.0007 * float(printed)):.2g}"), key=key)


def _equivalent_normals() -> list[Figure]:
    eta, log_median = "SQRT(LN(1.04))", "(LN(32)-LN(1.04)/2)"
    figures = [Figure("η", "0.198", eta), Figure("λ", "3.446", log_median)]
    reduced = []
    rows = zip(
        ("tip", "side"),
        inputs.PAPER_DESIGN_POINT,
        (2.4, 4.2),
        ("29.401", "31.203"),
        ("3.2791", "3.8369"),
        strict=True,
    )
    for place, x, length, mean, sd in rows:
        log_sd = f"{eta}*SQRT({worksheet_call('rbd_vrf', length=length, theta=3)})"
        figures.append(_at_typed_point(f"μ^{{N}} of φ′_{{{place}}}", mean, f"{x}*(1-LN({x})+{log_median})"))
        figures.append(_at_typed_point(f"σ^{{N}} of φ′_{{{place}}}", sd, f"{x}*{log_sd}"))
        reduced.append(f"((LN({x})-{log_median})/({log_sd}))")
    rho = worksheet_call("rbd_rho", length_1=2.4, length_2=4.2, theta=3)
    beta = f"SQRT({reduced[0]}^2+({reduced[1]}-{rho}*{reduced[0]})^2/(1-{rho}^2))"
    return [*figures, _at_typed_point("β", "2.588", beta)]


def _search(cov: float, theta: float | str) -> str:
    def row(values: tuple[float, ...]) -> str:
        return "{" + ",".join(map(literal, values)) + "}"

    return paper_call(
        "rbd_cheapest_design",
        diameter=None,
        diameters=row(inputs.PAPER_DIAMETERS),
        unit_costs=f"{row(inputs.PAPER_UNIT_COSTS)}/{inputs.PAPER_COST_LENGTH}",
        target_uls=inputs.PAPER_TARGETS["ULS"],
        target_sls=inputs.PAPER_TARGETS["SLS"],
        phi_cov=cov,
        theta=literal(theta),
        **_DEPTHS,
    )


def _table(number: int, cov: float) -> list[Figure]:
    figures = []
    for index, (theta, (*designs, chosen)) in enumerate(zip(inputs.PAPER_THETAS, _TABLES[number, cov], strict=True)):
        table, place = f"table{number}_{index}", f"θ = {'∞' if theta == 'inf' else theta}"
        for row, (diameter, design) in enumerate(zip(inputs.PAPER_DIAMETERS, designs, strict=True), 2):
            uls, sls, cost = design
            beyond = "Deeper than the 8 m that the text gives as the end of its range." * (sls > 8)
            figures += [
                Figure(f"{place}, B = {diameter}: ULS depth (m)", f"{uls:.1f}", f"[{table}#{row},2]"),
                Figure(
                    f"{place}, B = {diameter}: SLS depth (m)",
                    f"{sls:.1f}",
                    f"[{table}#{row},3]",
                    reason=beyond,
                ),
                Figure(f"{place}, B = {diameter}: cost (USD)", str(cost), f"[{table}#{row},6]", tolerance=5),
            ]
        tie = "The paper offers 0.9 m too: its rounded costs tie, at 1240 against 1237." * (number == 2 and index == 0)
        cheapest = f"INDEX([{table}#,1],MATCH(MIN([{table}#,6]),[{table}#,6],0))"
        figures.append(Figure(f"{place}: B of the final design (m)", str(chosen), cheapest, reason=tie))
    return figures


def _larger_load() -> list[Figure]:
    case: dict[str, str | float] = {
        "limit_state": _SLS,
        "target_beta": inputs.PAPER_TARGETS["SLS"],
        "load": 1200,
        "phi_cov": 0.15,
    }
    return [
        Figure(
            f"θ = {'∞' if theta == 'inf' else theta}: SLS depth (m)",
            depth,
            paper_call("rbd_least_depth", theta=literal(theta), **case, **_DEPTHS),
        )
        for theta, depth in zip(inputs.PAPER_THETAS, _LARGER_LOAD_DEPTHS, strict=True)
    ]


def _further_checks() -> list[Figure]:
    def beta(**changes: str | float) -> str:
        return paper_call("rbd_shaft_beta", **changes)

    return [
        Figure("ULS β at θ = ∞", "", beta(limit_state=_ULS, theta='"inf"'), "1.90984"),
        Figure("SLS β at θ = 3 m", "", beta(limit_state=_SLS), "0.99584"),
        Figure("ULS β for B = 0.9 m, D = 2 m", "", beta(limit_state=_ULS, diameter=0.9, depth=2), "-0.28677"),
        Figure("Q_{ULS} at φ′ = 40°, D = 20 m, where ζ_{qr} < 1 (kN)", "", _capacity(40, 20), "20637.3"),
    ]


def _capacity(phi: float, depth: float) -> str:
    ground = {name: PAPER[name] for name in ("diameter", "unit_weight", "k0", "soil_modulus_mpa", "water_depth")}
    return worksheet_call("rbd_q_uls", depth=depth, phi_tip=phi, phi_side=phi, **ground)
