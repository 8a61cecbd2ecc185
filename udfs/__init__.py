"""The worksheet functions. From Python each gives what its cell would show."""

from udfs.averaging import rbd_rho, rbd_vrf
from udfs.limit_state import (
    rbd_form_beta,
    rbd_form_design_point,
    rbd_form_histogram,
    rbd_form_inverse,
    rbd_form_report,
    rbd_form_working,
    rbd_normal_correlation,
    rbd_pf,
)
from udfs.sand_shaft import (
    rbd_cheapest_design,
    rbd_least_depth,
    rbd_q_sls,
    rbd_q_uls,
    rbd_shaft_beta,
    rbd_shaft_design_point,
    rbd_shaft_monte_carlo,
)

__all__ = [
    "rbd_cheapest_design",
    "rbd_form_beta",
    "rbd_form_design_point",
    "rbd_form_histogram",
    "rbd_form_inverse",
    "rbd_form_report",
    "rbd_form_working",
    "rbd_least_depth",
    "rbd_normal_correlation",
    "rbd_pf",
    "rbd_q_sls",
    "rbd_q_uls",
    "rbd_rho",
    "rbd_shaft_beta",
    "rbd_shaft_design_point",
    "rbd_shaft_monte_carlo",
    "rbd_vrf",
]
