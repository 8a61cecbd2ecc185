"""What xlwings Lite offers the functions: few packages and no threads."""

import json
import subprocess
import sys
from importlib.metadata import entry_points
from pathlib import Path

import udfs
from tests.examples import CALLS, FORMULA_CALLS, SITE
from tests.support import TEMPLATES, assert_refused, workbook_of
from xlsheets.hosts.xlsx.package import Package
from xlsheets.hosts.xlsx.reader import read_contents

BARE_PYTHON = """
import json, sys, threading

allowed = {"numpy", "scipy", "xlwings", "udfs", "xlsheets", *sys.argv[1:], *sys.stdlib_module_names}

class NothingElse:
    def find_spec(self, name, path=None, target=None):
        if name.partition(".")[0] not in allowed and not name.startswith("_sysconfigdata"):
            raise ModuleNotFoundError(name, name=name)

def no_threads(self):
    raise RuntimeError("can't start new thread")

sys.meta_path.insert(0, NothingElse())
threading.Thread.start = no_threads
import udfs
assert "scipy.stats" not in sys.modules
print(json.dumps([getattr(udfs, name)(*arguments) for name, arguments in json.load(sys.stdin)]))
"""


def test_the_plugin_is_declared():
    assert [entry.load() for entry in entry_points(group="xlwings_lite", name="xlsheets")] == [udfs]


def assert_same_in_bare_python(calls, *further_packages):
    command = [sys.executable, "-c", BARE_PYTHON, *further_packages]
    ran = subprocess.run(command, input=json.dumps(calls), capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert json.loads(ran.stdout) == [getattr(udfs, name)(*arguments) for name, arguments in calls]


def test_the_functions_compute_with_only_numpy_scipy_and_xlwings_and_no_threads():
    calls = [(name, arguments) for name, arguments in CALLS.items() if name not in FORMULA_CALLS]
    assert_same_in_bare_python([*calls, ("rbd_shaft_monte_carlo", ["ULS", 500_000, 1, 1.2, 4.2, *SITE])])


def test_formula_text_needs_only_pure_python_besides():
    assert_same_in_bare_python(list(FORMULA_CALLS.items()), "openpyxl", "et_xmlfile")


def formulas_of(path):
    return [formula.text for formula in read_contents(Package.open(Path(path))).formulas.values()]


def test_a_template_for_lite_differs_only_in_its_names(command):
    assert command("new", "wang", "--lite")[0] == 0
    plain = formulas_of(TEMPLATES / "wang.xlsx")
    assert formulas_of("wang.xlsx") == [formula.replace("RBD_", "_xldudf_RBD_") for formula in plain] != plain
    assert command("calc", "wang.xlsx")[1] == command("calc", str(TEMPLATES / "wang.xlsx"))[1]


def test_any_hosts_workbook_is_converted_once_and_its_text_is_kept(command):
    prefixes = ["", "[1]!", "ORG.XLSHEETS.FUNCTIONS.", "_xldudf_"]
    cells = {f"A{row}": f'={prefix}RBD_VRF(1,2)&"RBD_VRF("&rbd_x' for row, prefix in enumerate(prefixes, 1)}
    workbook_of(cells | {"B1": 1}, {"rbd_x": "Main!$B$1"}).save("mine.xlsx")
    assert_refused(command("calc", "mine.xlsx", "--lite"), "needs -o")
    assert command("calc", "mine.xlsx", "--lite", "-o", "lite.xlsx")[0] == 0
    assert formulas_of("lite.xlsx") == ['_xldudf_RBD_VRF(1,2)&"RBD_VRF("&rbd_x'] * 4
