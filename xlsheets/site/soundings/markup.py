"""Soundings in XML: the Dutch BRO registry's, and DIGGS."""

import numpy as np

from xlsheets.cells import parse_number
from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.exchange.diggs import Diggs, is_diggs, results
from xlsheets.site.exchange.markup import Element, name_of, parse_xml, text_at
from xlsheets.site.soundings.record import USED_QT, Channel, Record, numbers

# BRO records always have these 25 fields, whichever were measured.
_BRO_FIELDS = {
    "depth": (0, "penetrationLength"),
    "qc": (3, "coneResistance"),
    "fs": (18, "localFriction"),
    "u2": (22, "porePressureU2"),
}
_BRO_WIDTH, _BRO_VOID = 25, -999_999
_DIGGS_CLASSES = {
    "qc": ("tipresistance", "conetipresistance", "qc", "correctedtipresistance", "qt"),
    "fs": ("sleevefriction", "fs"),
    "u2": ("porewaterpressureu2", "porepressureu2", "u2"),
}


def read_xml(text: str) -> list[Record]:
    root = parse_xml(text)
    if is_diggs(root):
        file = Diggs(root)
        records = [_diggs_record(file, test) for test in file.tests("StaticConePenetrationTest")]
    else:
        # A dissipation test has a values block too, but not under cptResult.
        records = [_bro_record(result, number) for number, result in enumerate(root.iter("{*}cptResult"), 1)]
    if not records:
        raise InputError(f"it is XML ({quoted(name_of(root))}) with no BRO or DIGGS cone penetration test in it")
    return records


def _diggs_record(file: Diggs, test: Element) -> Record:
    depths, unit = file.positions(test)
    record = Record(file.feature_of(test), "DIGGS", {"depth": Channel("posList", unit, numbers(depths))})
    columns = {letters_only(word): column for column in results(test) for word in (column.name, column.meaning)}
    for key, classes in _DIGGS_CLASSES.items():
        if word := next((word for word in classes if word in columns), None):
            column = columns[word]
            if len(column.values) != len(depths):
                raise InputError(f"{quoted(record.name)} has {len(depths)} depths but {len(column.values)} readings")
            record.channels[key] = Channel(column.name, column.unit.replace("[US]", ""), numbers(column.values))
            record.assumed += [USED_QT] * (word in ("correctedtipresistance", "qt"))
    if "qc" not in record.channels:
        raise InputError(f"its cone test {quoted(record.name)} has no tip resistance")
    return record


def _bro_record(result: Element, number: int) -> Record:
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
    drilled = (found for parent in result.iterancestors() if (found := text_at(parent, "trajectory/predrilledDepth")))
    return Record(name.strip(), "BRO XML", channels, excavated=parse_number(next(drilled, "")) or 0.0)
