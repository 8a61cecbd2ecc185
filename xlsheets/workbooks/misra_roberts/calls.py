"""The worksheet calls on the user's shaft and on the paper's."""

from xlsheets.workbooks.kit import keeping_blanks, worksheet_call

# The text says Lb = 9 m, but its results follow from 10 m.
PAPER: dict[str, float] = {
    "diameter": 0.9,
    "bonded_length": 10,
    "free_length": 1,
    "interface_modulus_mpa": 89,
    "interface_strength": 90,
    "concrete_modulus_mpa": 26300,
    "tip_modulus_mpa": 75,
    "tip_poisson": 0.4,
}
SCATTER = {name: name for name in ("modulus_cov", "strength_cov", "interface_rho")}


def live_call(function: str, **changes: str | float) -> str:
    names = {name: name for name in (*PAPER, "direction")} | {"tip_capacity": keeping_blanks("tip_capacity")}
    return worksheet_call(function, **{**names, **changes})


def paper_call(function: str, **changes: str | float) -> str:
    return worksheet_call(function, **{**PAPER, **changes})
