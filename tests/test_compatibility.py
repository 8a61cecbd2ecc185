"""The two promises: what was written against a release keeps working, and so does a workbook saved with it.

Lines may be added to public_surface.txt, and optional arguments to the end of one. Nothing in it may change or go.
A file in saved/ is never replaced; a new format version adds another.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import pytest

import udfs
from tests.support import differences, open_template
from xlsheets.cli.parser import build_parser
from xlsheets.declarations import load_functions
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_stored_values
from xlsheets.workbooks import TEMPLATES

HERE = Path(__file__).parent
SAVED = sorted((HERE / "saved").glob("*.xlsx"))


def public_surface():
    for declaration, _ in load_functions():
        arguments = (f"{a.name}={a.default}" if a.is_optional else a.name for a in declaration.arguments)
        yield f"function {declaration.name}: {', '.join(arguments)}"
    commands = next(a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        yield f"command {name}: {', '.join(a.dest for a in parser._actions if not a.option_strings)}".rstrip()
        yield from (f"flag {name} {flag}" for action in parser._actions[1:] for flag in action.option_strings)
    for template in TEMPLATES:
        names = open_template(template.name).contents.names
        yield from (
            f"name {template.name} {name}" for scope, name in names if scope is None and not name.startswith("chart_")
        )


def test_the_public_surface_is_the_recorded_one():
    assert set(public_surface()) == set((HERE / "public_surface.txt").read_text(encoding="utf-8").splitlines())


def test_each_current_format_has_a_saved_workbook():
    for template in TEMPLATES:
        contents = open_template(template.name).contents
        version = contents.values[contents.locate("format_version").first]
        assert HERE / f"saved/{template.name}-v{version:g}.xlsx" in SAVED


@pytest.mark.parametrize("path", SAVED, ids=lambda path: path.stem)
def test_a_saved_workbook_recalculates_to_its_stored_numbers(path):
    stored = {cell: value for cell, value in read_stored_values(Package.open(path)).items() if isinstance(value, float)}
    book = Workbook(Package.open(path))
    assert book.problem() is None
    assert len(stored) > 50
    moved = differences(stored, {cell: book.calculation.value(cell) for cell in stored})
    if path.stem == "design-v1":
        assert moved.pop("Shafts!D52") == (0, 6)  # the marks that warn: now all, of what format 1 leaves out
        moved = beyond_sampling_error(moved, book.calculation.get, {str(cell): v for cell, v in stored.items()})
    assert moved == {}


def beyond_sampling_error(moved, get, stored):
    """That file's random fields were drawn through eigenvectors, so no other machine can repeat its samples."""
    widths = {}
    for row, (_, dead, live, _, diameter, depth, *_) in enumerate(get("results")[:6], 7):
        for state, column in (("ULS", "L"), ("SLS", "M")):
            site = get("layers"), get("water_depth")
            _, low, high = udfs.rbd_layered_design_point(state, *site, diameter, depth, dead, live, 25, 0.1, 0.25)[2]
            widths[stored[f"Shafts!{column}{row}"]] = high - low
    widths |= {stored[f"Check!M{row}"]: stored["Check!M12"] - stored["Check!M11"] for row in (10, 11, 12)}
    assert max(widths.values()) < 0.15
    return {cell: (old, new) for cell, (old, new) in moved.items() if abs(new - old) > widths.get(old, 0)}


def test_help_loads_neither_numpy_nor_openpyxl():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "xlsheets", "--help"], capture_output=True, text=True
    )
    assert "argparse" in run.stderr
    assert "numpy" not in run.stderr
    assert "openpyxl" not in run.stderr
