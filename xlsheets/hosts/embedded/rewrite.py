"""Restating a formula so that the engine gives Excel's answer.

Left to itself the engine misreads named formulas, passes an omitted argument as 0, reads only the first
cell of a range in functions such as ISNUMBER, and spills where Excel fills a fixed range or intersects.
"""

from typing import NamedTuple

from xlsheets.formulas.areas import Address
from xlsheets.formulas.binding import BoundFormula
from xlsheets.formulas.shapes import REDUCERS, SELECTORS, single_valued_positions
from xlsheets.formulas.syntax import ArrayConstant, Call, Chain, Constant, Node, Reference, Unary, children, unparse

FIRST = "XLSHEETS_FIRST"
EACH = "XLSHEETS_EACH"
KEEP = "XLSHEETS_KEEP"
ELEMENT = "XLSHEETS_ELEMENT"


class _Part(NamedTuple):
    node: Node
    may_be_array: bool


def for_engine(formula: BoundFormula) -> str:
    """For a formula that fills one cell."""
    node, may_be_array = _restate(formula.tree)
    return "=" + unparse(Call(FIRST, (node,)) if may_be_array else node)


def array_for_engine(formula: BoundFormula, home: Address) -> tuple[str, list[list[str]]]:
    """A formula for the spare cell `home`, which keeps the array, and one for each cell that takes its part of it.

    The engine's own spill walks all dependents once for each cell filled, which is slow for a large table.
    """
    kept = Call(KEEP, (Constant(float(home.row)), _restate(formula.tree).node))
    rows, columns = formula.fills.shape
    return "=" + unparse(kept), [[f"={ELEMENT}({home},{r},{c})" for c in range(columns)] for r in range(rows)]


def _restate(node: Node) -> _Part:
    if isinstance(node, Reference):
        return _Part(node, node.area is None or node.area.size > 1)
    if isinstance(node, Constant | ArrayConstant):
        return _Part(node, isinstance(node, ArrayConstant))
    parts = [_restate(child) for child in children(node)]
    inner, has_array = tuple(part.node for part in parts), any(part.may_be_array for part in parts)
    if isinstance(node, Unary):
        return _Part(Unary(node.operator, inner[0]), has_array)
    if isinstance(node, Chain):
        return _Part(Chain(inner, node.operators), has_array or node.operators == (":",))
    name, single = node.name, single_valued_positions(node.name, len(parts))
    if name.startswith("RBD_"):
        inner = tuple(Constant("") if argument == Constant(None) else argument for argument in inner)
    if any(parts[position].may_be_array for position in single):
        return _Part(Call(EACH, (Constant(name), *inner)), True)
    gives_one_value = name in REDUCERS or (bool(single) and name != "INDEX")
    return _Part(Call(name, inner), has_array if name in SELECTORS else not gives_one_value)
