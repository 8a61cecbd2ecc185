"""Delimited text to rows of cells."""

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import TypeVar

from xlsheets.cells import Cell, Grid, narrow, parse_number, to_cell
from xlsheets.errors import InputError
from xlsheets.tables.spaced import split_on_spaces

MOST_CELLS = 5_000_000
DOUBTFUL = "(decimals or thousands?)"

_Entry = TypeVar("_Entry")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# In order of preference: a comma may also be a decimal mark, and a space part of a name.
_SEPARATORS = ("\t", ";", "|", ",", " ")
_NUMBER = re.compile(r"([+\-−]?)([0-9.,][0-9., '’\u00a0\u202f]*?)([eE][+-]?[0-9]+)?\s*(%?)")
_GROUPED = {mark: re.compile(rf"[1-9][0-9]{{0,2}}(\{mark}[0-9]{{3}})+") for mark in ".,"}
_SPACED = re.compile(r"[1-9][0-9]{0,2}([ '’\u00a0\u202f][0-9]{3})+([.,][0-9]*)?")


class Written(float):
    """A number from a file, with the way that it was written, and any unit that its cell's format shows."""

    __slots__ = ("text", "unit")
    text: str
    unit: str

    @classmethod
    def of(cls, number: float, text: str, unit: str = "") -> "Written":
        written = cls(number)
        written.text, written.unit = text, unit
        return written


class Budget:
    """The cells that one file may have, which keeps it well within 3 GB."""

    def __init__(self) -> None:
        self._left: float = MOST_CELLS

    def spend(self, cells: float) -> None:
        self._left -= cells
        if self._left < 0:
            raise InputError(f"it has more than {MOST_CELLS:,} cells; keep only the rows and columns that are needed")


def rectangular(rows: Iterable[list[_Entry]], blank: _Entry, budget: Budget) -> list[list[_Entry]]:
    """Without the blank rows and columns that follow the last filled cell."""
    kept: list[list[_Entry]] = []
    width = filled = 0
    for row in rows:
        length = len(row)
        while row and row[-1] == blank:
            row.pop()
        budget.spend(max(len(row), 1) + (length - len(row)) / 10)  # blanks cost time, if no memory
        kept.append(row)
        width, filled = max(width, len(row)), len(kept) if row else filled
    budget.spend(width * filled - sum(map(len, kept)))
    return [row + [blank] * (width - len(row)) if len(row) < width else row for row in kept[:filled]] or [[blank]]


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # Western code pages agree on digits and separators, which is all that the numbers depend on.
        # A stray byte in UTF-8 must not garble a γ or a ³ elsewhere.
        text = data.decode(encoding or "utf-8", errors="replace")
        if encoding is None and 2 * text.count("\ufffd") > len(text) - len(text.encode("ascii", errors="ignore")):
            text = data.decode("cp1252", errors="replace")
    text = re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("it is not a text file")
    return text


def check_lines(text: str) -> None:
    Budget().spend(text.count("\n"))


def check_size(text: str, separator: str, counts_words: bool = False) -> None:
    """Before the text is split, which is where the memory goes."""
    words = sum(1 for _ in islice(re.finditer(r" \S", text), MOST_CELLS + 1)) if counts_words else 0
    Budget().spend(text.count("\n") + text.count(separator) + words)


def read_delimited(text: str, decimal: str | None = None) -> Grid:
    declared = re.match(r'"?sep=(.)"?[^\n]*\n', text)
    separator = declared[1] if declared else _separator(text)
    text = "\n" + text[declared.end() :] if declared else text
    if separator == " ":
        check_size(text, "\t", counts_words=True)
    else:
        text = re.sub(f"(?<!{re.escape(separator)}){re.escape(separator)}{{50,}}+(?=\n|$)", "", text)
        check_size(text, separator)
    rows = rectangular(_split(text, separator), "", Budget())
    # Where commas part the columns, a point is a decimal point.
    return read_numbers(rows, decimal, is_point_in_doubt=separator != ",")


def read_numbers(rows: list[list[str]], decimal: str | None, is_point_in_doubt: bool = False) -> Grid:
    """`decimal` is "." or ","; by default the numbers themselves say which. One left in doubt stays text."""
    distinct = {cell for row in rows for cell in row}
    if decimal is None:
        marks = set(map(_decimal_mark, distinct)) - {None}
        decimal = marks.pop() if len(marks) == 1 else "?" if marks or is_point_in_doubt else ""
    cells = {text: _cell(text, decimal or "") for text in distinct}
    return [[cells[text] for text in row] for row in rows]


def decimal_of(grid: Grid) -> str | None:
    """The mark that the numbers of a grid's first rows have shown."""
    marks = {_decimal_mark(cell.text) for row in grid[:200] for cell in row if isinstance(cell, Written)} - {None}
    return marks.pop() if len(marks) == 1 else None


def _split(text: str, separator: str) -> list[list[str]]:
    if separator == " ":
        return split_on_spaces(text)
    try:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"it cannot be read as a table ({error}); is a quote left open?") from None


def _separator(text: str) -> str:
    sample = "\n".join(text[:200_000].split("\n")[:300])
    scores = {}
    for separator in _SEPARATORS:
        widths = Counter(len(row) for row in _split(sample, separator) if sum(map(bool, row)) > 1)
        scores[separator] = widths.total()
    return next(separator for separator, score in scores.items() if score >= 0.6 * max(scores.values()))


def _decimal_mark(cell: str) -> str | None:
    """The mark that one number must be using, or None if it does not tell."""
    found = _NUMBER.fullmatch(narrow(cell))
    if not found:
        return None
    digits = found[2]
    if "," in digits and "." in digits:
        return "," if digits.rfind(",") > digits.rfind(".") else "."
    for mark in ".,":
        if digits.count(mark) == 1 and (found[3] or not _GROUPED[mark].fullmatch(digits)):
            return mark
    return None


def _cell(text: str, decimal: str) -> Cell:
    found = _NUMBER.fullmatch(narrow(text))
    if not found:
        return to_cell(text)
    sign, digits, exponent, percent = found.groups("")
    if _SPACED.fullmatch(digits):
        digits = re.sub(r"[^0-9.,]", "", digits)
    mark = _decimal_mark(text) or decimal
    if mark not in (".", ","):
        if digits.count(",") == 1 or (digits.count(".") == 1 and mark == "?"):
            return f"{text} {DOUBTFUL}"
        mark = "," if digits.count(".") > 1 else "."
    whole, _, fraction = digits.partition(mark)
    grouping = "," if mark == "." else "."
    if _GROUPED[grouping].fullmatch(whole):
        whole = whole.replace(grouping, "")
    number = parse_number(f"{sign}{whole}.{fraction}{exponent}{percent}")
    return text if number is None else Written.of(number, text)
