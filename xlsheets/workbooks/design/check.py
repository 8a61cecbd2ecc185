"""The Check sheet: one mark at its design point, in the manner of Luo and Juang's Fig. 2."""

from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.job import variables
from xlsheets.job.job import DEPTH
from xlsheets.job.limit_state import IN_TENSION, WORKED_STATE
from xlsheets.job.settings import CONCRETE_STRENGTH
from xlsheets.job.working import most_slices
from xlsheets.methods.registry import all_methods
from xlsheets.shaft_inputs import CONCRETE_WEIGHT, DIAMETER
from xlsheets.unit_systems import System
from xlsheets.workbooks.design.calls import DESIGNS, LAYERS, WORKING, job_call
from xlsheets.workbooks.design.cells import READY, lognormal, pore_pressure
from xlsheets.workbooks.design.shafts import first_row_where
from xlsheets.workbooks.kit import (
    Axis,
    BarChart,
    Book,
    Calc,
    Input,
    Item,
    Series,
    Sheet,
    first_problem,
    headers,
    label,
    number_word,
    result,
    shown,
    unless,
    verdict,
)
from xlsheets.workbooks.kit.measures import argument_in_si, consistent
from xlsheets.workbooks.kit.styles import BETA, PROBABILITY

_AT_THE_HEAD = {"uplift": "Uplift (kN)", "cut_off": "Cut-off (m)", "scour": "Scour (m)", "cased": "Cased to (m)"}
_CODE_TERMS = 8


def add_check(book: Book, hole_room: int) -> None:
    sheet = book.sheet(
        "Check",
        "One mark, worked through",
        "Python finds the design point n*, in standard normal values. The Working sheet finds the capacity there, "
        "which must equal the load, and β follows from n*. The simulation gives each thin slice of ground a value of "
        "its own.",
        [10.5] * 17,
        is_compact=True,
    )
    left, middle, right = _add_choice(sheet), _add_capacity(sheet), _add_reliability(sheet)
    shares = BarChart(
        Axis("Source of uncertainty"), Axis("Σ α²", "0.0", least=0), [Series("α²", "[Plots.source]", "[Plots.share]")]
    )
    top, row = max(middle, right), _add_code(sheet, left)
    sheet.chart(f"H{top}:M{row - 2}", "Sensitivity", shares)
    row = max(row, _add_outcome(sheet, _add_variables(sheet)))
    units = book.units
    uplift = argument_in_si(units, "[uplift]", "kN")
    call = job_call(
        units, "rbd_job_working", limit_state="check_state", uplift=uplift, **shaft_arguments(units, "[borehole]")
    )
    _add_verdict(sheet, row, WORKING.place(sheet, call, most_slices(hole_room), "[obstacle]"))


def shaft_arguments(units: System, borehole: str) -> dict[str, str]:
    keys = {"diameter": "b", "depth": "d"} | {key: key for key in ("spacing", "cut_off", "scour", "cased")}
    return {
        "group_size": "[Check.piles]",
        "borehole": borehole,
        **{name: argument_in_si(units, f"[Check.{key}]", "m") for name, key in keys.items()},
        **{name: argument_in_si(units, f"[Check.{name}]", "kN") for name in ("dead", "live")},
    }


def _line(title: str, key: str, formula: str, digits: str) -> list[Item]:
    return [label(title, 3), Calc(key, formula, digits)]


def _add_choice(sheet: Sheet) -> int:
    def scheduled(key: str) -> str:
        return shown(f"INDEX([Shafts.{key}],[row])")

    choice: list[list[Item]] = [
        [label("Mark; blank for the first", 3), Input(None, None, "@", name="check_mark")],
        [label("Limit state", 3), Input(WORKED_STATE, "ULS", group="check", name="check_state")],
    ]
    for spec in (DIAMETER, DEPTH):
        trial = Input(spec, None, group="check", name=f"check_{spec.name}", key=f"tried_{spec.name}", may_be_blank=True)
        choice.append([label(f"Try another {spec.name} (m)", 3), trial])
    row = sheet.block("B5", "Choose", choice)
    shaft = [
        _line("Mark", "mark", scheduled("mark") + '&""', "General"),
        _line("Diameter B (m)", "b", f'IF([tried_diameter]&""="",{scheduled("diameter")},[tried_diameter])', "0.00"),
        _line("Depth D (m)", "d", f'IF([tried_depth]&""="",{scheduled("depth")},[tried_depth])', "0.00"),
        _line("Mean dead load (kN)", "dead", scheduled("dead"), "0"),
        _line("Mean live load (kN)", "live", scheduled("live"), "0"),
        _line("Shafts in the group", "piles", f'IF({scheduled("group_size")}="",1,{scheduled("group_size")})', "0"),
        _line("Their spacing (m)", "spacing", scheduled("spacing"), "0.00"),
        _line("Borehole named", "borehole", scheduled("borehole") + '&""', "General"),
        *(
            _line(title, key, f'IF({scheduled(key)}="",0,{scheduled(key)})', "General")
            for key, title in _AT_THE_HEAD.items()
        ),
    ]
    shaft.append(_line("Length (m)", "length", 'IFERROR(MAX([d]-[cut_off],0),"")', "0.00"))
    return sheet.block(f"B{row}", "The shaft", shaft, when="[row]>0")


def _add_capacity(sheet: Sheet) -> int:
    load = (
        f"{lognormal(variables.DEAD_LOAD, '[dead]', 'dead_cov')}+{lognormal(variables.LIVE_LOAD, '[live]', 'live_cov')}"
    )
    pull = lognormal(variables.LIVE_LOAD, "[uplift]", "live_cov")
    held_down = f"{IN_TENSION}*[q_side]+[weight]"
    lifted = f"{pore_pressure('[d]')}+{pore_pressure('[d]-[length]')}"
    rows = [
        _line("Area of the base (m²)", "area", "PI()*[b]^2/4", "0.000"),
        _line("Q_{side} (kN)", "q_side", "SUM([Working.slice_force])", "0.0"),
        _line("Q_{base} (kN)", "q_base", "[area]/SUM([Working.base_softness])", "0.0"),
        _line(
            "Buoyant weight W (kN)",
            "weight",
            f"[area]*({consistent(sheet.units, CONCRETE_WEIGHT)}*[length]-{lifted})",
            "0.0",
        ),
        _line("Q_{ULS} (kN)", "q_uls", f"IF([is_uplift],{held_down},[q_side]+[q_base]-[weight])", "0.0"),
        _line("Q_{SLS} (kN)", "q_sls", "[Working.q_sls]", "0.0"),
        _line("Load (kN)", "load", f"IF([is_uplift],{pull},{load})", "0.0"),
        _line("g = Q − load (kN)", "g", "IF([is_sls],[q_sls],[q_uls])-[load]", "0.00"),
    ]
    row = sheet.block("F5", "At the design point", rows, READY)
    words: list[list[Item]] = [
        [label("Governs"), Calc("", WORKING.text("governs"), style="text", span=3)],
        [label("Borehole"), Calc("hole_name", LAYERS.text("borehole", "[Working.last_row]"), style="text", span=3)],
        [label("Curve"), Calc("model", WORKING.text("sls_model"), style="text", span=3)],
    ]
    return sheet.block(f"F{row}", "This size", words, READY)


def _add_reliability(sheet: Sheet) -> int:
    beta = "IF([python]<0,-1,1)*SQRT(SUMSQ([normal])+SUM([Working.beta_part]))"
    rows: list[list[Item]] = [
        [label("β, from the cells", 3), result("check_beta", beta, BETA)],
        [label("p_{f}", 3), result("check_pf", "NORMSDIST(-check_beta)", PROBABILITY)],
        _line("β needed", "needed", WORKING.cell("needed"), BETA),
        _line("β, from Python", "python", WORKING.cell("beta"), BETA),
        [label("β, by simulation", 3), result("check_simulated_beta", WORKING.cell("simulated"), BETA)],
        _line("95 % from", "low", WORKING.cell("simulated_low"), BETA),
        _line("95 % to", "high", WORKING.cell("simulated_high"), BETA),
    ]
    row = sheet.block("J5", "Reliability", rows, READY)
    units = sheet.units
    stress = f"([dead]+[live])/[area]/{consistent(units, CONCRETE_STRENGTH, '1')}"
    checks = [
        (
            units.title("Concrete (MPa)", CONCRETE_STRENGTH),
            stress,
            f"stress_limit*{units.spec(CONCRETE_STRENGTH).name}",
        ),
        ("Length/B", "[length]/[b]", "slenderness_limit"),
        ("Known below, in B", "([Working.foot]-[d])/[b]", "2"),
    ]
    table: list[list[Item]] = [
        [label(title, 2), Calc("", value, "0.00"), Calc("", limit, "0.00")] for title, value, limit in checks
    ]
    return sheet.block(f"J{row}", "Other checks", [headers(("", 2), "It is", "Limit"), *table], READY)


def _add_variables(sheet: Sheet) -> int:
    # The site factor, two errors for each method, two loads, and two figures of a settlement model.
    count = 1 + 2 * sum(bool(method.inputs) for method in all_methods()) + 2 + 2
    rows: list[list[Item]] = [
        [
            Calc("", WORKING.text("variable", i), style="label", span=3),
            Calc("", WORKING.number("normal", i), "0.000"),
            Calc("", WORKING.number("alpha", i), "0.000"),
        ]
        for i in range(1, count + 1)
    ]
    end = sheet.block("N5", "Variables other than the ground's", [headers(("Variable", 3), "n*", "α"), *rows], READY)
    for key, letter in (("variable", "N"), ("normal", "Q"), ("alpha", "R")):
        sheet.define(key, f"{letter}7:{letter}{end - 2}")
    return end


def _add_code(sheet: Sheet, row: int) -> int:
    rows: list[list[Item]] = [headers(("Load or resistance", 3), "Nominal (kN)", "Factor", "Factored")]
    for i in range(1, _CODE_TERMS + 1):
        rows.append(
            [
                Calc("", WORKING.text("code_term", i), style="label", span=3),
                Calc(f"nominal{i}", WORKING.number("code_force", i, sheet.units.size("kN")), "0.0"),
                Calc(f"factor{i}", WORKING.number("code_factor", i), "0.000"),
                Calc(f"factored{i}", f'IFERROR([nominal{i}]*[factor{i}],"")', "0.0"),
            ]
        )
    return sheet.block(f"B{row}", "The code's check that governs, if a code is chosen", rows, "[has_code]")


def _add_outcome(sheet: Sheet, row: int) -> int:
    # The loads come first, and there are at most two.
    loads = "+".join(f"IF({WORKING.number('code_is_load', i)}=1,[factored{i}],0)" for i in (1, 2))
    sums: list[list[Item]] = [
        [Calc("", WORKING.text("code_check"), style="line", span=5)],
        _line("Factored load (kN)", "code_load", loads, "0.0"),
        _line(
            "Factored resistance (kN)", "code_resistance", f"SUM([factored1:factored{_CODE_TERMS}])-[code_load]", "0.0"
        ),
        [label("Utilisation", 3), result("check_utilisation", "[code_load]/MAX([code_resistance],1E-6)", "0.000")],
    ]
    return sheet.block(f"N{row}", "The outcome of the code's check", sums, "[has_code]", span=5)


def _add_verdict(sheet: Sheet, row: int, messages: dict[str, str]) -> None:
    same = '--(TRIM([Shafts.mark]&"")=TRIM(check_mark&""))'
    not_one = f'"{CELL_ERROR_PREFIX} check_mark must name one row of Shafts, and it names "&SUMPRODUCT({same})'
    changed = f"{CELL_ERROR_PREFIX} the Working sheet's formulas and Python disagree; was a formula changed?"
    agree = "IFERROR(AND(ABS([g])<0.001*[load],ABS(check_beta-[python])<0.002,[code_agrees]),FALSE)"
    no_size = "WARNING: there is no design to check; choose another mark, or a diameter and a depth to try"
    messages |= {
        **{f"is_{state}": f'IFERROR(LOWER(TRIM(check_state))="{state}",FALSE)' for state in ("uls", "sls", "uplift")},
        "first_designed": first_row_where("ISNUMBER([Shafts.depth])"),
        "row": f'IF(check_mark&""="",[first_designed],IF(SUMPRODUCT({same})=1,SUMPRODUCT({same},[Shafts.number]),0))',
        "obstacle": first_problem(
            DESIGNS.problem, "[Checks.check]", otherwise=f'IF([row]=0,{not_one},IF(COUNT([b],[d])<2,"{no_size}",""))'
        ),
        "failure": WORKING.problem,
        "found": f'IF([failure]="",{WORKING.text("verdict")},"")',
        # As 0 or 1: LibreOffice calculates a stored TRUE again as it opens a file, which fails with no add-in.
        "is_ready": f'IF([failure]="",1*ISNUMBER({WORKING.cell("beta")}),0)',
        "has_code": f"IF([is_ready],1*ISNUMBER({WORKING.cell('utilisation')}),0)",
        "code_agrees": f"IF([has_code],1*(ABS(check_utilisation/{WORKING.number('utilisation')}-1)<0.001),1)",
        "problem": unless("[failure]", f'IF([is_ready],IF({agree},"","{changed}"),"")'),
    }
    sheet.hidden_rows(row, messages, span=1)
    names = (sheet.units.name_of(name, "m") for name in ("check_diameter", "check_depth"))
    tried = "&".join(f'IF({name}="",""," with {name} = "&{name}&" {sheet.units.unit("m")}")' for name in names)
    figures = (
        f'" has β = "&{number_word("[python]", 2)}&" against "&check_state&", and "&{number_word("[needed]", 2)}'
        f'&" is needed; the simulation gives "&{number_word("check_simulated_beta", 2)}'
    )
    words = f'IF([found]="OK","OK: ",[found]&". ")&[mark]&{tried}&IF([is_ready],{figures}," has no finite β")'
    sheet.rows("B3", [[verdict("check_verdict", unless("[problem]", words), sheet.width, lines=2)]])
