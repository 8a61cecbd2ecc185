"""Values typed on the command line, such as --set NAME=VALUE."""

import re
from argparse import Namespace

from xlsheets.cells import Cell, parse_number
from xlsheets.errors import InputError
from xlsheets.hosts.embedded.workbook import Workbook
from xlsheets.quantities import quoted


def assignments(book: Workbook, texts: list[str]) -> dict[str, Cell | list[Cell]]:
    return dict(_assignment(book, text) for text in texts)


def _assignment(book: Workbook, text: str) -> tuple[str, Cell | list[Cell]]:
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise InputError(f"--set {quoted(text)} must be written NAME=VALUE")
    if book.contents.locate(name).size > 1:
        return name, [typed(name, part) for part in value.split(";")]
    return name, typed(name, value)


def typed(name: str, text: str) -> Cell:
    """As a spreadsheet takes what is typed, except that text is never a formula."""
    plain = text.strip()
    if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", plain):
        raise InputError(f"{name}={plain} is ambiguous; write {plain.replace(',', '')} or {plain.replace(',', '.')}")
    if plain.upper() in ("TRUE", "FALSE"):
        return plain.upper() == "TRUE"
    number = parse_number(plain.replace(",", "."))
    return (plain or None) if number is None else number


def decimal_mark(options: Namespace) -> str | None:
    return {"point": ".", "comma": ","}.get(options.decimal)
