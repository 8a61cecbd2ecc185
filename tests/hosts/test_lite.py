"""What xlwings Lite offers the functions: few packages and no threads."""

import json
import subprocess
import sys
from importlib.metadata import entry_points

import udfs
from tests.examples import CALLS, FORMULA_CALLS, SITE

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
