"""A limit state written as text: one formula, or a table of named formulas that ends in g."""

import difflib
import re
from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter

from xlsheets.arrays import Values
from xlsheets.cells import Cell, Grid, describe, is_failure, pass_on_failure
from xlsheets.errors import InputError
from xlsheets.formulas.compiler import Compiler, as_margin
from xlsheets.formulas.program import Program, Step
from xlsheets.formulas.syntax import Constant, Node, Reference, parse, walk
from xlsheets.formulas.values import Scalar, Value, as_block, one_cell
from xlsheets.quantities import letters_only, quoted

MOST_FORMULAS = 500

_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "\u00a0": " ", "\t": " ", "\r": " "})


class NamedFormulas(Compiler):
    """Formulas may stand in any order and use each other's names; letter case does not matter."""

    def __init__(self, g: Grid, variables: Sequence[str]) -> None:
        self._inputs = [Step() for _ in variables]
        self.rows = _rows(g)
        trees = dict(filter(None, self.rows))
        _check_names([*variables, *(row[0] for row in self.rows if row and len(g[0]) > 1)])
        self._values: dict[str, Value] = {
            name.casefold(): Scalar(step) for name, step in zip(variables, self._inputs, strict=True)
        }
        self._results: dict[str, Value] = {}
        for name in _in_order(trees, set(self._values)):
            try:
                self._results[name] = self.compile(trees[name])
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
            self._values.setdefault(name.casefold(), self._results[name])
        self.limit_state = Program(self._inputs, as_margin(one_cell(self._results[list(trees)[-1]])))

    def reference(self, node: Reference) -> Value:
        name = node.text.casefold()
        if name in self._values:
            return self._values[name]
        close = ["PI()"] if name == "pi" else difflib.get_close_matches(name, self._values, n=1)
        advice = "".join(f"; did you mean {other}?" for other in close)
        raise InputError(f"{quoted(node.text)} is neither a variable nor a named formula{advice}")

    def value_of(self, name: str, x: Sequence[Values]) -> float:
        """One formula at one point; NaN where it gives no number."""
        first = as_block(self._results[name])[0][0]
        return float(Program(self._inputs, first.number)(*x))


def _rows(g: Grid) -> list[tuple[str, Node] | None]:
    """None for a blank row or a header, so that results can be set beside their rows."""
    if len(g) == len(g[0]) == 1:
        if isinstance(g[0][0], float):
            raise InputError(
                'g is a number; it must be the formula as text, such as "R-S". For live cells use xlsheets solve'
            )
        return [("g", _tree("g", g[0][0]))]
    if len(g[0]) != 2:
        raise InputError(f"g is {len(g)} × {len(g[0])} cells; it must be one cell, or two columns of name and formula")
    rows: list[tuple[str, Node] | None] = []
    for number, (name, formula) in enumerate(g, 1):
        is_header = not any(rows) and letters_only(str(formula)) in ("formula", "formulas", "expression")
        if is_header or (not name and not formula):
            rows.append(None)
        elif isinstance(name, str) and not is_failure(name):
            rows.append((name.strip(), _tree(name.strip(), formula)))
        else:
            raise InputError(f"row {number} of g has {describe(name)} for a name")
    if not 0 < sum(map(bool, rows)) <= MOST_FORMULAS:
        raise InputError(f"g has {sum(map(bool, rows))} formulas; it must have from 1 to {MOST_FORMULAS}")
    return rows


def _tree(name: str, formula: Cell) -> Node:
    pass_on_failure(formula)
    if isinstance(formula, float):
        return Constant(formula)
    if not isinstance(formula, str) or is_failure(formula):
        raise InputError(f'{name} is {describe(formula)}; it must be a formula as text, such as "R-S"')
    try:
        return parse(formula.translate(_TYPOGRAPHY))
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _check_names(names: list[str]) -> None:
    seen = set()
    for name in names:
        if not re.fullmatch(r"[^\W\d][\w.′]*", name) or name.upper() in ("TRUE", "FALSE"):
            raise InputError(f"{quoted(name)} cannot be a name; use letters, digits and _, starting with a letter")
        if name.casefold() in seen:
            raise InputError(f"the name {name} is used twice; letter case does not tell names apart")
        seen.add(name.casefold())


def _in_order(trees: dict[str, Node], variables: set[str]) -> list[str]:
    spelling = {name.casefold(): name for name in trees if name.casefold() not in variables}
    needs = {
        name: [
            spelling[n.text.casefold()]
            for n in walk(tree)
            if isinstance(n, Reference) and n.text.casefold() in spelling
        ]
        for name, tree in trees.items()
    }
    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        raise InputError(f"the formulas are circular: {' → '.join(error.args[1])}") from None
