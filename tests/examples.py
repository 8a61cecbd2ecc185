"""A valid call of every worksheet function, and new inputs for every template. Tests on each host use them."""

SITE = [800.0, 32.0, 0.2, 3.0, 20.0, 1.0, 20.0, 0.0]

VARIABLES = [["name", "distribution", "mean", "sd"], ["R", "lognormal", 4.0, 0.8], ["S", "Gumbel", 2.0, 0.5]]

# These parse formula text, for which they need openpyxl's tokenizer.
FORMULA_CALLS = {
    "rbd_form_beta": ["R-S", VARIABLES],
    "rbd_pf": ["R-S", VARIABLES],
    "rbd_form_report": ["R-S", VARIABLES],
    "rbd_form_design_point": ["R-S", VARIABLES],
    "rbd_form_working": [[["half", "S/2"], ["g", "R-2*half"]], VARIABLES],
    "rbd_form_histogram": ["R-S", VARIABLES],
    "rbd_form_inverse": ["k*R-S", VARIABLES, "k", 3.0, 0.5, 3.0],
}
CALLS = FORMULA_CALLS | {
    "rbd_normal_correlation": [VARIABLES],
    "rbd_vrf": [2.4, 3.0],
    "rbd_rho": [2.4, 4.2, 3.0],
    "rbd_q_uls": [1.2, 4.2, 32.0, 32.0, 20.0, 1.0, 20.0, 0.0],
    "rbd_q_sls": [2743.0, 1.2, 25.0],
    "rbd_shaft_beta": ["ULS", 1.2, 4.2, *SITE],
    "rbd_shaft_design_point": ["ULS", 1.2, 4.2, *SITE],
    "rbd_shaft_monte_carlo": ["ULS", 5000.0, 1.0, 1.2, 4.2, *SITE],
    "rbd_least_depth": ["ULS", 1.2, 3.2, 2.0, 8.0, 1.0, *SITE],
    "rbd_cheapest_design": [[[0.9], [1.2]], [[250.0], [390.0]], 3.2, 2.6, 2.0, 12.0, 1.0, *SITE, 25.0],
}

_SHAFT = {"diameter": 0.9, "depth": 9.0, "theta": "inf", "water_depth": 2.0, "load_cov": 0.1}
NEW_INPUTS = {
    "luo-juang": _SHAFT | {"depth_max": 9.0},
    "luo-juang-portable": _SHAFT,
    "form": {
        "FORM!D21": 44.0,
        "correlation_type": "pearson",
        "inverse_of": "M",
        "inverse_from": 500.0,
        "inverse_to": 2000.0,
    },
}
