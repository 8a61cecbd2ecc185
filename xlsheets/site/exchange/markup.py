"""XML from a user's file, and what BRO and DIGGS files have in common."""

import re
from typing import Any, TypeAlias

from lxml import etree

from xlsheets.errors import InputError
from xlsheets.tables.text import Budget

Element: TypeAlias = etree._Element


def is_xml(text: str) -> bool:
    return bool(re.match(r"\s*<[?!\w]", text))


def parse_xml(text: str) -> Element:
    if re.search(r"(?i)<!(DOCTYPE|ENTITY)", text):
        raise InputError("it declares a document type or entities, which BRO and DIGGS files never do")
    Budget().spend(text.count("<") + text.count(","))
    # A long sounding is one text; the limit on the file's size stands in for the parser's own.
    limits: dict[str, Any] = {"resolve_entities": False, "no_network": True, "load_dtd": False, "huge_tree": True}
    parser = etree.XMLParser(encoding="utf-8", remove_comments=True, recover=True, **limits)
    try:
        root: Element = etree.fromstring(re.sub(r"^\s*<\?xml.*?\?>", "", text).strip().encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"it is not well-formed XML ({error.msg})") from None
    # Only a misspelt namespace is forgiven: after any other fault, part of the file would be missing.
    faults = [entry.message for entry in parser.error_log.filter_from_errors() if entry.type_name != "WAR_NS_URI"]
    if faults:
        raise InputError(f"it is not well-formed XML ({faults[0]})")
    return root


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attribute(element: Element | None, name: str) -> str:
    """In any namespace, and without the # of a reference."""
    pairs = () if element is None else element.items()
    return next((str(value) for key, value in pairs if str(key).rpartition("}")[2] == name), "").rpartition("#")[2]


def text_at(element: Element, path: str) -> str:
    """`path` is names parted by / or //, in any namespace."""
    return " ".join((element.findtext(re.sub(r"\b(?=[A-Za-z])", "{*}", path)) or "").split())
