import pytest

from tests.support import open_template


@pytest.mark.parametrize(
    ("template", "name", "choice"),
    [("misra-roberts", "direction", "pull-out"), ("luo-juang-portable", "correlation_model", "second-order Markov")],
)
def test_a_choice_may_be_typed_with_a_hyphen_or_a_dash(template, name, choice):
    def summary(**inputs):
        return open_template(template, **inputs).calculation.get("summary")

    assert summary(**{name: choice.replace("-", "–")}) == summary(**{name: choice}) != summary()
