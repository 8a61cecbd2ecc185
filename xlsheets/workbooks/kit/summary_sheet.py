"""The Summary sheet: the headline results that `xlsheets calc` prints, the limits, and what the file is."""

from collections.abc import Sequence
from typing import NamedTuple

from xlsheets.workbooks.kit.book import Book
from xlsheets.workbooks.kit.items import Calc, Item, Text, label, verdict


class Line(NamedTuple):
    """With no number format, the line is a sentence."""

    title: str
    formula: str
    number_format: str = ""


def add_summary(book: Book, title: str, overall: str, lines: Sequence[Line], limits: Sequence[str]) -> None:
    sheet = book.sheet("Summary", title, "The results of the other sheets, in one place.", [36, 13, 62], True)
    sheet.rows("B3", [[verdict("verdict", overall, 3, lines=2)]])
    rows: list[list[Item]] = [
        [
            Text(line.title, "label"),
            Calc("", line.formula, line.number_format, "result")
            if line.number_format
            else Calc("", line.formula, style="text", span=2),
        ]
        for line in lines
    ]
    row = sheet.block("B5", "Results", rows, span=3)
    sheet.define("summary", f"B6:C{row - 2}", "summary")
    row = sheet.block(f"B{row}", "Limits", [[Text(limit, span=3, is_markup=True)] for limit in limits])
    has_calls = any(other.calls for other in book.sheets.values())
    sheet.block(
        f"B{row}",
        "This workbook",
        [
            [label("Cells to type in"), Text("input", "input")],
            [label("Results"), Text("result", "result")],
            *[[label("Table-returning calls"), Text("on the hidden sheet Calls", span=2)]] * has_calls,
            [label("xlsheets template"), Text(book.template, "working", name="template_name")],
            [label("Format version"), Text(book.format_version, "working", name="format_version")],
        ],
        span=3,
    )
