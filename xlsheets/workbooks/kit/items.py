"""What can stand in a row of a block. A plain string is a label, a number a fixed value, None a gap."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xlsheets.quantities import Choice, Quantity


@dataclass(frozen=True)
class Text:
    """Fixed content. In the kit's own wording, N_{q} and μ^{N} give a subscript and a superscript."""

    value: str | float | None
    style: str = "text"
    span: int = 1
    number_format: str = "General"
    key: str = ""
    name: str = ""
    is_markup: bool = False


@dataclass(frozen=True)
class Input:
    """A cell for the user. It takes its rule and, unless `name` says otherwise, its name from `spec`.

    `group` lists it on the Checks sheet, where `[Checks.group]` is the group's first problem or "". A cell
    of a table has no group and no name of its own; the function that reads the table checks it.
    """

    spec: Quantity | Choice | None
    value: str | float | None
    number_format: str = "General"
    group: str = ""
    name: str = ""
    key: str = ""
    link: str = ""
    span: int = 1
    may_be_blank: bool = False

    @property
    def defined_name(self) -> str:
        return self.name or (self.spec.name if self.spec and self.group and not self.key else "")


@dataclass(frozen=True)
class Calc:
    """A formula, without its =. `lines` is the room to leave for a result in words."""

    key: str
    formula: str
    number_format: str = "General"
    style: str = "working"
    name: str = ""
    span: int = 1
    lines: int = 1


@dataclass(frozen=True)
class Spill:
    """A table from one array formula, with a number format for each column. "@" is a label column."""

    key: str
    formula: str
    rows: int
    number_formats: Sequence[str]
    has_header: bool = False
    name: str = ""
    style: str = "working"
    row_formats: Sequence[str] = ()  # where the format goes by row, for the columns that are not labels

    @property
    def span(self) -> int:
        return len(self.number_formats)


Item: TypeAlias = Text | Input | Calc | Spill | str | float | None


def label(text: str, span: int = 1) -> Text:
    return Text(text, "label", span, is_markup=True)


def note(text: str, span: int) -> Text:
    return Text(text, "note", span, is_markup=True)


def headers(*titles: str | tuple[str, int]) -> list[Item]:
    """Column titles, each with the number of columns that it spans if that is more than one."""
    pairs = (title if isinstance(title, tuple) else (title, 1) for title in titles)
    return [Text(text, "header", span, is_markup=True) for text, span in pairs]


def result(name: str, formula: str, number_format: str, span: int = 1) -> Calc:
    """A result with a defined name, which is also its key."""
    return Calc(name, formula, number_format, "result", name, span)


def verdict(name: str, formula: str, span: int, lines: int = 1) -> Calc:
    """A sentence that is coloured by its first word: OK, NOT, WARNING or #RBD!."""
    return Calc(name, formula, style="verdict", name=name, span=span, lines=lines)


def entry(
    title: str, spec: Quantity | Choice, value: str | float | None, group: str, name: str = "", link: str = ""
) -> list[Item]:
    """A labelled input, on a sheet whose blocks are a wide column and a narrow one. With no value it may stay blank."""
    return [title, Input(spec, value, group=group, name=name, link=link, may_be_blank=value is None and not link)]


def step(title: str, key: str, formula: str, number_format: str) -> list[Item]:
    """A labelled line of working."""
    return [title, Calc(key, formula, number_format)]
