"""Pieces of formula text that every template needs."""

from xlsheets.declarations import load_functions
from xlsheets.errors import CELL_ERROR_PREFIX, ERROR_VALUE_NOTICE
from xlsheets.formulas.syntax import constant_text


def literal(value: str | float) -> str:
    return constant_text(value) if isinstance(value, str) else f"{value:.15g}".upper()


def worksheet_call(function: str, **arguments: str | float) -> str:
    """A call with the arguments in their declared order. Strings are formula text."""
    declaration = next(found for found, _ in load_functions() if found.name == function)
    texts = []
    for argument in declaration.arguments:
        if not arguments and argument.is_optional:
            break
        if argument.name in arguments or not argument.is_optional:
            value = arguments.pop(argument.name)
            texts.append(value if isinstance(value, str) else literal(value))
        else:
            # Hosts differ on an argument left out in the middle, so its default is written.
            texts.append(literal("" if argument.default is None else argument.default))
    if arguments:
        raise TypeError(f"{function} has no argument {', '.join(arguments)}")
    return f"{declaration.sheet_name}({','.join(texts)})"


def unless(problem: str, formula: str) -> str:
    """`formula`, or the text of `problem` where there is one. No function ever sees an unchecked input."""
    return f'IF({problem}<>"",{problem},{formula})'


def first_problem(*problems: str, numbers: tuple[str, ...] = (), otherwise: str = '""') -> str:
    """The first of `problems` that is not "", then the first of `numbers` that holds no number."""
    formula = otherwise
    for cell in reversed(numbers):
        formula = f"IF(ISNUMBER({cell}),{formula},{unusable(cell)})"
    for problem in reversed(problems):
        formula = unless(problem, formula)
    return formula


def keeping_blanks(cells: str) -> str:
    """A range for an array formula, safe from hosts that pass its blank cells as 0."""
    return f'IF({cells}="","",{cells})'


def plotted(cell: str) -> str:
    """A chart would plot text as 0; it skips #N/A."""
    return f"IF(ISNUMBER({cell}),{cell},NA())"


def plotted_pf(beta: str) -> str:
    """Held above 0, which a log axis cannot show."""
    return f"IF(ISNUMBER({beta}),NORMSDIST(-MIN({beta},30)),NA())"


def call_problem(cell: str) -> str:
    """The error or complaint in a cell that may rightly hold other text, or ""."""
    return f'IF(ISERROR({cell}),{literal(ERROR_VALUE_NOTICE)},IF({_is_complaint(cell)},{cell},""))'


def table_problem(first_cell: str, heading: str = "") -> str:
    """Why a call gave no table, or "". A table starts with its heading, or with a number if it has none.

    A host that has failed may fill the table with any text, so nothing else is taken for a result.
    """
    is_table = f'IFERROR({first_cell}&"","")={literal(heading)}' if heading else f"ISNUMBER({first_cell})"
    return f'IF({is_table},"",{unusable(first_cell)})'


def unusable(cell: str) -> str:
    """A complaint about a cell that should hold a result. Its own text never stands alone: it might read as one."""
    other = f'"{CELL_ERROR_PREFIX} a function gave no result: "&LEFT({cell},150)'
    return f'IF(IFERROR({cell}&"","")="",{literal(ERROR_VALUE_NOTICE)},IF({_is_complaint(cell)},{cell},{other}))'


def _is_complaint(cell: str) -> str:
    return f'LEFT({cell},{len(CELL_ERROR_PREFIX)})="{CELL_ERROR_PREFIX}"'


def shown(cell: str) -> str:
    """One cell of an unshown table. See calls_sheet for why it is not a plain link."""
    return f'IF(ISNUMBER({cell}),{cell},IFERROR({cell}&"",""))'


def number_word(cell: str, decimals: int) -> str:
    """For a sentence. TEXT's format codes differ between languages; FIXED has none."""
    return f"IF(ISNUMBER({cell}),FIXED({cell},{decimals},TRUE),{cell})"
