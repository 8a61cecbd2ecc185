"""An input's description as a spreadsheet's own rule, and as a formula that names what is wrong."""

import math
import re

from openpyxl.worksheet.datavalidation import DataValidation

from xlsheets.quantities import INFINITY_WORDS, Choice, Quantity
from xlsheets.workbooks.kit.formulas import literal


def validation_rule(spec: Quantity | Choice, cell: str) -> DataValidation:
    """`cell` is the rule's first cell, as a relative address."""
    rule = DataValidation(
        showErrorMessage=True,
        showInputMessage=True,
        allow_blank=True,
        errorTitle=spec.name[:32],
        error=f"It must be {spec.allowed}."[:225],
        promptTitle=spec.name[:32],
        prompt=f"{spec.meaning}: {spec.allowed}."[:255],
    )
    if isinstance(spec, Choice):
        rule.type, rule.formula1 = "list", literal(",".join(spec.options))
    else:
        rule.type = "custom"
        rule.formula1 = f"IF(ISNUMBER({cell}),{_in_range(spec, cell)},{_is_allowed_text(spec, cell)})"
    return rule


def fault_formula(spec: Quantity | Choice, cell: str, may_be_blank: bool) -> str:
    """What the cell holds, in words, if it breaks its rule; otherwise ""."""
    blank = '""' if may_be_blank else '"blank"'
    is_good = "FALSE" if isinstance(spec, Choice) else _in_range(spec, cell)
    text = f'"the text """&LEFT({cell},40)&""""'
    if isinstance(spec, Choice) or spec.may_be_infinite:
        text = f'IF({_is_allowed_text(spec, cell)},"",{text})'
    return (
        f'IF(ISERROR({cell}),"an error value",IF(ISNUMBER({cell}),IF({is_good},"",{cell}&""),'
        f'IF(TRIM({cell})="",{blank},{text})))'
    )


def _in_range(spec: Quantity, cell: str) -> str:
    tests = []
    if spec.lower > -math.inf:
        tests.append(f"{cell}{'>' if spec.lower_excluded else '>='}{literal(spec.lower)}")
    if spec.upper < math.inf:
        tests.append(f"{cell}<={literal(spec.upper)}")
    if spec.whole:
        tests.append(f"{cell}=INT({cell})")
    return f"AND({','.join(tests)})" if tests else "TRUE"


def _is_allowed_text(spec: Quantity | Choice, cell: str) -> str:
    if isinstance(spec, Choice):
        return is_one_of(cell, *spec.options)
    return is_one_of(cell, *INFINITY_WORDS) if spec.may_be_infinite else "FALSE"


def is_one_of(cell: str, *words: str) -> str:
    """In any letter case, and with a hyphen or a dash alike: few keyboards have the dash of t–z."""
    spellings = dict.fromkeys(re.sub("[-–]", dash, word.lower()) for word in words for dash in "-–—")
    return f"OR({','.join(f'LOWER(TRIM({cell}))={literal(spelling)}' for spelling in spellings)})"
