"""xlsheets design"""

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from tqdm import tqdm

from xlsheets import progress
from xlsheets.cells import Cell, Grid, is_failure, to_number
from xlsheets.cli.assignments import assignments, typed
from xlsheets.cli.cpt import decimal_mark, sounding_from
from xlsheets.cli.output import check_not_read, check_output, print_json, print_table, save, shown
from xlsheets.errors import CELL_ERROR_PREFIX, InputError, WorkbookError
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.job.ground import Layer
from xlsheets.quantities import letters_only
from xlsheets.shaft_inputs import WATER_DEPTH
from xlsheets.site.layering import divide
from xlsheets.site.soundings import Sounding
from xlsheets.tables import layers, schedule
from xlsheets.tables.columns import Table
from xlsheets.tables.files import read_tables
from xlsheets.workbooks.design.book import build
from xlsheets.workbooks.design.shafts import RESULTS
from xlsheets.workbooks.design.site_data import SiteData, example, marks_in

_COLUMNS = ("mark", "dead", "live", "group_size", *(key for key, _, _ in RESULTS), "verdict")
_PRINTED = ("mark", "diameter", "depth", "beta_uls", "beta_sls", "governs", "sls_model", "cost", "verdict")
# What a cone cannot tell: for each soil, the layer's figure and its flag.
_NOT_SOUNDED = {
    "sand": {"phi": "sand_phi", "k0": "k0"},
    "clay": {"phi": "clay_phi", "phi_residual": "clay_phi_residual"},
}
_SETTINGS = ("target_uls", "target_sls", "settlement_mm", "dead_cov", "live_cov", "depth_min", "depth_max")


def run(options: Namespace) -> int:
    output = options.output or Path("design.xlsx")
    check_not_read(output, options.site, options.schedule, options.cpt)
    check_output(output, options.force)
    book = Workbook.from_bytes(build(_site_data(options)).to_bytes())
    book.set(assignments(book, options.set))
    with tqdm(unit=" marks", delay=1, disable=None, leave=False) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        with progress.listening(advance):
            get = book.calculation.get
    results = book.calculation.grid(book.contents.locate("results"))
    rows = [dict(zip(_COLUMNS, row, strict=True)) for row in results if row[-1]]
    if not rows:
        raise WorkbookError(f"{book.problem() or get('verdict')}; {output} was not written")
    if options.json:
        marks = [{key: None if cell == "" else cell for key, cell in row.items()} for row in rows]
        print_json({"marks": marks, **{name: get(name) for name in ("total_cost", "saving", "verdict")}})
    else:
        _print_results(book, rows)
    save(output, book.to_bytes(), options.force)
    if is_failure(verdict := str(get("verdict"))):
        raise WorkbookError(verdict.removeprefix(CELL_ERROR_PREFIX))
    return 0


def _print_results(book: Workbook, rows: list[dict[str, Cell]]) -> None:
    get = book.calculation.get
    diameters, costs = (book.calculation.grid(book.contents.locate(name)) for name in ("diameters", "unit_costs"))
    offers = ", ".join(
        f"{shown(size[0])} m at {shown(cost[0])}" for size, cost in zip(diameters, costs, strict=True) if size[0]
    )
    print(f"{get('job')}: {get('ground_verdict')}")
    print(f"Settings (change with --set): {', '.join(f'{name}={shown(get(name))}' for name in _SETTINGS)}")
    print(f"diameters and unit_costs: {offers}\n")
    table: Grid = [[row[key] for key in _PRINTED] for row in rows]
    print_table([_PRINTED, *table], digits=3)
    print(f"\nCost {get('total_cost'):,.0f}; spatial averaging saved {get('saving'):,.0f}\n{get('verdict')}")


def _site_data(options: Namespace) -> SiteData:
    if options.example and (options.site or options.cpt or options.water_depth):
        raise InputError("--example takes no files and no --water-depth; change it with --set")
    if options.example:
        return example()
    if options.schedule is None:
        raise InputError("give SITE (a table of layers or a sounding) and SCHEDULE, or --example")
    marks = Table.from_file(options.schedule, schedule.LAYOUT, decimal_mark(options))
    _note_unread(options.schedule, marks)
    is_table = options.cpt is not None or _has_layers(options.site)
    path = options.cpt if is_table else options.site
    sounding = None if path is None else sounding_from(path, options)
    for title, words in sounding.account if sounding else ():
        if title in ("Assumed", "Left out", "Gaps (m)"):
            print(f"{title}: {words}", file=sys.stderr)
    if sounding is None or is_table:
        table = Table.from_file(options.site, layers.LAYOUT, decimal_mark(options))
        _note_unread(options.site, table)
        ground = list(layers.read_layers(table))
        _require(options, [])
    else:
        ground = _sounded_layers(sounding, options)
    water = WATER_DEPTH.check(to_number(typed("--water-depth", options.water_depth), WATER_DEPTH))
    rows = marks_in(marks)
    if len(rows) > 1 and letters_only(str(rows[-1][0])) in ("total", "totals", "sum"):
        print(f"Left out: the row {rows.pop()[0]} of {options.schedule}", file=sys.stderr)
    return SiteData(options.schedule.stem, ground, water if water < 1e9 else "inf", rows, sounding)


def _has_layers(path: Path) -> bool:
    try:
        return any(layers.LAYOUT.header_row(grid) is not None for grid in read_tables(path).values())
    except InputError:
        return False


def _sounded_layers(sounding: Sounding, options: Namespace) -> list[Layer]:
    ground = divide(sounding.depth, sounding.qc, sounding.fs)
    _require(options, [flag for layer in ground for flag in _NOT_SOUNDED[layer.soil].values()])
    print(
        f"Assumed: {len(ground)} layers and their unit weights, from qc and fs; review them on Ground", file=sys.stderr
    )
    return [
        replace(layer, **{figure: getattr(options, flag) for figure, flag in _NOT_SOUNDED[layer.soil].items()})
        for layer in ground
    ]


def _require(options: Namespace, flags: list[str]) -> None:
    missing = [
        f"--{f.replace('_', '-')}" for f in dict.fromkeys(["water_depth", *flags]) if getattr(options, f) is None
    ]
    if missing:
        raise InputError(f"a site property has no default; give {', '.join(missing)}")


def _note_unread(path: Path, table: Table) -> None:
    if table.unread:
        print(f"Left out: the columns {', '.join(table.unread)} of {path}", file=sys.stderr)
