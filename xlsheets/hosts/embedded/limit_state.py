"""A cell of a user's workbook as a limit state: compiled where it can be, and always checked on the engine."""

import math
import threading
from collections.abc import Container, Sequence
from dataclasses import replace

import numpy as np

from xlsheets.arrays import Array, Values
from xlsheets.cells import Cell, describe, is_failure
from xlsheets.errors import InputError, WorkbookError
from xlsheets.formulas.areas import Address, parse_area
from xlsheets.formulas.contents import Contents
from xlsheets.formulas.from_cells import CellCompiler
from xlsheets.formulas.precedents import trace
from xlsheets.formulas.program import Program
from xlsheets.hosts.embedded.calculation import Calculation
from xlsheets.quantities import quoted
from xlsheets.reliability.variables import Variable

_CHECK_POINTS = 12


class SheetLimitState:
    """Each variable's name is the address or defined name of an input cell. `notes` are for the user."""

    def __init__(self, contents: Contents, g: str, variables: Sequence[Variable]) -> None:
        self._variables = variables
        self.cell = _one_cell(contents, g, contents.owners)
        if self.cell not in contents.owners:
            raise InputError(f"g is {self.cell}, which holds no formula")
        self.inputs = _input_cells(contents, self.cell, variables)
        self.notes = [
            f"{cell} holds a formula; the variable takes its place" for cell in self.inputs if cell in contents.owners
        ]
        self.is_as_saved = not self.notes
        self._contents = _with_plain_inputs(contents, dict(zip(self.inputs, variables, strict=True)))
        self._precedents = precedents = trace(self._contents, self.cell, self.inputs)
        if self.cell not in precedents.varying:
            raise InputError(f"g, in {self.cell}, depends on none of the variables' cells")
        unused = [cell for cell in self.inputs if cell not in precedents.cells and not precedents.roves]
        self.notes += [f"g does not depend on {cell}" for cell in unused]
        self._engine = Calculation(self._contents, None if precedents.roves else precedents.formulas)
        self._lock = threading.Lock()
        self._as_typed = [self._engine.value(cell) for cell in self.inputs]
        self.value = self._number_as_typed()

    def compiled(self) -> Program:
        """Raises Uncompilable where only `on_engine` will do."""
        self._engine_value(self._as_typed, self.cell)
        compiler = CellCompiler(self._contents, self._precedents, self.inputs, self._engine.value)
        program = compiler.program(self.cell)
        z = 1.5 * np.random.default_rng(0).standard_normal((_CHECK_POINTS, len(self.inputs)))
        samples: list[list[Cell]] = [
            [float(v.distribution.from_standard(u)) for v, u in zip(self._variables, row, strict=True)] for row in z
        ]
        for point in (self._as_typed, *samples):
            self._confirm(compiler, program, point)
        return program

    def on_engine(self, *x: Values) -> Array:
        """One recalculation for each sample."""
        columns = np.broadcast_arrays(*x)
        with self._lock:
            points = zip(*(column.ravel().tolist() for column in columns), strict=True)
            return np.reshape([self._engine_value(point, self.cell) for point in points], columns[0].shape)

    def _engine_value(self, point: Sequence[Cell], cell: Address) -> float:
        if not all(isinstance(value, float) and math.isfinite(value) for value in point):
            return math.nan
        for address, value in zip(self.inputs, point, strict=True):
            self._engine.set(address, value)
        result = self._engine.demand(cell)
        if result == "#NAME?":  # in a branch that only some samples take
            raise WorkbookError(f"g cannot be calculated: {self._engine.explain(cell)}")
        return result if isinstance(result, float) else math.nan

    def _number_as_typed(self) -> float:
        value = self._engine.value(self.cell)
        if is_failure(value):
            raise WorkbookError(f"g cannot be calculated: {self._engine.explain(self.cell)}")
        if not isinstance(value, float):
            raise InputError(
                f"g, in {self.cell}, is {describe(value)}; it must be a number that is negative at failure"
            )
        return value

    def _confirm(self, compiler: CellCompiler, program: Program, point: Sequence[Cell]) -> None:
        ours, engines = float(program(*point)), self._engine_value(point, self.cell)
        if _agree(ours, engines, scale=abs(self.value)):
            return
        suspects = (c for c in self._precedents.formulas if c in self._precedents.varying and compiler.has_number(c))
        first = next(
            (c for c in suspects if not _agree(float(compiler.program(c)(*point)), self._engine_value(point, c))),
            self.cell,
        )
        raise WorkbookError(
            f"the compiled g is {ours:.9g} where the embedded engine gives {engines:.9g}, so neither is trusted; "
            f"they part at {first}, ={self._contents.formulas[first].text[:80]}"
        )


def _agree(first: float, second: float, scale: float = 0.0) -> bool:
    both_undefined = math.isnan(first) and math.isnan(second)
    return both_undefined or math.isclose(first, second, rel_tol=1e-7, abs_tol=1e-9 * (1 + scale))


def _one_cell(contents: Contents, text: str, likely: Container[Address]) -> Address:
    """An address with no sheet is accepted where only one sheet has a `likely` cell there."""
    bare = parse_area(text.strip(), "")
    if bare is not None and bare.size == 1:
        fitting = [cell for sheet in contents.sheets if (cell := bare.first._replace(sheet=sheet)) in likely]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            raise InputError(f"{quoted(text)} could be {' or '.join(map(str, fitting))}; write which")
    area = contents.locate(text)
    if area.size > 1:
        raise InputError(f"{quoted(text)} is a range of {area.size} cells; it must be one cell")
    return area.first


def _input_cells(contents: Contents, g: Address, variables: Sequence[Variable]) -> list[Address]:
    has_bare_address = len(contents.sheets) > 1 and any(parse_area(v.name, "") for v in variables)
    likely = trace(contents, g).cells if has_bare_address else set()
    cells = [_one_cell(contents, variable.name, likely) for variable in variables]
    for variable, cell in zip(variables, cells, strict=True):
        if cells.count(cell) > 1 or cell == g:
            raise InputError(f"variable {variable.name}: {cell} is listed twice, or is g itself")
        if cell in contents.owners and contents.formulas[contents.owners[cell]].fills:
            raise InputError(f"variable {variable.name}: {cell} is part of an array formula")
        if cell not in contents.owners and not isinstance(value := contents.values.get(cell), float):
            raise InputError(f"variable {variable.name}: {cell} is {describe(value)}; an input cell holds a number")
    return cells


def _with_plain_inputs(contents: Contents, inputs: dict[Address, Variable]) -> Contents:
    means: dict[Address, Cell] = {cell: variable.distribution.moments()[0] for cell, variable in inputs.items()}
    formulas = {cell: formula for cell, formula in contents.formulas.items() if cell not in inputs}
    return replace(contents, values=means | contents.values, formulas=formulas)
