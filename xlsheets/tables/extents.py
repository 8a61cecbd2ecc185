"""Where each layer lies, however a table says it: by depths, a range of depths, thicknesses or levels."""

import re
from collections.abc import Iterator

from xlsheets.cells import Cell, describe, parse_number, pass_on_failure
from xlsheets.errors import InputError
from xlsheets.tables.columns import Row, Table
from xlsheets.units import LENGTH, find_unit, unit_of_level

_LEVELS = ("level", "elevation", "elev", "el", "RL", "reduced level")


def _titles(ends: tuple[str, ...], nouns: tuple[str, ...]) -> tuple[str, ...]:
    forms = ("{end} {noun}", "{noun} {end}", "{noun} to {end}", "{noun} of {end}", "{noun} at {end}")
    return tuple(form.format(end=end, noun=noun) for end in ends for noun in nouns for form in forms)


NAMES = {
    "top": ("from", "top of layer", "layer top", "von", "van", *_titles(("top", "from"), ("depth",))),
    "bottom": (
        *("to", "base", "bottom of layer", "base of layer", "layer bottom", "layer base", "bis", "tot"),
        *_titles(("bottom", "base", "to"), ("depth",)),
    ),
    "depth": ("depths", "depth range"),
    "thickness": ("layer thickness", "thick"),
    "top_level": _titles(("top", "from"), _LEVELS),
    "bottom_level": _titles(("bottom", "base", "to"), _LEVELS),
}
STAND_INS = ("depth", "thickness", "bottom_level")
UNITS = dict.fromkeys(NAMES, "m")
TOPICS = dict.fromkeys(NAMES, "depth")
MEANINGS = {
    "depth": "each layer's range, or else its bottom",
    "bottom_level": "a level; depths are measured down from the ground level",
}
_RANGE = re.compile(r"([\d.,]+)\s*(?:-|–|—|to)\s*([\d.,]+)\s*(\D*)")
_GROUND_LEVEL = re.compile(
    r"(?i)\b(?:ground (?:surface )?(?:level|elev\w*)|E?GL)\b[^\d+−-]{0,12}([+−-]?\d+(?:[.,]\d+)?)\s*(\S*)"
)


def with_depths(table: Table, rows: list[Row] | None = None) -> Iterator[Row]:
    """The rows of one profile, each with a bottom in m, and a top if the table gives one."""
    rows = [row for row in table.rows() if row] if rows is None else rows
    levels = {end: f"{end}_level" for end in ("top", "bottom") if f"{end}_level" in table.columns}
    levels |= {end: end for end in ("top", "bottom") if end in table.columns and unit_of_level(table.unit(end))}
    if "bottom" in table.columns and levels.get("bottom") != "bottom":
        yield from rows
    elif "bottom" in levels:
        yield from _from_levels(table, rows, levels)
    elif "depth" in table.columns:
        yield from (_from_depth(table, row, number) for number, row in enumerate(rows))
    else:
        bottom = 0.0
        for row in rows:
            bottom = round(bottom + _number(row["thickness"], "thickness"), 9)
            yield row | {"bottom": bottom}


def _from_levels(table: Table, rows: list[Row], levels: dict[str, str]) -> Iterator[Row]:
    noted = next((found for note in table.notes if (found := _GROUND_LEVEL.search(note))), None)
    if noted:
        unit = find_unit(noted[2]) or unit_of_level(noted[2])
        size = unit.size if unit and unit.kind == LENGTH else table.factor(levels["bottom"])
        ground = _number(noted[1].replace(",", "."), "the ground level") * size
    elif "top" in levels and rows:
        ground = _number(rows[0][levels["top"]], "the first top level")
    else:
        raise InputError('what is the ground level? Add a column of top levels, or a note such as "Ground level 12.5"')
    for row in rows:
        given = {end: key for end, key in levels.items() if end == "bottom" or row[key] is not None}
        yield row | {end: round(ground - _number(row[key], f"a {end} level"), 9) for end, key in given.items()}


def _from_depth(table: Table, row: Row, number: int) -> Row:
    if unit_of_level(table.unit("depth")):
        raise InputError('the column of depths holds levels; title it "top level" or "bottom level"')
    found = _RANGE.fullmatch(row["depth"].strip()) if isinstance(row["depth"], str) else None
    if found is None:
        if number == 0 and row["depth"] == 0:
            raise InputError("the depths start at 0, so they are the layers' tops; add a column for their bottoms")
        return row | {"bottom": row["depth"]}
    unit = find_unit(found[3])
    if found[3] and (unit is None or unit.kind != LENGTH):
        raise InputError(f"a depth is {describe(row['depth'])}, whose unit is not known")
    size = unit.size if unit else table.factor("depth")
    top, bottom = (round(_number(text.replace(",", "."), "a depth") * size, 9) for text in found.groups()[:2])
    return row | {"top": top, "bottom": bottom}


def _number(cell: Cell, what: str) -> float:
    pass_on_failure(cell)
    number = parse_number(cell) if isinstance(cell, str) else cell
    if not isinstance(number, float):
        raise InputError(f"{what} is {describe(cell)}; it must be a number")
    return number
