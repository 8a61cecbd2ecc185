"""Excel formula text to a tree and back, on openpyxl's tokenizer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from xlsheets.cells import CellError, parse_number
from xlsheets.errors import InputError
from xlsheets.formulas.areas import Area
from xlsheets.quantities import quoted

# Excel's own limits.
LONGEST_FORMULA = 8192
DEEPEST_NESTING = 64


@dataclass(frozen=True)
class Constant:
    """None is an argument left out."""

    value: float | str | bool | None


@dataclass(frozen=True)
class Reference:
    """A cell, a range or a name, as written. `area` is set once it has been resolved in a workbook."""

    text: str
    area: Area | None = None


@dataclass(frozen=True)
class Call:
    name: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True)
class Unary:
    operator: str
    operand: "Node"


@dataclass(frozen=True)
class Chain:
    """Operators of one precedence, applied from the left. Kept flat so that long sums need no recursion."""

    operands: tuple["Node", ...]
    operators: tuple[str, ...]


@dataclass(frozen=True)
class ArrayConstant:
    rows: tuple[tuple["Node", ...], ...]


Node: TypeAlias = Constant | Reference | Call | Unary | Chain | ArrayConstant

# Loosest first. In Excel a sign binds tighter than ^, so −2^2 is 4.
_PRECEDENCE = {
    operator: level
    for level, operators in enumerate(("= <> < > <= >=", "&", "+ -", "* /", "^"))
    for operator in operators.split()
}


class _Token(NamedTuple):
    kind: str
    text: str


@lru_cache(maxsize=50_000)
def parse(formula: str) -> Node:
    """The tree of a formula, written with or without its leading =."""
    text = formula.strip().removeprefix("=")
    if len(text) > LONGEST_FORMULA:
        raise InputError(f"the formula has {len(text):,} characters; the most is {LONGEST_FORMULA:,}")
    parser = _Parser(list(_tokens(text)))
    tree = parser.expression()
    parser.expect("end")
    return tree


def _tokens(text: str) -> Iterator[_Token]:
    # Imported here because `udfs` must load where only numpy, scipy and xlwings are installed.
    from openpyxl.formula.tokenizer import Tokenizer, TokenizerError

    try:
        items = Tokenizer("=" + text).items
    except IndexError:
        raise InputError("the formula closes a bracket that was not opened") from None
    except TokenizerError:
        raise InputError("the formula has an unmatched quote or bracket, or a stray # or quote") from None
    for item in items:
        value = item.value.strip()
        if item.type == "WHITE-SPACE" or not value:
            continue
        if item.type == "OPERAND" and item.subtype in ("TEXT", "ERROR"):
            yield _Token(item.subtype.lower(), value)
        elif item.type == "OPERAND":
            if value.startswith(":"):
                yield _Token(":", ":")
            yield _Token("word", value.removeprefix(":"))
        elif item.type == "FUNC" and item.subtype == "OPEN":
            yield from _function_tokens(value[:-1])
        else:
            yield _Token(value, value)
    yield _Token("end", "")


def _function_tokens(name: str) -> Iterator[_Token]:
    """The tokenizer leaves the start of a range, as in A1:INDEX(…), on the function's name."""
    start, colon, function = name.rpartition(":")
    if colon and "!" not in function:
        if start:
            yield _Token("word", start)
        yield _Token(":", ":")
        name = function
    yield _Token("function", name)


class _Parser:
    def __init__(self, tokens: list[_Token]) -> None:
        self._tokens = tokens[::-1]
        self._depth = 0

    @property
    def _next(self) -> str:
        return self._tokens[-1].kind

    def expect(self, kind: str) -> None:
        if not self._accept(kind):
            raise self._unexpected()

    def expression(self, loosest: int = 0) -> Node:
        left = self._signed()
        while (level := _PRECEDENCE.get(self._next, -1)) >= loosest:
            operands, operators = [left], []
            while _PRECEDENCE.get(self._next) == level:
                operators.append(self._tokens.pop().text)
                operands.append(self.expression(level + 1))
            left = Chain(tuple(operands), tuple(operators))
        return left

    def _accept(self, kind: str) -> bool:
        return self._next == kind and bool(self._tokens.pop())

    def _unexpected(self) -> InputError:
        token = self._tokens[-1]
        if token.kind == "end":
            return InputError("the formula ends too soon: a value or a closing bracket is missing")
        advice = "; separate arguments with commas and write decimals with a point"
        return InputError(
            f"the formula has {quoted(token.text)} where it cannot stand" + (advice if token.kind in (";", ",") else "")
        )

    def _signed(self) -> Node:
        signs = []
        while self._next in ("+", "-"):
            signs.append(self._tokens.pop().text)
        node = self._primary()
        while self._accept(":"):
            node = Chain((node, self._primary()), (":",))
        # Two minus signs are kept, since they turn TRUE into 1.
        minuses = signs.count("-")
        operators = ["-"] * (2 - minuses % 2 if minuses else 0)
        while self._accept("%"):
            operators.append("%")
        if len(operators) > 8:
            raise InputError("the formula repeats the % sign too often")
        for operator in operators:
            node = Unary(operator, node)
        return node

    def _primary(self) -> Node:
        if self._next in ("function", "(", "{"):
            self._depth += 1
            if self._depth > DEEPEST_NESTING:
                raise InputError(f"the formula nests brackets more than {DEEPEST_NESTING} deep")
            node = self._bracketed(self._tokens.pop())
            self._depth -= 1
            return node
        if self._next not in ("text", "error", "word"):
            raise self._unexpected()
        kind, text = self._tokens.pop()
        if kind == "text":
            return Constant(text[1:-1].replace('""', '"'))
        if kind == "error" or text.endswith("#REF!"):
            return Constant(CellError(text[text.rindex("#") :]))
        if text.upper() in ("TRUE", "FALSE"):
            return Constant(text.upper() == "TRUE")
        number = parse_number(text)
        return Reference(text) if number is None else Constant(number)

    def _bracketed(self, opening: _Token) -> Node:
        if opening.kind == "(":
            inner = self.expression()
            self.expect(")")
            return inner
        if opening.kind == "{":
            rows = [self._list()]
            while self._accept(";"):
                rows.append(self._list())
            self.expect("}")
            if len({len(row) for row in rows}) > 1:
                raise InputError("the rows of an array in braces differ in length")
            return ArrayConstant(tuple(rows))
        arguments = () if self._next == ")" else self._list()
        self.expect(")")
        return Call(function_name(opening.text), arguments)

    def _list(self) -> tuple[Node, ...]:
        items: list[Node] = []
        while not items or self._accept(","):
            items.append(Constant(None) if self._next in (",", ")") else self.expression())
        return tuple(items)


def function_name(written: str) -> str:
    """The name without the prefixes that files carry: _xlfn., an add-in's path or its service name."""
    name = written.upper()
    ours = re.search(r"(?:^|[!._])(RBD_\w+)$", name)
    return ours[1] if ours else re.sub(r"^(_XLFN\.|_XLWS\.)+", "", name)


def children(node: Node) -> tuple[Node, ...]:
    if isinstance(node, Call):
        return node.arguments
    if isinstance(node, Chain):
        return node.operands
    if isinstance(node, ArrayConstant):
        return sum(node.rows, ())
    return (node.operand,) if isinstance(node, Unary) else ()


def walk(node: Node) -> Iterator[Node]:
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending.extend(reversed(children(node)))


def unparse(node: Node) -> str:
    """Formula text without its =, bracketed so that no parser can read it another way."""
    if isinstance(node, Constant):
        return constant_text(node.value)
    if isinstance(node, Reference):
        return node.text
    if isinstance(node, Call):
        return f"{node.name}({','.join(map(unparse, node.arguments))})"
    if isinstance(node, ArrayConstant):
        return "{" + ";".join(",".join(map(unparse, row)) for row in node.rows) + "}"
    first, *rest = (
        f"({unparse(child)})" if isinstance(child, Chain | Unary) else unparse(child) for child in children(node)
    )
    if isinstance(node, Unary):
        return f"{first}%" if node.operator == "%" else f"-{first}"
    return first + "".join(operator + text for operator, text in zip(node.operators, rest, strict=True))


def constant_text(value: float | str | bool | None) -> str:
    if value is None:
        return ""
    if isinstance(value, bool | CellError):
        return str(value).upper()
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return repr(value).upper()
