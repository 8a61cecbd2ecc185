"""The files and flags of `xlsheets design`, as the contents of a workbook."""

import sys
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from xlsheets.cells import to_number
from xlsheets.cli.assignments import decimal_mark, typed
from xlsheets.cli.cpt import check_room_for, sounding_from
from xlsheets.errors import InputError
from xlsheets.job.ground import Layer
from xlsheets.shaft_inputs import WATER_DEPTH
from xlsheets.site.layering import divide
from xlsheets.site.soundings import Sounding
from xlsheets.site.soundings.record import UnrecognisedError
from xlsheets.tables import schedule
from xlsheets.tables.columns import Table
from xlsheets.tables.files import read_sheets
from xlsheets.tables.layers import MOST_LAYERS, job_columns, read_layers
from xlsheets.tables.measures import measure_in
from xlsheets.units import LENGTH, find_unit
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
    marks = Table.from_file(options.schedule, schedule.LAYOUT, decimal_mark(options), options.sheet)
    is_table = options.cpt is not None or _has_layers(options.site, decimal_mark(options))
    path = options.cpt if is_table else options.site
    sounding = None if path is None else _sounding(path, options)
    account = sounding.account if sounding else []
    _say(account, path)
    if options.water_depth is None:
        raise InputError("a site property has no default; give --water-depth")
    water_depth = _water_depth(options.water_depth)
    tables = [(options.schedule, marks)]
    if sounding is None or is_table:
        columns = job_columns()
        table = Table.from_file(options.site, columns.layout, decimal_mark(options), options.sheet)
        tables.insert(0, (options.site, table))
        layers = list(read_layers(table, columns))
    else:
        layers = _sounded_layers(sounding, water_depth, options)
        account.append(
            ("Assumed", f"{len(layers)} layers and their unit weights, from qc and fs; review them on Ground")
        )
        _say(account[-1:], path)
    for source, table in tables:
        _say(table.account, source)
    accounts = [(path, account)] if path else []
    accounts += [(source, table.account) for source, table in tables]
    return SiteData(
        options.schedule.stem,
        list(map(layer_row, layers)),
        as_cell(water_depth),
        marks_in(marks),
        readings=list(zip(sounding.depth.tolist(), sounding.qc.tolist(), strict=True)) if sounding else [],
        account=account,
        unread=[title for _, table in tables for title in table.unread],
        files=[line for source, lines in accounts for line in (("File", source.name), *lines)],
    )


def _say(lines: list[tuple[str, str]], path: Path | None) -> None:
    """At once, since it may explain a failure. What was read comes with the results."""
    for title, words in lines:
        if title in ("Assumed", "Left out", "Gaps (m)"):
            print(f"{title}: {words} [{path and path.name}]", file=sys.stderr)


def _water_depth(text: str) -> float:
    measure = measure_in(text)
    unit = measure and find_unit(measure.unit)
    if measure and unit and unit.kind == LENGTH:
        return float(WATER_DEPTH.check(to_number(measure.number, WATER_DEPTH) * unit.size))
    return float(WATER_DEPTH.check(to_number(typed("--water-depth", text), WATER_DEPTH)))


def _sounding(path: Path, options: Namespace) -> Sounding:
    """A file that is neither a sounding nor a table of layers is refused as both."""
    try:
        sounding = sounding_from(path, options)
    except UnrecognisedError as error:
        if path != options.site:
            raise
        missing = job_columns().layout.no_header(*(sheet.grid for sheet in read_sheets(path)))
        raise InputError(f"{error}. As a table of layers: {missing}") from None
    check_room_for(sounding)
    return sounding


def _has_layers(path: Path, decimal: str | None) -> bool:
    """A sounding may have columns of depth and soil too."""
    layout = job_columns().layout
    try:
        grids = [sheet.grid for sheet in read_sheets(path, decimal)]
    except InputError:
        return False
    for grid in grids:
        if (start := layout.header_row(grid)) is not None:
            keys = set(map(layout.column_for, grid[start]))
            if keys & {"bottom", "bottom_level", "thickness"} or "borehole" in keys or len(grid) - start <= MOST_LAYERS:
                return True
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
