"""Delimited text to rows of cells."""

import codecs
import csv
import io
import re
from collections import Counter

from xlsheets.cells import Cell, Grid, narrow, parse_number, to_cell
from xlsheets.errors import InputError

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
    """A number from a text file, with the way that it was written."""

    text: str

    @classmethod
    def of(cls, number: float, text: str) -> "Written":
        written = cls(number)
        written.text = text
        return written


def decode(data: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        # Western code pages agree on digits and separators, which is all that the numbers depend on.
        text = data.decode(encoding or "cp1252", errors="replace")
    text = re.sub(r"\r+\n?", "\n", text).replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError("it is not a text file")
    return text


def read_delimited(text: str, decimal: str | None = None) -> Grid:
    declared = re.match(r'"?sep=(.)"?[^\n]*\n', text)
    separator = declared[1] if declared else _separator(text)
    rows = _split("\n" + text[declared.end() :] if declared else text, separator)
    return read_numbers(rows, decimal, comma_is_likely=separator == ";")


def read_numbers(rows: list[list[str]], decimal: str | None, comma_is_likely: bool = False) -> Grid:
    """`decimal` is "." or ","; by default the numbers themselves say which. One left in doubt stays text."""
    if decimal is None:
        marks = {_decimal_mark(cell) for row in rows for cell in row} - {None}
        decimal = marks.pop() if len(marks) == 1 else "?" if marks or comma_is_likely else ""
    width = max([1, *map(len, rows)])
    return [[_cell(cell, decimal or "") for cell in row] + [None] * (width - len(row)) for row in rows] or [[None]]


def _split(text: str, separator: str) -> list[list[str]]:
    if separator == " ":
        return _split_on_spaces(text)
    try:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in reader]
    except csv.Error as error:
        raise InputError(f"it cannot be read as a table ({error}); is a quote left open?") from None


def _split_on_spaces(text: str) -> list[list[str]]:
    """Words that do not fall into the usual columns stay whole, so that no title lands on the wrong one."""
    lines = [line.strip() for line in text.split("\n")]
    rows = [re.findall(r'"[^"]*"|\S+(?:(?<![)\]])\s+[(\[][^)\]]*[)\]])?', line) for line in lines]
    usual = Counter(len(row) for row in rows if row).most_common(1)
    for index, line in enumerate(lines):
        if line and len(rows[index]) != usual[0][0] and not all(map(_NUMBER.fullmatch, rows[index])):
            widely = re.split(r"\s{2,}", line)
            rows[index] = widely if len(widely) == usual[0][0] else [line]
    return [[cell.strip('"') for cell in row] for row in rows]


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
            return f"{text} (decimals or thousands?)"
        mark = "," if digits.count(".") > 1 else "."
    whole, _, fraction = digits.partition(mark)
    grouping = "," if mark == "." else "."
    if _GROUPED[grouping].fullmatch(whole):
        whole = whole.replace(grouping, "")
    number = parse_number(f"{sign}{whole}.{fraction}{exponent}{percent}")
    return text if number is None else Written.of(number, text)
