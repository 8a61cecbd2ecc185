"""The one reader of tables: their rows by column, in the product's units, with an account of how they were read."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from xlsheets.cells import Cell, Grid, shown_text, to_number, to_word
from xlsheets.errors import InputError
from xlsheets.quantities import Choice, Quantity, quoted
from xlsheets.tables.conversion import Conversion
from xlsheets.tables.files import chosen_sheet, read_sheets
from xlsheets.tables.layout import Layout, Title
from xlsheets.tables.rows import Kind, is_dash, is_units, kind_of, names_a_unit, notes_in, starts_with_figure, unit_text

__all__ = ["Layout", "Row", "Table"]

Row = dict[str, Cell]

MOST_ROWS = 20_000


class Table:
    """`unread` has the titles of columns that hold something and are not known."""

    def __init__(self, grid: Grid, layout: Layout, decimal: str | None = None) -> None:
        start = layout.header_row(grid)
        if start is None:
            raise layout.no_header(grid)
        self.layout, self.header, self.first_row = layout, layout.titles_at(grid, start), start + 2
        self._above, self._rows = grid[:start], grid[start + 1 :]
        if sum(map(any, self._rows)) > MOST_ROWS:
            raise InputError(f"{layout.what} has more than {MOST_ROWS:,} rows")
        self.columns: dict[str, int] = {}
        self.unread: list[str] = []
        self.left_out: list[str] = []
        self._titles: dict[str, Title] = {}
        others = self._find_columns()
        self._kinds = self._sort_rows(grid[start])
        self._data = self._rows_of(Kind.DATA)
        self._conversion = Conversion(layout, self.header, self.columns, self._data, decimal)
        others = [index for index in others if index != self._conversion.unit_column]
        for title in (self._title_of(index) for index in others if any(row[index] for row in self._data)):
            if title.casefold() in layout.asides:
                self.left_out.append(f"the column {title}, which is for review only")
            else:
                self.unread.append(title)
        self._conversion.settle([*filter(is_units, self._above)], self._rows_of(Kind.UNITS), self.notes, others)
        self._converted = [self._convert(*pair) for pair in zip(self._rows, self._kinds, strict=True)]

    @classmethod
    def from_file(cls, path: Path, layout: Layout, decimal: str | None = None, sheets: Sequence[str] = ()) -> "Table":
        """`sheets` names those to prefer, where several hold such a table."""
        found = read_sheets(path, decimal)
        try:
            holding = [sheet for sheet in found if layout.header_row(sheet.grid) is not None]
            if not holding:
                raise layout.no_header(*(sheet.grid for sheet in found))
            sheet = chosen_sheet(holding, sheets)
            table = cls(sheet.grid, layout, decimal or sheet.decimal)
        except InputError as error:
            raise InputError(f"{path}: {error}") from None
        table.left_out += [f"the sheet {quoted(other.name)}" for other in holding if other is not sheet]
        return table

    def rows(self) -> Iterator[Row | None]:
        """None for a row that is not data. A cell that is no number stays as it is, and a dash is a blank."""
        return iter(self._converted)

    def typed(self, key: str) -> list[Cell]:
        """A column's cells as they were typed, one for each of `rows`."""
        return [row[self.columns[key]] for row in self._rows]

    def unit(self, key: str) -> str:
        """What stands with a column's title, or in a row of units under it."""
        below = self._rows[0][self.columns[key]] if self._kinds[:1] == [Kind.UNITS] else None
        written = self._titles[key].unit or unit_text(below)
        return "%" if "%" in written else written

    def factor(self, key: str) -> float:
        """What a bare number in a measured column has been multiplied by."""
        return self._conversion.factor(key)

    @property
    def notes(self) -> list[str]:
        above = [[None if cell in self.header else cell for cell in row] for row in self._above]
        return notes_in(above + self._rows_of(Kind.NOTE))

    @property
    def conversions(self) -> list[str]:
        return self._conversion.changes

    @property
    def account(self) -> list[tuple[str, str]]:
        """Labelled lines: each column and its unit, and all that was left out."""
        unread = [f"the columns {', '.join(self.unread)}, which are not understood"] * bool(self.unread)
        return [
            *(("Read", self._as_read(key)) for key in self.columns),
            *(("Left out", t) for t in unread + self.left_out),
        ]

    def value(self, key: str, cell: Cell, spec: Quantity | Choice) -> Any:
        """A cell of `rows`, checked against its description."""
        if isinstance(spec, Choice):
            return to_word(cell, spec)
        if spec.unit == "per cent":
            return spec.check(to_number(cell, spec) * (100 if has_percent_sign(cell) else 1))
        if key in self.layout.units:
            return spec.check(to_number(cell, spec))
        return spec.check(self.fraction(key, cell, spec))

    def fraction(self, key: str, cell: Cell, quantity: Quantity) -> float:
        """A ratio such as a COV, whose column may be headed per cent."""
        number = to_number(cell, quantity)
        if self.unit(key) != "%" or has_percent_sign(cell):
            return number
        if number and not any(isinstance(value, float) and value >= 1 for value in self.typed(key)):
            raise InputError(
                f"{key} is {number:g} in a column headed %; write it with its % sign, or drop the heading's"
            )
        return number / 100

    def _find_columns(self) -> list[int]:
        """Gives the columns that are not known."""
        titles = {index: self.layout.title(cell) for index, cell in enumerate(self.header)}
        known = sorted(((title, index) for index, title in titles.items() if title), key=lambda pair: pair[0].rank)
        for title, index in known:
            if title.key not in self.columns:
                self.columns[title.key], self._titles[title.key] = index, title
            elif title.key in self.layout.labels:
                self.left_out.append(f"the column {self._title_of(index)}, a second {title.key}")
            else:
                both = f"{quoted(self.header[self.columns[title.key]])} and {quoted(self.header[index])}"
                raise InputError(f"{self.layout.what} has two columns for {title.key}: {both}")
        self.columns = dict(sorted(self.columns.items(), key=lambda pair: pair[1]))
        return [index for index, title in titles.items() if title is None]

    def _sort_rows(self, header: list[Cell]) -> list[Kind]:
        measured = [index for key, index in self.columns.items() if key not in self.layout.labels]
        has_figures = [any(starts_with_figure(row[index]) for index in measured) for row in self._rows]
        with_figures = [number for number, found in enumerate(has_figures) if found] or [len(self._rows)]
        kinds = []
        for number, row in enumerate(self._rows):
            kind = kind_of(row, has_figures[number], number > with_figures[-1], "mark" in self.layout.names)
            if row in (header, self.header):
                kind = Kind.HEADER
            elif with_figures[0] < number < with_figures[-1] and not has_figures[number]:
                self._refuse_change_of_units(row, kind, self.first_row + number)
            if kind is Kind.DATA and not any(row[index] for index in self.columns.values()):
                kind = Kind.NOTE
            if kind in (Kind.NOTE, Kind.TOTAL):
                first = next(cell for cell in row if cell)
                self.left_out.append(f"row {self.first_row + number}, {quoted(first)}: {kind.value}")
            kinds.append(kind)
        return kinds

    def _refuse_change_of_units(self, row: list[Cell], kind: Kind, number: int) -> None:
        if kind is not Kind.BLANK and self.layout.header_row([row]) == 0:
            raise InputError(f"row {number} starts a second table with other titles; keep one")
        is_of_units = (kind is Kind.UNITS and row != self._rows[0]) or (kind is Kind.NOTE and names_a_unit(row))
        if is_of_units and self.layout.units:
            raise InputError(f"do the units in row {number} hold for the rows above it too? Put them in the titles")

    def _rows_of(self, wanted: Kind) -> Grid:
        return [row for row, kind in zip(self._rows, self._kinds, strict=True) if kind is wanted]

    def _title_of(self, index: int) -> str:
        return shown_text(self.header[index]) if self.header[index] else f"column {index + 1}, which has no title"

    def _convert(self, row: list[Cell], kind: Kind) -> Row | None:
        if kind is not Kind.DATA:
            return None
        cells = {key: None if is_dash(row[index]) else row[index] for key, index in self.columns.items()}
        return cells | self._conversion.converted(row)

    def _as_read(self, key: str) -> str:
        words = f"{key} from {quoted(self.header[self.columns[key]])}{self._conversion.words_for(key)}"
        return words + (f", as {self.layout.meanings[key]}" if key in self.layout.meanings else "")


def has_percent_sign(cell: Cell) -> bool:
    return "%" in shown_text(cell)
