"""Installing, removing and checking the add-in."""

import importlib
import json
import os
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import xlwings

from xlsheets.errors import HostError
from xlsheets.files import write_file
from xlsheets.hosts.excel.addin import TRUST_STEPS, build_addin
from xlsheets.hosts.installation import Diagnosis, fingerprint

_INSTALL = "close Excel and run: xlsheets install excel"
_ELSEWHERE = "on a Mac or the web use xlwings Lite (docs/install.md); the portable edition needs no add-in"


def is_windows() -> bool:
    return sys.platform == "win32"


def install() -> list[str]:
    """Put the add-in where Excel loads it at every start, and give what to tell the user."""
    if not is_windows():
        raise HostError(f"the Excel add-in needs Windows; {_ELSEWHERE}")
    com_error = importlib.import_module("pywintypes").com_error
    try:
        if xlwings.apps.count:
            raise HostError("Excel is running and may hold the old add-in; close it and install again")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, xlwings.App(visible=False) as excel:
            target = Path(excel.api.StartupPath, "xlsheets.xlam")
            addin = build_addin(excel.api.Workbooks.Add(), Path(folder))
    except com_error as error:
        raise HostError(f"Excel could not build the add-in; is desktop Excel installed? It said: {error}") from None
    record = {"addin": str(target), "python": sys.executable, "fingerprint": fingerprint()}
    for path, data in ((target, addin), (_record_path(), json.dumps(record).encode())):
        path.parent.mkdir(parents=True, exist_ok=True)
        write_file(path, data, replace=True)
    return [
        f"Installed {target}. What remains:",
        '1. Untick "Trust access to the VBA project object model" if you like; only installing needs it.',
        "2. Start Excel and open a workbook. Choose Enable Editing if it opens in Protected View.",
        "3. Check that =RBD_VRF(2.4, 3) gives 0.626. The first call starts Python and takes a few seconds.",
        f"The add-in runs {sys.executable}; install again if that moves or xlsheets is upgraded.",
    ]


def uninstall() -> list[str]:
    record = _record()
    if record is None:
        return ["The xlsheets add-in is not installed."]
    try:
        Path(record["addin"]).unlink(missing_ok=True)
        _record_path().unlink()
    except OSError as error:
        raise HostError(f"cannot remove {error.filename}: {error.strerror}; close Excel and try again") from None
    with suppress(OSError):
        _record_path().parent.rmdir()
    return [f"Removed {record['addin']}."]


def diagnose() -> Diagnosis:
    if not is_windows():
        return Diagnosis("unavailable", "this is not Windows")
    record = _record()
    if record is None:
        return Diagnosis("not set up", "the add-in is not installed", f"{TRUST_STEPS}; run: xlsheets install excel")
    for key, what in (("addin", "the add-in"), ("python", "the add-in's Python")):
        if not Path(record[key]).exists():
            return Diagnosis("broken", f"{what}, {record[key]}, is gone", _INSTALL)
    if record["fingerprint"] != fingerprint():
        return Diagnosis("broken", "the wrappers are stale: another xlsheets, xlwings or Python made them", _INSTALL)
    library, folder = f"xlwings64-{xlwings.__version__}.dll", Path(record["python"]).parent
    if not any((place / library).exists() for place in (folder, folder.parent)):
        remedy = "install xlsheets in a virtual environment, as run.py does; xlwings puts the file there"
        return Diagnosis("broken", f"{library} is not beside {record['python']}", remedy)
    return Diagnosis("ready", f"{record['addin']} is up to date")


def _record_path() -> Path:
    """Not beside the add-in: Excel opens every file in that folder."""
    return Path(os.environ.get("APPDATA", Path.home()), "xlsheets", "excel.json")


def _record() -> dict[str, str] | None:
    try:
        record = json.loads(_record_path().read_text(encoding="utf-8"))
        return {key: str(record[key]) for key in ("addin", "python", "fingerprint")}
    except (OSError, ValueError, KeyError, TypeError):
        return None
