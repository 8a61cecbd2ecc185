"""A seed gives the same numbers on any processor. OpenBLAS picks its kernels by processor, or as it is told."""

import json
import os
import platform
import subprocess
import sys

import pytest

from tests.support import ROOT, differences

KERNELS = {"x86_64": ("Nehalem", "Haswell"), "AMD64": ("Nehalem", "Haswell"), "aarch64": ("ARMV8", "NEOVERSEN1")}
SCRIPT = """
import json, numpy, udfs
from tests.examples import CALLS
from xlsheets.cells import to_grid

normals = [["name", "distribution", "mean", "sd"], *([name, "normal", 1, 1] for name in "abc")]
results = {name: getattr(udfs, name)(*arguments) for name, arguments in CALLS.items()}
results["a staircase"] = udfs.rbd_form_design_point("8.5-INT(2*a)/2-b-c", normals)
results["a subset simulation"] = udfs.rbd_pf("9-a-b-c", normals, method="subset")
cells = {f"{name} {r} {c}": cell for name, result in results.items()
         for r, row in enumerate(to_grid(result)) for c, cell in enumerate(row)}
vectors = numpy.linalg.eigh(numpy.full((40, 40), 0.3) + numpy.eye(40))[1]
print(json.dumps([cells, vectors.tolist()]))
"""


def results_under(kernel):
    environment = os.environ | {"OPENBLAS_CORETYPE": kernel}
    run = subprocess.run([sys.executable, "-c", SCRIPT], env=environment, cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.mark.skipif(platform.machine() not in KERNELS, reason="no pair of OpenBLAS kernels is known for this processor")
def test_every_function_gives_the_same_under_two_blas_kernels():
    (first, its_vectors), (second, other_vectors) = map(results_under, KERNELS[platform.machine()])
    if its_vectors == other_vectors:
        pytest.skip("this numpy does not let its BLAS kernel be chosen")
    assert not [cell for cell in first.values() if str(cell).startswith("#RBD!")]
    assert differences(first, second) == {}
