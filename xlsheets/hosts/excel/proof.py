"""Trying the add-in in a hidden Excel of our own."""

import importlib
import math
import os
import signal
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import openpyxl
import xlwings
from openpyxl.worksheet.formula import ArrayFormula

from xlsheets.errors import HostError

# Longer than the two minutes that the DLL waits for Python.
_PATIENCE_SECONDS = 180
_CALL, _RIGHT = "=RBD_VRF(1,2)", 2 / math.e


class Proof(NamedTuple):
    """Each is "" if it worked: a formula typed in, and the formulas of a workbook that is opened."""

    typed_fault: str
    opened_fault: str = ""


@contextmanager
def hidden_excel() -> Iterator[tuple[Any, Path]]:
    """Excel's COM object and a scratch folder. An Excel stuck on a dialog that nobody sees is ended."""
    com_error = importlib.import_module("pywintypes").com_error
    try:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, xlwings.App(visible=False) as excel:
            watchdog = threading.Timer(_PATIENCE_SECONDS, os.kill, (excel.pid, signal.SIGTERM))
            watchdog.start()
            try:
                yield excel.api, Path(folder)
            finally:
                watchdog.cancel()
    except com_error as error:
        raise HostError(f"Excel failed or did not answer; is desktop Excel installed? It said: {error}") from None


def prove(addin: Path) -> Proof:
    try:
        with hidden_excel() as (excel, folder):
            excel.Workbooks.Open(str(addin))  # an Excel started by a program skips its start-up folder
            cell = excel.Workbooks.Add().Worksheets(1).Range("A1")
            cell.Formula = _CALL
            if fault := _fault(cell):
                return Proof(fault)
            sheet = excel.Workbooks.Open(str(_saved_elsewhere(folder))).Worksheets(1)
            excel.CalculateFull()
            return Proof("", _fault(sheet.Range("A1")) or _fault(sheet.Range("B2")))
    except HostError as error:
        return Proof(str(error))


def _fault(cell: Any) -> str:
    value = cell.Value
    if isinstance(value, float) and math.isclose(value, _RIGHT):
        return ""
    return f"{_CALL} gave {value if isinstance(value, str) else cell.Text}, not {_RIGHT:.4f}"


def _saved_elsewhere(folder: Path) -> Path:
    book = openpyxl.Workbook()
    book.worksheets[0]["A1"] = _CALL
    book.worksheets[0]["B1"] = ArrayFormula("B1:B2", _CALL)
    book.save(folder / "proof.xlsx")
    return folder / "proof.xlsx"
