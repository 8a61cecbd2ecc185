"""Building the add-in inside a running Excel, with xlwings' own VBA module and wrapper generator."""

import importlib
import sys
from importlib.resources import files
from pathlib import Path
from typing import Any

from xlsheets.declarations import UDF_MODULE
from xlsheets.errors import HostError
from xlsheets.hosts.installation import SERVICE

TRUST_STEPS = (
    "in Excel open File > Options > Trust Center > Trust Center Settings > Macro Settings, "
    'tick "Trust access to the VBA project object model", and close Excel'
)

_PROJECT = "xlsheets"
_XLAM_FORMAT = 55


def build_addin(book: Any, folder: Path) -> bytes:
    """Turn a new, empty workbook (Excel's own COM object) into the add-in."""
    com_error = importlib.import_module("pywintypes").com_error
    try:
        components = book.VBProject.VBComponents
    except com_error:
        raise HostError(f"Excel does not let the add-in be built: {TRUST_STEPS}; then install again") from None
    sheet = book.Worksheets(1)
    sheet.Name = f"{_PROJECT}.conf"
    for row, setting in enumerate(settings().items(), 1):
        for column, text in enumerate(setting, 1):
            sheet.Cells(row, column).Value = text

    bridge, draft = folder / "xlwings.bas", folder / "draft.xlam"
    bridge.write_bytes(_bridge_module())
    components.Import(str(bridge))
    # Before IsAddin is set: Excel refuses to describe the functions of a hidden workbook.
    importlib.import_module("xlwings.udfs").import_udfs(UDF_MODULE, book)
    binder = (files(__package__) / "bind_on_open.vba").read_text("ascii").replace("{service}", SERVICE)
    components(book.CodeName).CodeModule.AddFromString(binder)
    book.VBProject.Name = _PROJECT
    book.IsAddin = True
    book.SaveAs(str(draft), _XLAM_FORMAT)
    book.Close(False)
    return draft.read_bytes()


def settings() -> dict[str, str]:
    # Leaving the workbook's folder off the path avoids xlwings' trouble with OneDrive, and a stray udfs.py.
    return {"Interpreter_Win": sys.executable, "UDF Modules": UDF_MODULE, "ADD_WORKBOOK_TO_PYTHONPATH": "false"}


def _bridge_module() -> bytes:
    """xlwings' module for custom add-ins, from the installed version, so that it matches the DLL."""
    source = (files("xlwings") / "xlwings_custom_addin.bas").read_bytes()
    placeholder = b'PROJECT_NAME As String = "myaddin"'
    if placeholder not in source:
        raise HostError("this version of xlwings has an add-in module that xlsheets does not know")
    renamed = source.replace(placeholder, placeholder.replace(b"myaddin", _PROJECT.encode()))
    return b"\r\n".join(renamed.splitlines()) + b"\r\n"
