"""The groups of an AGS file, in edition 3 or 4."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from xlsheets.tables.text import Budget, check_lines

_AGS3 = re.compile(r'(?m)^[ \t]*"\*\*\??\w+"')
_AGS4 = re.compile(r'(?m)^[ \t]*"?GROUP"?\s*,')


@dataclass
class Group:
    """`uneven` counts the rows that do not have a cell for each heading."""

    units: dict[str, str] = field(default_factory=dict)
    rows: list[dict[str, str]] = field(default_factory=list)
    uneven: int = 0


def edition_of(text: str) -> str | None:
    """The dictionary of an AGS 3 file has rows that start with "GROUP" too."""
    return "AGS3" if _AGS3.search(text[:100_000]) else "AGS4" if _AGS4.search(text[:100_000]) else None


def read_groups(text: str, wanted: Collection[str]) -> dict[str, Group]:
    check_lines(text)
    groups: dict[str, Group] = {}
    name, headings, budget = "", list[str](), Budget()
    for kind, cells in (_ags3_lines if edition_of(text) == "AGS3" else _ags4_lines)(text):
        if kind == "GROUP":
            name, headings = "".join(cells[:1]), []
        if name not in wanted:
            continue
        group = groups.setdefault(name, Group())
        budget.spend(len(cells))
        if kind == "HEADING":
            headings += cells
        elif kind == "UNIT":
            group.units |= dict(zip(headings, cells, strict=False))
        elif kind == "DATA":
            group.rows.append(dict(zip(headings, cells, strict=False)))
            group.uneven += len(cells) != len(headings)
        elif kind == "CONT" and group.rows:
            for heading, more in zip(headings, cells, strict=False):
                group.rows[-1][heading] = f"{group.rows[-1].get(heading, '')} {more}".strip()
    return groups


def _cells(line: str) -> list[str]:
    """Line by line, so that a stray quote in one row does no harm to the next."""
    line = line.strip()
    if line.startswith('"') and line.endswith('"') and '","' in line and not re.search(r'"\s+,|,\s+"|,,', line):
        return [cell.replace('""', '"').strip() for cell in line[1:-1].split('","')]  # safe from an undoubled quote
    try:
        return [cell.strip() for cell in next(csv.reader([line], skipinitialspace=True), [])]
    except csv.Error:
        return []


def _ags4_lines(text: str) -> Iterator[tuple[str, list[str]]]:
    # A description may have a line break in it, which leaves its row's last quote open.
    for line in re.split(r'\n(?=[ \t]*"?(?:GROUP|HEADING|UNIT|TYPE|DATA)"?\s*,)', text):
        if cells := _cells(line.replace("\n", " ")):
            yield cells[0], cells[1:]


def _ags3_lines(text: str) -> Iterator[tuple[str, list[str]]]:
    """A line of headings or of units that ends in a comma goes on in the next."""
    for line in re.sub(r'(?m)(?<="),[ \t]*\n(?=[ \t]*")', ",\x00", text).split("\n"):
        is_joined = line.lstrip().startswith(('"*', '"<UNITS>"'))
        for part in [line.replace("\x00", "")] if is_joined else line.split(",\x00"):
            first, *rest = _cells(part) or [""]
            if first.startswith("**"):
                yield "GROUP", [first.lstrip("*?")]
            elif first.startswith("*"):
                yield "HEADING", [cell.lstrip("*?") for cell in (first, *rest)]
            elif first in ("<UNITS>", "<CONT>"):
                yield first[1:5], ["", *rest]
            elif first or any(rest):
                yield "DATA", [first, *rest]
