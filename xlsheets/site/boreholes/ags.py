"""Boreholes in AGS 3 and AGS 4."""

from xlsheets.cells import parse_number
from xlsheets.errors import InputError
from xlsheets.site.boreholes.log import SHORTFALL, TEST_DRIVE, Boreholes, Spt, Stratum, as_reported, metres_per
from xlsheets.site.exchange.ags import Group, edition_of, read_groups

_GROUPS = ("LOCA", "HOLE", "GEOL", "ISPT", "WSTG", "WSTK")
_SEATING_DRIVE = 0.15
_BLOWS_TO_STOP = 50
_Row = dict[str, str]


def read_ags(text: str) -> Boreholes:
    groups = read_groups(text, _GROUPS)
    if not any(group.rows for group in groups.values()):
        raise InputError(f"this AGS file has none of the groups {', '.join(_GROUPS)}")
    found = Boreholes(str(edition_of(text)))
    loca, hole, geol, ispt, wstg, wstk = (groups.get(name, Group()) for name in _GROUPS)

    def depth(group: Group, row: _Row, heading: str) -> float | None:
        line = ("Assumed", f"{heading} has no unit; m was taken")
        if not group.units.get(heading) and line not in found.account:
            found.account.append(line)
        return _length(group, row, heading, "m")

    found.holes = [_hole(row) for row in (*loca.rows, *hole.rows)]
    found.strata = [
        Stratum(_hole(row), depth(geol, row, "GEOL_TOP"), depth(geol, row, "GEOL_BASE"), row.get("GEOL_DESC", ""))
        for row in geol.rows
    ]
    found.tests = [_test(ispt, row, depth(ispt, row, "ISPT_TOP")) for row in ispt.rows]
    for group, heading in ((wstg, "WSTG_DPTH"), (wstk, "WSTK_DEP")):
        found.strikes += [(_hole(row), depth(group, row, heading)) for row in group.rows]
    for name, group in groups.items():
        if group.uneven:
            found.account.append(("Check", f"rows of {name} that do not have a cell for each heading: {group.uneven}"))
    return found


def _hole(row: _Row) -> str:
    return row.get("LOCA_ID") or row.get("HOLE_ID", "")


def _length(group: Group, row: _Row, heading: str, usual_unit: str) -> float | None:
    number = parse_number(row.get(heading, ""))
    return None if number is None else round(number * metres_per(group.units.get(heading) or usual_unit, heading), 9)


def _test(group: Group, row: _Row, depth: float | None) -> Spt:
    """A file may give 50 as the N of a test that stopped short, so the penetration decides."""
    reported = as_reported(_hole(row), depth, row.get("ISPT_REP"))
    n, main, energy = (parse_number(row.get(f"ISPT_{key}", "")) for key in ("NVAL", "MAIN", "ERAT"))
    driven = _driven(group, row) or reported.driven
    blows = next((count for count in (n, reported.blows, main) if count is not None and count >= 0), None)
    is_short = driven is not None and driven < TEST_DRIVE - SHORTFALL
    # The standard leaves N blank where a test was stopped.
    is_stopped = (is_short or (blows or 0) >= _BLOWS_TO_STOP) if n is None else is_short and n >= _BLOWS_TO_STOP
    is_refusal = reported.is_refusal or is_stopped
    if is_refusal and not blows:  # it stopped in the seating drive
        blows = reported.blows or parse_number(row.get("ISPT_SEAT", ""))
    return Spt(_hole(row), depth, blows, is_refusal, driven if is_short else None, energy or None)


def _driven(group: Group, row: _Row) -> float | None:
    """The length of the test drive, if the row tells."""
    steps = [_length(group, row, f"ISPT_PEN{step}", "mm") for step in range(1, 7)]
    if any(steps[2:]):
        return sum(filter(None, steps[2:]))
    whole = _length(group, row, "ISPT_NPEN", "mm")
    # Some files count only the test drive in it, and some give metres under a heading of mm.
    if whole is None or whole < 0.001 or abs(whole - TEST_DRIVE) <= SHORTFALL:
        return None
    return whole - _SEATING_DRIVE if whole > _SEATING_DRIVE else whole
