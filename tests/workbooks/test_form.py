import pytest

from tests.support import calculated, is_complaint, open_template


def variable(row, *cells):
    return {f"FORM!B{20 + row}:I{20 + row}": list(cells)}


def test_the_example():
    get = calculated("form")
    assert get("beta") == pytest.approx(2.66462, abs=5e-6)
    assert get("simulated_pf") == pytest.approx(0.00395225, rel=0.1)
    assert [row[1] for row in get("design_point")[1:4]] == pytest.approx([33.785, 47.757, 1613.5], rel=3e-5)
    assert (get("check"), get("verdict")[:3]) == ("agrees", "OK:")
    assert sum(row[2] for row in get("chart_histogram")) == pytest.approx(1)


def test_a_users_own_problem_with_gaps_in_its_tables():
    inputs = variable(1, "a", "lognormal", 100, None, 0.5) | variable(2) | variable(3)
    inputs |= variable(20, "b", "lognormal", 100, 50) | {"Correlation!C7": None, "Correlation!C25": -0.7}
    inputs |= {"formulas": [None, None, "margin", "a*b-limit", "limit", "3000", "g", "margin"]}
    get = calculated(
        "form",
        correlation_type="pearson",
        inverse_of="limit",
        inverse_from=1000,
        inverse_to=6000,
        target_beta=3.954,
        **inputs,
    )
    assert get("beta") == pytest.approx(3.954, abs=5e-4)
    assert get("check") == "agrees"
    assert get("inverse_value") == pytest.approx(3000, rel=1e-3)


def test_a_warning_withholds_the_ok():
    inputs = {"formulas": ["g", "MIN(Y*Z-M,56-Y)"], "target_beta": 2}
    assert calculated("form", **inputs)("verdict").startswith("WARNING")


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (variable(1, "Y", "lognormal", None, 5), "needs mean"),
        ({"formulas": ["g", "Y*Q"]}, '"Q" is neither'),
        ({"Correlation!C12": 0.5}, "has no variable"),
        ({"seed": None}, "seed is blank"),
    ],
)
def test_bad_input_is_named(inputs, words):
    assert is_complaint(open_template("form", **inputs).calculation.get("verdict"), words)
