"""Soundings in AGS files."""

from collections import defaultdict
from typing import NamedTuple

from xlsheets.errors import InputError
from xlsheets.site.exchange.ags import Group, edition_of, read_groups
from xlsheets.site.soundings.record import USED_QT, Channel, Record, cover_the_same_depths, numbers


class _Headings(NamedTuple):
    location: str
    test: str
    depth: str
    qc: str
    qt: str
    fs: str
    u2: str


# By group, from edition 4.2 back to 3.
_GROUPS = {
    "CPTT": _Headings("LOCA_ID", "CPTG_TESN", "CPTT_DPTH", "CPTT_QC", "CPTT_QT", "CPTT_FS", "CPTT_U2"),
    "SCPT": _Headings("LOCA_ID", "SCPG_TESN", "SCPT_DPTH", "SCPT_RES", "SCPT_QT", "SCPT_FRES", "SCPT_PWP2"),
    "STCN": _Headings("HOLE_ID", "STCN_TESN", "STCN_DPTH", "STCN_RES", "STCN_QT", "STCN_FRES", "STCN_PWP2"),
}


def read_ags(text: str) -> list[Record]:
    """One sounding for each location. Its pushes are joined unless they cover the same depths."""
    records = [
        record
        for name, group in read_groups(text, _GROUPS).items()
        for record in _in_group(group, _GROUPS[name], str(edition_of(text)))
    ]
    if not records:
        raise InputError(f"this AGS file has no cone readings (group {' or '.join(_GROUPS)}); try xlsheets boreholes")
    return records


def _in_group(group: Group, headings: _Headings, kind: str) -> list[Record]:
    pushes: dict[str, dict[str, list[dict[str, str]]]] = defaultdict(lambda: defaultdict(list))
    for row in group.rows:
        pushes[row.get(headings.location, "")][row.get(headings.test, "")].append(row)

    def record(name: str, rows: list[dict[str, str]]) -> Record:
        has_only_qt = not any(row.get(headings.qc) for row in rows) and any(row.get(headings.qt) for row in rows)
        used = {"depth": headings.depth, "qc": headings.qt if has_only_qt else headings.qc}
        channels = {
            key: Channel(heading, group.units.get(heading, ""), numbers(row.get(heading) for row in rows))
            for key, heading in (used | {"fs": headings.fs, "u2": headings.u2}).items()
        }
        return Record(name, kind, channels, [USED_QT] * has_only_qt)

    records = []
    for location, tests in pushes.items():
        if cover_the_same_depths([numbers(row.get(headings.depth) for row in rows) for rows in tests.values()]):
            records += [record(f"{location}/{test}", rows) for test, rows in tests.items()]
        else:
            records.append(record(location, [row for rows in tests.values() for row in rows]))
            records[-1].assumed += [f"its {len(tests)} pushes form one sounding"] * (len(tests) > 1)
    return records
