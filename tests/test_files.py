import errno

import pytest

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
