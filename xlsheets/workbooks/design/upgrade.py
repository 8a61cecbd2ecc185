"""Moving the inputs of a format 1 workbook into the current format."""

import io
import warnings
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import openpyxl

from xlsheets.cells import Cell, Grid, shown_text
from xlsheets.formulas.areas import Address, Area
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.hosts.xlsx.reader import read_stored_values
from xlsheets.job.results import ROW_COLUMNS
from xlsheets.job.settings import SPECS
from xlsheets.tables import schedule
from xlsheets.tables.columns import Layout
from xlsheets.tables.layers import is_effective_weight, paper_columns
from xlsheets.workbooks.design.book import build
from xlsheets.workbooks.design.site_data import Row, SiteData
from xlsheets.workbooks.kit.styles import style_name

_SHEETS = ("Project", "Ground", "Sounding", "Shafts", "Check", "Report", "Summary", "Plots", "Checks", "Calls")
_SINGLE_INPUTS = ("job", "designer", "date", "check_mark", "check_state", "check_diameter", "check_depth", *SPECS)
_SCHEDULE_TITLES = {"mark": "mark", "dead": "dead (kN)", "live": "live (kN)", "group_size": "group size"}
_MOST_LISTED = 8


class Upgraded(NamedTuple):
    """`before` holds each mark's results as they were saved, by label."""

    book: Workbook
    before: list[dict[str, Cell]]
    left_behind: list[str]


def upgrade(old: Workbook) -> Upgraded:
    reader = _Reader(old)
    columns = paper_columns()
    marks = old.contents.locate("marks")
    schedule_area = marks._replace(top=marks.top - 1, right=old.contents.locate("group_sizes").right)
    layers = reader.table(old.contents.locate("layers"), columns.layout, columns.titles)
    rows = reader.table(schedule_area, schedule.FORMAT_1_LAYOUT, _SCHEDULE_TITLES)
    depths = reader.named("cpt_depths")
    readings = [pair for pair in zip(depths, reader.named("cpt_qc_mpa"), strict=False) if pair != (None, None)]
    site = SiteData("", layers, reader.named("water_depth")[0], rows, readings, reader.account(), reader.unread)
    book = Workbook.from_bytes(build(site).to_bytes())
    typed: dict[str, Cell | list[Cell]] = {
        name: reader.named(name)[0] for name in _SINGLE_INPUTS if old.contents.find(name)
    }
    for name in ("diameters", "unit_costs"):
        typed[name] = _without_trailing_blanks(reader.named(name))
    book.set(typed)
    return Upgraded(book, reader.results(), [*reader.left_behind, *_additions(old, book, reader.carried)])


def _without_trailing_blanks(cells: list[Cell]) -> list[Cell]:
    return cells[: max((index + 1 for index, cell in enumerate(cells) if cell is not None), default=0)]


def _listed(what: str, names: list[str]) -> list[str]:
    more = f" and {len(names) - _MOST_LISTED} more" if len(names) > _MOST_LISTED else ""
    return [f"{what}: {', '.join(names[:_MOST_LISTED])}{more}"] if names else []


class _Reader:
    def __init__(self, book: Workbook) -> None:
        self._book = book
        self._stored = read_stored_values(book.package)
        self._formulas: list[str] = []
        self.carried: set[Address] = set()
        self.unread: list[str] = []

    @property
    def left_behind(self) -> list[str]:
        return [
            *_listed("columns whose title or unit is not understood", self.unread),
            *_listed("the formulas of inputs, whose values were carried", self._formulas),
        ]

    def named(self, name: str) -> list[Cell]:
        return [cell for row in self._inputs(self._book.contents.locate(name)) for cell in row]

    def table(self, area: Area, layout: Layout, titles: Mapping[str, str]) -> list[Row]:
        """Cells go over as they are, faults and all, so that the new workbook reports what the old one did."""
        header, *rows = self._inputs(area)
        keys: dict[int, str] = {}
        for index, title in enumerate(header):
            key, _, unit = layout.title(title) or ("", 0, "")
            if key in titles and key != "top" and key not in keys.values() and _is_plain(title, unit, titles[key]):
                keys[index] = key
            elif any(row[index] is not None for row in rows):
                self.unread.append(shown_text(title) if title else f"column {index + 1}, which has no title")
        typed = ({key: row[index] for index, key in keys.items()} for row in rows)
        return [row for row in typed if any(cell is not None for cell in row.values())]

    def account(self) -> list[tuple[str, str]]:
        """The lines beside the readings that say how they were read."""
        first = self._book.contents.locate("cpt_depths").first
        beside = Area(first.sheet, first.row - 1, first.column + 3, first.row + 40, first.column + 4)
        return [(shown_text(title), shown_text(words)) for title, words in self._inputs(beside) if title and words]

    def results(self) -> list[dict[str, Cell]]:
        rows = [[self._value(cell) for cell in row] for row in self._book.contents.locate("results").rows()]
        return [dict(zip(ROW_COLUMNS, row, strict=False)) for row in rows if row[-1]]

    def _inputs(self, area: Area) -> Grid:
        self.carried.update(area.cells())
        self._formulas += [str(cell) for cell in area.cells() if cell in self._book.contents.owners]
        return [[None if (value := self._value(cell)) == "" else value for cell in row] for row in area.rows()]

    def _value(self, cell: Address) -> Cell:
        if cell not in self._book.contents.owners:
            return self._book.contents.values.get(cell)
        return self._stored[cell] if cell in self._stored else self._book.calculation.value(cell)


def _is_plain(title: Cell, unit: str, usual_title: str) -> bool:
    """Whether a column's cells mean the same under the usual title."""
    return not is_effective_weight(title) and (not unit or f"({unit})".casefold() in usual_title.casefold())


def _additions(old: Workbook, new: Workbook, carried: set[Address]) -> Iterator[str]:
    """What the user added to the old workbook. The template's own cells are known by their styles."""
    yield from _listed("sheets", [sheet for sheet in old.contents.sheets if sheet not in _SHEETS])
    own_names = {name for _, name in new.contents.names}
    names = {
        name for _, name in old.contents.names if name not in own_names and not name.startswith(("chart_", "_xlnm"))
    }
    yield from _listed("defined names", sorted(names))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        styled: Any = openpyxl.load_workbook(io.BytesIO(old.package.to_bytes()))
    results = old.contents.locate("results")
    added, commented = [], []
    for sheet in (sheet for sheet in styled if sheet.title in _SHEETS[:-1]):
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            address = Address(sheet.title, cell.row, cell.column)
            if cell.comment:
                commented.append(str(address))
            if cell.value is None or address in carried:
                continue
            is_result = results.holds(address) or cell.style in (style_name("result"), style_name("verdict"))
            is_typed_over = is_result and address not in old.contents.owners and cell.value != "result"
            if is_typed_over or not cell.style.startswith(style_name("")):
                added.append(str(address))
    yield from _listed("cells that were added or typed over", added)
    yield from _listed("comments", commented)
    if b"vbaProject" in old.package.to_bytes():
        yield "macros"
