"""How each template prints from LibreOffice: python run.py benchmark printing [WORKBOOK …]. It needs pdftohtml."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median

from lxml import etree

from xlsheets.cli.output import print_table
from xlsheets.hosts.libreoffice.installer import office_environment

_LEAST_POINTS = 8.0
_ZOOM = 3
# A subscript is under this share of the size of the text around it.
_SUBSCRIPT = 0.7
# A number too wide for its column, or an error.
_FAULT = re.compile(r"###|#RBD! |#(NAME\?|VALUE!|REF!|DIV/0!|N/A)$|Err:\d")


def pages_of(pdf: Path) -> list[tuple[str, float, str]]:
    """For each: its sheet, its least type size apart from subscripts, and what else is wrong with it."""
    command = ["pdftohtml", "-xml", "-zoom", str(_ZOOM), "-noroundcoord", "-stdout", "-i", str(pdf)]
    listing = subprocess.run(command, capture_output=True, check=True).stdout
    root = etree.fromstring(listing, etree.XMLParser(recover=True, no_network=True))
    points = {font.get("id"): float(font.get("size", 0)) / _ZOOM for font in root.iter("fontspec")}
    pages = []
    for page in root.iter("page"):
        texts = list(page.iter("text"))
        sizes = [points[text.get("font")] for text in texts]
        sheet = next(found[1] for text in texts if (found := re.search(r"xlsx: (.*)", text.text or "")))
        foot = max(float(text.get("top", 0)) for text in texts)
        is_empty = all(float(text.get("top", 0)) > foot - 1 for text in texts)
        shown = (found[0] for text in texts if (found := _FAULT.search("".join(text.itertext()))))
        fault = "empty" if is_empty else next(shown, "").strip()
        pages.append((sheet, min(size for size in sizes if size > _SUBSCRIPT * median(sizes)), fault))
    return pages


def main(paths: list[str]) -> int:
    books = [*map(Path, paths)] or sorted(Path("templates").glob("*.xlsx"))
    rows, is_sound, is_narrow = [], True, True
    with tempfile.TemporaryDirectory() as folder:
        profile = f"-env:UserInstallation={Path(folder, 'profile').as_uri()}"
        command = [
            shutil.which("soffice") or "soffice",
            profile,
            "--headless",
            "--convert-to",
            "pdf",
            "--outdir",
            folder,
        ]
        subprocess.run([*command, *map(str, books)], capture_output=True, check=True, env=office_environment())
        for book in books:
            sizes = defaultdict(list)
            pages = pages_of(Path(folder, f"{book.stem}.pdf"))
            for sheet, size, _ in pages:
                sizes[sheet].append(size)
            small = [
                f"{sheet} {min(found):.1f}" for sheet, found in sizes.items() if round(min(found), 1) < _LEAST_POINTS
            ]
            faulty = [f"{number} ({sheet}): {fault}" for number, (sheet, _, fault) in enumerate(pages, 1) if fault]
            rows.append(
                [book.stem, len(pages), f"{min(map(min, sizes.values())):.1f}", ", ".join(small), ", ".join(faulty)]
            )
            is_sound &= not (small or faulty)
            is_narrow &= bool(re.search(rb"Calibri|Carlito", Path(folder, f"{book.stem}.pdf").read_bytes()))
    print_table([["workbook", "pages", "least pt", "too small", "faulty pages"], *rows])
    if not is_narrow:
        print("Neither Calibri nor Carlito is installed. A wider font stood in, which scales the sheets down.")
    return int(not is_sound)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
