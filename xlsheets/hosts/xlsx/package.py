"""The zip archive of a workbook and its XML parts. openpyxl is not used here: it drops parts on saving."""

import io
import posixpath
import zipfile
import zlib
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote

from lxml import etree

from xlsheets.errors import WorkbookError
from xlsheets.files import read_file

Element: TypeAlias = etree._Element

MOST_UNPACKED_BYTES = 200 * 2**20

_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)


class Package:
    def __init__(self, data: bytes, label: str = "the workbook") -> None:
        self.label = label
        self._parts = self._unpack(data)
        self._trees: dict[str, Element] = {}
        main = self.related("", "officeDocument")
        if not main or not main[0].endswith(".xml") or local_name(self.xml(main[0])) != "workbook":
            raise self._not_a_workbook()
        self.workbook_part = main[0]

    @classmethod
    def open(cls, path: Path) -> "Package":
        return cls(read_file(path, MOST_UNPACKED_BYTES), str(path))

    @property
    def part_names(self) -> list[str]:
        return list(self._parts)

    @property
    def workbook(self) -> Element:
        return self.xml(self.workbook_part)

    def read(self, part: str) -> bytes:
        """For a part that is not XML."""
        return self._parts[part]

    def write(self, part: str, data: bytes) -> None:
        self._parts[part] = data

    def xml(self, part: str) -> Element:
        """The part's root. Changes made to it are saved."""
        if part not in self._trees:
            try:
                root = etree.fromstring(self._parts[part], _PARSER)
            except (KeyError, etree.XMLSyntaxError):
                raise self.damaged(f"its part {part} is missing or unreadable") from None
            if root.getroottree().docinfo.doctype:
                raise self.damaged(f"its part {part} declares a document type, which no workbook does")
            self._trees[part] = root
        return self._trees[part]

    def relationships(self, part: str) -> list[tuple[Element, str]]:
        """Each relationship of a part, with the part that it points to."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        if listing not in self._parts:
            return []
        return [
            (link, posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", ""))))[1:])
            for link in self.xml(listing).iter("{*}Relationship")
        ]

    def related(self, part: str, kind: str) -> list[str]:
        return [to for link, to in self.relationships(part) if link.get("Type", "").endswith("/" + kind)]

    def sheet_parts(self) -> dict[str, str | None]:
        """The part of each sheet, in order. A chart sheet has None."""
        targets = {link.get("Id"): to for link, to in self.relationships(self.workbook_part)}
        worksheets = self.related(self.workbook_part, "worksheet")
        parts: dict[str, str | None] = {}
        for sheet in self.workbook.iterfind("{*}sheets/{*}sheet"):
            link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
            parts[sheet.get("name", "")] = targets[link] if targets.get(link) in worksheets else None
        return parts

    def remove(self, part: str) -> None:
        """Drop a part that the workbook refers to."""
        for link, to in self.relationships(self.workbook_part):
            if to == part:
                detach(link)
        for override in self.xml("[Content_Types].xml").findall("{*}Override"):
            if override.get("PartName") == "/" + part:
                detach(override)
        self._parts.pop(part, None)

    def to_bytes(self) -> bytes:
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, data in self._parts.items():
                if name in self._trees:
                    data = etree.tostring(self._trees[name], xml_declaration=True, encoding="UTF-8", standalone=True)
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    def damaged(self, why: str) -> WorkbookError:
        return WorkbookError(f"{self.label} is damaged: {why}")

    def _not_a_workbook(self) -> WorkbookError:
        return WorkbookError(f"{self.label} is not an .xlsx workbook; save it as .xlsx or .xlsm")

    def _unpack(self, data: bytes) -> dict[str, bytes]:
        if data.startswith(_OLD_OR_ENCRYPTED):
            raise WorkbookError(
                f"{self.label} is an old .xls file or has a password; save it as .xlsx with no password"
            )
        if not data.startswith(b"PK"):
            raise self._not_a_workbook()
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                size = sum(entry.file_size for entry in archive.infolist())
                if size > MOST_UNPACKED_BYTES:
                    raise WorkbookError(
                        f"{self.label} unpacks to {size >> 20} MB; the most is {MOST_UNPACKED_BYTES >> 20} MB"
                    )
                return {entry.filename: _read_entry(archive, entry) for entry in archive.infolist()}
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError):
            raise self.damaged("its zip archive is cut short or corrupt") from None


def _read_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    with archive.open(entry) as stream:
        return stream.read(entry.file_size + 1)  # a declared size that lies must not be unpacked in full


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def add_child(parent: Element, name: str, text: str | None = None, /, **attributes: str) -> Element:
    """A new last child, in its parent's namespace."""
    child = etree.SubElement(parent, str(parent.tag).removesuffix(local_name(parent)) + name, attributes)
    child.text = text
    return child


def detach(element: Element) -> None:
    parent = element.getparent()
    if parent is not None:
        parent.remove(element)
