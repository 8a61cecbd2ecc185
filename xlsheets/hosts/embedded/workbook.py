"""A workbook file opened for recalculation: change inputs, calculate, save."""

import re
from collections.abc import Mapping
from functools import cached_property
from itertools import chain

from xlsheets.cells import Cell, CellError
from xlsheets.errors import ERROR_VALUE_NOTICE, InputError
from xlsheets.formulas.areas import Address, Area
from xlsheets.hosts.embedded.calculation import Calculation
from xlsheets.hosts.installation import LITE_PREFIX, SERVICE
from xlsheets.hosts.xlsx.editor import refresh_charts, replace_function_prefix, store_results, type_values
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_contents

# Excel saves a call to the add-in behind a link's number, or its path.
_BARE_OR_LINKED = r"\[\d+\]!|'(?:[^']|'')*\.xlam'!|"


class Workbook:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.contents = read_contents(package)

    @classmethod
    def from_bytes(cls, data: bytes) -> "Workbook":
        return cls(Package(data))

    @property
    def is_template(self) -> bool:
        return all(self.contents.find(name) for name in ("template_name", "summary", "verdict"))

    @property
    def identity(self) -> tuple[str, float] | None:
        """The template that it was made from, and its format version."""
        areas = [self.contents.find(name) for name in ("template_name", "format_version")]
        name, version = (area and self.contents.values.get(area.first) for area in areas)
        return (name, version) if isinstance(name, str) and isinstance(version, float) else None

    def set(self, inputs: Mapping[str, Cell | list[Cell]]) -> None:
        """Type over the cells with these names. A list fills a range from its start and blanks the rest."""
        typed: dict[Address, Cell] = {}
        for name, given in inputs.items():
            cells = list(self.contents.locate(name).cells())
            values = given if isinstance(given, list) else [given]
            if len(values) > len(cells):
                raise InputError(f"{name} has room for {len(cells)} values, not {len(values)}")
            if not all(map(self._is_input, cells)):
                raise InputError(f"{name} is a result, not an input: its cell holds a formula")
            typed.update(zip(cells, values + [None] * len(cells), strict=False))
        if typed:
            type_values(self.package, self.contents, typed)
            self.contents = read_contents(self.package)
            vars(self).pop("calculation", None)

    @cached_property
    def calculation(self) -> Calculation:
        return Calculation(self.contents)

    def problem(self) -> str | None:
        """Why the workbook's results cannot be used, or None. A template's verdict names the first cause."""
        failures = [cell for cell in self.calculation.failures() if not self._feeds_chart(cell)]
        if not failures:
            return None
        errors = [cell for cell in failures if isinstance(self.calculation.value(cell), CellError)]
        verdict = self.contents.locate("verdict").first if self.is_template else None
        if verdict in failures and self.calculation.value(verdict) != ERROR_VALUE_NOTICE:
            return self.calculation.explain(verdict)
        return self.calculation.explain((errors or failures)[0])

    def chart_gaps(self) -> str | None:
        """Why some points are missing from a template's charts, which does not spoil its results."""
        return next(map(self.calculation.explain, filter(self._feeds_chart, self.calculation.failures())), None)

    def to_bytes(self, for_lite: bool = False) -> bytes:
        """The file as it came, with the new inputs and results, and with function names that Excel knows."""
        replace_function_prefix(self.package, re.escape(f"{SERVICE}."), "")
        if for_lite:
            replace_function_prefix(self.package, _BARE_OR_LINKED, LITE_PREFIX)
        calculation = self.calculation
        store_results(self.package, calculation.results())
        refresh_charts(self.package, lambda source: list(chain(*calculation.grid(self.contents.locate(source)))))
        return self.package.to_bytes()

    def _is_input(self, cell: Address) -> bool:
        """An input may start out as a link to another; its validation rule marks it."""
        return cell not in self.contents.owners or any(area.holds(cell) for area in self.contents.validated)

    def _feeds_chart(self, cell: Address) -> bool:
        return any(area.holds(cell) for area in self._chart_feeds)

    @cached_property
    def _chart_feeds(self) -> list[Area]:
        names = [name for _, name in self.contents.names if name.startswith("chart_") and self.is_template]
        return [area for area in map(self.contents.find, names) if area]
