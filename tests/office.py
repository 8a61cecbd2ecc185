"""A real, headless LibreOffice whose profile and extensions are private to one test folder."""

import json
import os
import shutil
import subprocess
import sys
import uuid
from contextlib import contextmanager, suppress
from functools import cache, partial
from pathlib import Path

import psutil
import pytest

from tests.support import differences
from xlsheets.cells import CellError
from xlsheets.formulas.areas import Address
from xlsheets.hosts.libreoffice.installer import office_environment


@cache
def _programs():
    soffice = shutil.which("soffice")
    pythons = [Path(soffice).resolve().with_name("python"), Path("/usr/bin/python3")] if soffice else []
    for python in filter(Path.exists, pythons):
        if subprocess.run([python, "-c", "import uno"], capture_output=True).returncode == 0:
            return soffice, python
    return None


def private_environment(folder):
    if _programs() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice Calc with Python UNO is not installed")
    # As root, unopkg installs for all users only, so that place is made private too.
    shared = (folder / "shared").as_uri()
    places = {"UserInstallation": (folder / "profile").as_uri(), "UNO_SHARED_PACKAGES_CACHE": f"{shared}/cache"}
    return os.environ | places | {"UNO_SHARED_PACKAGES": shared}


def xlsheets_in(folder, *arguments):
    command = [sys.executable, "-m", "xlsheets", *arguments]
    return subprocess.run(command, env=private_environment(folder), capture_output=True, encoding="utf-8")


class Office:
    """Any method of office_driver.Driver can be called on it."""

    def __init__(self, process, driver, folder):
        self.process, self._driver, self.folder = process, driver, folder

    def open(self, path, allows_macros=False):
        """A copy is opened, so that no lock file is left beside the original."""
        self._call("open", shutil.copy(path, self.folder / f"{uuid.uuid4().hex}.xlsx"), allows_macros)

    def __getattr__(self, action):
        return partial(self._call, action)

    def _call(self, action, *arguments):
        print(json.dumps([action, arguments], default=str), file=self._driver.stdin, flush=True)
        reply = json.loads(self._driver.stdout.readline())
        assert "error" not in reply, reply["error"]
        return reply["result"]

    def cells(self):
        """Every cell in use, with "#error" for any error value."""
        return {
            Address(sheet, row, column): "#error" if value is None else value
            for sheet, rows in self.values().items()
            for row, values in enumerate(rows, 1)
            for column, value in enumerate(values, 1)
        }

    def differences_from(self, results):
        """Among the cells of `results`. Any two error values count as the same."""
        expected = {cell: "#error" if isinstance(value, CellError) else value for cell, value in results.items()}
        shown = self.cells()
        return differences({cell: shown.get(cell) for cell in expected}, expected)

    def workers(self):
        children = self.process.children(recursive=True)
        return [c for c in children if c.status() != psutil.STATUS_ZOMBIE and "worker" in " ".join(c.cmdline())]


@contextmanager
def running_office(folder):
    environment, pipe = private_environment(folder) | {"PATH": office_environment()["PATH"]}, uuid.uuid4().hex
    soffice, python = _programs()
    flags = ["--headless", "--norestore", "--nologo", f"--accept=pipe,name={pipe};urp;"]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen([soffice, *flags], env=environment, cwd=folder, **quiet)
    script = [python, "-I", Path(__file__).with_name("office_driver.py"), pipe]
    with subprocess.Popen(script, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as driver:
        try:
            yield Office(process, driver, folder)
        finally:
            with suppress(psutil.NoSuchProcess):
                for started in [*process.children(recursive=True), process]:
                    with suppress(psutil.NoSuchProcess):
                        started.kill()
            process.wait()
            driver.kill()
