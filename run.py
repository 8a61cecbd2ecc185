"""Set up .venv from the lock file, then run xlsheets or its tests in it.

python run.py calc templates/luo-juang.xlsx    any xlsheets command
python run.py test                             the tests; further arguments go to pytest
python run.py lint                             ruff and mypy
python run.py benchmark peers                  a script in benchmarks/
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
LOCK = ROOT / "requirements.lock"


def install(extra: str = "") -> None:
    """Install the project, unless the same lock file was installed from this folder already."""
    recipe = LOCK.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    fingerprint = hashlib.sha256(recipe).hexdigest()
    if any(stamp.read_text() == fingerprint for stamp in ENVIRONMENT.glob(f"installed-{extra or '*'}")):
        return
    print("Setting up .venv (needed once) ...", file=sys.stderr)
    if not any(ENVIRONMENT.glob("installed-*")):
        venv.create(ENVIRONMENT, with_pip=True)
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--constraint", LOCK.name]
    if not sys.dont_write_bytecode:  # compiling every module takes most of the time, and few are ever imported
        pip.append("--no-compile")
    if subprocess.call([*pip, "--editable", f".[{extra}]" if extra else "."], cwd=ROOT, stdout=sys.stderr):
        sys.exit("pip could not install xlsheets; its message is above.")
    (ENVIRONMENT / f"installed-{extra or 'base'}").write_text(fingerprint)


def run_module(*arguments: str, folder: Path | None = ROOT) -> int:
    return subprocess.call([str(PYTHON), "-m", *arguments], cwd=folder)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this file runs before anything checks the version
        sys.exit("xlsheets needs Python 3.11 or later.")
    task, rest = arguments[:1], arguments[1:]
    if task == ["test"]:
        install("dev")
        return run_module("pytest", "--numprocesses=auto", "--maxprocesses=4", "--dist=loadscope", *rest)
    if task == ["lint"]:
        install("dev")
        return run_module("ruff", "check") or run_module("ruff", "format", "--check") or run_module("mypy")
    if task == ["benchmark"] and rest:
        install("benchmark")
        return run_module(f"benchmarks.{rest[0]}", *rest[1:])
    install()
    return run_module("xlsheets", *arguments, folder=None)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
