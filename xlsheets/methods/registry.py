"""Every capacity method, found by looking through this folder, and the choice of one for a layer."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

import xlsheets.methods
from xlsheets.errors import InputError
from xlsheets.methods.figures import QC, SOIL_MODULUS
from xlsheets.methods.method import Figure, Method
from xlsheets.quantities import Choice

NO_METHOD = "none"
# These carry nothing unless a method is named for them.
UNTRUSTED_SOILS = ("fill", "peat")


@cache
def all_methods() -> tuple[Method, ...]:
    names = sorted(module.name for module in pkgutil.iter_modules(xlsheets.methods.__path__))
    modules = (importlib.import_module(f"xlsheets.methods.{name}") for name in names)
    return tuple(module.METHOD for module in modules if hasattr(module, "METHOD"))


def method_choice() -> Choice:
    names = tuple(dict.fromkeys(method.name for method in all_methods()))
    aliases = {other: method.name for method in all_methods() for other in method.other_names}
    return Choice("method", "Capacity method; a blank is chosen from the figures given", names, aliases)


def method_figures() -> dict[str, Figure]:
    return {figure.name: figure for method in all_methods() for figure in method.inputs}


def choose_method(soil: str, name: str | None, figures: Mapping[str, float], has_sounding: bool) -> Method:
    """With no name, the method that makes the most of the figures typed, so that none is passed over lightly."""
    if name is None and soil in UNTRUSTED_SOILS:
        name = NO_METHOD
    for_soil = [method for method in all_methods() if soil in method.soils]
    if name is None:
        candidates = [method for method in for_soil if method.inputs and not method.is_chosen_only_by_name]
    else:
        candidates = [method for method in for_soil if method.name == name]
    if not candidates:
        names = " or ".join(dict.fromkeys(method.name for method in for_soil))
        raise InputError(f"the method {name} is not for {soil}, which takes {names}")

    def merit(method: Method) -> tuple[int, bool]:
        # The modulus serves the settlement of any layer, so it speaks for no method.
        used = sum(figure.name in figures for figure in method.inputs if figure != SOIL_MODULUS)
        return used, not _lack(method, figures, has_sounding)

    chosen = max(candidates, key=merit)
    if name is None and merit(chosen) == (0, False):
        wants = "; ".join(
            f"{method.title} takes {', '.join(f.name for f in method.needs + method.strengths)}"
            for method in candidates
        )
        raise InputError(f"no strength is given, and none is ever assumed ({wants})")
    check_inputs(chosen, figures, has_sounding)
    return chosen


def check_inputs(method: Method, figures: Mapping[str, float], has_sounding: bool) -> None:
    lack = _lack(method, figures, has_sounding)
    if lack:
        raise InputError(lack)
    typed = [figure.name for figure in method.strengths if figure.name in figures]
    if QC.name in typed and len(typed) > 1:
        raise InputError(f"it has both {typed[0]} and {QC.name}; give one")
    method.check(figures)


def takes_sounding(method: Method, figures: Mapping[str, float]) -> bool:
    return QC in method.strengths and not any(figure.name in figures for figure in method.strengths)


def _lack(method: Method, figures: Mapping[str, float], has_sounding: bool) -> str:
    for figure in method.needs:
        if figure.name not in figures:
            return f"{figure.name} is blank, and the method {method.title} needs it"
    names = [figure.name for figure in method.strengths]
    if not names or any(name in figures for name in names) or (has_sounding and QC in method.strengths):
        return ""
    return f"it needs {' or '.join(names)}" + (", or a sounding" if QC in method.strengths else "")
