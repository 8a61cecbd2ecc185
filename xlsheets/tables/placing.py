"""Which unit each column is in, from every place that people put one. What cannot be placed is a question."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from xlsheets.cells import Cell
from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted
from xlsheets.units import ANGLE, FORCE, UNITS, Mention, Unit, find_unit, mentions, symbols_of, unit_of_level

# A note of only these words speaks of every column that its unit can measure.
_GENERAL = set(
    """
    a all and are as bgl below dimension dimensions expressed figures force forces given ground in is length lengths
    measured n nb note noted notes otherwise pressure pressures shown si stated stress stresses the throughout unit
    units unless us used values
    """.split()
)
_FOREIGN = re.compile(r"(?i)\b(imperial|(us|english|customary) units|us customary)\b")


class Column(NamedTuple):
    """`wanted` is the unit that the product works in, and `words` are those by which a note may speak of the column."""

    title: str
    wanted: str
    topic: str
    words: Sequence[str] = ()


class Placed(NamedTuple):
    unit: Unit
    source: str


@dataclass
class Placement:
    """Gathers what is said of each column's unit. `foreign` is the first thing seen that is not SI."""

    columns: Mapping[str, Column]
    placed: dict[str, Placed] = field(default_factory=dict)
    foreign: str = ""

    def unit_for(self, key: str, written: str) -> Unit:
        column = self.columns[key]
        kind = UNITS[column.wanted].kind
        unit = find_unit(written, kind) or unit_of_level(written)
        if unit and unit.kind == kind and unit.is_ambiguous:
            raise InputError(f"is {key}, in {quoted(written)}, in kips, tonnes or US tons? Write one of those")
        if unit is None or unit.kind != kind:
            others = ", ".join(symbol for symbol in symbols_of(kind).split(", ") if symbol != column.wanted)
            raise InputError(f"the column {key} is in {quoted(written)}; it must be in {column.wanted}, or in {others}")
        self.see(unit)
        return unit

    def see(self, unit: Unit) -> None:
        self.foreign = self.foreign or ("" if unit.is_si else unit.symbol)

    def state(self, key: str, written: str, source: str) -> None:
        unit = self.unit_for(key, written)
        earlier = self.placed.setdefault(key, Placed(unit, source))
        if earlier.unit != unit:
            raise InputError(f"is {key} in {earlier.unit.symbol} ({earlier.source}) or in {unit.symbol} ({source})?")

    def read_heading(self, row: Sequence[Cell], keys: Mapping[int, str]) -> None:
        """A row of units over the titles. One may be merged across the columns to its right."""
        last = ""
        for index, cell in enumerate(row):
            key = keys.get(index, "")
            last = last if cell is None else str(cell).strip("()[]-–% ")
            unit = find_unit(last)
            if key not in self.columns:
                continue
            if last and (cell is not None or (unit and unit.kind == self._kind(key) and key not in self.placed)):
                self.state(key, last, "the row above")
        self.read_notes(f"({cell})" for index, cell in enumerate(row) if cell and keys.get(index) not in self.columns)

    def read_notes(self, notes: Iterable[str], is_aside: bool = False) -> None:
        """In an aside, such as a column of remarks, a measure like "100 mm cobbles" places no unit."""
        stated = set(self.placed)
        for note in notes:
            self.foreign = self.foreign or (found[0] if (found := _FOREIGN.search(note)) else "")
            text, start, subject = unicodedata.normalize("NFKC", note[:1000]), 0, ""
            for mention in mentions(text):
                words = re.split(r"[;.]\s", text[start : mention.start])[-1]
                subject = words if letters_only(words) not in ("", "and", "or") else subject
                start = mention.end
                if not (is_aside and mention.is_measure):
                    self._place(mention, subject, text[start:], note, stated)
                elif mention.unit.kind != FORCE:  # rigs are rated in tons everywhere
                    self.see(mention.unit)

    def require_agreement(self, exempt: Sequence[str], is_otherwise_si: bool) -> None:
        """A column with no unit takes the product's own, unless the table gives a reason to doubt that."""
        for key in [key for key in self.columns if key not in (*self.placed, *exempt)]:
            column = self.columns[key]
            kin = (each.unit.symbol for other, each in self.placed.items() if self.columns[other].topic == column.topic)
            reason = next((symbol for symbol in kin if symbol != column.wanted), "")
            if self._kind(key) != ANGLE and (reason or (self.foreign and not is_otherwise_si)):
                raise InputError(
                    f"what unit is {quoted(column.title)} in? It has none, and elsewhere the table has "
                    f"{reason or self.foreign}. {self._advice(key)}"
                )

    def _advice(self, key: str) -> str:
        column = self.columns[key]
        return f"Put its unit in its title, as in {quoted(f'{column.title} ({column.wanted})')}"

    def _kind(self, key: str) -> str:
        return UNITS[self.columns[key].wanted].kind

    def _place(self, mention: Mention, subject: str, rest: str, note: str, stated: set[str]) -> None:
        unit, source = mention.unit, f"the note {quoted(note)}"
        self.see(unit)
        fitting = [key for key in self.columns if self._kind(key) == unit.kind]
        words = re.findall(r"[^\W_]+", f"{subject} {rest if not subject.strip(' ([') else ''}".casefold())
        named = [key for key in fitting if _speaks_of(words, self.columns[key])]
        named = named or [key for key in fitting if any(word.startswith(self.columns[key].topic) for word in words)]
        open_keys = [key for key in fitting if key not in stated]
        if mention.is_measure or not (named or _GENERAL.issuperset(word for word in words if not word.isdecimal())):
            doubtful = [key for key in open_keys if self.columns[key].wanted != unit.symbol and key not in self.placed]
            if doubtful:
                raise InputError(
                    f"does {source} mean that {doubtful[0]} is in {unit.symbol}? {self._advice(doubtful[0])}"
                )
            return
        for key in named or open_keys:
            self.state(key, unit.symbol, source)


def _speaks_of(words: Sequence[str], column: Column) -> bool:
    """By a name of its own, and not by the word for its whole family."""
    names = [name for name in column.words if name.rstrip("s") != column.topic]
    phrases = {*words, *map("".join, pairwise(words))}
    return any(name in phrases or f"{name}s" in phrases for name in map(letters_only, names) if len(name) > 1)
