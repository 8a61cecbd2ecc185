"""The results workbook of `xlsheets solve`: a record of one run, with no formulas."""

from xlsheets import __version__
from xlsheets.cells import Cell
from xlsheets.reliability.reporting import DESIGN_POINT_HEADER, Solution
from xlsheets.workbooks.form import FIGURE_FORMATS, sensitivity_chart
from xlsheets.workbooks.kit import Book, Item, Text, headers, label
from xlsheets.workbooks.kit.styles import ANY_SIZE


def solution_workbook(solution: Solution, source: str, notes: list[str]) -> bytes:
    book = Book("solve", format_version=1)
    sheet = book.sheet(
        "Results", "Reliability analysis", "A record of one run; it does not recalculate.", [24, *[14] * 7], True
    )
    sheet.rows("B3", [[Text(solution.headline, "verdict", sheet.width)]])
    about: list[list[Item]] = [
        [label("Limit state"), Text(source, span=7)],
        [
            label("Made by"),
            Text(f"xlsheets {__version__}" + f", seed {solution.seed}" * bool(solution.estimate), span=7),
        ],
    ]
    about += [[label("Warning"), Text(warning, span=7)] for warning in solution.warnings + notes]
    row = sheet.block("B5", "This run", about)
    pairs = zip(solution.figures, FIGURE_FORMATS, strict=True)
    row = sheet.block(
        f"B{row}", "Results", [[_name(name), _value(value, digits, 2)] for (name, value), digits in pairs]
    )
    variables = solution.analysis.variables
    given: list[list[Item]] = [
        [_name(v.name), *map(_value, (v.kind, v.mean, v.sd, v.cov, v.lower, v.upper, v.mode))] for v in variables
    ]
    titles = headers("name", "distribution", "mean", "sd", "cov", "lower", "upper", "mode")
    row = sheet.block(f"B{row}", "Variables", [titles, *given])
    matrix = solution.analysis.correlation
    if matrix is not None:
        links: list[list[Item]] = [
            [_name(variables[j].name), Text(variables[i].name, "label", 2), _value(float(matrix[i, j]), "0.000")]
            for i in range(len(variables))
            for j in range(i)
            if matrix[i, j]
        ]
        row = sheet.block(f"B{row}", "Correlation, in normal space", links)
    if solution.design_point:
        sheet.define("names", f"B{row + 2}:B{row + 1 + len(variables)}")
        sheet.define("alpha", f"G{row + 2}:G{row + 1 + len(variables)}")
        point: list[list[Item]] = [
            [_name(name), *(_value(value, ANY_SIZE if i < 3 else "0.000") for i, value in enumerate(values))]
            for name, *values in solution.design_point
        ]
        row = sheet.block(f"B{row}", "Design point (FORM)", [headers(*map(str, DESIGN_POINT_HEADER)), *point])
        cells = f"B{row}:I{row + 10 + len(variables)}"
        sheet.chart(cells, "Sensitivity", sensitivity_chart("[names]", "[alpha]"))
    return book.to_bytes()


def _name(text: Cell) -> Text:
    return Text(str(text), "label")


def _value(value: Cell, number_format: str = "General", span: int = 1) -> Text:
    return Text(value, "working", span, number_format)
