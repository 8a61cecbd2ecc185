"""Finding a table's header row, and its columns by any of their usual names."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from xlsheets.cells import Cell, Grid, narrow, shown_text, to_number, to_word
from xlsheets.errors import InputError
from xlsheets.quantities import Choice, Quantity, letters_only
from xlsheets.tables.files import read_tables
from xlsheets.tables.text import Written

_HEADER_SEARCH = 100
_SAME_UNITS = {
    "degrees": ("deg",),
    "m": ("mbgl", "metres", "meters"),
    "kN/m³": ("knm",),
    "kPa": ("knm2",),
    "MPa": ("mnm2",),
}


@dataclass(frozen=True)
class Layout:
    """`names` gives the other spellings of each column."""

    what: str
    names: Mapping[str, Sequence[str]]
    required: Sequence[str]

    def column_for(self, title: Cell) -> str | None:
        if not isinstance(title, str):
            return None
        bare = letters_only(re.sub(r"[(\[].*?[)\]]", "", narrow(title)))
        return next((key for key, others in self.names.items() if bare in map(letters_only, (key, *others))), None)

    def header_row(self, grid: Grid) -> int | None:
        for number, row in enumerate(grid[:_HEADER_SEARCH]):
            if set(self.required) <= set(map(self.column_for, row)):
                return number
        return None

    def no_header(self) -> InputError:
        return InputError(f"{self.what} needs a header row with the columns {' and '.join(self.required)}")


def is_unit(cell: Cell) -> bool:
    """Also true of a blank, as a row of units has them."""
    units = r"[(\[].*[)\]]|[-–%°]|deg(rees)?|[cm]?m|ft|[kM]?(N|Pa)(/m[23²³])?|kips?|[tkp]sf|bar"
    return cell is None or (isinstance(cell, str) and bool(re.fullmatch(units, cell.strip(), re.IGNORECASE)))


def _is_comment(row: list[Cell]) -> bool:
    first = next((cell for cell in row if cell is not None), None)
    return type(first) is str and bool(re.match(r"#(?!RBD!)\s|#$|```", first))


class Table:
    """The rows under a header. Rows above it, such as a title, are skipped."""

    def __init__(self, grid: Grid, layout: Layout) -> None:
        start = layout.header_row(grid)
        if start is None:
            raise layout.no_header()
        self.header, self.first_row = grid[start], start + 2
        self.columns: dict[str, int] = {}
        self._rows = grid[start + 1 :]
        # Columns that hold something under a title that is not known, or under none.
        self.unread: list[str] = []
        for index, title in enumerate(self.header):
            key = layout.column_for(title)
            if key in self.columns:
                raise InputError(f"{layout.what} has two columns for {key}")
            if key is not None:
                self.columns[key] = index
            elif any(row[index] for row in self._rows if not _is_comment(row)):
                self.unread.append(shown_text(title) if title else f"column {index + 1}, which has no title")
        self._units: list[Cell] = [None] * len(self.header)
        if self._rows and any(self._rows[0]) and all(map(is_unit, self._rows[0])):
            self._units = self._rows[0]

    @classmethod
    def from_file(cls, path: Path, layout: Layout, decimal: str | None = None) -> "Table":
        sheets = {
            name: grid for name, grid in read_tables(path, decimal).items() if layout.header_row(grid) is not None
        }
        if len(sheets) > 1:
            raise InputError(f"{path} has such a table on several sheets ({', '.join(sheets)}); keep one")
        if not sheets:
            raise InputError(f"{path}: {layout.no_header()}")
        return cls(sheets.popitem()[1], layout)

    def rows(self) -> Iterator[dict[str, Cell] | None]:
        """None for a blank row, a comment, a row of units or a repeated header."""
        for row in self._rows:
            cells = {key: row[index] for key, index in self.columns.items()}
            is_blank = not any(cells.values())  # a host that passes blanks as 0 gives a row of zeros
            yield None if is_blank or _is_comment(row) or row in (self.header, self._units) else cells

    def unit(self, key: str) -> str:
        """What stands in brackets in a column's title or in a row of units under it, or a % sign in either."""
        below = self._units[self.columns[key]]
        title = narrow(f"{self.header[self.columns[key]]} ({str(below or '').strip('()[] ')})")
        found = re.search(r"[(\[](.*?)[)\]]", title)
        return "%" if "%" in title else found[1].strip() if found else ""

    def value(self, key: str, cell: Cell, spec: Quantity | Choice) -> Any:
        """A cell checked against its description, and against the unit in its column's title."""
        if isinstance(spec, Choice):
            return to_word(cell, spec)
        if key.endswith("cov"):
            return spec.check(self.fraction(key, cell, spec))
        number, unit = to_number(cell, spec), self.unit(key)
        if spec.unit == "per cent" and "%" in (cell.text if isinstance(cell, Written) else str(cell)):
            number *= 100
        if spec.unit and letters_only(unit) not in ("", letters_only(spec.unit), *_SAME_UNITS.get(spec.unit, ())):
            raise InputError(f"the column {key} is in {unit}; it must be in {spec.unit}")
        return spec.check(number)

    def fraction(self, key: str, cell: Cell, quantity: Quantity) -> float:
        """A ratio such as a COV, whose column may be headed per cent."""
        number = to_number(cell, quantity)
        if self.unit(key) != "%" or "%" in (cell.text if isinstance(cell, Written) else str(cell)):
            return number
        column = [row[self.columns[key]] for row in self._rows]
        if number and not any(isinstance(value, float) and value >= 1 for value in column):
            raise InputError(
                f"{key} is {number:g} in a column headed %; write it with its % sign, or drop the heading's"
            )
        return number / 100
