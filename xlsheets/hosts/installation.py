"""What the installers and the doctor share."""

import hashlib
import sys
from importlib.metadata import version
from typing import NamedTuple

from xlsheets.declarations import load_functions

# LibreOffice saves a call under this service's name, so the name is part of users' files.
SERVICE = "org.xlsheets.Functions"
# Office.js, and so xlwings Lite, binds only a call that is stored behind this.
LITE_PREFIX = "_xldudf_"
# These flags keep a host's environment and current folder out of its Python's imports.
ISOLATED = ("-E", "-P")


class Diagnosis(NamedTuple):
    """`state` is "ready", "broken", "not set up", "not checked" or "unavailable"."""

    state: str
    detail: str
    remedy: str = ""


def fingerprint(*further: str) -> str:
    """Changes whenever wrappers made earlier would be stale: other functions, help, Python or xlwings."""
    declared = [
        (found.name, found.category, found.summary, [(a.name, a.is_optional, a.help) for a in found.arguments])
        for found, _ in load_functions()
    ]
    digest = hashlib.sha256(repr((declared, sys.prefix, version("xlwings"), *further)).encode()).digest()
    return str(int.from_bytes(digest[:3]))
