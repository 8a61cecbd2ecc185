import pytest

import udfs
from tests.support import calculated, is_complaint, open_template
from xlsheets.tables.layers import LAYOUT
from xlsheets.workbooks.design.inputs import LAYER_COLUMNS

ONE_MARK = {"marks": ["=A*"], "dead_loads": [500], "live_loads": [200], "group_sizes": [2]}


def test_the_functions_know_every_column_of_the_ground_sheet():
    book = open_template("design")
    titles = next(book.contents.locate("layers").rows())
    assert tuple(LAYOUT.column_for(book.contents.values[cell]) for cell in titles) == LAYER_COLUMNS


@pytest.mark.parametrize(
    "inputs",
    [
        {"check_diameter": 0.9, "check_depth": 2.2, "check_state": "SLS", "sls_model": "Luo–Juang", "Ground!P9": "inf"},
        {"check_diameter": 1.2, "check_depth": 15.0, "check_state": "SLS", "sls_model": "Wang", "water_depth": "inf"},
        {
            "check_mark": "=A*",
            "check_state": "SLS",
            "settlement_mm": 8,
            **{f"Ground!{c}10": None for c in "BCDEFGHIJKLMNOPQRST"},
        },
    ],
    ids=["base in Kulhawy's sand and in clay", "base near the seam", "a blank row between layers"],
)
def test_the_cells_reach_the_beta_of_the_function(inputs):
    get = calculated("design", **ONE_MARK, **inputs)
    mark, *_, diameter, depth = get("results")[0][:6]
    size = inputs.get("check_diameter", diameter), inputs.get("check_depth", depth)
    basis = get("settlement_mm"), 0.1, 0.25
    expected = udfs.rbd_layered_beta(
        "SLS", get("layers"), get("water_depth"), *size, 500, 200, *basis, sls_model=get("sls_model")
    )
    assert get("check_beta") == pytest.approx(expected, abs=1e-4)
    assert mark == "=A*"


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"Ground!O10": None}, "layer 2 (Soft clay): cov"),
        ({"target_uls": None}, "target_uls"),
        ({"check_mark": "Z"}, "check_mark"),
    ],
)
def test_bad_input_reaches_the_verdict(inputs, words):
    assert is_complaint(open_template("design", **ONE_MARK, **inputs).calculation.get("verdict"), words)


@pytest.mark.parametrize(
    ("inputs", "start", "words"),
    [
        ({"check_depth": 6}, "NOT OK", "check_depth = 6 m"),
        ({"Shafts!D8": 90_000}, "NOT OK", "No. 2, C2, with dead 90000"),
        ({"Shafts!E9": "abc"}, '#RBD! live is the text "abc"', "No. 3, C3"),
    ],
)
def test_the_overall_verdict_names_what_is_wrong(inputs, start, words):
    verdict = open_template("design", **inputs).calculation.get("verdict")
    assert verdict.startswith(start)
    assert words in verdict
