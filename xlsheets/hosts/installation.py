"""What the installers and the doctor share."""

import hashlib
import sys
from importlib.metadata import version
from typing import NamedTuple

from xlsheets.declarations import load_functions

# LibreOffice saves a call under this service's name, so the name is part of users' files.
SERVICE = "org.xlsheets.Functions"


class Diagnosis(NamedTuple):
    """`state` is "ready", "broken", "not set up", "not checked" or "unavailable"."""

    state: str
    detail: str
    remedy: str = ""


def fingerprint() -> str:
    """Changes whenever wrappers made earlier would be stale: other functions, help, Python or xlwings."""
    declared = [
        (found.name, found.category, found.summary, [(a.name, a.is_optional, a.help) for a in found.arguments])
        for found, _ in load_functions()
    ]
    digest = hashlib.sha256(repr((declared, sys.prefix, version("xlwings"))).encode()).digest()
    return str(int.from_bytes(digest[:3]))
