"""The Files sheet: how the user's files were read when the workbook was written."""

from collections.abc import Sequence

from xlsheets.workbooks.kit import Book, Sheet, Text


def add_account(book: Book, account: Sequence[tuple[str, str]]) -> tuple[Sheet, int]:
    """Gives the sheet and its next free row."""
    introduction = "Each column and its unit, and all that was left out. Later changes to the cells do not show here."
    sheet = book.sheet("Files", "What was read from the files", introduction, [20, 25, 55], portrait=True)
    rows = [
        [Text(words, "heading", 3)] if title == "File" else [Text(title, "label"), Text(words, span=2)]
        for title, words in account
    ]
    return sheet, sheet.rows("B4", rows) + 1
