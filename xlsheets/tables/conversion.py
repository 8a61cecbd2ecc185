"""A table's measured columns, brought to the units that the product works in."""

from collections.abc import Mapping, Sequence

from xlsheets.cells import Cell, Grid, parse_number, shown_text
from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted
from xlsheets.tables.layout import Layout
from xlsheets.tables.measures import measure_in
from xlsheets.tables.placing import Column, Placement
from xlsheets.tables.rows import is_dash, texts_of, unit_text
from xlsheets.units import UNIT_WEIGHT, UNITS, find_unit, mentions

_UNIT_TITLES = ("unit", "units", "uom", "loadunit", "loadunits")
# No soil weighs this little in pcf, or this much in t/m³.
_SI_UNIT_WEIGHTS = (5, 30)


class Conversion:
    """`columns` has each known column's place in a row, and `data` the rows that hold data."""

    def __init__(
        self, layout: Layout, header: list[Cell], columns: Mapping[str, int], data: Grid, decimal: str | None
    ) -> None:
        self._layout, self._header, self._columns, self._data, self._decimal = layout, header, columns, data, decimal
        self._measured = {
            key: Column(
                shown_text(header[at]), layout.units[key], layout.topics.get(key, key), (key, *layout.names[key])
            )
            for key, at in columns.items()
            if key in layout.units and any(row[at] and not is_dash(row[at]) for row in data)
        }
        self._placement = Placement(self._measured)
        self._own_units: dict[str, set[str]] = {}
        unknown = (at for at in range(len(header)) if layout.title(header[at]) is None)
        self.unit_column = next((at for at in unknown if self._holds_units(at)), None)

    def settle(self, above: Grid, below: Grid, notes: Sequence[str], others: Sequence[int]) -> None:
        """From the rows of units above and below the titles, the notes, and the columns that are not known."""
        placement = self._placement
        for key, at in self._columns.items():
            title = self._layout.title(self._header[at])
            said = [
                (title.unit if title else "", "its title"),
                *((unit_text(row[at]), "the row below") for row in below),
            ]
            for written, source in said:
                self._state(key, written, source)
        for row in above:
            placement.read_heading(row, {at: key for key, at in self._columns.items()})
        self._read_unit_column()
        placement.read_notes(notes)
        for at in others:
            self._read_unknown_column(at)
        has_own = [key for key in self._measured if self._has_a_unit_in_every_cell(key)]
        placement.require_agreement(has_own, self._has_si_unit_weights())

    def converted(self, row: list[Cell]) -> dict[str, Cell]:
        cells = {}
        for key, column in self._measured.items():
            number, written = self._own_unit(key, row)
            factor = self._placement.unit_for(key, written).factor_to(column.wanted) if written else self.factor(key)
            if (written or factor != 1) and not is_dash(number):
                parsed = parse_number(number) if type(number) is str else number
                cells[key] = float(f"{parsed * factor:.12g}") if isinstance(parsed, float) else number
        return cells

    def factor(self, key: str) -> float:
        """What a bare number in a column is multiplied by."""
        placed = self._placement.placed.get(key)
        return placed.unit.factor_to(self._layout.units[key]) if placed else 1.0

    def words_for(self, key: str) -> str:
        """How a column's unit was found, to follow its title."""
        if self._own_units.get(key):
            return f", in {' and '.join(sorted(self._units_of(key)))} as its cells or rows say"
        if placed := self._placement.placed.get(key):
            return f", in {placed.unit.symbol}" + f" by {placed.source}" * (placed.source != "its title")
        return f", taken to be in {self._layout.units[key]}" if key in self._measured else ""

    @property
    def changes(self) -> list[str]:
        found = {key: self._units_of(key) - {column.wanted} for key, column in self._measured.items()}
        return [f"{key} from {' and '.join(sorted(units))}" for key, units in found.items() if units]

    def _units_of(self, key: str) -> set[str]:
        placed = self._placement.placed.get(key)
        return self._own_units.get(key, set()) | ({placed.unit.symbol} if placed else set())

    def _state(self, key: str, written: str, source: str) -> None:
        layout = self._layout
        if written and key in self._measured:
            self._placement.state(key, written, source)
        elif layout.units and key not in (*layout.units, *layout.labels) and find_unit(written):
            raise InputError(f"the column {key} is in {quoted(written)}, but it has no unit")

    def _holds_units(self, at: int) -> bool:
        cells = [row[at] for row in self._data if row[at] is not None]
        if not (cells and self._layout.units and all(type(cell) is str for cell in cells)):
            return False
        title = letters_only(str(self._header[at] or ""))
        return title in _UNIT_TITLES or (not title and all(find_unit(str(cell)) for cell in cells))

    def _unit_of_row(self, row: list[Cell]) -> str:
        return "" if self.unit_column is None else unit_text(row[self.unit_column])

    def _read_unit_column(self) -> None:
        """One unit for the whole table is like a note. Several are each their own row's."""
        written = set(map(self._unit_of_row, self._data)) - {""}
        for text in written:
            keys = self._measured_by(text)
            if not keys:
                raise InputError(f"the column of units has {quoted(text)}; which column is in that?")
            for key in keys if len(written) == 1 else ():
                self._placement.state(key, text, "the column of units")

    def _measured_by(self, written: str) -> list[str]:
        unit = find_unit(written)
        keys = [key for key, column in self._measured.items() if unit and UNITS[column.wanted].kind == unit.kind]
        return keys if len({self._measured[key].topic for key in keys}) == 1 else []

    def _read_unknown_column(self, at: int) -> None:
        """A title over nothing is a note. One over data, such as "Moment (kip-ft)", shows the table's system."""
        title, cells = str(self._header[at] or ""), [row[at] for row in self._data]
        if any(cells):
            for found in mentions(title):
                self._placement.see(found.unit)
        else:
            self._placement.read_notes([title])
        self._placement.read_notes(dict.fromkeys(texts_of(cells)), is_aside=True)

    def _own_unit(self, key: str, row: list[Cell]) -> tuple[Cell, str]:
        """A cell's number, and the unit that it or its row gives."""
        cell = row[self._columns[key]]
        measure = measure_in(cell, self._decimal)
        if measure and (isinstance(cell, float) or find_unit(measure.unit, UNIT_WEIGHT)):
            return measure
        of_row = self._unit_of_row(row)
        return cell, of_row if of_row and key in self._measured_by(of_row) else ""

    def _has_a_unit_in_every_cell(self, key: str) -> bool:
        found = [self._own_unit(key, row) for row in self._data]
        units = self._own_units[key] = {self._placement.unit_for(key, unit).symbol for _, unit in found if unit}
        has_bare = any(not unit and _is_figure(number) for number, unit in found)
        if has_bare and key not in self._placement.placed and units - {self._layout.units[key]}:
            raise InputError(
                f"some cells of {key} are in {min(units)}; what unit are the others in? Put it in the title"
            )
        return bool(units) and not has_bare

    def _has_si_unit_weights(self) -> bool:
        """Then a unit that is not SI is taken to be an exception, and not the table's system."""
        keys = [key for key, column in self._measured.items() if UNITS[column.wanted].kind == UNIT_WEIGHT]
        cells = [cell for key in keys for row in self._data if isinstance(cell := row[self._columns[key]], float)]
        low, high = _SI_UNIT_WEIGHTS
        return bool(cells) and all(low < cell < high for cell in cells)


def _is_figure(cell: Cell) -> bool:
    """A zero is the same in any unit."""
    return bool(parse_number(cell) if isinstance(cell, str) else cell)
