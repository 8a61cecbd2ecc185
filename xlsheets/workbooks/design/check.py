"""The Check sheet: one mark at its design point, in the manner of Luo and Juang's Fig. 2."""

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.job.ground import MOST_LAYERS
from xlsheets.job.limit_states import SLS_MODELS, TIP_POISSON, VARIABLE_NAMES
from xlsheets.job.random_field import AGREEMENT
from xlsheets.job.strata import MOST_SLICES
from xlsheets.papers import wang
from xlsheets.papers.luo_juang.capacity import USUAL_A, USUAL_B
from xlsheets.shaft_inputs import DEPTH, DIAMETER, LIMIT_STATE
from xlsheets.workbooks.design import plots, working
from xlsheets.workbooks.design.inputs import BASIS, ground_call
from xlsheets.workbooks.design.shafts import first_row_where
from xlsheets.workbooks.design.working import FIRST_DEPOSIT, FIRST_VARIABLE, READY
from xlsheets.workbooks.ground_sheet import pore_pressure, total_stress
from xlsheets.workbooks.kit import (
    Book,
    Calc,
    Input,
    Item,
    Sheet,
    add_chart_grid,
    first_problem,
    headers,
    label,
    number_word,
    result,
    shown,
    table_problem,
    unless,
    verdict,
    worksheet_call,
)
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY

_IS_ULS = 'LOWER(TRIM(check_state))="uls"'
_SIZE = {"diameter": "[b]", "depth": "[d]"}


def add_check(book: Book) -> None:
    sheet = book.sheet(
        "Check",
        "One mark, worked through",
        "Python finds the design point n*, in standard normal values. The cells work out the capacity there, which "
        "must equal the load, and β from n*. The simulation gives each thin slice of ground a value of its own.",
        [10] * 18,
    )
    _add_choice(sheet)
    _add_capacity(sheet)
    _add_reliability(sheet)
    _add_variables(sheet)
    row = add_chart_grid(sheet, 19, ("B:G", "H:M", "N:S"), plots.CHARTS, height=18)
    sheet.page_break(row)
    _add_stresses(sheet, row)
    row = working.add_base(sheet, working.add_averaging(sheet, row))
    sheet.page_break(row)
    _add_verdict(sheet, working.add_side(sheet, row))

    point = ground_call(
        "rbd_layered_design_point",
        limit_state="check_state",
        dead="[dead]",
        live="[live]",
        seed="seed",
        **_SIZE,
        **BASIS,
    )
    for key, call, rows, columns in (
        ("point", point, FIRST_DEPOSIT + 2 * MOST_LAYERS, 3),
        ("parts", ground_call("rbd_layered_parts", **_SIZE), MOST_SLICES + MOST_LAYERS, 4),
    ):
        sheet.unshown_table(key, f'IF([obstacle]="",{call},"")', rows, columns)


def _line(title: str, key: str, formula: str, digits: str, span: int = 3) -> list[Item]:
    return [label(title, span), Calc(key, formula, digits)]


def _add_choice(sheet: Sheet) -> None:
    def scheduled(key: str) -> str:
        return f"INDEX([Shafts.{key}],[row])"

    choice: list[list[Item]] = [
        [label("Mark; blank for the first", 3), Input(None, None, "@", name="check_mark")],
        [label("Limit state", 3), Input(LIMIT_STATE, "ULS", group="check", name="check_state")],
    ]
    for spec in (DIAMETER, DEPTH):
        trial = Input(spec, None, group="check", name=f"check_{spec.name}", may_be_blank=True)
        choice.append([label(f"Try another {spec.name} (m)", 3), trial])
    row = sheet.block("B5", "Choose", choice)
    shaft = [
        _line("Mark", "mark", scheduled("mark") + '&""', "General"),
        _line("Diameter B (m)", "b", f'IF(check_diameter="",{scheduled("diameter")},check_diameter)', "0.00"),
        _line("Depth D (m)", "d", f'IF(check_depth="",{scheduled("depth")},check_depth)', "0.00"),
        _line("Mean dead load (kN)", "dead", scheduled("dead"), "0"),
        _line("Mean live load (kN)", "live", scheduled("live"), "0"),
    ]
    sheet.block(f"B{row}", "The shaft", shaft, when="[row]>0")


def _add_capacity(sheet: Sheet) -> None:
    settlement = worksheet_call(
        "rbd_tz_capacity",
        settlement_mm="settlement_mm",
        diameter="[b]",
        bonded_length="[d]",
        free_length=0,
        interface_modulus_mpa="[x#9]*SUMPRODUCT([interface],[thickness])/[d]",
        interface_strength="[q_side]/(PI()*[b]*[d])",
        concrete_modulus_mpa="concrete_modulus_mpa",
        tip_modulus_mpa="[x#9]/("
        + "+".join(
            f"IF(ISNUMBER([share#{i}]),[share#{i}]/[Ground.soil_modulus_mpa#{i}],0)" for i in range(1, MOST_LAYERS + 1)
        )
        + ")",
        tip_poisson=TIP_POISSON,
        tip_capacity="[q_base]",
    )
    q_sls = (
        f'IF([model]="{SLS_MODELS[0]}",0.625*{USUAL_A}*(settlement_mm/1000/[b])^{USUAL_B}*[q_uls],'
        f'IF([model]="{SLS_MODELS[1]}",[q_uls]/([x#7]*1000*[b]/settlement_mm+[x#8]),{settlement}-[weight]))'
    )
    rows = [
        _line("Q_{side} (kN)", "q_side", "SUM([force])", "0.0"),
        _line("Q_{base} (kN), layers in series", "q_base", "PI()*[b]^2/4/SUM([tip_softness])", "0.0"),
        _line("Buoyant weight W (kN)", "weight", "PI()*[b]^2/4*(concrete_weight*[d]-[water_tip])", "0.0"),
        _line("Q_{ULS} (kN)", "q_uls", "[q_side]+[q_base]-[weight]", "0.0"),
        _line("Settlement model", "model", shown("[point#4,2]"), "General"),
        _line("Q_{SLS} (kN)", "q_sls", f'IF({_IS_ULS},"",{q_sls})', "0.0"),
        _line("Load (kN)", "load", "[x#10]+[x#11]", "0.0"),
        _line("g = Q − load (kN)", "g", f"IF({_IS_ULS},[q_uls],[q_sls])-[load]", "0.00"),
    ]
    sheet.block("F5", "At the design point", rows, READY)


def _add_reliability(sheet: Sheet) -> None:
    beta = "IF([point#1,2]<0,-1,1)*SQRT(SUMSQ([n])+SUM([beta_part]))"
    needed = (
        f"IF({_IS_ULS},IF(ISNUMBER(INDEX([Shafts.needed],[row])),INDEX([Shafts.needed],[row]),target_uls),target_sls)"
    )
    rows: list[list[Item]] = [
        [label("β, from these cells", 3), result("check_beta", beta, BETA)],
        [label("p_{f}", 3), result("check_pf", "NORMSDIST(-check_beta)", PROBABILITY)],
        _line("β needed", "needed", needed, BETA),
        _line("β, from Python", "python", "[point#1,2]", BETA),
        [label("β, by random-field simulation", 3), result("check_simulated_beta", shown("[point#2,2]"), BETA)],
        _line("95 % from", "low", shown("[point#3,2]"), BETA),
        _line("95 % to", "high", shown("[point#3,3]"), BETA),
    ]
    sheet.block("J5", "Reliability", rows, READY)


def _add_variables(sheet: Sheet) -> None:
    curve = [(wang.DATABASE[p], f"{wang.DATABASE[f'{p}_sd']}/{wang.DATABASE[p]}") for p in "ab"]
    lognormals = [*[None] * 6, *curve, (1, "moduli_cov"), ("[dead]", "dead_cov"), ("[live]", "live_cov")]
    rows: list[list[Item]] = [headers(("Variable", 3), "n*", "x*", "α")]
    for i, (name, moments) in enumerate(zip(VARIABLE_NAMES, lognormals, strict=True), 1):
        value = '"see below"'
        if moments:
            value = f"{moments[0]}/SQRT(1+({moments[1]})^2)*EXP(SQRT(LN(1+({moments[1]})^2))*[n#{i}])"
        normal, alpha = (Calc("", f"[point#{FIRST_VARIABLE + i},{column}]", "0.000") for column in (2, 3))
        rows.append(
            [
                label(name[0].upper() + name[1:], 3),
                normal,
                Calc("", value, "0.0" if "load" in name else "0.0000"),
                alpha,
            ]
        )
    end = sheet.block("N5", "Variables that are not averaged", rows, READY)
    for key, letter in (("n", "Q"), ("x", "R"), ("alpha", "S")):
        sheet.define(key, f"{letter}7:{letter}{end - 2}")


def _add_stresses(sheet: Sheet, row: int) -> None:
    def effective(depth: str) -> str:
        return f"MAX({total_stress(depth)}-{pore_pressure(depth)},1E-6)"

    rows = [
        _line("σ_{v} at D", "total_tip", total_stress("[d]"), "0.0"),
        _line("Pore pressure at D", "water_tip", pore_pressure("[d]"), "0.0"),
        _line("σ′_{v} at D", "stress_tip", "MAX([total_tip]-[water_tip],1E-6)", "0.0"),
        _line("σ′_{v} at D + B/2", "stress_below", effective("([d]+[b]/2)"), "0.0"),
        _line("B γ′ below the base", "wedge", f"MAX({effective('([d]+[b])')}-[stress_tip],0)", "0.0"),
    ]
    sheet.block(f"P{row}", "Stresses at the base (kPa)", rows, READY)


def _add_verdict(sheet: Sheet, row: int) -> None:
    same = '--(TRIM([Shafts.mark]&"")=TRIM(check_mark&""))'
    not_one = f'"{CELL_ERROR_PREFIX} check_mark must name one row of Shafts, and it names "&SUMPRODUCT({same})'
    changed = f"{CELL_ERROR_PREFIX} the Check sheet's formulas and Python disagree; was a formula changed?"
    agree = "IFERROR(AND(ABS([g])<0.001*[load],ABS(check_beta-[python])<0.002),FALSE)"
    no_size = "WARNING: there is no design to check; choose another mark, or a diameter and a depth to try"
    messages = {
        "first_designed": first_row_where("ISNUMBER([Shafts.depth])"),
        "row": f'IF(check_mark&""="",[first_designed],IF(SUMPRODUCT({same})=1,SUMPRODUCT({same},[Shafts.number]),0))',
        "obstacle": first_problem(
            "[Shafts.job_problem]",
            "[Checks.check]",
            otherwise=f'IF([row]=0,{not_one},IF(COUNT([b],[d])<2,"{no_size}",""))',
        ),
        "first_point": "[point#1,1]",
        "first_part": "[parts#1,1]",
        "failure": first_problem("[obstacle]", table_problem("[first_point]"), table_problem("[first_part]")),
        "is_ready": '[failure]=""',
        "problem": unless("[failure]", f'IF({agree},"","{changed}")'),
    }
    sheet.hidden_rows(row, messages)
    meets, doubtful = "[python]>=[needed]", f"IFERROR(ABS(check_simulated_beta-[python])>{AGREEMENT},TRUE)"
    tried = "&".join(f'IF({name}="",""," with {name} = "&{name}&" m")' for name in ("check_diameter", "check_depth"))
    words = (
        f'IF({meets},IF({doubtful},"WARNING","OK"),"NOT OK")&": β of "&[mark]&{tried}&" against "&check_state&" is "'
        f'&{number_word("[python]", 2)}&", and "&{number_word("[needed]", 2)}&" is needed; the simulation gives "'
        f"&{number_word('check_simulated_beta', 2)}"
    )
    sheet.rows("B3", [[verdict("check_verdict", unless("[problem]", words), sheet.width)]])
