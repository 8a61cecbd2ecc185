"""Installing, removing and checking the add-in."""

import json
import locale
import os
import sys
from contextlib import suppress
from pathlib import Path

import xlwings

from xlsheets.errors import CELL_ERROR_PREFIX, HostError
from xlsheets.files import write_file
from xlsheets.hosts.excel.addin import build_addin, stamp_of
from xlsheets.hosts.excel.fallback import build_in_excel
from xlsheets.hosts.excel.modules import FILE_NAME, dll_folder, dll_name, stamp
from xlsheets.hosts.excel.proof import Proof, hidden_excel, prove
from xlsheets.hosts.installation import Diagnosis

_INSTALL = "close Excel and run: xlsheets install excel"
_ELSEWHERE = "on a Mac or the web use xlwings Lite (docs/install.md); the portable edition needs no add-in"
_BY_HAND = "select a formula that shows #NAME? and press F2, then Enter (Ctrl+Shift+Enter for an array formula)"


def is_windows() -> bool:
    return sys.platform == "win32"


def install() -> list[str]:
    """Put the add-in where Excel loads it at every start, prove it there, and give what to tell the user."""
    if not is_windows():
        raise HostError(f"the Excel add-in needs Windows; {_ELSEWHERE}")
    if fault := _python_fault():
        raise HostError(f"{fault.detail}; {fault.remedy}")
    if xlwings.apps.count:
        raise HostError("Excel is running and may hold the old add-in; close it and install again")
    with hidden_excel() as (excel, _):
        target = Path(excel.StartupPath, FILE_NAME)
    earlier = target.read_bytes() if target.exists() else None
    try:
        proof = _place_and_prove(target)
    except BaseException:
        if earlier is None:
            target.unlink(missing_ok=True)
        elif target.read_bytes() != earlier:
            _write(target, earlier)
        raise
    _write(_record_path(), json.dumps({"addin": str(target)}).encode())
    lines = [f"Installed {target}. Excel has calculated a function with it."]
    if proof.opened_fault:
        lines.append(f"Warning: in a workbook that was opened, {proof.opened_fault}; {_BY_HAND}.")
    return [*lines, f"It runs {sys.executable}; install again if that moves or xlsheets is upgraded."]


def uninstall() -> list[str]:
    addin = _addin_path()
    if not (addin.exists() or _record_path().exists()):
        return ["The xlsheets add-in is not installed."]
    try:
        addin.unlink(missing_ok=True)
        _record_path().unlink(missing_ok=True)
    except OSError as error:
        raise HostError(f"cannot remove {error.filename}: {error.strerror}; close Excel and try again") from None
    with suppress(OSError):
        _record_path().parent.rmdir()
    return [f"Removed {addin}."]


def diagnose() -> Diagnosis:
    if not is_windows():
        return Diagnosis("unavailable", "this is not Windows")
    addin = _addin_path()
    if not addin.exists():
        if _record_path().exists():
            return Diagnosis("broken", f"the add-in, {addin}, is gone", _INSTALL)
        return Diagnosis("not set up", "the add-in is not installed", _INSTALL)
    if fault := _addin_fault(addin) or _python_fault():
        return fault
    proof = prove(addin)
    if proof.typed_fault:
        return Diagnosis("broken", f"in Excel, {proof.typed_fault}", _remedy(proof))
    if proof.opened_fault:
        return Diagnosis("broken", f"in a workbook that was opened, {proof.opened_fault}", _BY_HAND)
    return Diagnosis("ready", f"{addin} is up to date, and Excel has calculated a function with it")


def _place_and_prove(target: Path) -> Proof:
    _write(target, build_addin())
    direct = prove(target)
    if not direct.typed_fault:
        return direct
    if _has_run(direct):  # then the file is sound, and building it again would not help
        raise HostError(f"nothing was installed: in Excel, {direct.typed_fault}; {_remedy(direct)}")
    try:
        with hidden_excel() as (excel, folder):
            built = build_in_excel(excel.Workbooks.Add(), folder)
        _write(target, built)
        proof = prove(target)
        if proof.typed_fault:
            raise HostError(f"built by Excel itself, {proof.typed_fault}; are macros or add-ins forbidden?")
    except HostError as error:
        raise HostError(f"nothing was installed: with the add-in, {direct.typed_fault}; and {error}") from None
    return proof


def _has_run(proof: Proof) -> bool:
    return CELL_ERROR_PREFIX in proof.typed_fault


def _remedy(proof: Proof) -> str:
    if _has_run(proof):
        return f"have {sys.executable} exempted from any rule that stops Office starting programs"
    return f"see that Excel's Trust Center allows add-ins; then {_INSTALL}"


def _addin_fault(addin: Path) -> Diagnosis | None:
    try:
        found = stamp_of(addin)
    except HostError as error:
        return Diagnosis("broken", str(error), _INSTALL)
    if found is None:
        return Diagnosis(
            "broken", f"{addin} is an older add-in, which lets a workbook choose what program runs", _INSTALL
        )
    if found != stamp():
        return Diagnosis("broken", "the add-in is stale: another xlsheets, xlwings or Python built it", _INSTALL)
    return None


def _python_fault() -> Diagnosis | None:
    if not (dll_folder() / dll_name(64)).exists():
        remedy = "install xlsheets in a virtual environment, as run.py does; xlwings puts the file there"
        return Diagnosis("broken", f"{dll_name(64)} is not beside {sys.executable}", remedy)
    try:
        sys.executable.encode(locale.getencoding())
    except UnicodeError:
        detail = f"xlwings cannot start {sys.executable}, whose path has letters outside this PC's code page"
        return Diagnosis("broken", detail, "install xlsheets in a folder with a plain name")
    return None


def _write(path: Path, data: bytes) -> None:
    with suppress(OSError):  # writing then names the cause
        path.parent.mkdir(parents=True, exist_ok=True)
    write_file(path, data, replace=True)


def _roaming() -> Path:
    return Path(os.environ.get("APPDATA", Path.home()))


def _record_path() -> Path:
    """Not beside the add-in: Excel opens every file in that folder."""
    return _roaming() / "xlsheets" / "excel.json"


def _addin_path() -> Path:
    """Where it was installed, or else where a copy would usually be put by hand."""
    try:
        return Path(json.loads(_record_path().read_text(encoding="utf-8"))["addin"])
    except (OSError, ValueError, KeyError, TypeError):
        return _roaming() / "Microsoft" / "Excel" / "XLSTART" / FILE_NAME
