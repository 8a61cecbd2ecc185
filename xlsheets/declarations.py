"""What is known of a worksheet function, in a form that `udfs` fills in and the hosts read."""

import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from xlsheets.quantities import Choice, Quantity, quoted

UDF_MODULE = "udfs"


@dataclass(frozen=True)
class Range:
    """An argument that the function receives whole, as rows of cells."""

    name: str
    meaning: str


@dataclass(frozen=True)
class Argument:
    spec: Quantity | Choice | Range
    is_optional: bool = False
    default: float | str | None = None
    is_single: bool = False

    @property
    def name(self) -> str:
        return self.spec.name

    @property
    def help(self) -> str:
        text = self.spec.meaning
        if not isinstance(self.spec, Range):
            text += f": {self.spec.allowed}"
        if self.default is not None:
            return f"{text}. Default {quoted(self.default)}."
        return f"{text}. Optional." if self.is_optional else f"{text}."


def optional(spec: Quantity | Choice | Range, default: float | str | None = None) -> Argument:
    return Argument(spec, is_optional=True, default=default)


def single(spec: Quantity | Choice, default: float | str | None = None) -> Argument:
    """An argument of a sweeping function that takes one value, not a range."""
    return Argument(spec, is_optional=default is not None, default=default, is_single=True)


@dataclass(frozen=True)
class Declaration:
    name: str
    category: str
    summary: str
    details: str
    arguments: tuple[Argument, ...]
    sweeps: bool

    @property
    def sheet_name(self) -> str:
        return self.name.upper()


def load_functions() -> list[tuple[Declaration, Callable[..., Any]]]:
    """Every worksheet function. The module is loaded by name, as xlwings loads it."""
    module = importlib.import_module(UDF_MODULE)
    functions = (getattr(module, name) for name in module.__all__)
    return [(function.declaration, function) for function in functions]
