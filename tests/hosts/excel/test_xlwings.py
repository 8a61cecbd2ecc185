"""Every function through xlwings' own Windows converters, and the server that the add-in starts."""

import json
import os
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import xlwings

import udfs
from tests.examples import CALLS
from tests.support import ROOT, is_complaint
from xlsheets.cells import to_grid
from xlsheets.declarations import Range, load_functions
from xlsheets.hosts.excel import server
from xlsheets.hosts.excel.modules import server_command
from xlsheets.quantities import Quantity

OMITTED, DIV0, SPILL = -2147352572, -2146826281, -2146826243
DECLARATIONS = {declaration.name: declaration for declaration, _ in load_functions()}
every_function = pytest.mark.parametrize("name", DECLARATIONS)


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
def results():
    keys = [(name, kind) for name in DECLARATIONS for kind in probes(name)[1]]
    calls = [[name, probes(name)[1][kind]] for name, kind in keys]
    command = [sys.executable, "-m", "tests.hosts.excel.windows_xlwings"]
    ran = subprocess.run(command, input=json.dumps(calls), capture_output=True, text=True, cwd=ROOT)
    assert ran.returncode == 0, ran.stderr
    return dict(zip(keys, json.loads(ran.stdout), strict=True))


@every_function
def test_call_udf_with_the_windows_converters(results, name):
    changed, calls = probes(name)
    got = {kind: to_grid(results[name, kind]) for kind in calls}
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


def test_the_server_imports_nothing_from_the_folder_that_it_starts_in(tmp_path):
    for name in ("udfs", "xlwings", "numpy", "xlsheets", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('planted')")
    command = shlex.split(server_command(), posix=False)
    command[0] = command[0].strip('"')
    ran = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": "."}, capture_output=True, text=True)
    assert "planted" not in ran.stderr
    assert ".serve(class_id)" in ran.stderr  # it got as far as COM, which is absent or refuses $(CLSID)


def test_the_server_leaves_that_folder_before_it_serves(tmp_path, monkeypatch):
    seen = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(xlwings, "serve", lambda class_id: seen.append((class_id, Path.cwd())), raising=False)
    server.main("{id}")
    assert seen == [("{id}", Path(sys.prefix).resolve())]
