"""The exceptions of the Python API. Each message is one line that names the cause."""

from collections.abc import Mapping

CELL_ERROR_PREFIX = "#RBD!"
# What a template says of a cell such as #NAME? or #DIV/0!, whose cause a formula cannot see.
ERROR_VALUE_NOTICE = f"{CELL_ERROR_PREFIX} a cell shows an error value; if it is #NAME?, install the add-in"


class XlsheetsError(Exception):
    """Base of every error that xlsheets raises on purpose.

    Where only some members of a batch are at fault, `faults` maps their flat indices to their
    own messages, so that a sweep can answer the rest.
    """

    def __init__(self, message: str, faults: Mapping[int, str] | None = None) -> None:
        super().__init__(message)
        self.faults = faults or {}


class InputError(XlsheetsError, ValueError):
    """An input is missing, of the wrong kind or out of range."""


class ConvergenceError(XlsheetsError):
    """A method could not reach an answer that can be trusted."""


class WorkbookError(XlsheetsError):
    """A file cannot be read, calculated or written."""


class HostError(XlsheetsError):
    """A spreadsheet program cannot be set up."""
