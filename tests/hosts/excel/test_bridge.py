"""Which program the add-in starts, and what a cell shows when that fails, in the emulator."""

import math
import sys

import openpyxl
import pytest

from tests.hosts.excel.emulator import Excel, modules_of
from tests.support import is_complaint
from xlsheets.errors import HostError
from xlsheets.hosts.excel.addin import build_addin
from xlsheets.hosts.excel.modules import dll_name

RIGHT = pytest.approx(2 / math.e)


def call(excel):
    return excel.app.run("RBD_VRF", 1.0, 2.0)


def open_with_settings(excel, path):
    settings = {"Interpreter_Win": r"C:\planted\python.exe", "PYTHONPATH": r"C:\planted", "UDF Modules": "planted"}
    book = openpyxl.Workbook()
    for sheet in map(book.create_sheet, ("xlsheets.conf", "xlwings.conf", "udfs.py")):
        for pair in settings.items():
            sheet.append(pair)
    book.save(path)
    for name in ("xlsheets.conf", "xlwings.conf"):
        path.with_name(name).write_text("".join(f'"{key}","{value}"\n' for key, value in settings.items()))
    excel.open(path)


def test_no_workbook_chooses_the_program_and_one_python_serves_them_all(excel, tmp_path):
    for name in ("first", "second"):
        open_with_settings(excel, tmp_path / f"{name}.xlsx")
        result = call(excel)
        assert "planted" not in repr((excel.windows.started, excel.windows.loaded))
        assert result == RIGHT
    assert excel.windows.started == [f'"{sys.executable}" -E -P -m xlsheets.hosts.excel.server $(CLSID)']
    assert excel.windows.loaded == [(f"{sys.prefix}\\{dll_name(64)}", 0x100 | 0x1000)]
    assert excel.windows.calls == [("udfs", "rbd_vrf")] * 2


def test_a_call_needs_no_active_workbook(excel):
    excel.app.application.active_book = None
    assert call(excel) == RIGHT


def test_a_path_in_any_alphabet_is_kept(monkeypatch):
    python = "C:\\Users\\Zoë's 杭 𠀋\\" + "deep\\" * 250 + "python.exe"
    monkeypatch.setattr(sys, "executable", python)
    monkeypatch.setattr("pathlib.Path.exists", lambda _: False)
    modules = modules_of(build_addin())
    assert max(map(len, modules["Installed"].splitlines())) <= 1023
    command = Excel(modules, monkeypatch).app.run("ServerCommand")
    assert command.encode("utf-16", "surrogatepass").decode("utf-16").startswith(f'"{python}" ')


def test_a_path_that_the_dll_would_expand_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "executable", r"C:\$(x)\python.exe")
    with pytest.raises(HostError, match="cannot start"):
        build_addin()


def test_a_python_that_does_not_start_is_waited_for_once(excel):
    excel.windows.refusal = "Could not create Python process.\nError message: Access is denied.\n" + "x" * 300
    first, second = call(excel), call(excel)
    assert is_complaint(first, "did not start", "Access is denied", "xlsheets doctor")
    assert first.splitlines() == [first[:255]] == [second]
    assert len(excel.windows.started) == 1


def test_a_missing_dll_is_not_searched_for(excel):
    excel.windows.has_dll = False
    assert is_complaint(call(excel), dll_name(64))
    assert excel.windows.started == []


def test_a_python_that_dies_is_started_again(excel):
    for _ in range(3):
        excel.windows.crashes = 1
        assert is_complaint(call(excel), "did not answer", "remote procedure call failed")
        assert call(excel) == RIGHT


def test_a_python_that_keeps_dying_is_given_up(excel):
    excel.windows.crashes = 99
    assert all(is_complaint(call(excel)) for _ in range(6))
    assert len(excel.windows.started) == 2
