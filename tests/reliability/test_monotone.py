import numpy as np
import pytest

from xlsheets.reliability.distributions import Normal
from xlsheets.reliability.form import Status, monotone
from xlsheets.reliability.problem import Problem


def test_design_points_on_kinks_are_found_in_one_batch(monkeypatch):
    """Failure needs both planes passed, so the nearest point is on their edge, at 3 along the first axis."""
    monkeypatch.delattr(monotone, "try_form")
    tilt = np.linspace(0.02, 0.5, 9)

    def margin(x, y, tilt):
        return 3 - x + np.maximum(tilt * y, -0.5 * tilt * y)

    result = monotone.monotone_form(Problem.of(margin, [Normal(0.0, 1.0)] * 2, parameters=[tilt], size=9))
    assert result.beta == pytest.approx(3, abs=0.002)


def test_what_it_cannot_settle_goes_to_the_general_solver():
    problem = Problem.of(
        lambda x, floor: np.exp(x) - floor, [Normal(0.0, 1.0)], parameters=[np.array([-1, 0.1])], size=2
    )
    result = monotone.monotone_form(problem)
    assert result.status.tolist() == [Status.NEVER_FAILS, Status.CONVERGED]
    assert result.beta[1] == pytest.approx(np.log(10))
