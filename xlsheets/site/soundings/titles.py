"""The titles that people give a sounding's columns, in English, Dutch, German and French."""

import re
import unicodedata

from xlsheets.quantities import letters_only
from xlsheets.units import STRESS, find_unit, unit_of_level

# For each channel, patterns for a title's letters, in order of preference.
_TITLES = {
    "depth": (
        "(cone)?penetration(length|depth)?|sondeer(traject)?lengte|length|sondierl[aä]nge|longueur(dep[eé]n[eé]tration)?",
        "(test|measured|cone|cpt)?depth(below.*|bgl|bsf)?|(sondeer)?diepte|(sondier)?tiefe(u(nter)?gok)?|teufe|profondeur"
        "|prof|profondit[aà]|profundidad|djup|dybde|scptdpth",
        "(corrected|true|vertical)depth|depthcorrected|gecorrigeerdediepte|z|h|d",
    ),
    "qc": (
        "(measured)?(cone|tip|conetip|point)(res(istance)?|stress|bearing)?(qc)?|qc((cone|tip)(resistance)?)?"
        "|(conus|konus)(weerstand|waarde|widerstand)?(qc)?|puntweerstand|spitze(ndruck|nwiderstand)?(qc)?"
        "|(r[eé]sistance|effort)?(de|en|[aà]la)?pointe(qc)?|scptres",
        "qt|(corrected|total)(cone|tip)(resistance)?(qt)?|gecorrigeerdeconusweerstand|scptqt",
    ),
    "fs": (
        "(fs)?(sleeve|local|side|unitsleeve)(friction|resistance|stress)?(fs)?|fs|friction"
        "|(plaatselijke|lokale)?(wrijving(sweerstand)?|kleef|(mantel)?reibung)(fs)?"
        "|frottement(lat[eé]ral)?(local|unitaire)?(fs)?|scptfres",
    ),
    "u2": (
        "u2?|(dynamic)?pore(water)?pressure(u2?)?|pore2|u2porepressure|waterspanning(u2)?|poren(wasser)?druck(u2)?"
        "|pressioninterstitielle(u2)?|scptpwp2",
    ),
    "name": (
        "(sounding|cpt|test|hole|location|loca|point)?(id|name)|sounding|cpt|hole|location|(sounding|cpt|test)(no|number)"
        "|sondering|sondierung|sondage",
    ),
}


def is_known_unit(text: str) -> bool:
    return find_unit(text, STRESS) is not None


def split_title(title: str) -> tuple[str, str]:
    """A title's words and its unit: from "qc (MPa)", "qc_MPa" or "Depth, ft"."""
    title = unicodedata.normalize("NFKC", title).strip().lstrip("#").strip()
    brackets = re.findall(r"[(\[]([^)\]]*)[)\]]", title)
    words = re.sub(r"[(\[][^)\]]*[)\]]", " ", title).strip()
    stated = [text for text in brackets if not channel_of(text)]  # not the symbol in "Cone resistance (qc)"
    if level := next(filter(unit_of_level, stated), None):
        return words, level
    if stated:
        first_words = (text for part in stated for text in (part, part.split(" ")[0]))
        return words, next(filter(is_known_unit, first_words), stated[-1].strip("- "))
    for gap in re.finditer(r"( in |[\s_,/:])+", words):
        if is_known_unit(words[gap.end() :]):
            return words[: gap.start()], words[gap.end() :]
    return words, ""


def channel_of(words: str) -> tuple[str, int] | None:
    letters = letters_only(words)
    matches = (
        (key, rank) for key, patterns in _TITLES.items() for rank, p in enumerate(patterns) if re.fullmatch(p, letters)
    )
    return next(matches, None)
