"""Restating a formula so that the engine gives Excel's answer.

Left to itself the engine misreads named formulas, passes an omitted argument as 0, reads only the first
cell of a range in functions such as ISNUMBER, and spills where Excel fills a fixed range or intersects.
"""

from typing import NamedTuple

from xlsheets.cells import CellError
from xlsheets.errors import InputError
from xlsheets.formulas.areas import Address, Area
from xlsheets.formulas.contents import Contents
from xlsheets.formulas.shapes import REDUCERS, SELECTORS, single_valued_positions
from xlsheets.formulas.syntax import (
    ArrayConstant,
    Call,
    Chain,
    Constant,
    Node,
    Reference,
    Unary,
    parse,
    unparse,
)

FIT, EACH = "XLSHEETS_FIT", "XLSHEETS_EACH"
_MOST_NAMED_FORMULAS = 100


class _Part(NamedTuple):
    node: Node
    may_be_array: bool


class Rewriter:
    """For the formula in one cell. Afterwards `functions` and `reads` say what it uses."""

    def __init__(self, contents: Contents, origin: Address) -> None:
        self._contents, self._origin = contents, origin
        self._named_formulas = 0
        self.functions: set[str] = set()
        self.reads: list[Area] = []

    def rewrite(self) -> str:
        formula = self._contents.formulas[self._origin]
        node, may_be_array = self._visit(parse(formula.text), in_array=formula.fills is not None)
        rows, columns = (formula.fills or self._origin.area).shape
        if may_be_array or rows * columns > 1:
            node = Call(FIT, (node, Constant(float(rows)), Constant(float(columns))))
        return "=" + unparse(node)

    def _visit(self, node: Node, in_array: bool) -> _Part:
        if isinstance(node, Reference):
            return self._reference(node.text, in_array)
        if isinstance(node, Call):
            return self._call(node, in_array)
        if isinstance(node, Unary):
            operand = self._visit(node.operand, in_array)
            return _Part(Unary(node.operator, operand.node), operand.may_be_array)
        if isinstance(node, Chain):
            is_range = node.operators == (":",)
            parts = [self._visit(operand, in_array or is_range) for operand in node.operands]
            chain = Chain(tuple(part.node for part in parts), node.operators)
            return _Part(chain, is_range or any(part.may_be_array for part in parts))
        return _Part(node, isinstance(node, ArrayConstant))

    def _reference(self, text: str, in_array: bool) -> _Part:
        if text.upper().startswith("_XLPM."):  # a variable of LET or LAMBDA
            return _Part(Reference(text), True)
        target = self._contents.resolve(text, self._origin)
        if not isinstance(target, Area):
            self._named_formulas += 1
            if self._named_formulas > _MOST_NAMED_FORMULAS:
                raise InputError(f"the name {text} is defined in terms of itself, or of too many others")
            return self._visit(target, in_array=True)
        if not in_array:
            cell = target.in_line_with(self._origin)
            if cell is None:
                return _Part(Constant(CellError("#VALUE!")), False)
            target = cell.area
        target = self._contents.used_part(target)
        self.reads.append(target)
        return _Part(Reference(str(target)), target.size > 1)

    def _call(self, call: Call, in_array: bool) -> _Part:
        name, count = call.name, len(call.arguments)
        self.functions.add(name)
        single = single_valued_positions(name, count)
        parts = [
            self._visit(argument, in_array or not (position in single or name in SELECTORS))
            for position, argument in enumerate(call.arguments)
        ]
        arguments = tuple(part.node for part in parts)
        if name.startswith("RBD_"):
            arguments = tuple(Constant("") if node == Constant(None) else node for node in arguments)
        if any(parts[position].may_be_array for position in single):
            return _Part(Call(EACH, (Constant(name), *arguments)), True)
        if name in SELECTORS:
            return _Part(Call(name, arguments), any(part.may_be_array for part in parts))
        gives_one_value = name in REDUCERS or (bool(single) and name != "INDEX")
        return _Part(Call(name, arguments), not gives_one_value)
