"""Boreholes in DIGGS."""

from xlsheets.cells import parse_number
from xlsheets.errors import InputError
from xlsheets.quantities import letters_only, quoted
from xlsheets.site.boreholes.log import SHORTFALL, TEST_DRIVE, Boreholes, Spt, Stratum, metres_per
from xlsheets.site.exchange.diggs import Diggs, is_diggs, results
from xlsheets.site.exchange.markup import Element, attribute, name_of, parse_xml, text_at


def read_diggs(text: str) -> Boreholes:
    root = parse_xml(text)
    if not is_diggs(root):
        raise InputError(f"it is XML ({quoted(name_of(root))}) but not DIGGS, so its boreholes are not read")
    file, found = Diggs(root), Boreholes("DIGGS")
    for hole in root.iter("{*}Borehole"):
        found.holes.append(text_at(hole, "name") or attribute(hole, "id"))
        found.strikes += [(found.holes[-1], _depths(file, strike)[0]) for strike in hole.iter("{*}WaterStrike")]
    found.tests = [_test(file, test) for test in file.tests("DrivenPenetrationTest")]
    # A hole may be logged twice over the same depths, once as soil and once as rock.
    described: dict[tuple[str, float | None, float], list[str]] = {}
    remarks = 0
    for log in root.iter("{*}LithologySystem"):
        for observation in log.iter("{*}LithologyObservation"):
            top, bottom = _depths(file, observation)
            if bottom is None:
                remarks += 1
            else:
                described.setdefault((file.feature_of(log), top, bottom), []).append(_description(observation))
    found.strata = [Stratum(*extent, max(texts, key=len)) for extent, texts in described.items()]
    found.account += [("Left out", f"remarks on the lithology at a single depth: {remarks}")] * bool(remarks)
    repeats = sum(map(len, described.values())) - len(described)
    found.account += [("Left out", f"strata that are logged twice: {repeats}")] * bool(repeats)
    return found


def _depths(file: Diggs, element: Element) -> tuple[float | None, float | None]:
    numbers, unit = file.positions(element)
    top, bottom, *_ = [None if n is None else round(n * metres_per(unit, "a depth"), 9) for n in numbers] + [None] * 2
    return top, bottom


def _description(observation: Element) -> str:
    """Some files give only its parts."""
    parts = [text_at(part, "codeValue") for part in observation.iter("{*}Constituent")]
    main = " with ".join(filter(None, parts))
    others = (
        text_at(observation, f".//{key}") for key in ("unitName", "classificationCode", "legendCode", "parameterValue")
    )
    built = f"{text_at(observation, './/consistency')} {main or next(filter(None, others), '')}".strip()
    return text_at(observation, ".//lithDescription") or built


def _test(file: Diggs, test: Element) -> Spt:
    hole, depth = file.feature_of(test), _depths(file, test)[0]
    energy = parse_number(text_at(test, ".//hammerEfficiency"))
    stated = (column.values for column in results(test) if "nvalue" in letters_only(column.name + column.meaning))
    n = next((values[0] for values in stated if values), None)
    sets = [(parse_number(text_at(each, "blowCount")), _penetration(each)) for each in test.iter("{*}DriveSet")]
    if not sets:  # an N of 0 with no drive is how some programs export a sample that was not driven
        return Spt(hole, depth, n or None, energy_pct=energy)
    drive = sets[1:] or sets
    driven = sum(length or 0 for _, length in drive)
    is_refusal = all(length is not None for _, length in drive) and driven < TEST_DRIVE - SHORTFALL
    counted = sum(blows or 0 for blows, _ in (drive if len(sets) > 4 else drive[:2]))
    return Spt(
        hole, depth, counted if is_refusal or n is None else n, is_refusal, driven if is_refusal else None, energy
    )


def _penetration(drive: Element) -> float | None:
    length = parse_number(text_at(drive, "penetration"))
    return None if length is None else length * metres_per(attribute(drive.find("{*}penetration"), "uom"), "a drive")
