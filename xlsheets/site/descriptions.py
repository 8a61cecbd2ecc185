"""The soil that a log's description or a USCS symbol means."""

import re
from collections.abc import Callable

_NOUNS = {
    "fill": "made.?ground fill backfill topsoil top.soil asphalt tarmac tarmacadam macadam bitmac concrete pavement "
    "hardcore turf auffüllung remblais?",
    "peat": "peat veen torf tourbe",
    "clay": "clays? klei ton argiles?",
    "silt": "silts? leem schluff limons?",
    "sand": "sands? zand sables?",
    "gravel": "gravels? cobbles?(?!.content) boulders?(?!.clay|.content) grind kies graviers?",
    "rock": "rock bedrock (?:sand|silt|mud|lime|clay|dolo|iron)stones? shale chalk coal granodiorite granite basalt "
    "dolerite dolomite gneiss schist slate quartzite conglomerate breccia greywacke psammite pelite gabbro diorite "
    "andesite rhyolite tuff",
}
_NOUN = re.compile("|".join(rf"\b(?P<{soil}>{'|'.join(words.split())})\b" for soil, words in _NOUNS.items()), re.I)
_USCS = re.compile(r"\b(?:G[WPMC]|S[WPMC]|[CMO][LIH]|PT|Pt)\b")
_BY_LETTER = {"G": "gravel", "S": "sand", "C": "clay", "O": "clay", "M": "silt", "P": "peat"}
# What follows these is a lesser part, or another matter.
_ASIDE = re.compile(r"(?i)\b(?:with|containing|trace|some|little|occasional|of|recovered|arising)\b|\bw/")
_NOT_INTACT = re.compile(r"(?i)fragment|rubble|chippings|gravel.sized")
# Of two soils named as equals, the one to design on. Any other pair is for the engineer to decide.
_MIXTURES = {frozenset(("sand", "gravel")): "sand", frozenset(("clay", "silt")): "clay"}


def soil_of(description: str) -> str | None:
    """Fill, wherever it is named as such; else the noun in capitals, as logs write it; else the main clause's."""
    text = " ".join(description.split())
    if re.search(r"(?i:^\W*(possible |probable )?(made.?ground|fill|topsoil)\b|[(\[]\s*(made.?ground|fill)\W)", text):
        return "fill"
    sentences = re.split(r"[.;:]\s", text)
    clauses = [_ASIDE.split(sentence)[0] for sentence in sentences]
    every_part = [part for sentence in sentences for part in _ASIDE.split(sentence)]
    in_capitals = () if text.isupper() else (_soils_in(part, str.isupper) for part in every_part)
    soils = next(filter(None, in_capitals), None) or next(filter(None, map(_soils_in, clauses)), set())
    if not soils:
        soils = {_BY_LETTER[symbol[0]] for symbol in _USCS.findall(text.upper() if len(text) <= 5 else text)}
    if "fill" in soils:
        return "fill"
    return soils.pop() if len(soils) == 1 else _MIXTURES.get(frozenset(soils))


def _soils_in(clause: str, is_wanted: Callable[[str], bool] = bool) -> set[str]:
    """Pieces of rock are not rock."""
    soils = {str(noun.lastgroup) for noun in _NOUN.finditer(clause) if is_wanted(noun[0])}
    return soils - {"rock"} if _NOT_INTACT.search(clause) else soils
