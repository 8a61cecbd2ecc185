"""xlsheets solve"""

import math
import sys
from argparse import Namespace
from functools import cache
from pathlib import Path

from xlsheets.cells import Grid, to_grid
from xlsheets.cli.assignments import decimal_mark
from xlsheets.cli.output import check_not_read, check_output, print_json, print_table, save
from xlsheets.errors import ConvergenceError, InputError
from xlsheets.formulas.contents import Contents
from xlsheets.formulas.program import Uncompilable
from xlsheets.hosts.embedded.calculation import Calculation
from xlsheets.hosts.embedded.limit_state import SheetLimitState
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_contents, read_stored_values
from xlsheets.reliability.analysis import METHOD, Analysis
from xlsheets.reliability.reporting import DESIGN_POINT_HEADER, Solution, solve
from xlsheets.tables.columns import Table
from xlsheets.tables.files import chosen_sheet, read_sheets
from xlsheets.tables.variables import LAYOUT, read_correlation, read_variables

_SAMPLES_ON_ENGINE = 40_000
_FILE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")


def run(options: Namespace) -> int:
    method = METHOD.check(options.method)
    check_output(options.output, options.force)
    package = Package.open(options.book)
    tables = (Path(text) for text in (options.variables, options.correlation) if _is_file(text))
    check_not_read(options.output, options.book, *tables)
    contents = read_contents(package)
    table, matrix = _read_inputs(contents, options)
    rows = read_variables(table)
    variables = [row for row in rows if row]
    correlation = read_correlation(matrix, rows, "pearson" if options.pearson else "normal")

    sheet = SheetLimitState(contents, options.g, variables)
    notes = sheet.notes + [f"the column {title} of the variables was not used" for title in table.unread]
    notes += [f"left out of the variables: {words}" for words in table.left_out]
    stored = read_stored_values(package).get(sheet.cell)
    if (
        sheet.is_as_saved
        and isinstance(stored, float)
        and not math.isclose(stored, sheet.value, rel_tol=1e-6, abs_tol=1e-9)
    ):
        notes.append(f"g was saved as {stored:.6g} but recalculates to {sheet.value:.6g}; check which is right")
    try:
        solution = solve(Analysis(sheet.compiled(), variables, correlation), method, options.samples, options.seed)
    except Uncompilable as reason:
        notes.append(f"{reason}; using the embedded engine, which is much slower")
        print(f"Note: {notes[-1]}", file=sys.stderr)
        samples = options.samples or _SAMPLES_ON_ENGINE
        solution = solve(Analysis(sheet.on_engine, variables, correlation), method, samples, options.seed)

    if options.json:
        print_json(_as_json(solution, notes))
    else:
        _print(solution, f"g in {sheet.cell} is {sheet.value:.6g} as the sheet stands.", notes)
    if options.output:
        from xlsheets.workbooks.solution import solution_workbook

        source = f"{sheet.cell} of {options.book.name}"
        save(options.output, solution_workbook(solution, source, notes), options.force)
    if solution.shortfall:
        raise ConvergenceError(solution.shortfall)
    return 0


def _is_file(text: str | None) -> bool:
    return text is not None and (text.lower().endswith(_FILE_SUFFIXES) or Path(text).is_file())


def _read_inputs(contents: Contents, options: Namespace) -> tuple[Table, Grid | None]:
    @cache
    def calculation() -> Calculation:
        return Calculation(contents)

    def in_book(text: str) -> Grid:
        area = contents.locate(text)
        if area.size > 1_000_000:
            raise InputError(f"{text} has {area.size:,} cells; give just the table")
        if any(cell in contents.owners for cell in area.cells()):
            return to_grid(calculation().grid(area))
        return to_grid([[contents.values.get(cell) for cell in row] for row in area.rows()])

    variables, correlation = options.variables, options.correlation
    if _is_file(variables):
        table = Table.from_file(Path(variables), LAYOUT, decimal_mark(options), options.sheet)
    else:
        table = Table(in_book(variables), LAYOUT)
    if not _is_file(correlation):
        return table, in_book(correlation) if correlation else None
    sheets = read_sheets(Path(correlation), decimal_mark(options))
    others = [sheet for sheet in sheets if LAYOUT.header_row(sheet.grid) is None]
    grid = chosen_sheet(others or sheets, options.sheet).grid
    return table, [row for row in grid if any(cell is not None for cell in row)] or [[None]]


def _as_json(solution: Solution, notes: list[str]) -> dict[str, object]:
    estimate = solution.estimate
    return {
        "beta": solution.beta if solution.form_beta is None else solution.form_beta,
        "pf": solution.pf,
        "method": solution.method,
        "generalised_beta": solution.beta,
        "interval": estimate and estimate.interval,
        "cov": estimate.cov if estimate and estimate.pf else None,
        "samples": estimate and estimate.samples,
        "undefined": estimate and estimate.undefined,
        "design_point": {row[0]: row[1] for row in solution.design_point},
        "alpha": {row[0]: row[5] for row in solution.design_point},
        "partial_factor": {row[0]: row[7] for row in solution.design_point},
        "warnings": solution.warnings + notes,
    }


def _print(solution: Solution, opening: str, notes: list[str]) -> None:
    print(opening, end="\n\n")
    print_table([row for row in solution.figures if row[1] is not None])
    if solution.design_point:
        print()
        print_table([DESIGN_POINT_HEADER, *solution.design_point])
    for warning in solution.warnings + notes:
        print(f"\nWARNING: {warning}", end="")
    print("\n" * bool(solution.warnings + notes) + f"\n{solution.headline}")
