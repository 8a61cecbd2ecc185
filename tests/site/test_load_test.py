import csv
import json
import math

import pytest

import udfs
from tests.examples import TZ
from tests.support import REFERENCE_DATA, is_complaint, needs_reference_data

HEADS = [0.5, 1.0, 2.0, 3.0, 3.5, 5.0, 9.0, 15.0, 30.0]
LOADS = udfs.rbd_tz_capacity(HEADS, *TZ)


def fit(loads, heads, tip=10, **more):
    return dict(udfs.rbd_tz_fit(loads, heads, 0.9, 10, 1, 26300, tip, 0.4, **more))


@pytest.mark.parametrize(
    ("loads", "heads"),
    [
        (LOADS, HEADS),
        (["Load", 0, *LOADS, None], ["Settlement", 0, *(-head for head in HEADS), None]),
        ([*LOADS[:6], 1000, 0, 2000, *LOADS[6:]], [*HEADS[:6], 3.1, 1.9, 4.2, *HEADS[6:]]),
        (LOADS[::-1], HEADS[::-1]),
    ],
)
def test_the_parameters_are_recovered_however_the_test_is_pasted(loads, heads):
    found = fit(loads, heads)
    assert [found["K (MPa)"], found["τu (kPa)"], found["Es (MPa)"]] == pytest.approx([89, 90, 75], rel=1e-4)


def test_a_test_that_never_yielded_gives_k_alone():
    found = fit(LOADS[:3], HEADS[:3], tip=75)
    assert (found["K (MPa)"], found["τu (kPa)"]) == (pytest.approx(89, rel=1e-4), "not given")
    assert "never yielded" in found["remark"]


def test_a_pull_out_test():
    found = fit(udfs.rbd_tz_capacity(HEADS, *TZ, None, "pull-out"), HEADS, direction="pull-out")
    assert [found["K (MPa)"], found["τu (kPa)"]] == pytest.approx([89, 90], rel=1e-4)


def test_the_hyperbola_is_recovered():
    found = dict(udfs.rbd_hyperbolic_fit([2000 * y / (900 * 0.005 + 0.8 * y) for y in HEADS], HEADS, 0.9, 2000))
    assert [found["a"], found["b"]] == pytest.approx([0.005, 0.8], rel=1e-5)


@pytest.mark.parametrize(
    ("loads", "heads", "words"),
    [
        ([1, 2], [1, 2], "at least 3"),
        ([1, 2, 3], [1, None, 3], "row 2, settlements_mm is blank"),
        ([1, 2], [1, 2, 3], "match"),
    ],
)
def test_bad_input_is_named(loads, heads, words):
    assert is_complaint(udfs.rbd_hyperbolic_fit(loads, heads, 0.9, 2000), words)


@needs_reference_data
def test_real_load_tests():
    folder = REFERENCE_DATA / "load-tests"
    for pile in json.loads((folder / "index.json").read_text()):
        loads, heads = zip(*csv.reader((folder / pile["file"]).read_text().splitlines()), strict=True)
        diameter, bonded = pile["diameter_m"], pile["effective_length_m"]
        modulus = pile["EA_MN"] / (math.pi * diameter**2 / 4)
        found = dict(udfs.rbd_tz_fit(loads, heads, diameter, bonded, pile["length_m"] - bonded, modulus, 75, 0.4))
        assert ("never yielded" in found["remark"]) == (pile["file"] == "emirates_towers.csv")
        assert found["rms misfit (kN)"] < 0.1 * float(loads[-1])
