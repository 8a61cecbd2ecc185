"""A workbook's real formulas, calculated with the real worksheet functions."""

from collections.abc import Iterable
from functools import cache
from itertools import count

import formualizer

from xlsheets.cells import Cell, CellError, Grid, is_failure
from xlsheets.errors import CELL_ERROR_PREFIX, InputError, WorkbookError
from xlsheets.formulas.areas import Address, Area
from xlsheets.formulas.binding import BoundFormula
from xlsheets.formulas.contents import Contents
from xlsheets.hosts.embedded.filled_down import FilledDown
from xlsheets.hosts.embedded.functions import new_engine, register_functions
from xlsheets.hosts.embedded.interruption import interruptible
from xlsheets.hosts.embedded.rewrite import array_for_engine, for_engine
from xlsheets.hosts.embedded.values import engine_error, from_engine, to_engine

# No sheet of a file can have so long a name.
_ARRAYS = "arrays_kept_by_the_embedded_engine"


class Calculation:
    def __init__(self, contents: Contents, only: Iterable[Address] | None = None) -> None:
        """Calculate every formula, or `only` those given."""
        self.contents = contents
        self._engine = new_engine()
        self._filled_down = FilledDown(contents)
        self._unreadable: dict[Address, str] = {}
        self._spare_rows = count(1)
        register_functions(self._engine)
        for sheet in (*contents.sheets, _ARRAYS):
            self._engine.add_sheet(sheet)
        for address, value in contents.values.items():
            self._engine.set_value(*address, to_engine(value))
        for address in contents.formulas if only is None else only:
            self._enter(address)
        self.recalculate()

    def set(self, address: Address, value: Cell) -> None:
        self._engine.set_value(*address, to_engine(value))

    def recalculate(self) -> None:
        try:
            with interruptible():
                self._engine.evaluate_all()
        except formualizer.ExcelEvaluationError as error:
            raise WorkbookError(f"the workbook cannot be calculated: {error}") from None

    def demand(self, address: Address) -> Cell:
        """Recalculate only what one cell needs."""
        with interruptible():
            self._engine.evaluate_cell(*address)
        return self.value(address)

    def value(self, address: Address) -> Cell:
        return from_engine(self._engine.get_value(*address))

    def grid(self, area: Area) -> Grid:
        return [[self.value(address) for address in row] for row in area.rows()]

    def get(self, name: str) -> Cell | Grid:
        """The value of a defined name or an address; rows of values for a range."""
        area = self.contents.locate(name)
        return self.value(area.first) if area.size == 1 else self.grid(area)

    def results(self) -> dict[Address, Cell]:
        return {address: self.value(address) for address in self.contents.owners}

    def failures(self) -> list[Address]:
        """Calculated cells with an error or a #RBD! line, apart from the gaps that NA() leaves in charts."""
        return [
            address
            for address, value in self.results().items()
            if is_failure(value) and not (value == "#N/A" and self._calls(address, "NA"))
        ]

    def explain(self, address: Address) -> str:
        """One line on why a cell has failed, traced back to where the error starts."""
        value = self.value(address)
        if not isinstance(value, CellError):
            return str(value).removeprefix(CELL_ERROR_PREFIX).strip()
        visited = {address}
        while (earlier := self._failed_precedent(address, visited)) is not None:
            visited.add(address := earlier)
        anchor = self.contents.owners.get(address)
        if anchor is None:
            return f"{address} holds the error {self.value(address)}"
        if anchor in self._unreadable:
            return f"{anchor}: {self._unreadable[anchor]}"
        if self._engine.get_value(*address) == engine_error("Circ"):
            return f"{address} is part of a circular reference"
        for function in sorted(BoundFormula(self.contents, anchor).functions):
            if not _is_known(function):
                return f"{anchor} uses {function}, which the embedded engine does not have"
        return f"{address} gives {self.value(address)} from ={self.contents.formulas[anchor].text[:80]}"

    def _enter(self, address: Address) -> None:
        try:
            if self.contents.formulas[address].fills is None:
                self._engine.set_formula(*address, self._filled_down.for_engine(address))
            elif (formula := BoundFormula(self.contents, address)).fills.size == 1:
                self._engine.set_formula(*address, for_engine(formula))
            else:
                home = Address(_ARRAYS, next(self._spare_rows), 1)
                kept, elements = array_for_engine(formula, home)
                self._engine.set_formula(*home, kept)
                self._engine.set_formulas_batch(*formula.fills.first, elements)
        except (InputError, RecursionError) as error:
            self._unreadable[address] = str(error)
            for cell in (self.contents.formulas[address].fills or address.area).cells():
                self._engine.set_value(*cell, engine_error("Name"))

    def _calls(self, address: Address, function: str) -> bool:
        anchor = self.contents.owners[address]
        return anchor not in self._unreadable and function in BoundFormula(self.contents, anchor).functions

    def _failed_precedent(self, address: Address, visited: Iterable[Address]) -> Address | None:
        anchor = self.contents.owners.get(address)
        if anchor is None or anchor in self._unreadable:
            return None
        cells = (
            cell for area in BoundFormula(self.contents, anchor).reads for cell in area.cells() if cell not in visited
        )
        return next((cell for cell in cells if isinstance(self.value(cell), CellError)), None)


@cache
def _is_known(function: str) -> bool:
    engine = new_engine()
    register_functions(engine)
    engine.add_sheet("probe")
    engine.set_formula("probe", 1, 1, f"={function}()")
    try:
        return from_engine(engine.evaluate_cell("probe", 1, 1)) != "#NAME?"
    except formualizer.ExcelEvaluationError:
        return False
