"""Soundings in the Dutch GEF format."""

import re
from collections import defaultdict

import numpy as np

from xlsheets.cells import parse_number
from xlsheets.errors import InputError
from xlsheets.site.soundings.record import USED_QT, Channel, Record, numbers
from xlsheets.tables.text import check_size

# For each channel, the format's numbers for it in order of preference.
_QUANTITIES = {"depth": (1, 11), "qc": (2, 13), "fs": (3,), "u2": (6,)}


def is_gef(text: str) -> bool:
    return bool(re.search(r"(?im)^[ \t]*#\s*(GEFID|COLUMNINFO)\s*=", text[:100_000]))


def read_gef(text: str) -> list[Record]:
    header, *body = re.split(r"(?im)^[ \t]*#\s*EOH\b.*$", text, maxsplit=1)
    if not body:
        raise InputError("its GEF header has no #EOH line")
    entries: dict[str, list[str]] = defaultdict(list)
    for keyword, value in re.findall(r"(?m)^[ \t]*#[ \t]*(\w+)[ \t]*=(.*)$", header):
        entries[keyword.upper()].append(value.strip())
    if "BORE" in "".join(entries["PROCEDURECODE"] + entries["REPORTCODE"]).upper():
        raise InputError("it is a GEF borehole log, which is not read; export it as AGS or a table")
    separator, end = ("".join(entries[keyword][:1]) for keyword in ("COLUMNSEPARATOR", "RECORDSEPARATOR"))
    check_size(body[0], separator or "\t", counts_words=not separator)
    lines = (body[0].replace(end, "\n") if end else body[0]).split("\n")
    rows = [[cell.strip() for cell in line.split(separator or None)] for line in lines if line.strip()]
    try:
        described = [[part.strip() for part in entry.split(",")] for entry in entries["COLUMNINFO"]]
        columns = {int(parts[-1]): (int(parts[0]), parts[1], parts[2]) for parts in reversed(described)}
        voids = {int(column): float(void) for column, void, *_ in (entry.split(",") for entry in entries["COLUMNVOID"])}
    except (ValueError, IndexError):
        raise InputError("a #COLUMNINFO or #COLUMNVOID line of its GEF header cannot be read") from None
    record = Record("".join(entries["TESTID"][:1]), "GEF", {})
    whole = [row for row in rows if len(row) >= len(described)]
    if len(whole) < len(rows):
        record.left_out.append(f"rows with too few columns: {len(rows) - len(whole)}")
    for key, quantities in _QUANTITIES.items():
        quantity = next((q for q in quantities if q in columns and 1 <= columns[q][0] <= len(described)), None)
        if quantity is not None:
            column, unit, title = columns[quantity]
            values = numbers(row[column - 1].replace(",", ".") for row in whole)
            record.channels[key] = Channel(title, unit, np.where(values == voids.get(column), np.nan, values))
            record.assumed += {13: [USED_QT], 11: ["the file has no penetration length, so its depth is used"]}.get(
                quantity, []
            )
    if not {"depth", "qc"} <= set(record.channels):
        raise InputError("this GEF file has no penetration length or no cone resistance; is it a borehole log?")
    variables = ([part.strip() for part in entry.split(",")] for entry in entries["MEASUREMENTVAR"])
    record.excavated = next(
        (parse_number(parts[1]) or 0.0 for parts in variables if parts[0] == "13" and parts[1:]), 0.0
    )
    declared = "".join(entries["LASTSCAN"][:1])
    if declared.isdecimal() and len(declared) < 10 and int(declared) > len(rows):
        record.left_out.append(
            f"the header promises {declared} rows but there are {len(rows)}; the file may be cut short"
        )
    return [record]
