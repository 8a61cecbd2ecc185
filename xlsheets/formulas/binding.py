"""A cell's formula with every reference resolved: names replaced, and implicit intersection applied."""

from xlsheets.cells import CellError
from xlsheets.errors import InputError
from xlsheets.formulas.areas import Address, Area
from xlsheets.formulas.contents import Contents
from xlsheets.formulas.shapes import SELECTORS, single_valued_positions
from xlsheets.formulas.syntax import Call, Chain, Constant, Node, Reference, Unary, parse

_MOST_NAMED_FORMULAS = 100


class BoundFormula:
    """Each Reference in `tree` has its `area`. `reads` and `functions` say what the formula uses.

    `written` has its references as they were written, and `intersects` is true if it takes one cell of a range.
    """

    def __init__(self, contents: Contents, origin: Address) -> None:
        self._contents, self._origin = contents, origin
        self._named_formulas = 0
        self.functions: set[str] = set()
        self.reads: list[Area] = []
        self.written: set[str] = set()
        self.intersects = False
        formula = contents.formulas[origin]
        self.fills = formula.fills or origin.area
        self.tree = self._bind(parse(formula.text), in_array=formula.fills is not None)

    def _bind(self, node: Node, in_array: bool) -> Node:
        if isinstance(node, Reference):
            return self._reference(node, in_array)
        if isinstance(node, Unary):
            return Unary(node.operator, self._bind(node.operand, in_array))
        if isinstance(node, Chain):
            in_array = in_array or node.operators == (":",)
            return Chain(tuple(self._bind(operand, in_array) for operand in node.operands), node.operators)
        if not isinstance(node, Call):
            return node
        self.functions.add(node.name)
        single = single_valued_positions(node.name, len(node.arguments))
        arguments = (
            self._bind(argument, in_array or not (position in single or node.name in SELECTORS))
            for position, argument in enumerate(node.arguments)
        )
        return Call(node.name, tuple(arguments))

    def _reference(self, node: Reference, in_array: bool) -> Node:
        if node.text.upper().startswith("_XLPM."):  # a variable of LET or LAMBDA
            return node
        self.written.add(node.text)
        target = self._contents.resolve(node.text, self._origin)
        if not isinstance(target, Area):
            self._named_formulas += 1
            if self._named_formulas > _MOST_NAMED_FORMULAS:
                raise InputError(f"the name {node.text} is defined in terms of itself, or of too many others")
            return self._bind(target, in_array=True)
        if target.size > 1:
            self.intersects |= not in_array
            cell = target.in_line_with(self._origin)
            if not in_array and cell is None:
                return Constant(CellError("#VALUE!"))
            target = self._contents.used_part(target) if in_array or cell is None else cell.area
        self.reads.append(target)
        return Reference(str(target), target)
