"""The three exchange formats: GEF, BRO XML and AGS4."""

import csv
import re
from collections import defaultdict

import numpy as np
from lxml import etree

from xlsheets.errors import InputError
from xlsheets.site.soundings.record import Channel, Record, cover_the_same_depths, numbers

# For each channel, the format's names for it in order of preference.
_GEF_QUANTITIES = {"depth": (1, 11), "qc": (2, 13), "fs": (3,), "u2": (6,)}
_AGS_HEADINGS = {"depth": ("SCPT_DPTH",), "qc": ("SCPT_RES", "SCPT_QT"), "fs": ("SCPT_FRES",), "u2": ("SCPT_PWP2",)}
# BRO records always have these 25 fields, whichever were measured.
_BRO_FIELDS = {
    "depth": (0, "penetrationLength"),
    "qc": (3, "coneResistance"),
    "fs": (18, "localFriction"),
    "u2": (22, "porePressureU2"),
}
_BRO_WIDTH, _BRO_VOID = 25, -999_999
_USED_QT = "the file has no qc, so the corrected cone resistance qt is used"


def read_gef(text: str) -> Record:
    header, *body = re.split(r"(?im)^\s*#\s*EOH\b.*$", text, maxsplit=1)
    if not body:
        raise InputError("its GEF header has no #EOH line")
    entries: dict[str, list[str]] = defaultdict(list)
    for keyword, value in re.findall(r"(?m)^[ \t]*#[ \t]*(\w+)[ \t]*=(.*)$", header):
        entries[keyword.upper()].append(value.strip())
    separator, end = ("".join(entries[keyword][:1]) for keyword in ("COLUMNSEPARATOR", "RECORDSEPARATOR"))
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
    for key, quantities in _GEF_QUANTITIES.items():
        quantity = next((q for q in quantities if q in columns and 1 <= columns[q][0] <= len(described)), None)
        if quantity is not None:
            column, unit, title = columns[quantity]
            values = numbers(row[column - 1].replace(",", ".") for row in whole)
            record.channels[key] = Channel(title, unit, np.where(values == voids.get(column), np.nan, values))
            record.assumed += {13: [_USED_QT], 11: ["the file has no penetration length, so its depth is used"]}.get(
                quantity, []
            )
    if not {"depth", "qc"} <= set(record.channels):
        raise InputError("this GEF file has no penetration length or no cone resistance; is it a borehole log?")
    declared = "".join(entries["LASTSCAN"][:1])
    if declared.isdecimal() and len(declared) < 10 and int(declared) > len(rows):
        record.left_out.append(
            f"the header promises {declared} rows but there are {len(rows)}; the file may be cut short"
        )
    return record


def read_bro(text: str) -> list[Record]:
    if re.search(r"(?i)<!(DOCTYPE|ENTITY)", text):
        raise InputError("it declares a document type or entities, which BRO XML never does")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False, encoding="utf-8")
    try:
        root = etree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text).strip().encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"it is not well-formed XML ({error.msg})") from None
    # A dissipation test has a values block too, but not under cptResult.
    records = [_bro_record(result, number) for number, result in enumerate(root.iter("{*}cptResult"), 1)]
    if not records:
        raise InputError("it is XML with no BRO cone penetration test in it")
    return records


def _bro_record(result: etree._Element, number: int) -> Record:
    marks = next((dict(encoding.items()) for encoding in result.iter("{*}TextEncoding")), {})
    blocks = result.findtext("{*}values", "").split(marks.get("blockSeparator") or ";")
    rows = [block.split(marks.get("tokenSeparator") or ",") for block in blocks if block.strip()]
    if any(len(row) != _BRO_WIDTH for row in rows):
        raise InputError(f"a record of its BRO test does not have the {_BRO_WIDTH} fields of the standard")
    name = next((found for parent in result.iterancestors() if (found := parent.findtext("{*}broId"))), str(number))
    channels = {}
    for key, (index, title) in _BRO_FIELDS.items():
        values = numbers(row[index].replace(marks.get("decimalSeparator") or ".", ".") for row in rows)
        channels[key] = Channel(title, "m" if key == "depth" else "MPa", np.where(values == _BRO_VOID, np.nan, values))
    return Record(name.strip(), "BRO XML", channels)


def read_ags(text: str) -> list[Record]:
    """One sounding for each location. Its pushes are joined unless they cover the same depths."""
    group, headings, units = "", list[str](), dict[str, str]()
    pushes: dict[str, dict[str, list[dict[str, str]]]] = defaultdict(lambda: defaultdict(list))
    for line in text.split("\n"):
        try:  # line by line, so that a stray quote in another group does no harm
            kind, *cells = [cell.strip() for cell in next(csv.reader([line], skipinitialspace=True))] or [""]
        except csv.Error:
            continue
        if kind == "GROUP":
            group = "".join(cells[:1])
        elif group == "SCPT" and kind == "HEADING":
            headings = cells
        elif group == "SCPT" and kind == "UNIT":
            units = dict(zip(headings, cells, strict=False))
        elif group == "SCPT" and kind == "DATA":
            row = dict(zip(headings, cells, strict=False))
            pushes[row.get("LOCA_ID", "")][row.get("SCPG_TESN", "")].append(row)
    if not pushes:
        raise InputError("this AGS file has no cone readings (group SCPT)")
    records = []
    for location, tests in pushes.items():
        if cover_the_same_depths([numbers(row.get("SCPT_DPTH") for row in rows) for rows in tests.values()]):
            records += [_ags_record(f"{location}/{test}", rows, units) for test, rows in tests.items()]
        else:
            records.append(_ags_record(location, [row for rows in tests.values() for row in rows], units))
            records[-1].assumed += [f"its {len(tests)} pushes form one sounding"] * (len(tests) > 1)
    return records


def _ags_record(name: str, rows: list[dict[str, str]], units: dict[str, str]) -> Record:
    record = Record(name, "AGS4", {})
    for key, headings in _AGS_HEADINGS.items():
        heading = next((h for h in headings if any(row.get(h) for row in rows)), headings[0])
        record.channels[key] = Channel(heading, units.get(heading, ""), numbers(row.get(heading) for row in rows))
        record.assumed += [_USED_QT] * (heading == "SCPT_QT")
    return record
