"""Naming a kind of file that is not read, so that nobody is told that a PDF lacks a column."""

import re

from xlsheets.errors import InputError

ZIP, OLD_OFFICE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

_BY_START = {
    rb"%PDF": "a PDF",
    rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\x00": "a picture",
    rb"SQLite format 3": "an SQLite database",
    rb"(?s:.{4})Standard (Jet|ACE) DB": "an Access or gINT database",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!": "a compressed archive",
    rb"\{\\rtf": "a word processor's document",
    rb'(\xef\xbb\xbf)?\s*(\{\s*"|\[\s*\{)': "JSON",
    rb"(?i:(\xef\xbb\xbf)?\s*<(!doctype html|html|table))": "a web page",
}
# The names of an archive's parts stand in it unpacked.
_BY_PART = {
    b"application/vnd.oasis.opendocument": "an OpenDocument file",
    b"xl/workbook.bin": "a binary .xlsb workbook",
    b"word/document.xml": "a Word document",
}


def refuse_other_formats(data: bytes) -> None:
    kind = next((name for start, name in _BY_START.items() if re.match(start, data[:200])), None)
    if data.startswith(ZIP):
        other = None if b"[Content_Types].xml" in data or b"xl/" in data else "a zip archive"
        kind = next((name for part, name in _BY_PART.items() if part in data), other)
    if data.startswith(OLD_OFFICE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise InputError("it has a password; save it with none")
    if kind:
        raise InputError(f"it is {kind}, which is not read; save the table as .xlsx or CSV")
