"""The Tests sheet, with each load test beside its prediction, and the Curves sheet."""

from collections.abc import Callable
from functools import partial

from xlsheets.job.job import DEPTH
from xlsheets.job.load_tests import MOST_TESTS
from xlsheets.job.marks import CASED, CUT_OFF
from xlsheets.job.tested_columns import CHART_POINTS, PREDICTED_POINTS
from xlsheets.quantities import Choice, Quantity
from xlsheets.shaft_inputs import DIAMETER
from xlsheets.tables.load_tests import OUTCOME, POINT_LOAD, POINT_SETTLEMENT, TEST_LOAD
from xlsheets.workbooks.design.calls import LAYERS, TESTED, job_call
from xlsheets.workbooks.design.site_data import SiteData
from xlsheets.workbooks.ground_sheet import add_overflow
from xlsheets.workbooks.kit import (
    Axis,
    Book,
    Column,
    Input,
    Item,
    LineChart,
    Series,
    Sheet,
    add_chart_grid,
    add_table,
    headers,
    label,
    number_word,
    unless,
    verdict,
)

# By key, the title and the rule.
TEST_INPUTS: dict[str, tuple[str, Quantity | Choice | None]] = {
    "test": ("test", None),
    "borehole": ("borehole", None),
    "diameter": ("diameter (m)", DIAMETER),
    "depth": ("depth (m)", DEPTH),
    "load": ("load (kN)", TEST_LOAD),
    "outcome": ("outcome", OUTCOME),
    "cut_off": ("cut-off (m)", CUT_OFF),
    "cased": ("cased (m)", CASED),
    "criterion": ("criterion", None),
}
CURVE_INPUTS: dict[str, tuple[str, Quantity | Choice | None]] = {
    "test": ("test", None),
    "load": ("load (kN)", POINT_LOAD),
    "settlement": ("settlement (mm)", POINT_SETTLEMENT),
}
_ROOM_FOR_POINTS = 300
_IS_READY = f'{TESTED.problem}=""'
_SITE_FACTOR = LineChart(
    Axis("Site's factor on the predicted resistance", "0.0", least=0),
    Axis("Probability density", "0.0", least=0),
    [Series(f"{key.capitalize()} the tests", "[Plots.factor]", f"[Plots.{key}]") for key in ("before", "after")],
)
_CURVES = LineChart(
    Axis("Load (kN)", least=0),
    Axis("Settlement (mm)", least=0, is_reversed=True),
    [
        Series(key.capitalize(), f"[Plots.{key}_load]", f"[Plots.{key}_mm]", look)
        for key, look in (("predicted", "line"), ("measured", "points"), ("criterion", "target"))
    ],
)


def add_tests(book: Book, site: SiteData) -> None:
    sheet = book.sheet(
        "Tests",
        "Static load tests (optional)",
        "Each test updates the shafts that resemble it, for better or worse. Give its load and whether it held or "
        "failed, or paste its curve on Curves. The criterion for a curve is Davisson or a share of B, such as 10%; a "
        "blank is the settlement at which the method defines resistance. List every test, poor ones too.",
        [8, 9, 9, 7, 8, 8.5, 7, 7, 9, 9.5, 8, 8, 8.5, 9, 24, 40],
    )
    typed = [*site.tests, *[{}] * MOST_TESTS]

    def entered(key: str, spec: Quantity | Choice | None) -> Callable[[int], Item]:
        return lambda i: Input(spec, typed[i - 1].get(key), "@" if key in ("test", "borehole") else "General")

    inputs = [Column(f"typed_{key}", title, entered(key, spec)) for key, (title, spec) in TEST_INPUTS.items()]
    row = add_table(sheet, "B5", "Tests", MOST_TESTS, inputs)
    sheet.define("tests", f"B6:J{row - 2}", "tests")
    force = partial(TESTED.number, size=book.units.size("kN"))
    results = [
        Column("predicted", "Predicted (kN)", partial(force, "predicted"), "0"),
        Column("outcome", "Taken as", partial(TESTED.text, "outcome")),
        Column("load", "Load (kN)", partial(force, "load"), "0", style="result"),
        Column("ratio", "Over predicted", partial(TESTED.number, "ratio"), "0.00"),
        Column("chance", "Chance of so much", partial(TESTED.number, "chance"), "0%"),
        Column("basis", "Basis", partial(TESTED.text, "basis"), style="line"),
        Column("words", "Verdict", partial(TESTED.text, "verdict"), style="line"),
    ]
    add_table(sheet, "K5", "Beside the prediction", MOST_TESTS, results, _IS_READY)
    sheet.colour_verdicts(sheet.keys["words"])
    row = sheet.rows(
        f"B{row}", [[label("Test to draw; blank for the first", 4), Input(None, None, "@", name="test_shown")]]
    )
    charts = [
        ('="The site factor of a shaft like test "&[shown]', _SITE_FACTOR),
        ('="The curve predicted in the mean ground, for test "&[shown]', _CURVES),
    ]
    row = add_chart_grid(sheet, row + 1, ("B:J", "K:Q"), charts, height=14)
    call = unless(LAYERS.problem, job_call(book.units, "rbd_job_tests", shown='test_shown&""'))
    messages = TESTED.place(sheet, call, CHART_POINTS)
    messages["shown"] = f'IF({_IS_READY},{TESTED.text("shown")},"")'
    sheet.hidden_rows(row, messages, span=1)
    sheet.rows("B3", [[verdict("tests_verdict", unless(TESTED.problem, _summary()), sheet.width)]])
    book.name_part(sheet, "tests_table", "tested")
    _add_curves(book, site)


def _summary() -> str:
    mean, before, after = (number_word(TESTED.number(key), 2) for key in ("mean_after", "cov_before", "cov_after"))
    words = (
        f'"A shaft like test "&[shown]&" now has a site factor of "&{mean}&", with a COV of "&{after}'
        f'&" in place of "&{before}'
    )
    warned = 'SUMPRODUCT(--(LEFT([words],7)="WARNING"))>0'
    return (
        f'IF([shown]="","No load tests are entered",IF({warned},"WARNING: see the notes on Shafts. ","")'
        f'&IF(ISNUMBER({TESTED.number("mean_after")}),{words},""))'
    )


def _add_curves(book: Book, site: SiteData) -> None:
    room = max(_ROOM_FOR_POINTS, len(site.curves))
    sheet = book.sheet(
        "Curves",
        "Load–settlement curves (optional)",
        f"Paste up to {room:,} points under the titles, in their units and in the order measured. Put the curves under "
        "one another, and name each one's test beside its first point.",
        [12, 12, 16, 2, 44],
        portrait=True,
    )
    sheet.rows("B4", [headers(*(title for title, _ in CURVE_INPUTS.values()))])
    units = book.units
    sheet.readings(
        "B5",
        (
            [point.get("test"), units.from_si(point.get("load"), "kN"), units.from_si(point.get("settlement"), "mm")]
            for point in site.curves
        ),
    )
    sheet.define("curves", f"B4:D{4 + room}", "curves")
    add_overflow(sheet, room, "curves")


def add_test_plots(sheet: Sheet, row: int) -> int:
    def plotted(key: str, title: str, si: str = "") -> Column:
        number = partial(TESTED.number, key, size=sheet.units.size(si))
        return Column(key, title, lambda i: f"IF({_IS_READY},IFERROR({number(i)}*1,NA()),NA())", "0.00")

    densities = [plotted(key, key.capitalize()) for key in ("factor", "before", "after")]
    end = add_table(sheet, f"B{row}", "Site factor", CHART_POINTS, densities)
    for letter, key, count in (
        ("F", "measured", CHART_POINTS),
        ("I", "predicted", PREDICTED_POINTS),
        ("L", "criterion", 2),
    ):
        columns = [plotted(f"{key}_load", "Load (kN)", "kN"), plotted(f"{key}_mm", "Settlement (mm)", "mm")]
        add_table(sheet, f"{letter}{row}", key.capitalize(), count, columns)
    return end
