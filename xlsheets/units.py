"""The one table of units, and finding them in what people write."""

import math
import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

LENGTH, FORCE, STRESS, UNIT_WEIGHT, ANGLE = "length", "force", "stress", "unit weight", "angle"
GRADIENT = "rise of stress with depth"

_FOOT, _INCH = 0.3048, 0.0254
_TONNE = 9.80665
_POUND = 0.45359237e-3 * _TONNE


class Unit(NamedTuple):
    """`size` is in m, kN, kPa, kN/m³ or degrees, and NaN for a name that means several things."""

    symbol: str
    kind: str
    size: float
    is_si: bool

    @property
    def is_ambiguous(self) -> bool:
        return math.isnan(self.size)

    def factor_to(self, symbol: str) -> float:
        return self.size / UNITS[symbol].size


# Symbol, size, whether it is SI, and other spellings.
_TABLE: dict[str, tuple[tuple[str, float, bool, str], ...]] = {
    LENGTH: (
        ("m", 1, True, "meter meters metre metres mètre mètres"),
        ("cm", 0.01, True, "centimeters centimetres"),
        ("mm", 0.001, True, "millimeters millimetres"),
        ("ft", _FOOT, False, "feet foot '"),
        ("in", _INCH, False, "inch inches \" ''"),
    ),
    FORCE: (
        ("kN", 1, True, "kilonewton kilonewtons"),
        ("MN", 1000, True, "meganewton meganewtons"),
        ("N", 0.001, True, "newton newtons"),
        ("kips", 1000 * _POUND, False, "kip klb klbf"),
        ("lbf", _POUND, False, "lb lbs pounds"),
        ("tonnes", _TONNE, False, "t te tf tonne tonf metricton metrictons"),
        ("kgf", _TONNE / 1000, False, "kg"),
        ("US tons", 2000 * _POUND, False, "uston shortton shorttons"),
        ("tons", math.nan, False, "ton"),
        ("k", math.nan, False, ""),
    ),
    STRESS: (
        ("MPa", 1000, True, "mn/m2 n/mm2 megapascal"),
        ("kPa", 1, True, "kn/m2 kilopascal"),
        ("Pa", 0.001, True, "n/m2"),
        ("GPa", 1e6, True, "kn/mm2"),
        ("tsf", 2000 * _POUND / _FOOT**2, False, "ton/ft2 tons/ft2 t/ft2 tonf/ft2"),
        ("ksf", 1000 * _POUND / _FOOT**2, False, "kip/ft2 kips/ft2 k/ft2"),
        ("psf", _POUND / _FOOT**2, False, "lb/ft2 lbs/ft2 lbf/ft2"),
        ("psi", _POUND / _INCH**2, False, "lb/in2 lbs/in2 lbf/in2"),
        ("ksi", 1000 * _POUND / _INCH**2, False, "kip/in2 kips/in2"),
        ("bar", 100, True, "bars"),
        ("kg/cm2", 10 * _TONNE, False, "kgf/cm2 ksc"),
        ("t/m2", _TONNE, False, "tf/m2 tonne/m2 tonnes/m2 ton/m2"),
    ),
    UNIT_WEIGHT: (
        ("kN/m³", 1, True, ""),
        ("pcf", _POUND / _FOOT**3, False, "lb/ft3 lbs/ft3 lbf/ft3"),
        ("kcf", 1000 * _POUND / _FOOT**3, False, "kip/ft3 kips/ft3"),
        ("Mg/m³", _TONNE, True, "g/cm3 g/cc"),
        ("kg/m³", _TONNE / 1000, True, ""),
        ("t/m³", _TONNE, False, "tf/m3 tonne/m3 tonnes/m3 ton/m3"),
    ),
    GRADIENT: (
        ("kPa/m", 1, True, "kn/m2/m"),
        ("psf/ft", _POUND / _FOOT**3, False, ""),
        ("ksf/ft", 1000 * _POUND / _FOOT**3, False, ""),
    ),
    ANGLE: (("degrees", 1, True, "° o deg degree graden grad"), ("rad", 180 / math.pi, True, "radians")),
}
_BELOW_GROUND = r"(bgl|bgs|bsf|bml|begl|-mv|belowground(level|surface)?|below(gl|surface|seabed))$"
_DATUM = re.compile(r"^(?:rl|el|elev)|(?:aod|od|nap|ahd|rl|a?msl|asl|navd(?:88)?|ngvd(?:29)?|n?hn|nn|ngf|taw|pd|cd)$")
# Words too, so in a sentence they count only where a unit is expected.
_EVERYDAY = {"m", "in", "n", "t", "k", "o", "te", "pa", "bar", "bars", "foot", "grad", "rad", "mn", "'", '"', "''"}
_WORD = re.compile(r"(?:(?:short|us|metric) )?[^\W\d_]+(?:/[^\W\d_]+\^?[23]?)?", re.IGNORECASE)


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("′", "'").replace("’", "'").replace("″", '"')).lower()
    text = re.sub(r"[\s^()\[\]{}.·*]", "", text).replace("−", "-")
    text = re.sub(r"/?(sq|cu)(ft|m|in)$", lambda found: f"/{found[2]}{2 if found[1] == 'sq' else 3}", text)
    return re.sub(r"(?<=n)m-([23])$", r"/m\1", text)


UNITS = {row[0]: Unit(row[0], kind, row[1], row[2]) for kind, rows in _TABLE.items() for row in rows}
_SPELLINGS = {
    _plain(spelling): UNITS[symbol]
    for rows in _TABLE.values()
    for symbol, _, _, others in rows
    for spelling in (symbol, *others.split())
}


def symbols_of(kind: str) -> str:
    return ", ".join(unit.symbol for unit in UNITS.values() if unit.kind == kind and not unit.is_ambiguous)


@lru_cache(maxsize=4096)
def find_unit(text: str, kind: str = "") -> Unit | None:
    """The unit that is all of `text`, perhaps glossed as in "m (meter)" or "m bgl".

    A wrong code page garbles ² and ³; then `kind`, if given, says which it was.
    """
    for part in (text, re.split(r"(?<=\S)\s*[(\[]", text)[0]):
        plain = _plain(part)
        found = _SPELLINGS.get(plain) or _SPELLINGS.get(re.sub(_BELOW_GROUND, "", plain))
        garbled = re.fullmatch(r"(\w+/c?m)[^a-z0-9]*|(\w+/c?m)[^a-z0-9]+[23]|(\w+/c?m)â.?[23]?", plain)
        if found is None and garbled and kind in (STRESS, UNIT_WEIGHT):
            found = _SPELLINGS.get(garbled[garbled.lastindex or 1] + ("2" if kind == STRESS else "3"))
        if found:
            return found
    return None


def unit_of_level(text: str) -> Unit | None:
    """The unit of a height above a datum, as in "mOD", "m NAP" or "RL m"."""
    plain = _plain(text).replace("+", "")
    unit = _SPELLINGS.get(_DATUM.sub("", plain) or "m") if _DATUM.search(plain) else None
    return unit if unit and unit.kind == LENGTH else None


class Mention(NamedTuple):
    """`is_measure` is true where it follows a number, as in "600 mm piles"."""

    unit: Unit
    start: int
    end: int
    is_measure: bool


def mentions(sentence: str) -> Iterator[Mention]:
    """`sentence` must be in NFKC form."""
    for word in _WORD.finditer(sentence):
        unit, before, after = find_unit(word[0]), sentence[: word.start()], sentence[word.end() :]
        if unit is None or re.match(r"\d", after):
            continue
        is_measure = bool(re.search(r"(?<![^\W\d])\d ?$", before))
        is_expected = re.search(r"(?i)(\bin|\bare|units?|\band|[(\[:=,/])\s*$", before) or (word[0] == "MN")
        is_last = re.match(r"(?i)\s*($|[)\],;./]|and\b|bgl\b|below\b)", after)
        if word[0].lower() not in _EVERYDAY or (is_expected and is_last) or (is_measure and word[0] in ("m", "t")):
            yield Mention(unit, word.start(), word.end(), is_measure)
