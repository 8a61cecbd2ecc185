import numpy as np
import pytest

import udfs
from tests.job.sites import CONE_SAND, DENSE_SAND, PEAT, SALGADO_SAND, SOFT_CLAY, layer
from tests.support import as_cell, is_complaint, open_template
from xlsheets.formulas.contents import Formula
from xlsheets.job.results import ROW_COLUMNS
from xlsheets.job.settings import SPECS
from xlsheets.methods.registry import all_methods
from xlsheets.tables.layers import job_columns
from xlsheets.workbooks.design.project import SECTIONS

ONE_MARK = {"marks": ["=A*"], "dead_loads": [500], "live_loads": [200], "group_sizes": [2], "spacings": []}
NO_SIZES = {"given_diameters": [], "given_depths": []}
COLUMNS = [key for key in job_columns().titles if key != "top"]
MODULI = {"soil_modulus_mpa": 40, "interface_modulus_mpa": 30}


@pytest.fixture(scope="module")
def calculation():
    return open_template("design").calculation


@pytest.fixture
def with_inputs(calculation):
    """The template with other inputs, for one test. Entering its formulas again would take most of the time."""
    contents, changed = calculation.contents, []

    def fill(area, values):
        """In one batch, since the engine walks the dependents for each cell that is set alone."""
        rows = [[next(values, None) for _ in row] for row in area.rows()]
        calculation._engine.set_values_batch(area.sheet, area.top, area.left, rows)

    def recalculated(**inputs):
        for name, given in inputs.items():
            changed.append(contents.locate(name))
            fill(changed[-1], iter(as_cell(given if isinstance(given, list) else [given])))
        calculation.recalculate()
        return calculation.get

    yield recalculated
    for area in changed:
        fill(area, map(contents.values.get, area.cells()))


def ground(*layers):
    """For the name `layers`. None is a blank row."""
    columns = job_columns()
    rows = [{columns.layout.column_for(key): value for key, value in (each or {}).items()} for each in layers]
    return [*(columns.titles[key] for key in COLUMNS), *(row.get(key) for row in rows for key in COLUMNS)]


def test_the_sheets_have_every_column_setting_and_method():
    book = open_template("design")
    titles = next(book.contents.locate("layers").rows())
    assert [job_columns().layout.column_for(book.contents.values[cell]) for cell in titles] == COLUMNS
    assert sorted(name for section in SECTIONS.values() for name in section) == sorted(SPECS)
    formulas = "".join(formula.text for cell, formula in book.contents.formulas.items() if cell.sheet == "Working")
    assert all(f'"{method.title}"' in formulas for method in all_methods())


def test_the_example_shows_the_checks_at_work(with_inputs):
    get = with_inputs()
    rows = [dict(zip(ROW_COLUMNS, row, strict=False)) for row in get("results") if row[-1]]
    assert get("verdict") == "OK: 6 of 6 marks pass every check"
    assert len(rows[0]) == 17
    causes = {row["governs"].split(", ")[-1] for row in rows}
    assert causes == {"uncertain levels", "weaker ground below", "base pressure", "concrete"}


SANDS = [layer(3, DENSE_SAND, phi=31), layer(9, SALGADO_SAND, readings=4, base_bias=0.9)]
SANDS_ON_CLAY = [*SANDS, None, layer(30, SOFT_CLAY, su_ratio=0.1, cov=0.4)]
ALL_METHODS = [
    layer(1, PEAT),
    *SANDS,
    layer(12, SOFT_CLAY, su=20),
    layer(14, CONE_SAND, soil="silt", qc=5.5),
    layer(40, CONE_SAND, soil="gravel", qc=19),
]
FROM_BOREHOLES = [
    layer(1.2, soil="silt", unit_weight=18, N60=8),
    layer(3, soil="gravel", unit_weight=20, N60=25),
    layer(5, soil="clay", unit_weight=19, su=30, su_gradient=9),
    layer(7, soil="clay", unit_weight=19, su=160, su_ratio=0.2, method="AASHTO"),
    layer(10, soil="clay", unit_weight=19, su=60, su_gradient=6, alpha=0.5),
    layer(12, soil="sand", unit_weight=19, unit_side=70, unit_base=1500),
    layer(14, soil="rock", unit_weight=23, qu=4, GSI=50, mi=9, RQD=40),
    layer(30, soil="rock", unit_weight=24, qu=40),
]
SOUNDED = [
    layer(4, CONE_SAND, soil="clay", qc=None),
    layer(8, SOFT_CLAY, su_ratio=None),
    layer(11, SALGADO_SAND, DR=None),
    layer(25, CONE_SAND, qc=None),
]
Z = np.array([z for z in np.arange(0.1, 25, 0.2) if not 5 < z < 6.8])
SOUNDING = {"cpt_depths": Z.tolist(), "cpt_qc_mpa": (np.where(Z < 8, 0.9, 9) + 0.3 * np.sin(7 * Z)).tolist()}


@pytest.mark.parametrize(
    ("layers", "size", "state", "way", "inputs"),
    [
        (SANDS_ON_CLAY, (0.9, 2.2), "ULS", "own zone", {"model_error": "papers", "water_depth": "inf"}),
        (SANDS_ON_CLAY, (0.9, 6.5), "SLS", "one layer", {"group_sizes": [1]}),
        (SANDS_ON_CLAY, (0.9, 5), "SLS", "block", {"group_sizes": [30], "spacings": [1.8]}),
        ([layer(30, DENSE_SAND, phi=40, cov=0.25)], (1.2, 4), "ULS", "own zone, under the cap", {}),
        (SANDS_ON_CLAY, (0.9, 12), "ULS", "block", {"group_sizes": [100], "spacings": [1.0]}),
        (ALL_METHODS, (0.6, 20), "SLS", "own zone", {"settlement_mm": 10}),
        (ALL_METHODS, (1.2, 9.5), "SLS", None, {"sls_model": "Wang"}),
        (ALL_METHODS, (0.9, 13), "SLS", None, {"sls_model": "Luo-Juang", "base_limit_mpa": "inf"}),
        ([MODULI | each for each in ALL_METHODS], (0.6, 18), "SLS", None, {"sls_model": "t-z", "settlement_mm": 6}),
        ([MODULI | each for each in ALL_METHODS], (0.9, 8), "SLS", None, {}),
        (SOUNDED, (0.9, 10), "ULS", None, SOUNDING),
        (FROM_BOREHOLES, (0.9, 4), "ULS", None, {}),
        (FROM_BOREHOLES, (1.2, 8.5), "SLS", None, {}),
        (FROM_BOREHOLES, (0.6, 13.5), "SLS", None, {"settlement_mm": 5}),
    ],
)
def test_the_cells_reach_the_beta_of_the_function(with_inputs, layers, size, state, way, inputs):
    typed = {"given_diameters": [size[0]], "given_depths": [size[1]], "check_state": state, "check_mark": "=A*"}
    get = with_inputs(layers=ground(*layers), **ONE_MARK | typed | inputs)
    assert not get("check_verdict").startswith("#RBD!"), get("check_verdict")
    site = get("settings"), inputs.get("cpt_depths"), inputs.get("cpt_qc_mpa"), None, get("Shafts!F7"), get("Shafts!G7")
    expected = udfs.rbd_job_beta(state, get("layers"), get("water_depth"), *size, 500, 200, *site)
    assert get("check_beta") == pytest.approx(expected, abs=1e-4)
    assert get("Check!I13") == pytest.approx(0, abs=0.01)  # g, in kN
    assert get("Working!E5") == way or way is None
    assert get("results")[0][0] == "=A*"


TWO_HOLES = [
    layer(30, DENSE_SAND, borehole="A"),
    layer(5, SOFT_CLAY, su_ratio=None, qc=0.9, borehole="B", water_depth=0.5),
    *FROM_BOREHOLES[3:5],
    layer(13, soil="sand", unit_weight=19, N60=12),
    layer(30, SALGADO_SAND, DR=None, qc=5),
]


@pytest.mark.parametrize(
    ("state", "inputs"),
    [
        ("ULS", {"scour_depths": [3.2], "cut_off_depths": [1], "spacings": [2.5], "code": "AASHTO"}),
        ("SLS", {"boreholes": ["a"], "cased_depths": [4.4], "cut_off_depths": [2.5], "uplift_loads": [100]}),
        ("uplift", {"uplift_loads": [900], "group_sizes": [25], "spacings": [1.5], "code": "EC7 DA1"}),
    ],
)
def test_the_cells_follow_the_marks_borehole_and_head(with_inputs, state, inputs):
    typed = {"given_diameters": [0.9], "given_depths": [15], "check_state": state}
    get = with_inputs(layers=ground(*TWO_HOLES), **ONE_MARK | typed | inputs)
    assert not get("check_verdict").startswith("#RBD!"), get("check_verdict")
    row = dict(zip(*get("schedule_table")[:2], strict=True))
    assert get("check_beta") == pytest.approx(row[f"beta_{state.lower()}"], abs=1e-4)
    assert row["borehole"] == ("B" if state == "ULS" else "A")
    assert get("check_utilisation") == pytest.approx(row["utilisation"])


@pytest.mark.parametrize("cell", ["Check!I8", "Check!M6"], ids=["the base, and so g", "β"])
def test_a_changed_formula_is_noticed(cell):
    book = open_template("design", **ONE_MARK, **NO_SIZES)
    address = book.contents.locate(cell).first
    book.contents.formulas[address] = Formula(f"1.02*({book.contents.formulas[address].text})")
    assert is_complaint(book.calculation.get("verdict"), "disagree")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"Ground!G11": None}, "layer 3 (Dense sand): phi"),
        ({"Ground!N13": "high"}, "qc_mpa"),
        ({"level_tolerance": "half"}, "level_tolerance"),
        ({"target_uls": None}, "target_uls"),
        ({"check_mark": "Z"}, "check_mark"),
    ],
)
def test_bad_input_reaches_the_verdict(with_inputs, inputs, words):
    assert is_complaint(with_inputs(**ONE_MARK, **NO_SIZES, **inputs)("verdict"), words)


@pytest.mark.parametrize(
    ("inputs", "start", "words"),
    [
        ({"check_depth": 9}, "NOT OK: β ULS", "check_depth = 9 m"),
        ({"check_diameter": 0.3, "check_depth": 30}, "NOT OK: the concrete", "check_diameter = 0.3 m"),
        ({"check_depth": 39.5}, "NOT OK", "too short"),
        ({"dead_loads": [90_000]}, "NOT OK", "No. 1, =A*, with dead 90000"),
        ({"live_loads": ["abc"]}, '#RBD! live is the text "abc"', "No. 1, =A*"),
        ({"model_error": "papers"}, "WARNING", "notional"),
        ({"Ground!Q8": "side cov", "Ground!Q11": 0.5}, "WARNING", '"side cov"'),
        ({"Ground!Q8": "side cov", "Ground!Q11": 0.5, "dead_loads": [90_000]}, "NOT OK", '"side cov"'),
        ({"unread_columns": "wind; snow", "check_depth": 9}, "NOT OK", '"wind", "snow"'),
    ],
)
def test_the_overall_verdict_names_what_is_wrong(with_inputs, inputs, start, words):
    verdict = with_inputs(**ONE_MARK | NO_SIZES | inputs)("verdict")
    assert verdict.startswith(start)
    assert words in verdict
