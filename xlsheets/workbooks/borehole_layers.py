"""The workbook of `xlsheets boreholes -o`: a table of layers to review, complete and give to `xlsheets design`."""

from collections.abc import Sequence

from xlsheets.site.boreholes.review import Reviewed
from xlsheets.tables.layers import job_columns
from xlsheets.workbooks.account_sheet import add_account
from xlsheets.workbooks.kit import Book, Input, Item, Text, headers
from xlsheets.workbooks.kit.summary_sheet import add_identity

_TO_FILL_IN = ("unit_weight", "phi", "k0", "soil_modulus_mpa", "su", "qc_mpa", "qu")
_FOUND = ("N values", "mean N", "refusals", "N60", "water strikes (m)", "to check")


def layers_workbook(strata: Sequence[Reviewed], account: Sequence[tuple[str, str]]) -> bytes:
    book, columns = Book("boreholes", format_version=1), job_columns()
    sheet = book.sheet(
        "Layers",
        "Layers from the boreholes, for review",
        "Each soil was chosen from its description: check it. No strength or unit weight is assumed, so fill them in "
        "from the tests. A refusal counts at the blows struck. Remove the boreholes that no shaft stands on.",
        [11, 7.5, 8, 52, 8, 24, 7, 8.5, 7, 9, 24, *[9] * len(_TO_FILL_IN)],
    )
    titles = ("borehole", "top (m)", "bottom (m)", "description", "soil", *_FOUND)
    rows: list[list[Item]] = [headers(*titles, *(columns.titles[key] for key in _TO_FILL_IN))]
    rows += [
        [
            Text(row.hole, "label", number_format="@"),
            Input(columns.specs["top"], row.top, "0.00"),
            Input(columns.specs["bottom"], row.bottom, "0.00"),
            Text(row.description or None, number_format="@"),
            Input(columns.specs["soil"], row.soil),
            Text(", ".join(test.words for test in row.tests) or None, number_format="@"),
            Text(row.mean_n, "working", number_format="0"),
            Text(row.refusals or None, "working"),
            Text(row.mean_n60, "working", number_format="0"),
            Text(", ".join(f"{depth:.2f}" for depth in row.strikes) or None, number_format="@"),
            Text("; ".join(row.remarks) or None),
            *(Input(columns.specs[key], None) for key in _TO_FILL_IN),
        ]
        for row in strata
    ]
    sheet.rows("B4", rows)
    sheet.worksheet.freeze_panes = "C5"
    sheet.repeat_when_printed(4)
    add_identity(book, *add_account(book, account))
    return book.to_bytes()
