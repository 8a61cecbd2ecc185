"""The uncertainty model of Salgado and Woo, §4. Every figure can be changed."""

from dataclasses import dataclass, field, fields
from typing import Any

from xlsheets.quantities import COV, Quantity


def _figure(default: float, meaning: str, lower: float = 0, upper: float = 0.3) -> Any:
    return field(default=default, metadata={"meaning": meaning, "lower": lower, "upper": upper})


@dataclass(frozen=True)
class Uncertainty:
    """All are normal, except the live load, which is lognormal."""

    sand_qc_cov: float = _figure(0.08, "COV of qc in sand")
    sand_phi_cov: float = _figure(0.02, "COV of φc in sand", upper=0.1)
    density_bias: float = _figure(0.97, "Bias of DR from qc (Eq. 12)", 0.5, 1.5)
    density_sd_pct: float = _figure(10, "sd of DR from qc, in points of per cent", upper=30)
    sand_side_cov: float = _figure(0.2, "COV of the side model in sand (Eq. 13)")
    sand_base_cov: float = _figure(0.1, "COV of the base model in sand (Eq. 14)")
    base_bias_loose: float = _figure(0.97, "Bias of the base model up to DR = 50 %", 0.5, 1.5)
    base_bias_dense: float = _figure(1.16, "Bias of the base model from DR = 90 %", 0.5, 1.5)
    clay_qc_cov: float = _figure(0.06, "COV of qc in clay")
    clay_phi_cov: float = _figure(0.03, "COV of φc in clay", upper=0.1)
    phi_residual_cov: float = _figure(0.05, "COV of φr,min")
    nk_mean: float = _figure(12.3, "Mean cone factor Nk", 5, 30)
    nk_sd: float = _figure(0.45, "sd of Nk", upper=3)
    nc_mean: float = _figure(12.3, "Mean bearing capacity factor Nc", 5, 20)
    nc_sd: float = _figure(0.45, "sd of Nc", upper=3)
    clay_side_cov: float = _figure(0.1, "COV of the side model in clay (Eq. 16)")
    unit_weight_cov: float = _figure(0.1, "COV of the unit weight")
    diameter_cov: float = _figure(0.02, "COV of the diameter", upper=0.15)
    dead_bias: float = _figure(1.05, "Bias of the dead load", 0.5, 1.5)
    dead_cov: float = _figure(0.1, "COV of the dead load", 0.01)
    live_bias: float = _figure(1.0, "Bias of the live load", 0.5, 1.5)
    live_cov: float = _figure(0.25, "COV of the live load", upper=1)

    def __post_init__(self) -> None:
        for name, quantity in FIGURES.items():
            quantity.check(getattr(self, name))


FIGURES = {f.name: Quantity(f.name, **f.metadata, hint=COV.hint * f.name.endswith("cov")) for f in fields(Uncertainty)}
