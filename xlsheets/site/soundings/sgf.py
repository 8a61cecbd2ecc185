"""Soundings in Sweden's SGF format: KEY=value pairs, a $ before each test, a # before its data."""

import re

from xlsheets.cells import parse_number
from xlsheets.errors import InputError
from xlsheets.site.soundings.record import Channel, Record, numbers
from xlsheets.tables.text import check_size

_CONE_METHODS = ("7", "07", "107A", "107B")
_UNITS = {"depth": "m", "qc": "MPa", "fs": "kPa", "u2": "kPa"}
_KEYS = {"depth": "D", "qc": "QC", "fs": "FS", "u2": "U"}
# Where there is a QC, F means something else.
_OLDER_KEYS = _KEYS | {"qc": "Q", "fs": "F"}


def is_sgf(text: str) -> bool:
    return bool(re.match(r"\s*\$\s*\n", text) and re.search(r"\bHM=", text[:100_000]))


def read_sgf(text: str) -> list[Record]:
    check_size(text, ",")
    records, methods = [], set()
    for test in re.split(r"(?m)^[ \t]*#?\$[ \t]*$", text):
        head, *data = re.split(r"(?m)^[ \t]*#[ \t]*$", test, maxsplit=1)
        header = {key: value for line in head.split("\n") for key, value in _pairs(line).items()}
        rows = [_pairs(line) for part in data for line in part.split("\n") if "=" in line]
        has_qc = any("QC" in row for row in rows)
        methods.add(header.get("HM", ""))
        if not rows or not (has_qc or header.get("HM", "").upper() in _CONE_METHODS):
            continue
        channels = {
            channel: Channel(key, _UNITS[channel], numbers(row.get(key) for row in rows))
            for channel, key in (_KEYS if has_qc else _OLDER_KEYS).items()
        }
        excavated = parse_number(header.get("HO", "")) or 0.0
        records.append(Record(header.get("HK", ""), "SGF", channels, excavated=excavated))
    if not records:
        raise InputError(f"this SGF file has no cone readings; its methods are HM={', '.join(sorted(methods - {''}))}")
    return records


def _pairs(line: str) -> dict[str, str]:
    """A comma that no key follows is a decimal mark."""
    pairs = (pair.partition("=") for pair in re.split(r",(?=\s*[^\W\d]\w*=)", line))
    return {key.strip(" ,").upper(): value.strip(" ,").replace(",", ".") for key, _, value in pairs}
