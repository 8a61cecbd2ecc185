"""Cells of the recalculated workbook against the paper and against an independent implementation."""

import math

import openpyxl
import pytest

import udfs
from tests.support import FIG2, TEMPLATES, calculated, is_complaint, open_template, to_bytes
from xlsheets.hosts.embedded.workbook import Workbook

# Tables 2 and 3: (ULS, SLS) depths at B = 0.9, 1.2 and 1.5 m, and the cheapest B, for θ = 0.5, 3 and ∞.
TABLES = {
    2: [
        ([(3.4, 4.8), (2.0, 3.2), (2.0, 2.4)], 1.2),
        ([(4.0, 5.8), (2.6, 4.0), (2.0, 2.8)], 1.5),
        ([(4.6, 6.2), (2.8, 4.4), (2.0, 3.4)], 0.9),
    ],
    3: [
        ([(4.6, 6.2), (2.8, 4.4), (2.0, 3.0)], 1.5),
        ([(6.0, 8.0), (4.0, 5.8), (2.8, 4.4)], 0.9),
        ([(7.4, 9.4), (5.2, 7.2), (3.6, 5.6)], 0.9),
    ],
}


@pytest.fixture(scope="module")
def paper():
    return calculated("luo-juang")


def labelled(get, sheet="ULS"):
    """The value to the right of each label."""
    rows = get(f"{sheet}!B5:R24")
    return {a: b for row in rows for a, b in zip(row, row[1:], strict=False) if isinstance(a, str)}  # noqa: RUF007


def test_fig_2(paper):
    cells = labelled(paper)
    spatial = [cells[name] for name in ("Γ²(D1)", "Γ²(D2)", "Γ²(D12)", "ρ1,2")]
    assert spatial == pytest.approx([0.62648, 0.47470, 0.35251, 0.30681], abs=5e-6)
    assert [paper("beta_uls"), paper("pf_uls"), paper("beta_sls")] == pytest.approx(
        [2.57491, 0.00501, 0.99584], abs=5e-6
    )
    assert [row[0] for row in paper("design_point_uls")] == pytest.approx([20.997, 27.290, 1, 20, 800], abs=5e-4)
    assert paper("check_uls") == paper("check_sls") == "agree"
    assert paper("verdict") == "NOT OK: B = 1.2 m, D = 4.2 m misses both targets"


@pytest.mark.parametrize(
    ("inputs", "name", "expected"),
    [
        ({"theta": 100}, "pf_uls", 0.02670),
        ({"theta": "inf"}, "beta_uls", 1.90984),
        ({"diameter": 0.9, "depth": 2}, "beta_uls", -0.28677),
    ],
)
def test_other_cases(inputs, name, expected):
    assert calculated("luo-juang", **inputs)(name) == pytest.approx(expected, abs=5e-6)


def test_the_classic_procedure_shows_the_papers_own_cells():
    get = calculated("luo-juang", procedure="classic")
    cells = labelled(get)
    published = {"Nq": 7.0136, "Nγ": 6.1263, "ζqs": 1.3822, "ζqd": 1.4085, "Ir": 486.24, "Irr": 223.67}
    published["Qtip (kN)"] = 686.34
    # ±0.005° in x* is ±0.07 % in the most sensitive cell.
    assert {name: cells[name] for name in published} == pytest.approx(published, rel=7e-4)
    assert (round(cells["Qside (kN)"]), round(cells["W (kN)"])) == (181, 67)
    assert [row[0] for row in get("ULS!I13:I14")] == pytest.approx([3.2791, 3.8369], rel=7e-4)
    assert get("beta_uls") == pytest.approx(2.588, rel=7e-4)
    assert get("verdict").startswith("NOT CHECKED")


@pytest.mark.parametrize("theta", [3, "inf"])
def test_the_classic_procedure_accepts_the_true_design_point(theta):
    point = [row[1] for row in udfs.rbd_shaft_design_point("ULS", **FIG2 | {"theta": theta})[1:]]
    assert calculated("luo-juang", procedure="classic", theta=theta, typed_point_uls=point)("check_uls") == "agree"


@pytest.mark.parametrize(("phi", "depth", "capacity", "rigidity"), [(32, 4.2, 2743.15, 1), (40, 20, 20637.3, 0.3979)])
def test_the_working_at_a_typed_angle(phi, depth, capacity, rigidity):
    get = calculated("luo-juang", procedure="classic", depth=depth, typed_point_uls=[phi, phi, 1, 20, 800])
    assert get("ULS!R11") == pytest.approx(capacity, abs=0.05)
    assert labelled(get)["ζqr"] == pytest.approx(rigidity, abs=5e-5)


def test_solver_is_preset():
    sheet = openpyxl.load_workbook(TEMPLATES / "luo-juang.xlsx")["ULS"]
    model = {
        name: defined.attr_text.replace("$", "").removeprefix("ULS!") for name, defined in sheet.defined_names.items()
    }
    assert "beta_uls^2" in sheet[model["solver_opt"]].value
    assert [cell.value for (cell,) in sheet[model["solver_adj"]]][:2] == [20.92, 28.12]
    assert sheet[model["solver_lhs1"]].offset(column=-2).value == "g(x*) (kN)"
    assert [model[f"solver_{key}"] for key in ("typ", "rel1", "rhs1")] == ["2", "2", "0"]


@pytest.mark.parametrize("table", TABLES)
def test_all_depths_of_the_tables(paper, table):
    for index, (depths, cheapest) in enumerate(TABLES[table], 1):
        rows = paper(f"study_table_{table}_theta_{index}")[1:]
        assert [(row[1], row[2]) for row in rows] == depths
        assert [row[4] for row in rows] == ["SLS"] * 3
        assert [row[0] for row in rows if row[6] == "cheapest"] == [cheapest]


def test_the_rounded_tie_of_table_2(paper):
    assert [round(row[5]) for row in paper("study_table_2_theta_1")[1:3]] == [1240, 1237]


def test_the_depths_under_the_larger_load():
    get = calculated("luo-juang", load=1200)
    assert [get(f"study_table_3_theta_{index}")[2][2] for index in (1, 2, 3)] == [6.0, 8.0, 9.8]


def test_the_sites_own_design():
    get = calculated("luo-juang", phi_cov=0.07, diameter=1.5, depth=2.8)
    assert (get("best_diameter"), get("best_depth"), round(get("best_cost"))) == (1.5, 2.8, 1465)
    assert get("verdict").startswith("OK")


def test_no_depth_is_said_in_words():
    get = calculated("luo-juang", depth_max=3)
    assert get("design_verdict") == get("best_depth") == "No depth in the range is enough"


def test_a_diameter_with_no_depth_is_not_the_cheapest():
    get = calculated("luo-juang", diameters=[0.3, None, 1.2], unit_costs=[1, None, 116])
    assert get("best_diameter") == 1.2
    assert get("design_table")[1][6] == "No depth in the range is enough"


def test_the_simulation_brackets_form(paper):
    (low,), (high,) = paper("mc_interval_uls")
    assert low < 0.00501 < high < 1.2 * low


@pytest.mark.parametrize(
    "inputs",
    [
        {"water_depth": 2.5, "k0_cov": 0.2, "unit_weight_cov": 0.05, "load_cov": 0.15, "k_ratio": 0.8},
        {"water_depth": 4.9, "correlation_model": "Triangular", "phi_side_mean": 29, "phi_side_cov": 0.1},
        {"water_depth": "inf", "theta": 1e12, "load": 9000, "load_cov": 0.2, "concrete_weight": 25},
        {"theta": 0, "load_cov": 0.2, "curve_a": 3, "curve_b": 0.3},
        {"phi_cov": 0, "phi_side_cov": 0.15, "theta": "inf", "load": 2700, "settlement_mm": 120},
        {"depth": 30, "soil_modulus_mpa": 8, "load": 9000, "correlation_model": "squared exponential"},
    ],
)
def test_formulas_and_python_agree_on_a_users_own_inputs(inputs):
    get = calculated("luo-juang", **inputs)
    assert get("check_uls") == get("check_sls") == "agree"
    assert math.isclose(get("beta_uls"), get("ULS!C36"), rel_tol=1e-6)


@pytest.mark.parametrize(("cell", "formula"), [("ULS!N6", "=7.5"), ("ULS!J20", 0.5), ("ULS!L11", "=180")])
def test_the_check_notices_a_changed_formula(cell, formula):
    edited = openpyxl.load_workbook(TEMPLATES / "luo-juang.xlsx")
    edited["ULS"]["D16"] = 0.1
    edited["ULS"][cell.removeprefix("ULS!")] = formula
    assert "formulas and Python disagree" in Workbook.from_bytes(to_bytes(edited)).problem()


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"water_depth": None}, "water_depth is blank"),
        ({"load_cov": None}, "load_cov is blank"),
        ({"depth": "deep"}, 'depth is the text "deep"'),
        ({"diameter": -1.2}, "diameter is -1.2"),
        ({"phi_mean": 95}, "phi_mean is 95"),
        ({"phi_cov": 20}, "phi_cov is 20"),
        ({"theta": 0}, "nothing is random"),
        ({"correlation_model": "cubic"}, "correlation_model"),
        ({"settlement_mm": 0.025}, "settlement_mm is 0.025"),
        ({"target_uls": "high"}, "target_uls"),
        ({"samples": 0.5}, "samples"),
        ({"depth_max": 1}, "depth_max is 1"),
        ({"unit_costs": [77.5]}, "unit_cost is blank"),
    ],
)
def test_bad_input_is_named_and_nothing_says_ok(inputs, words):
    book = open_template("luo-juang", **{"depth": 12} | inputs)
    assert is_complaint(book.calculation.get("verdict"), words)
    assert words in book.problem()
    shown = [value for value in book.calculation.results().values() if isinstance(value, str)]
    assert not [text for text in shown if text.startswith("OK") or text in ("#VALUE!", "#NUM!", "#DIV/0!")]
