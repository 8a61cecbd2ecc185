"""The Shafts sheet: the schedule, and beside each mark its design."""

from collections.abc import Callable, Sequence

from xlsheets.cells import Cell
from xlsheets.errors import CELL_ERROR_PREFIX
from xlsheets.job.limit_states import DEAD, LIVE
from xlsheets.quantities import Quantity
from xlsheets.tables.schedule import GROUP_SIZE
from xlsheets.workbooks.design.inputs import BASIS, ground_call
from xlsheets.workbooks.kit import (
    Book,
    Calc,
    Column,
    Input,
    Item,
    add_table,
    first_problem,
    keeping_blanks,
    shown,
    table_problem,
    unless,
    verdict,
)

# Key, title and number format of each column of RBD_DESIGN_SCHEDULE but the verdict.
RESULTS = (
    ("diameter", "B (m)", "0.00"),
    ("depth", "D (m)", "0.00"),
    ("beta_uls", "β_{ULS}", "0.00"),
    ("beta_sls", "β_{SLS}", "0.00"),
    ("needed", "β_{ULS} needed", "0.00"),
    ("simulated_uls", "β_{ULS} simulated", "0.00"),
    ("simulated_sls", "β_{SLS} simulated", "0.00"),
    ("governs", "Governs", "General"),
    ("sls_model", "SLS model", "General"),
    ("factor_of_safety", "Factor of safety", "0.00"),
    ("cost", "Cost", "#,##0"),
    ("cost_uniform", "Cost at θ = ∞", "#,##0"),
)
# Enough for the longest verdict. LibreOffice does not fit a row to a formula's text.
VERDICT_LINES = 3
_PROJECT = "target_uls target_sls depth_min depth_max depth_step target_for seed".split()


def room_for(marks: Sequence[object]) -> int:
    return max(40, len(marks) + 10)


def first_row_where(condition: str) -> str:
    """The number of the first row of the schedule that meets a condition on its columns, or else 1."""
    past = "(MAX([Shafts.number])+1)"
    return f"MAX(MOD({past}-SUMPRODUCT(MAX(({condition})*({past}-[Shafts.number]))),{past}),1)"


def add_shafts(book: Book, marks: Sequence[Sequence[Cell]]) -> None:
    sheet = book.sheet(
        "Shafts",
        "The schedule",
        "Loads are the means on one shaft, unfactored; costs are for all shafts of the mark. The factor of safety is "
        "Q_{ULS} in the mean ground over the load. The limit state with less β to spare governs.",
        [4.5, 13, 9, 9, 7, 7, 7, 7, 7, 8.5, 10, 10, 9, 11, 9, 10, 10, 72],
    )
    room = room_for(marks)
    typed = [*marks, *[[None] * 4] * room]

    def entered(column: int, spec: Quantity | None) -> Callable[[int], Item]:
        return lambda i: Input(spec, typed[i - 1][column], "General" if spec else "@")

    def found(column: int) -> Callable[[int], str]:
        return lambda i: shown(f"[designs#{i + 1},{column}]")

    inputs = [
        Column("number", "No.", float),
        Column("mark", "mark", entered(0, None), name="marks"),
        Column("dead", "dead (kN)", entered(1, DEAD), name="dead_loads"),
        Column("live", "live (kN)", entered(2, LIVE), name="live_loads"),
        Column("group", "group size", entered(3, GROUP_SIZE), name="group_sizes"),
    ]
    add_table(sheet, "B5", "Marks", room, inputs)
    results = [
        Column(key, title, found(c), digits, style="result" if c < 3 else "working")
        for c, (key, title, digits) in enumerate(RESULTS, 1)
    ]
    words = Column(
        "words", "Verdict", lambda i: Calc("", found(len(RESULTS) + 1)(i), style="text", lines=VERDICT_LINES)
    )
    end = add_table(sheet, "G5", "The cheapest shaft on offer", room, [*results, words], when='[job_problem]=""')
    sheet.define("results", f"C7:S{6 + room}", "results")
    sheet.colour_verdicts(sheet.keys["words"])
    sheet.repeat_when_printed(6)
    call = ground_call(
        "rbd_design_schedule",
        schedule=keeping_blanks("[mark_title:group]"),
        **{name: keeping_blanks(name) for name in ("diameters", "unit_costs", "group_loss", "group_theta")},
        **{name: name for name in _PROJECT},
        **BASIS,
    )
    sheet.unshown_table("designs", first_problem("[Checks.project]", "[Ground.problem]", otherwise=call), room + 1, 13)
    counts = {"faulty": CELL_ERROR_PREFIX, "short": "NOT", "warned": "WARNING"}
    messages = {"first": "[designs#1,1]", "job_problem": table_problem("[first]")}
    for key, start in counts.items():
        starts_so = f'LEFT([words],{len(start)})="{start}"'
        messages |= {key: f"SUMPRODUCT(--({starts_so}))", f"first_{key}": first_row_where(starts_so)}
    sheet.hidden_rows(end, messages)

    def of_first(key: str, column: str) -> str:
        return f"INDEX([{column}],[first_{key}])"

    def some(key: str, what: str) -> str:
        return f'"&[{key}]{of_all} {what}; see No. "&[first_{key}]&", "&{of_first(key, "mark")}'

    of_all = '&" of "&(COUNT([depth])+[faulty]+[short])&" marks'
    loads = f'", with dead "&{of_first("short", "dead")}&" and live "&{of_first("short", "live")}&" kN"'
    summary = (
        f'IF([faulty]>0,{of_first("faulty", "words")}&". {some("faulty", "could not be designed")},'
        f'IF([short]>0,"NOT OK: {some("short", "have no shaft on offer that is enough")}&{loads},'
        f'IF([warned]>0,"WARNING: all are designed, but {some("warned", "carry a warning")},'
        f'IF(COUNT([depth])=0,"No marks are entered","OK: "&COUNT([depth]){of_all} meet their targets"))))'
    )
    sheet.rows("B3", [[verdict("shafts_verdict", unless("[job_problem]", summary), sheet.width)]])
