"""Writing inputs and calculated results into a package."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from xlsheets.cells import Cell, CellError
from xlsheets.errors import InputError
from xlsheets.formulas.areas import Address
from xlsheets.formulas.contents import Contents
from xlsheets.hosts.xlsx.package import Element, Package, add_child, detach, local_name
from xlsheets.hosts.xlsx.reader import cell_elements, row_elements

_XML_SPACE = "{http://www.w3.org/XML/1998/namespace}space"


def type_values(package: Package, contents: Contents, values: Mapping[Address, Cell]) -> None:
    """Put values in cells as a user would type them. Text stays text, whatever it starts with."""
    if any(address in contents.formulas for address in values):
        _unshare_formulas(package, contents)
        # Excel calls a file corrupt if this index lists a cell with no formula, and rebuilds a missing one.
        for part in package.related(package.workbook_part, "calcChain"):
            package.remove(part)
    for cell, value in _cells(package, values):
        for formula in cell.findall("{*}f"):
            detach(formula)
        _store(cell, value)


def store_results(package: Package, results: Mapping[Address, Cell]) -> None:
    """Store each calculated value beside its formula, so that the file opens showing numbers."""
    for cell, value in _cells(package, results):
        _store(cell, value, is_result=True)


def ask_for_recalculation(package: Package) -> None:
    """On opening. A workbook with no such settings is recalculated anyway."""
    for settings in package.workbook.iterfind("{*}calcPr"):
        settings.set("fullCalcOnLoad", "1")


def replace_function_prefix(package: Package, old: str, new: str) -> None:
    """`old` is a pattern for what stands before an RBD_ call. Text and sheets' names are left alone."""
    call = re.compile(rf"""(?<![\w.!])(?:{old})(RBD_\w+)(?=\()|"[^"]*"|'[^']*'""", re.IGNORECASE)
    sheets = [package.xml(part) for part in package.sheet_parts().values() if part]
    for root in (package.workbook, *sheets):
        for formula in root.iter("{*}f", "{*}definedName"):
            if formula.text and "RBD_" in formula.text.upper():
                formula.text = call.sub(lambda found: new + found[1].upper() if found[1] else found[0], formula.text)


def refresh_charts(package: Package, read_range: Callable[[str], list[Cell]]) -> None:
    """Bring the copy that each chart keeps of its data up to date. Previews draw from it."""
    for part in package.part_names:
        if not re.search(r"charts/chart[^/]*\.xml$", part):
            continue
        for source in list(package.xml(part).iter("{*}numRef", "{*}strRef")):
            try:
                values = read_range(source.findtext("{*}f", ""))
            except InputError:
                continue  # data from another workbook, say: the old copy is all there is
            _replace_cache(source, values)


def _replace_cache(source: Element, values: list[Cell]) -> None:
    is_numeric = local_name(source) == "numRef"
    name = "numCache" if is_numeric else "strCache"
    number_format = source.findtext("{*}numCache/{*}formatCode", "General")
    for old in source.findall("{*}" + name):
        detach(old)
    cache = add_child(source, name)
    source.insert(1, cache)
    if is_numeric:
        add_child(cache, "formatCode", number_format)
    add_child(cache, "ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        if isinstance(value, float) or (isinstance(value, str) and not is_numeric):
            text = f"{value:.15g}" if isinstance(value, float) else _escaped(value)
            add_child(add_child(cache, "pt", idx=str(index)), "v", text)


def _unshare_formulas(package: Package, contents: Contents) -> None:
    """A shared formula is stored in its first cell only, and would be lost with that cell."""
    for sheet, part in package.sheet_parts().items():
        for address, cell in cell_elements(package.xml(part), sheet) if part else ():
            formula = cell.find("{*}f[@t='shared']")
            if formula is not None:
                formula.attrib.clear()
                formula.text = contents.formulas[address].text


def _cells(package: Package, values: Mapping[Address, Cell]) -> Iterator[tuple[Element, Cell]]:
    by_sheet: dict[str, list[Address]] = defaultdict(list)
    for address in values:
        by_sheet[address.sheet].append(address)
    parts = package.sheet_parts()
    for sheet, addresses in by_sheet.items():
        root = package.xml(parts[sheet] or "")
        cells = dict(cell_elements(root, sheet))
        missing = [address for address in addresses if address not in cells]
        if missing:
            _add_cells(root, cells, missing)
        for address in addresses:
            yield cells[address], values[address]


def _add_cells(root: Element, cells: dict[Address, Element], missing: list[Address]) -> None:
    """Rows and cells must stand in order, so all are numbered and appended again."""
    data = next(root.iterchildren("{*}sheetData"))
    rows = dict(row_elements(root))
    for address in missing:
        if address.row not in rows:
            rows[address.row] = add_child(data, "row")
        rows[address.row].attrib.pop("spans", "")
        cells[address] = add_child(rows[address.row], "c")
    for number in sorted(rows):
        rows[number].set("r", str(number))
        data.append(rows[number])
    for address in sorted(cells):
        cells[address].set("r", address.a1)
        rows[address.row].append(cells[address])


def _store(cell: Element, value: Cell, is_result: bool = False) -> None:
    for old in list(cell.iterchildren("{*}v", "{*}is")):
        cell.remove(old)
    cell.attrib.pop("t", "")
    if isinstance(value, bool):
        cell.set("t", "b")
        add_child(cell, "v", str(int(value)))
    elif isinstance(value, float):
        add_child(cell, "v", repr(value).removesuffix(".0"))
    elif isinstance(value, CellError):
        cell.set("t", "e")
        add_child(cell, "v", value)
    elif value is not None and is_result:
        cell.set("t", "str")
        stored = add_child(cell, "v", _escaped(value))
        if value != value.strip():
            stored.set(_XML_SPACE, "preserve")
    elif value is not None:
        cell.set("t", "inlineStr")
        add_child(add_child(cell, "is"), "t", _escaped(value)).set(_XML_SPACE, "preserve")


def _escaped(text: str) -> str:
    """Characters that XML cannot hold, in the form that Excel uses for them."""
    unsafe = r"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]"
    return re.sub(unsafe, lambda found: f"_x{ord(found[0]):04X}_", text)
