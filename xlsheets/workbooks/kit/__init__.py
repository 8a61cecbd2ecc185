"""A small layout kit over openpyxl: blocks of labelled rows, with formulas that refer to cells by key.

In a formula, `[key]` is the cell or range with that key on the same sheet and `[Sheet.key]` one on another.
`[a:b]` spans two keys. `[key#2]` is a range's second cell, `[key#2,3]` row 2 and column 3, `[key#,3]` a
column and `[key#2-5,3]` part of one.
"""

from xlsheets.workbooks.kit.book import Book, Sheet
from xlsheets.workbooks.kit.charts import Axis, BarChart, LineChart, Series
from xlsheets.workbooks.kit.formulas import (
    call_problem,
    first_problem,
    keeping_blanks,
    literal,
    number_word,
    plotted,
    plotted_pf,
    shown,
    table_problem,
    unless,
    worksheet_call,
)
from xlsheets.workbooks.kit.items import (
    Calc,
    Input,
    Item,
    Spill,
    Text,
    entry,
    headers,
    label,
    note,
    result,
    step,
    verdict,
)
from xlsheets.workbooks.kit.labelled import Labelled
from xlsheets.workbooks.kit.tables import Column, add_chart_grid, add_table, column_of, plot_sheet

__all__ = [
    "Axis",
    "BarChart",
    "Book",
    "Calc",
    "Column",
    "Input",
    "Item",
    "Labelled",
    "LineChart",
    "Series",
    "Sheet",
    "Spill",
    "Text",
    "add_chart_grid",
    "add_table",
    "call_problem",
    "column_of",
    "entry",
    "first_problem",
    "headers",
    "keeping_blanks",
    "label",
    "literal",
    "note",
    "number_word",
    "plot_sheet",
    "plotted",
    "plotted_pf",
    "result",
    "shown",
    "step",
    "table_problem",
    "unless",
    "verdict",
    "worksheet_call",
]
