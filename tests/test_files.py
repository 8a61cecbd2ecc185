import errno
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import workbook_of
from xlsheets.errors import WorkbookError
from xlsheets.files import write_file


@pytest.mark.parametrize(
    ("step", "fault", "raised", "words"),
    [
        ("os.fsync", OSError(errno.ENOSPC, "No space left on device"), WorkbookError, "No space"),
        ("pathlib.Path.open", PermissionError(errno.EACCES, "Permission denied"), WorkbookError, "read-only"),
        ("pathlib.Path.replace", PermissionError(errno.EACCES, "Access is denied"), WorkbookError, "open in Excel"),
        ("os.fsync", KeyboardInterrupt(), KeyboardInterrupt, None),
    ],
)
def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch, step, fault, raised, words):
    path = tmp_path / "book.xlsx"
    path.write_bytes(b"old")

    def fail(*_):
        raise fault

    with monkeypatch.context() as patch:
        patch.setattr(step, fail)
        with pytest.raises(raised, match=words):
            write_file(path, b"new", replace=True)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"book.xlsx": b"old"}


@pytest.mark.parametrize("lock", ["~$book.xlsx", ".~lock.book.xlsx#"])
def test_a_file_open_in_a_spreadsheet_program_is_not_replaced(tmp_path, lock):
    (tmp_path / "book.xlsx").write_bytes(b"old")
    (tmp_path / lock).touch()
    with pytest.raises(WorkbookError, match="is open"):
        write_file(tmp_path / "book.xlsx", b"new", replace=True)


def test_ctrl_c_inside_a_worksheet_function_stops_the_command(command, monkeypatch):
    workbook_of({"A1": "=IFERROR(RBD_VRF(2,3),1)"}).save("in.xlsx")
    monkeypatch.setattr("xlsheets.reliability.spatial._reduction", lambda *_: signal.raise_signal(signal.SIGINT))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert command("calc", "in.xlsx", "-o", "out.xlsx") == (130, "", "xlsheets: interrupted\n")
    finally:
        signal.signal(signal.SIGINT, before)
    assert not Path("out.xlsx").exists()


def test_a_disk_that_really_takes_no_more(tmp_path):
    resource = pytest.importorskip("resource")
    run = subprocess.run(
        [sys.executable, "-B", "-m", "xlsheets", "new", "wang"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000)),
    )
    assert (run.returncode, list(tmp_path.iterdir())) == (1, [])
    assert "is the disk full?" in run.stderr.splitlines()[0]
