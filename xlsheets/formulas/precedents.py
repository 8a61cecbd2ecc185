"""The cells that one cell depends on, across sheets and names."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from xlsheets.errors import InputError
from xlsheets.formulas.areas import Address
from xlsheets.formulas.binding import BoundFormula
from xlsheets.formulas.contents import Contents

MOST_FORMULAS = 50_000
MOST_READS = 2_000_000
# What these read is known only once they are calculated.
ROVING = frozenset({"OFFSET", "INDIRECT"})
VOLATILE = frozenset({"RAND", "RANDBETWEEN", "RANDARRAY"})


@dataclass
class Precedents:
    """`formulas` stand in an order fit for calculation. `varying` holds the cells that the inputs can change."""

    formulas: dict[Address, BoundFormula] = field(default_factory=dict)
    cells: set[Address] = field(default_factory=set)
    varying: set[Address] = field(default_factory=set)

    @property
    def roves(self) -> bool:
        return any(formula.functions & ROVING for formula in self.formulas.values())


def trace(contents: Contents, target: Address, inputs: Collection[Address] = ()) -> Precedents:
    """Tracing stops at `inputs`. It keeps its own stack, since chains can be thousands of cells long."""
    found = Precedents(cells={target}, varying=set(inputs))
    path: dict[Address, tuple[BoundFormula, Iterator[Address]]] = {}
    reads = 0

    def enter(cell: Address) -> None:
        nonlocal reads
        anchor = contents.owners.get(cell)
        if anchor is None or cell in inputs or anchor in found.formulas:
            return
        if anchor in path:
            loop = [*list(path)[list(path).index(anchor) :], anchor]
            raise InputError(f"there is a circular reference: {' → '.join(map(str, loop[:6]))}{' …' * (len(loop) > 6)}")
        formula = _bind(contents, anchor)
        reads += sum(area.size for area in formula.reads)
        if reads > MOST_READS or len(found.formulas) + len(path) >= MOST_FORMULAS:
            raise InputError(f"{target} depends on more than {MOST_FORMULAS:,} formulas or {MOST_READS:,} cell reads")
        path[anchor] = formula, _cells_read(formula)

    enter(target)
    while path:
        anchor = next(reversed(path))
        formula, unread = path[anchor]
        cell = next(unread, None)
        if cell is not None:
            found.cells.add(cell)
            enter(cell)
            continue
        found.formulas[anchor] = path.pop(anchor)[0]
        if formula.functions & ROVING or not found.varying.isdisjoint(_cells_read(formula)):
            found.varying.update(formula.fills.cells())
    return found


def _bind(contents: Contents, anchor: Address) -> BoundFormula:
    try:
        formula = BoundFormula(contents, anchor)
    except InputError as error:
        raise InputError(f"{anchor}: {error}") from None
    for function in formula.functions & VOLATILE:
        raise InputError(f"{anchor} uses {function}, so g is not repeatable; list that cell as a variable")
    return formula


def _cells_read(formula: BoundFormula) -> Iterator[Address]:
    return (cell for area in formula.reads for cell in area.cells())
