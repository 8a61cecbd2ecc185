"""Whatever the cells hold, a function gives finite numbers, words or a #RBD! line."""

import copy
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import udfs
from tests.examples import CALLS, READINGS, VARIABLES
from tests.support import is_complaint
from xlsheets.cells import to_grid
from xlsheets.declarations import load_functions

CELLS = st.one_of(
    st.sampled_from([None, "", "inf", "=1", "20%", "1,5", "#N/A", "#RBD! earlier", "clay", "SLS", 0.0, 1.0, -1.0]),
    st.floats(),
    st.floats(0, 50),
    st.booleans(),
    st.text(max_size=6),
)
RANGES = st.lists(st.lists(CELLS, max_size=2), max_size=2)


def assert_answer(result):
    for row in to_grid(result):
        for cell in row:
            assert not isinstance(cell, float) or math.isfinite(cell)
            assert not str(cell).startswith("#RBD!") or is_complaint(cell), cell


@pytest.mark.parametrize(("declaration", "function"), load_functions(), ids=lambda f: getattr(f, "name", ""))
@settings(max_examples=25)
@given(st.data())
def test_a_valid_call_with_some_cells_changed(declaration, function, data):
    arguments = copy.deepcopy(CALLS[declaration.name])
    arguments += [None] * (len(declaration.arguments) - len(arguments))
    # A vast number of samples is a valid request for a long wait.
    positions = [i for i, argument in enumerate(declaration.arguments) if argument.name != "samples"]
    for at in data.draw(st.sets(st.sampled_from(positions), min_size=1, max_size=3)):
        if isinstance(arguments[at], list) and data.draw(st.booleans()):
            row = data.draw(st.sampled_from(arguments[at]))
            row[data.draw(st.integers(0, len(row) - 1))] = data.draw(CELLS)
        else:
            arguments[at] = data.draw(CELLS | RANGES)
    assert_answer(function(*arguments))


PIECES = 'R S 1 0 2.5 1e999 "a" TRUE #N/A {1,2} A1:B2 + - * / ^ & < = , % ( ) SUM( IF( LN( MAX( INDEX( RBD_VRF('.split()


@settings(max_examples=300)
@given(st.lists(st.sampled_from([*PIECES, " "]), max_size=8).map("".join))
def test_any_formula_text(formula):
    assert_answer(udfs.rbd_form_beta(formula, VARIABLES))


@pytest.mark.parametrize("formula", ["(" * 3000 + "R" + ")" * 3000, "-" * 5000 + "R", "R" + "%" * 4000], ids=len)
def test_a_formula_too_deep_to_follow(formula):
    assert is_complaint(udfs.rbd_form_beta(formula, VARIABLES))


def test_a_wild_reading_at_a_repeated_depth():
    depths, readings = ([*column, [extra]] for column, extra in zip(READINGS, (1.0, 1e11), strict=True))
    assert_answer(udfs.rbd_site_statistics(depths, readings, 0, 12))
    assert_answer(udfs.rbd_site_statistics(depths, [*([2.0] for _ in READINGS[0]), [3.0]], 0, 12))
