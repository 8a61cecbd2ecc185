"""The Excel add-in against xlwings' own code. Only the last test needs Excel."""

import json
import re
import subprocess
import sys
import types
from pathlib import Path
from unittest.mock import MagicMock, PropertyMock

import pytest
import xlwings

import udfs
from tests.examples import CALLS
from tests.support import ROOT, TEMPLATES, assert_refused, is_complaint
from xlsheets.cells import to_grid
from xlsheets.declarations import Range, load_functions
from xlsheets.formulas.areas import parse_area
from xlsheets.hosts.excel import installer
from xlsheets.hosts.excel.addin import build_addin
from xlsheets.quantities import Quantity

OMITTED, DIV0, SPILL = -2147352572, -2146826281, -2146826243
DECLARATIONS = {declaration.name: declaration for declaration, _ in load_functions()}
every_function = pytest.mark.parametrize("name", DECLARATIONS)

# The reserved identifiers of the VBA language specification, and names that xlwings' wrappers use.
VBA_RESERVED = set(
    """
    abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl cdec
    cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal declare
    defbool defbyte defcur defdate defdbl defdec defint deflng defobj defsng defstr defvar dim do doevents double
    each else elseif empty end endif enum eqv erase error event exit false fix for friend function get global gosub
    goto if imp implements in input inputb int integer is lbound len lenb let like lineinput lock long longlong
    longptr loop lset me mod new next not nothing null on open option optional or paramarray preserve print private
    pset public put raiseevent redim rem resume return rset scale seek select set sgn shared single spc static stop
    string sub tab then to true type typeof ubound unlock until variant wend while with withevents write xor
    caller failed xlpy application err range thisworkbook activeworkbook
    """.split()
)


def probes(name):
    """The example call as COM would deliver it, and the same with one number changed."""
    declaration = DECLARATIONS[name]
    plain = [*CALLS[name], *[OMITTED] * (len(declaration.arguments) - len(CALLS[name]))]
    calls = {"omitted": plain, "blank optional": [None if value == OMITTED else value for value in plain]}
    at = next((i for i, a in enumerate(declaration.arguments) if isinstance(a.spec, Quantity) and not a.is_optional), 0)
    changes = {"blank": None, "error": DIV0, "spill": SPILL}
    if not isinstance(declaration.arguments[at].spec, Range):
        changes |= {"row": [[plain[at]] * 2], "column": [[plain[at]], [DIV0]]}
    return declaration.arguments[at], calls | {k: [*plain[:at], v, *plain[at + 1 :]] for k, v in changes.items()}


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    keys = [(name, kind) for name in DECLARATIONS for kind in probes(name)[1]]
    job = {"calls": [[n, probes(n)[1][kind]] for n, kind in keys], "folder": str(tmp_path_factory.mktemp("excel"))}
    command = [sys.executable, "-m", "tests.hosts.windows_xlwings"]
    ran = subprocess.run(command, input=json.dumps(job), capture_output=True, text=True, cwd=ROOT)
    assert ran.returncode == 0, ran.stderr
    report = json.loads(ran.stdout)
    return report | {"results": dict(zip(keys, report["results"], strict=True))}


@every_function
def test_call_udf_with_the_windows_converters(windows, name):
    changed, calls = probes(name)
    got = {kind: to_grid(windows["results"][name, kind]) for kind in calls}
    expected = to_grid(getattr(udfs, name)(*CALLS[name]))
    assert not is_complaint(expected[0][0])
    assert got["omitted"] == got["blank optional"] == expected
    for kind, words in (("blank", "blank"), ("error", "#DIV/0!"), ("spill", "#SPILL!")):
        assert is_complaint(got[kind][0][0], changed.name if isinstance(changed.spec, Range) else words), got[kind]
    if "row" in got and DECLARATIONS[name].sweeps and not changed.is_single:
        assert got["row"] == [pytest.approx(expected[0] * 2)]
        assert got["column"][0] == pytest.approx(expected[0])
        assert is_complaint(got["column"][1][0], changed.name, "#DIV/0!")
    elif "row" in got:
        assert is_complaint(got["row"][0][0], "one value")


@every_function
def test_the_generated_wrapper_and_its_wizard_entry(windows, name):
    declaration = DECLARATIONS[name]
    signature = ", ".join("Optional " * a.is_optional + a.name for a in declaration.arguments)
    assert f"Function {name}({signature})" in windows["modules"][1]
    entry = windows["wizard"][f"'Book1'!{name}"]
    assert (entry["Category"], entry["Description"]) == (declaration.category, declaration.summary)
    assert entry["ArgumentDescriptions"] == [argument.help for argument in declaration.arguments]


@every_function
def test_names_follow_the_rules_of_vba(name):
    arguments = [argument.name for argument in DECLARATIONS[name].arguments]
    for word in (name, *arguments):
        assert re.fullmatch(r"[a-z][a-z0-9_]*", word)
        assert word not in VBA_RESERVED
        assert not parse_area(word, "")
        assert not re.fullmatch(r"r\d*c\d*", word)
    assert len({name, *arguments}) == len(arguments) + 1
    assert len(arguments) + sum(map(len, arguments)) <= 254, "Excel's function wizard breaks past this"


def test_the_add_in_holds_the_bridge_the_settings_and_the_binder(windows):
    bridge, wrappers, binder = windows["modules"]
    assert windows["saved"] == "format 55, add-in True"
    assert 'PROJECT_NAME As String = "xlsheets"' in bridge
    assert windows["sheet"] == "xlsheets.conf"
    assert windows["settings"]["Interpreter_Win"] == sys.executable
    assert all(f'"{key.upper()}"' in bridge for key in windows["settings"])
    assert "Host_WorkbookOpen" in binder
    assert '"org.xlsheets.Functions."' in binder
    assert "Application.Volatile" not in wrappers
    assert max(map(len, wrappers.splitlines())) <= 1023


@pytest.fixture
def pretend_windows(monkeypatch, tmp_path):
    excel = MagicMock()
    excel.__enter__.return_value.api.StartupPath = str(tmp_path / "XLSTART")
    excel.__exit__.return_value = False
    monkeypatch.setitem(sys.modules, "pywintypes", types.SimpleNamespace(com_error=ZeroDivisionError))
    monkeypatch.setenv("APPDATA", str(tmp_path))
    monkeypatch.setattr(installer, "is_windows", lambda: True)
    monkeypatch.setattr(installer, "build_addin", lambda *_: b"add-in")
    fake = MagicMock(App=lambda visible: excel, apps=MagicMock(count=0), __version__=xlwings.__version__)
    monkeypatch.setattr(installer, "xlwings", fake)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "python.exe"))
    (tmp_path / "python.exe").touch()
    return excel.__enter__.return_value


def test_install_doctor_upgrade_and_uninstall(pretend_windows, command, tmp_path, monkeypatch):
    assert installer.diagnose().state == "not set up"
    assert "What remains" in command("install", "excel")[1]
    assert (tmp_path / "XLSTART/xlsheets.xlam").read_bytes() == b"add-in"
    assert ".dll is not beside" in installer.diagnose().detail
    (tmp_path / f"xlwings64-{xlwings.__version__}.dll").touch()
    assert installer.diagnose().state == "ready"
    monkeypatch.setattr(udfs, "__all__", udfs.__all__[1:])
    assert "stale" in installer.diagnose().detail
    assert command("install", "excel", "--uninstall")[0] == 0
    assert not [*(tmp_path / "XLSTART").iterdir(), *tmp_path.glob("xlsheets")]


def test_without_trust_the_steps_are_printed(pretend_windows, command, monkeypatch):
    monkeypatch.setattr(installer, "build_addin", build_addin)
    type(pretend_windows.api.Workbooks.Add.return_value).VBProject = PropertyMock(side_effect=ZeroDivisionError)
    assert_refused(command("install", "excel"), "Trust Center", "VBA project object model")
    assert not list(Path().glob("XLSTART/*"))


def test_away_from_windows_the_other_ways_are_named(command, monkeypatch):
    monkeypatch.setattr(installer, "is_windows", lambda: False)
    assert_refused(command("install", "excel"), "needs Windows", "xlwings Lite", "portable")


@pytest.mark.skipif(installer.diagnose().state != "ready", reason="needs Excel with the add-in installed")
def test_in_excel_itself():
    with xlwings.App(visible=False) as excel:
        excel.api.Workbooks.Open(str(Path(excel.api.StartupPath, "xlsheets.xlam")))  # automation skips that folder
        book = excel.books.open(TEMPLATES / "luo-juang.xlsx", read_only=True)
        book.names["theta"].refers_to_range.value = 100
        excel.calculate()
        assert book.names["pf_uls"].refers_to_range.value == pytest.approx(0.02670, abs=5e-6)
        assert book.names["check_uls"].refers_to_range.value == "agree"
