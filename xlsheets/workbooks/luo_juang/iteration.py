"""FORM written out in cells, for the portable edition. It follows reliability/descent.py step for step."""

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.methods.kulhawy import PHI_CEILING
from xlsheets.shaft_inputs import ATMOSPHERIC_PRESSURE, WATER_UNIT_WEIGHT
from xlsheets.workbooks.kit import Book, Calc, Sheet, first_problem, headers, verdict

_STEPS = 24
_NUDGE = "1E-6"
_AXES = range(1, 6)
_NAMES = ("φ′_{tip}", "φ′_{side}", "K_{0}", "γ", "F")
# The design point is turned by these angles, in the plane of the two friction angles, to look for a nearer one.
_TURNS = (4, 13, 25, 40, 55, 75, 95, -4, -13, -25, -40, -55, -75, -95)
_READY = "[go]"
_FORMATS = dict.fromkeys(("F", "F*", "W", "I_{rr}", "Q_{tip}", "Q_{side}"), "0.0") | dict.fromkeys(
    ("trial", "last kept", "sign", "nearer points"), "0"
)

_Column = tuple[str, str, str]  # key, title, formula


def iteration_title(state: str) -> str:
    return f"FORM {state}"


def add_iteration(book: Book, state: str) -> None:
    sheet = book.sheet(
        iteration_title(state),
        f"The search for the {state} design point",
        "Nothing is typed here. u holds five independent standard normals, and G = ln(resistance/demand) is 0 where "
        "g is. Each trial takes the Hasofer–Lind–Rackwitz–Fiessler step from the last trial that was kept, with its "
        "part along the surface scaled for curvature. A trial that does not lower the merit is dropped and the step "
        "halved. A step fraction of 0 marks the end.",
        [9] * 30,
    )
    row = _add_constants(sheet, state)
    row = _add_outcome(sheet, row, state)
    row = _add_table(sheet, row, "Trials", [_trial(k) for k in range(1, _STEPS + 1)])
    points = {f"{k}_{axis}": _nudged(k, axis) for k in range(1, _STEPS + 1) for axis in range(6)}
    points |= {f"turn{i}": _turned(angle) for i, angle in enumerate(_TURNS)}
    rows = [_evaluation(key, u) for key, u in points.items()]
    _add_table(sheet, row, "G at each trial, at a small nudge along each axis, and around the design point", rows)


def _add_table(sheet: Sheet, row: int, heading: str, rows: list[list[_Column]]) -> int:
    cells = [[Calc(key, formula, _FORMATS.get(title, "0.0000")) for key, title, formula in r] for r in rows]
    titles = headers(*(title for _, title, _ in rows[-1]))
    return sheet.block(f"B{row}", heading, [titles, *cells], when=_READY)


def _add_constants(sheet: Sheet, state: str) -> int:
    def log_sd(i: int) -> str:
        return f"[{state}.eta{i}]" + f"*SQRT([{state}.reduction{i}])" * (i <= 2)

    water = "IF(ISNUMBER(water_depth),MIN(water_depth,depth+diameter),depth+diameter)"
    submerged = "MAX(depth-[water],0)"
    ratio = "1" if state == "ULS" else "0.625*curve_a*(settlement_mm/1000/diameter)^curve_b"
    constants: list[_Column] = [
        *(
            (f"sd{i}", f"ηΓ of {name}" if i <= 2 else f"η of {name}", log_sd(i))
            for i, name in zip(_AXES, _NAMES, strict=True)
        ),
        ("rho", "ρ", f"IF([sd1]*[sd2]>0,[{state}.rho],0)"),
        ("area", "A", "PI()*diameter^2/4"),
        ("water", "z_{w}", water),
        ("at_tip", "water at D", f"{WATER_UNIT_WEIGHT}*{submerged}"),
        ("on_side", "water on side", f"[at_tip]*{submerged}/(2*depth)"),
        ("below", "water at D + B/2", f"{WATER_UNIT_WEIGHT}*MAX(depth+diameter/2-[water],0)"),
        ("wedge", "water D to D + B", f"{WATER_UNIT_WEIGHT}*(depth+diameter-[water])-[at_tip]"),
        ("weight", "W", "[area]*(concrete_weight*depth-[at_tip])"),
        ("ratio", "Q/Q_{ULS}", ratio),
    ]
    return _add_table(sheet, 5, "Constants (m, kN, kPa)", [constants])


def _add_outcome(sheet: Sheet, row: int, state: str) -> int:
    def last(column: str) -> str:
        return _kept(column, _STEPS)

    point = [f"[u{i}]" for i in _AXES]
    outcome: list[_Column] = [
        *((f"u{i}", f"u*_{{{i}}}", f"{last(f'u{i}')}-{last('gap')}*{last(f'n{i}')}") for i in _AXES),
        *((f"x{i}", f"{name}*", x) for i, name, x in zip(_AXES, _NAMES, _values(point), strict=True)),
        ("side", "sign", "IF([g_1_0]<0,-1,1)"),
        ("radius", "|u*|", "SQRT(SUMSQ([u1:u5]))"),
        ("off", "off the surface", f"ABS({last('gap')})/(1+[radius])"),
        ("skew", "off the normal", f"SQRT({last('drift')})/(1+[radius])"),
        ("nearer", "nearer points", f'COUNTIF([g_turn0:g_turn{len(_TURNS) - 1}],IF([side]>0,"<0",">0"))'),
    ]
    end = _add_table(sheet, row, "Outcome", [outcome])
    unsettled = (
        f"{CELL_ERROR_PREFIX} the {state} iteration has not converged on the nearest design point; "
        "use the full luo-juang workbook for this case"
    )
    constant = f"{CELL_ERROR_PREFIX} nothing is random, so there is no finite β: give a variable a COV above 0"
    settled = f"IFERROR(AND([off]<1E-4,[skew]<1E-3,[nearer]=0,MAX([x1:x2])<{PHI_CEILING}),FALSE)"
    problem = first_problem(
        f"[{state}.input_problem]", otherwise=f'IF(SUM([sd1:sd5])=0,"{constant}",IF({settled},"","{unsettled}"))'
    )
    beta = 'IF([problem]="",[side]*[radius],[problem])'
    status = 'IF([problem]="","Converged: β = "&FIXED([beta],3,TRUE),[problem])'
    sheet.rows("B3", [[verdict(f"iteration_{state.lower()}", status, 15)]])
    sheet.hidden_rows(end, {"go": f'[{state}.input_problem]=""', "problem": problem, "beta": beta})
    return end + 3


def _values(u: list[str]) -> list[str]:
    z = [u[0], f"([rho]*{u[0]}+SQRT(1-[rho]^2)*{u[1]})", *u[2:]]
    return [f"EXP([ULS.lambda{i}]+MIN([sd{i}]*{value},50))" for i, value in zip(_AXES, z, strict=True)]


def _nudged(k: int, axis: int) -> list[str]:
    return [f"([u{i}_{k}]+{_NUDGE})" if i == axis else f"[u{i}_{k}]" for i in _AXES]


def _turned(degrees: int) -> list[str]:
    cos, sin = f"COS(RADIANS({degrees}))", f"SIN(RADIANS({degrees}))"
    turned = (f"([u1]*{cos}-[u2]*{sin})", f"([u1]*{sin}+[u2]*{cos})", "[u3]", "[u4]", "[u5]")
    return [f"0.9999*{value}" for value in turned]


def _evaluation(key: str, u: list[str]) -> list[_Column]:
    tip, side, k0, gamma, load = _values(u)
    stress = "MAX({gamma}*(depth+diameter/2)-[below],1E-9)"
    wedge = "0.6*MAX({gamma}*diameter-[wedge],0)*({nq}+1)*{tan}"
    surcharge = "MAX({gamma}*depth-[at_tip],0)*{nq}*(1+{tan})*(1+2*{tan}*(1-{sin})^2*ATAN(depth/diameter))"
    softness = f"(2.2+0.6*{{rel}})*{{tan}}/(1000*soil_modulus_mpa)+0.005*(1-{{rel}})/{ATMOSPHERIC_PRESSURE}"
    columns = {
        "tip": (_NAMES[0], f"MIN({tip},{PHI_CEILING})"),
        "side": (_NAMES[1], f"MIN({side},{PHI_CEILING})"),
        "k0": (_NAMES[2], k0),
        "gamma": (_NAMES[3], gamma),
        "load": ("F", load),
        "tan": ("tan φ′_{tip}", "TAN(RADIANS({tip}))"),
        "sin": ("sin φ′_{tip}", "SIN(RADIANS({tip}))"),
        "nq": ("N_{q}", "(1+{sin})/(1-{sin})*EXP(PI()*{tan})"),
        "rel": ("φ_{rel}", "MIN(MAX(({tip}-25)/20,0),1)"),
        "irr": ("I_{rr}", f"1/({stress}*({softness})+1E-30)"),
        "zeta": ("ζ_{r}", "EXP(MIN(3.07*{sin}*LOG10(2*{irr})/(1+{sin})-3.8*{tan},0))"),
        "qtip": ("Q_{tip}", f"[area]*{{zeta}}*({wedge}+{surcharge})"),
        "qside": ("Q_{side}", "PI()*diameter*depth*k_ratio*{k0}*MAX({gamma}*depth/2-[on_side],0)*TAN(RADIANS({side}))"),
        "g": ("G", "LN(({qtip}+{qside}+1E-30)/({load}/[ratio]+[weight]))"),
    }
    here = {name: f"[{name}_{key}]" for name in columns}
    return [(f"{name}_{key}", title, formula.format(**here)) for name, (title, formula) in columns.items()]


def _kept(column: str, k: int) -> str:
    """That column of the last trial kept, up to trial k."""
    return f"INDEX([{column}_1:{column}_{k}],[kept_{k}])"


def _trial(k: int) -> list[_Column]:
    def before(column: str) -> str:
        return _kept(column, k - 1)

    def vector(stem: str) -> str:
        return f"[{stem}1_{k}:{stem}5_{k}]"

    def each(stem: str, formula: str) -> dict[str, tuple[str, str]]:
        return {f"{stem}{i}": (f"{stem}_{{{i}}}", formula.replace("@", str(i))) for i in _AXES}

    first = k == 1
    differences = ",".join(f"[g_{k}_{i}]-[g_{k}_0]" for i in _AXES)
    overlap = "+".join(f"[d{i}_{k}]*{before(f'd{i}')}" for i in _AXES)
    secant = f"[fraction_{k - 1}]*{before('scale')}*{before('drift')}/({before('drift')}-({overlap}))"
    going = f"[fraction_{k - 1}]>0"
    informative = f"AND({going},MAX({before('gap')}^2,1E-5)<{before('drift')},{overlap}<{before('drift')})"
    gap_before = f"[g_{k}_0]/{before('slope')}"
    merit_after = f"SUMSQ({vector('u')})/2+{gap_before}*({before('gap')}-{before('along')}+2*{gap_before})"
    is_better = f"AND({going},[slope_{k}]>1E-12,{merit_after}<{before('merit')})"
    done = f"{_kept('gap', k)}^2+{_kept('drift', k)}<1E-10"
    fraction = "1" if first else f"IF([kept_{k}]={k},1,[fraction_{k - 1}]/2)"
    columns = {
        "number": ("trial", str(k)),
        **each("u", "0" if first else f"{before('u@')}+[fraction_{k - 1}]*{before('s@')}"),
        "slope": ("|∇G|", f"MAX(SQRT(SUMSQ({differences}))/{_NUDGE},1E-12)"),
        **each("n", f"([g_{k}_@]-[g_{k}_0])/{_NUDGE}/[slope_{k}]"),
        "gap": ("G/|∇G|", f"[g_{k}_0]/[slope_{k}]"),
        "along": ("u·n", f"SUMPRODUCT({vector('u')},{vector('n')})"),
        **each("d", f"[along_{k}]*[n@_{k}]-[u@_{k}]"),
        "drift": ("|d|²", f"SUMSQ({vector('d')})"),
        "scale": ("scale", "1" if first else f"IF({informative},MIN({secant},10),{before('scale')})"),
        **each("s", f"[scale_{k}]*[d@_{k}]-[gap_{k}]*[n@_{k}]"),
        "merit": ("merit", f"SUMSQ({vector('u')})/2+[gap_{k}]*(3*[gap_{k}]-[along_{k}])"),
        "kept": ("last kept", "1" if first else f"IF({is_better},{k},[kept_{k - 1}])"),
        "fraction": ("step fraction", f"IF({done},0,{fraction})"),
    }
    return [(f"{name}_{k}", title, formula) for name, (title, formula) in columns.items()]
