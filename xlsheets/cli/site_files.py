"""The files and flags of `xlsheets design`, as the contents of a workbook."""

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from xlsheets.cells import to_number
from xlsheets.cli.assignments import typed
from xlsheets.cli.cpt import decimal_mark, sounding_from
from xlsheets.errors import InputError
from xlsheets.job.ground import Layer
from xlsheets.quantities import letters_only
from xlsheets.shaft_inputs import WATER_DEPTH
from xlsheets.site.layering import divide
from xlsheets.site.soundings import Sounding
from xlsheets.tables import schedule
from xlsheets.tables.columns import Table
from xlsheets.tables.files import read_tables
from xlsheets.tables.layers import job_columns, read_layers
from xlsheets.workbooks.design.site_data import SiteData, as_cell, example, layer_row, marks_in

# What Salgado's methods need beside a cone: for each soil, the layer's figure and its flag.
_SALGADO_FLAGS = {
    "sand": {"phi": "sand_phi", "k0": "k0"},
    "clay": {"phi": "clay_phi", "phi_residual": "clay_phi_residual"},
}


def site_data(options: Namespace) -> SiteData:
    if options.example and (options.site or options.cpt or options.water_depth):
        raise InputError("--example takes no files and no --water-depth; change it with --set")
    if options.example:
        return example()
    if options.schedule is None:
        raise InputError("give SITE (a table of layers or a sounding) and SCHEDULE, or --example")
    marks = Table.from_file(options.schedule, schedule.LAYOUT, decimal_mark(options))
    unread = _unread(options.schedule, marks)
    is_table = options.cpt is not None or _has_layers(options.site)
    path = options.cpt if is_table else options.site
    sounding = None if path is None else sounding_from(path, options)
    account = sounding.account if sounding else []
    for title, words in account:
        if title in ("Assumed", "Left out", "Gaps (m)"):
            print(f"{title}: {words}", file=sys.stderr)
    if options.water_depth is None:
        raise InputError("a site property has no default; give --water-depth")
    water_depth = WATER_DEPTH.check(to_number(typed("--water-depth", options.water_depth), WATER_DEPTH))
    if sounding is None or is_table:
        columns = job_columns()
        table = Table.from_file(options.site, columns.layout, decimal_mark(options))
        unread = _unread(options.site, table) + unread
        layers = list(read_layers(table, columns))
    else:
        layers = _sounded_layers(sounding, water_depth, options)
        words = f"{len(layers)} layers and their unit weights, from qc and fs; review them on Ground"
        account.append(("Assumed", words))
        print(f"Assumed: {words}", file=sys.stderr)
    rows = marks_in(marks)
    if len(rows) > 1 and letters_only(str(rows[-1]["mark"])) in ("total", "totals", "sum"):
        print(f"Left out: the row {rows.pop()['mark']} of {options.schedule}", file=sys.stderr)
    readings = list(zip(sounding.depth.tolist(), sounding.qc.tolist(), strict=True)) if sounding else []
    return SiteData(
        options.schedule.stem, list(map(layer_row, layers)), as_cell(water_depth), rows, readings, account, unread
    )


def _has_layers(path: Path) -> bool:
    try:
        return any(job_columns().layout.header_row(grid) is not None for grid in read_tables(path).values())
    except InputError:
        return False


def _sounded_layers(sounding: Sounding, water_depth: float, options: Namespace) -> list[Layer]:
    """A soil takes Salgado's method where its flags are given, and otherwise the one for a cone alone."""
    layers = divide(sounding.depth, sounding.qc, sounding.fs, water_depth)
    for soil, flags in _SALGADO_FLAGS.items():
        figures = {figure: getattr(options, flag) for figure, flag in flags.items()}
        missing = [f"--{flags[figure].replace('_', '-')}" for figure, value in figures.items() if value is None]
        if len(missing) == len(flags):
            continue
        if missing:
            raise InputError(f"Salgado's method for {soil} needs {missing[0]} too; with neither flag, LCPC is used")
        for index, layer in enumerate(layers):
            if layer.soil == soil and layer.method is None:
                layers[index] = replace(layer, method="Salgado", figures={**layer.figures, **figures})
    return layers


def _unread(path: Path, table: Table) -> list[str]:
    if table.unread:
        print(f"Left out: the columns {', '.join(table.unread)} of {path}, which are not understood", file=sys.stderr)
    return table.unread
