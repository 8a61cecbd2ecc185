"""The function wizard's text. Excel keeps a description in the ANSI code page, so only ASCII is safe in it."""

import re
import unicodedata

from xlsheets.declarations import load_functions

LONGEST_HELP = 255

_SIGNS = str.maketrans({"×": "x", "–": "-", "−": "-", "′": "'", "²": "^2"})
_GREEK = re.compile("([Α-ω])([A-Za-z]?)")


def in_ascii(text: str) -> str:
    """β becomes beta, and σ′v sigma'v. A sign with no spelling here is an error, not a question mark."""

    def spelled(found: re.Match[str]) -> str:
        letter = unicodedata.name(found[1]).split()[-1]
        return (letter.title() if found[1].isupper() else letter.lower()) + (f"_{found[2]}" if found[2] else "")

    return _GREEK.sub(spelled, text.translate(_SIGNS)).encode("ascii").decode()


def categories() -> list[str]:
    return sorted({in_ascii(declaration.category) for declaration, _ in load_functions()})


def argument_help() -> dict[str, list[str]]:
    """By function. Excel keeps this in Unicode."""
    return {found.sheet_name: [each.help[:LONGEST_HELP] for each in found.arguments] for found, _ in load_functions()}
