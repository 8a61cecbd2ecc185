"""Reading and writing users' files, with a plain message for each way that it can go wrong."""

import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

from xlsheets.errors import WorkbookError


def read_file(path: Path, most_bytes: int) -> bytes:
    try:
        if path.is_dir():
            raise WorkbookError(f"{path} is a folder, not a file")
        with path.open("rb") as stream:
            data = stream.read(min(most_bytes, path.stat().st_size or most_bytes) + 1)
    except OSError as error:
        raise WorkbookError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > most_bytes:
        raise WorkbookError(f"{path} is larger than the limit of {most_bytes >> 20} MB")
    if not data:
        raise WorkbookError(f"{path} is empty")
    return data


def check_writable(path: Path, replace: bool) -> None:
    """Refuse early, before any long calculation."""
    if path.is_dir():
        raise WorkbookError(f"{path} is a folder; give a file name")
    if not path.parent.is_dir():
        raise WorkbookError(f"cannot write {path}: there is no folder {path.parent}")
    if not path.exists():
        return
    if not replace:
        raise WorkbookError(f"{path} exists; choose another name, or add --force to replace it")
    for lock in (f"~${path.name}", f".~lock.{path.name}#"):
        if path.with_name(lock).exists():
            raise WorkbookError(f"{path} is open in a spreadsheet program; close it (or delete a leftover {lock})")


def write_file(path: Path, data: bytes, replace: bool = False) -> None:
    """Write all of `data` or nothing: whatever happens, `path` is never left half written."""
    check_writable(path, replace)
    target = path.resolve()
    draft = target.with_name(f".xlsheets-{uuid.uuid4().hex}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(data)
            stream.flush()
            os.fsync(stream.fileno())
        check_writable(path, replace)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        advice = "; is it open in Excel, or its folder read-only?" * isinstance(error, PermissionError)
        raise WorkbookError(f"cannot write {path}: {error.strerror}{advice}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
