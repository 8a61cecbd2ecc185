"""The paper's inputs (its Table 1 and Fig. 2), and the defined name that holds each on the sheets."""

from xlsheets.workbooks.kit import literal, worksheet_call

PAPER: dict[str, float] = {
    "diameter": 1.2,
    "depth": 4.2,
    "load": 800,
    "phi_mean": 32,
    "phi_cov": 0.2,
    "theta": 3,
    "unit_weight": 20,
    "k0": 1,
    "soil_modulus_mpa": 20,
    "water_depth": 0,
    "settlement_mm": 25,
}
PAPER_DIAMETERS = (0.9, 1.2, 1.5)
PAPER_UNIT_COSTS = (77.5, 116.0, 157.0)
PAPER_COST_LENGTH = 0.3
PAPER_THETAS: tuple[float | str, ...] = (0.5, 3, "inf")
PAPER_TARGETS = {"ULS": 3.2, "SLS": 2.6}
# Fig. 2 prints 20.9 and 28.1; its Nq and σN fix the next digit.
PAPER_DESIGN_POINT = (20.92, 28.12)

# The worksheet functions' arguments, and the defined names that feed them.
NAMES = {name: name for name in PAPER} | {
    "k0": "k0_mean",
    "model": "correlation_model",
    "load_cov": "load_cov",
    "k0_cov": "k0_cov",
    "unit_weight_cov": "unit_weight_cov",
    "concrete_weight": "concrete_weight",
    "k_ratio": "k_ratio",
    "a": "curve_a",
    "b": "curve_b",
    "phi_side_mean": "phi_side_mean",
    "phi_side_cov": "phi_side_cov",
}


def live_call(function: str, **changes: str | float | None) -> str:
    """A call on the user's inputs. None leaves an argument out."""
    return _call(function, {**NAMES, **changes})


def paper_call(function: str, **changes: str | float | None) -> str:
    """A call on the paper's inputs."""
    return _call(function, {**PAPER, **changes})


def _call(function: str, arguments: dict[str, str | float | None]) -> str:
    if arguments.get("limit_state") == literal("ULS"):
        arguments |= dict.fromkeys(("settlement_mm", "a", "b"))
    return worksheet_call(function, **{name: value for name, value in arguments.items() if value is not None})
