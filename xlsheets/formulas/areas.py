"""Cell and range addresses in A1 style."""

import re
from collections.abc import Iterator
from typing import NamedTuple

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384

_CORNER = re.compile(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?")


class Address(NamedTuple):
    sheet: str
    row: int
    column: int

    @property
    def a1(self) -> str:
        return f"{column_letters(self.column)}{self.row}"

    @property
    def area(self) -> "Area":
        return Area(self.sheet, self.row, self.column, self.row, self.column)

    def __str__(self) -> str:
        return f"{sheet_prefix(self.sheet)}{self.a1}"


class Area(NamedTuple):
    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def first(self) -> Address:
        return Address(self.sheet, self.top, self.left)

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def a1(self) -> str:
        return self.absolute.replace("$", "")

    @property
    def absolute(self) -> str:
        first = f"${column_letters(self.left)}${self.top}"
        return first if self.size == 1 else f"{first}:${column_letters(self.right)}${self.bottom}"

    def rows(self) -> Iterator[list[Address]]:
        for row in range(self.top, self.bottom + 1):
            yield [Address(self.sheet, row, column) for column in range(self.left, self.right + 1)]

    def cells(self) -> Iterator[Address]:
        for row in self.rows():
            yield from row

    def holds(self, cell: Address) -> bool:
        inside = self.top <= cell.row <= self.bottom and self.left <= cell.column <= self.right
        return inside and cell.sheet == self.sheet

    def in_line_with(self, cell: Address) -> Address | None:
        """The cell that Excel's implicit intersection takes, for a formula in `cell`."""
        row = self.top if self.top == self.bottom else cell.row
        column = self.left if self.left == self.right else cell.column
        met = Address(self.sheet, row, column)
        return met if self.holds(met) else None

    def __str__(self) -> str:
        return f"{sheet_prefix(self.sheet)}{self.absolute}"


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, remainder = divmod(column - 1, 26)
        letters = chr(ord("A") + remainder) + letters
    return letters


def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def sheet_prefix(sheet: str) -> str:
    is_plain = re.fullmatch(r"[A-Za-z_]{2,}|Sheet[0-9]+", sheet) and sheet.upper() != "RC"
    return f"{sheet}!" if is_plain else "'" + sheet.replace("'", "''") + "'!"


def split_sheet(text: str) -> tuple[str | None, str]:
    sheet, mark, rest = text.rpartition("!")
    if not mark:
        return None, rest
    return (sheet[1:-1].replace("''", "'") if sheet.startswith("'") else sheet), rest


def parse_area(text: str, sheet: str) -> Area | None:
    """A1, A1:B2, A:B or 1:2, with no sheet in front. None for anything else, such as a name."""
    corners = [_CORNER.fullmatch(part) for part in text.split(":")]
    if len(corners) > 2 or not all(corners):
        return None
    columns = [column_number(corner[1]) for corner in corners if corner and corner[1]]
    rows = [int(corner[2]) for corner in corners if corner and corner[2]]
    if (len(columns), len(rows)) not in ({(1, 1)} if len(corners) == 1 else {(2, 2), (2, 0), (0, 2)}):
        return None
    rows, columns = rows or [1, LAST_ROW], columns or [1, LAST_COLUMN]
    if min(rows) < 1 or max(rows) > LAST_ROW or max(columns) > LAST_COLUMN:
        return None
    return Area(sheet, min(rows), min(columns), max(rows), max(columns))
